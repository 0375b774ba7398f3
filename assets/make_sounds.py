"""Synthesizes the sounds into assets/sounds: `python -m assets.make_sounds`.

Every pitch is from C major pentatonic, so sounds that overlap never clash.
"""

from collections.abc import Callable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy import signal
from scipy.io import wavfile

Wave = NDArray[np.float64]

FOLDER = Path(__file__).parent / "sounds"
RATE = 22_050
SCALE = (0, 2, 4, 7, 9)


def pitch(degree: int) -> float:
    """The frequency so many steps of the scale above the C over middle C."""
    octave, step = divmod(degree, len(SCALE))
    return float(523.25 * 2 ** (octave + SCALE[step] / 12))


def clock(seconds: float) -> Wave:
    return np.arange(round(seconds * RATE), dtype=np.float64) / RATE


def struck(wave: Wave, attack: float = 0.003) -> Wave:
    """Rises quickly and dies away to nothing, so neither end clicks."""
    share = np.linspace(0, 1, len(wave))
    rise = np.minimum(np.arange(len(wave)) / (attack * RATE), 1)
    return np.asarray(wave * rise * np.exp(-4 * share) * (1 - share))


def partials(degree: int, seconds: float, overtones: dict[float, float]) -> Wave:
    t, base = clock(seconds), pitch(degree)
    wave = np.sin(2 * np.pi * base * t)
    for ratio, level in overtones.items():
        if base * ratio < RATE / 2:
            wave += level * np.sin(2 * np.pi * base * ratio * t) * np.exp(-ratio * 2 * t / seconds)
    return wave


def mallet(degree: int, seconds: float = 0.3) -> Wave:
    return struck(partials(degree, seconds, {2: 0.2, 4: 0.35, 9.8: 0.1}))


def bell(degree: int, seconds: float = 0.9) -> Wave:
    return struck(partials(degree, seconds, {2: 0.4, 3: 0.2, 4.2: 0.12}), 0.006)


def glide(start: float, end: float, seconds: float, brightness: float = 0.0) -> Wave:
    phase = 2 * np.pi * np.cumsum(np.geomspace(start, end, round(seconds * RATE))) / RATE
    return struck(np.sin(phase + brightness * np.sin(phase)))


def noise(low: float, high: float, seconds: float, attack: float = 0.002) -> Wave:
    white = np.random.default_rng(0).standard_normal(round(seconds * RATE))
    band = signal.sosfilt(signal.butter(2, (low, high), "bandpass", fs=RATE, output="sos"), white)
    return struck(np.asarray(band / (2 * band.std())), attack)


def layered(*waves: Wave, every: float = 0.0) -> Wave:
    """The waves added up, each starting `every` seconds after the one before."""
    step = round(every * RATE)
    total = np.zeros(max(i * step + len(wave) for i, wave in enumerate(waves)))
    for i, wave in enumerate(waves):
        total[i * step : i * step + len(wave)] += wave
    return total


def tune(voice: Callable[[int], Wave], every: float, *degrees: int) -> Wave:
    return layered(*map(voice, degrees), every=every)


def sounds() -> dict[str, tuple[float, Wave]]:
    """Each sound with its peak level."""
    chord = layered(bell(0, 1.3), bell(3, 1.3), bell(5, 1.3), bell(7, 1.3))
    return {
        "move": (0.14, mallet(3, 0.06)),
        "select": (0.3, layered(mallet(3, 0.1), mallet(5, 0.2), every=0.055)),
        "back": (0.26, layered(mallet(2, 0.1), mallet(-1, 0.18), every=0.055)),
        "error": (
            0.35,
            layered(glide(200, 185, 0.14, 1.4), glide(165, 150, 0.22, 1.4), every=0.12),
        ),
        "tick": (0.3, layered(mallet(-2, 0.11), 0.2 * noise(1500, 4000, 0.02))),
        "go": (0.45, layered(mallet(5, 0.35), mallet(0, 0.35), 0.2 * noise(1500, 4000, 0.02))),
        "success": (0.4, tune(mallet, 0.06, 2, 3, 5)),
        "streak": (0.45, tune(mallet, 0.05, 3, 5, 7, 8, 10)),
        "miss": (0.26, layered(mallet(-3, 0.18), mallet(-5, 0.3), every=0.1)),
        "fanfare": (0.55, layered(tune(mallet, 0.11, -2, 0, 2, 3), chord, every=0.46)),
        "lock": (0.35, layered(noise(900, 3000, 0.03), mallet(0, 0.1), mallet(-5), every=0.045)),
        "unlock": (0.35, layered(noise(900, 3000, 0.03), mallet(0, 0.1), mallet(5), every=0.045)),
        "chime": (0.3, layered(bell(0, 1.2), bell(3, 1.4), every=0.16)),
        "thump": (0.5, layered(glide(210, 60, 0.17), 0.15 * noise(200, 1200, 0.05))),
        "whoosh": (0.25, noise(500, 2200, 0.28, attack=0.12)),
        "shoot": (0.28, glide(1500, 280, 0.17, 1.2)),
        "pickup": (0.3, layered(bell(7, 0.12), bell(10, 0.3), every=0.06)),
        "power": (0.38, layered(glide(196, 1046, 0.5, 1.0), tune(mallet, 0.06, 0, 2, 3, 5, 7))),
        "shield": (0.3, layered(glide(330, 392, 0.4, 0.6), glide(334, 396, 0.4, 0.6))),
        "hit": (0.5, layered(glide(300, 70, 0.25, 2.0), 0.6 * noise(300, 3000, 0.14))),
        "explode": (0.55, layered(noise(60, 900, 0.6), glide(130, 35, 0.45))),
        "game_over": (0.42, tune(bell, 0.2, 2, 0, -1, -3, -6)),
    }


def main() -> None:
    FOLDER.mkdir(exist_ok=True)
    for name, (level, wave) in sounds().items():
        scaled = wave * (level * 32767 / np.abs(wave).max())
        wavfile.write(FOLDER / f"{name}.wav", RATE, scaled.astype(np.int16))


if __name__ == "__main__":
    main()
