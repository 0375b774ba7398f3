"""Times the adaptive model: `python -m benchmarks.adaptive_speed --data DIR`.

The signal is a gesture every five seconds, which is more work than ordinary use gives it.
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from benchmarks.options import data_folder
from recognizer.evaluation import spliced
from recognizer.formats.datasets import open_dataset
from recognizer.formats.writing import csv_blocks
from recognizer.gestures import FIVE, REST
from recognizer.models.adaptive import Adaptive
from recognizer.samples import CHANNELS, RATE, Samples
from recognizer.signal.frames import FRAME

_TICK = 5
_LIVE_SECONDS = 30


def _live_share(model: Adaptive, signal: Samples) -> float:
    """Paced like a real band, because a processor that has just slept is slower."""
    stream = model.stream()
    started = time.process_time()
    for block in signal[: _LIVE_SECONDS * RATE].reshape(-1, _TICK, CHANNELS):
        stream.push(block)
        _ = stream.reading
        time.sleep(_TICK / RATE)
    return (time.process_time() - started) / _LIVE_SECONDS


def _command_seconds(hour: Samples) -> float:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "hour.csv")
        with path.open("wb") as file:
            file.writelines(csv_blocks(hour))
        started = time.perf_counter()
        command = [sys.executable, "-m", "game", "recognize", str(path), "--json"]
        subprocess.run(command, check=True, capture_output=True)
        return time.perf_counter() - started


def main() -> None:
    dataset = open_dataset(data_folder(__doc__) / "myodisco.zip")
    person = dataset.load(dataset.people[0])
    model = Adaptive()
    for recordings in (person.recordings, person.select("day1", (*FIVE, REST), range(5))):
        trials = person.trials(recordings)
        started = time.process_time()
        model.fit(trials)
        print(f"Calibration on {len(trials)} trials: {time.process_time() - started:.2f} s")

    signal = spliced(person.select("day2", (*FIVE, REST))).samples
    stream, steps = model.stream(), []
    for block in signal[: len(signal) // FRAME * FRAME].reshape(-1, FRAME, CHANNELS):
        started = time.perf_counter()
        stream.push(block)
        steps.append(1000 * (time.perf_counter() - started))
    median, slow = np.percentile(steps, [50, 99])
    print(f"A step: median {median:.2f} ms, mean {np.mean(steps):.2f}, 99th percentile {slow:.2f}")
    print(f"Live: {_live_share(model, signal):.1%} of a core")

    hour = np.resize(signal, (3600 * RATE, CHANNELS))
    started = time.process_time()
    model.stream().push(hour)
    print(f"An hour: {time.process_time() - started:.1f} s")
    print(f"An hour with `myoplay recognize`, start to finish: {_command_seconds(hour):.1f} s")


if __name__ == "__main__":
    main()
