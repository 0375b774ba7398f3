"""Time and memory to read one hour of recording, and ten. The signal is simulated."""

import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from recognizer.formats.recordings import read_recording
from recognizer.samples import RATE
from recognizer.sources.simulated_arm import SimulatedArm

_MINUTE = 60 * RATE
_LAYOUTS = {
    "plain": "{emg}\n",
    "time stamps": "{time},{emg}\n",
    "time stamps and text labels": "{time},{emg},fist\n",
}


def write(path: Path, layout: str, hours: int) -> None:
    rows = [",".join(map(str, row)) for row in SimulatedArm(0).make("fist", _MINUTE).tolist()]
    with path.open("w") as file:
        for start in range(0, hours * 60 * _MINUTE, _MINUTE):
            file.writelines(
                layout.format(time=1_700_000_000_000 + 5 * n, emg=row)
                for n, row in enumerate(rows, start)
            )


def measure(path: str) -> None:
    """In a process of its own, so that the peak is this file's."""
    began = time.process_time()
    samples = read_recording(path)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    megabytes = peak / (2**20 if sys.platform == "darwin" else 2**10)
    print(f"{len(samples)} samples, {time.process_time() - began:.1f} s, peak {megabytes:.0f} MB")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "recording.csv")
        for name, layout in _LAYOUTS.items():
            for hours in (1, 10):
                write(path, layout, hours)
                print(
                    f"{name}, {hours} h, {path.stat().st_size / 2**20:.0f} MB: ", end="", flush=True
                )
                subprocess.run([sys.executable, "-m", "benchmarks.reading", path], check=True)


if __name__ == "__main__":
    measure(sys.argv[1]) if sys.argv[1:] else main()
