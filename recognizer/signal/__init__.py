"""Signal processing that knows no gesture: frames, rest, the electrode ring, contractions."""
