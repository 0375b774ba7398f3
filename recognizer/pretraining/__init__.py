"""Makes the weights of `adaptive` from public recordings: `python -m recognizer.pretraining`."""
