"""Saves real recordings in layouts that look alike, and counts how the reader takes them.

`python -m benchmarks.layouts --data DIR`. No file has a header, a clock or an option to help.
"""

import io
import logging
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np

from benchmarks.options import data_folder
from recognizer.errors import MyoplayError
from recognizer.formats.datasets import open_dataset
from recognizer.formats.recordings import parse_recording
from recognizer.samples import CHANNELS, Samples

_DATA_SETS = ("myodisco", "roshambo", "myo-readings", "laval", "ciil")
_PEOPLE = 8
_PAIRS_EACH = 16
_SAMPLES = 240


def _text(rows: Samples) -> bytes:
    return "\n".join(",".join(map(str, row)) for row in rows.tolist()).encode()


def _npy(array: Samples) -> bytes:
    file = io.BytesIO()
    np.save(file, array)
    return file.getvalue()


# Each is given a recording, and another of the same gesture by the same person.
_LAYOUTS: dict[str, Callable[[Samples, Samples], bytes]] = {
    "Two samples a line": lambda one, _: _text(one.reshape(-1, 2 * CHANNELS)),
    "Four samples a line": lambda one, _: _text(one.reshape(-1, 4 * CHANNELS)),
    "Two bands side by side": lambda one, other: _text(np.hstack([one, other])),
    "One band twice": lambda one, _: _text(np.hstack([one, one])),
    "Eight lines, a pod to each": lambda one, _: _text(one.T),
    "Eight lines of samples in turn": lambda one, _: _text(one.reshape(CHANNELS, -1)),
    "`.npy`, a pod to each row": lambda one, _: _npy(one.T),
    "`.npy`, eight rows of samples in turn": lambda one, _: _npy(one.reshape(CHANNELS, -1)),
}


def _pairs(folder: Path) -> Iterator[tuple[Samples, Samples]]:
    random = np.random.default_rng(0)
    for name in _DATA_SETS:
        dataset = open_dataset(folder / f"{name}.zip")
        for person in dataset.only(dataset.people[:_PEOPLE]):
            long = [each for each in person.recordings if len(each.samples) >= _SAMPLES]
            for index in random.permutation(len(long))[:_PAIRS_EACH]:
                one = long[index]
                alike = [each for each in long if each.gesture == one.gesture and each is not one]
                if alike:
                    other = alike[random.integers(len(alike))]
                    yield one.samples[:_SAMPLES], other.samples[:_SAMPLES]


def _outcome(content: bytes, right: Samples) -> str:
    try:
        samples = parse_recording(content, "file").samples
    except MyoplayError:
        return "refused"
    return "right" if np.array_equal(samples, right) else "wrong"


def main() -> None:
    logging.disable()
    pairs = list(_pairs(data_folder(__doc__)))
    print(f"| Layout, of {len(pairs)} files | Read rightly | Refused | Misread |")
    print("| --- | --- | --- | --- |")
    for name, save in _LAYOUTS.items():
        counts = Counter(_outcome(save(one, other), one) for one, other in pairs)
        print(f"| {name} | {counts['right']} | {counts['refused']} | {counts['wrong']} |")


if __name__ == "__main__":
    main()
