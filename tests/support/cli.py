"""Running the `myoplay` command from tests."""

import subprocess
import sys
from dataclasses import dataclass

import numpy as np

COMMAND = [sys.executable, "-m", "game"]


@dataclass
class Result:
    returncode: int
    stdout: str
    stderr: str


def run_process(*words, **options):
    """In a real process. The `myoplay` fixture is far quicker where that doesn't matter."""
    command = [*COMMAND, *map(str, words)]
    return subprocess.run(command, capture_output=True, text=True, timeout=240, **options)


def write_csv(path, samples):
    path.parent.mkdir(parents=True, exist_ok=True)
    np.savetxt(path, samples, fmt="%d", delimiter=",")
    return path


def write_trials(folder, trials):
    for number, trial in enumerate(trials):
        write_csv(folder / trial.gesture / f"{number}.csv", trial.samples)
    return folder
