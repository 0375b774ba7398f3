"""Frame times at 1280 × 720: `python -m benchmarks.frames [NAME ...]`.

Every screen is played at 60 frames a second, from a cold start, while the simulated arm makes
gestures at the band's rate. Making and recognizing the signal count towards the frame here, though
in the app they have their own thread. Retraining runs in the background, as in the app. Then each
model trains behind the practice screen. Handing the finished frame to the desktop is not timed.
Exits with 1 if a target is missed.
"""

import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import closing

import numpy as np

from benchmarks.driver import Driver
from benchmarks.options import parser_for
from benchmarks.screens import Showcase, showcases, showing
from game.app import FRAME_RATE, App
from game.garbage import keep_pauses_short
from game.scenes.practice import PracticeScene
from game.session import Session
from game.ui.window import Screen
from recognizer.gestures import FIVE
from recognizer.live import TICK
from recognizer.models import MODEL_NAMES
from recognizer.samples import RATE
from recognizer.sources.demo import DemoSource
from recognizer.storage.store import Store

SIZE = (1280, 720)
TARGET_MS = 8
TRAINING_TARGET_MS = 50


def play(app: App, go_on: Callable[[int], bool], *, listening: bool = False) -> list[float]:
    """The milliseconds that each frame took. `listening` is for a session with no such thread."""
    times: list[float] = []
    app.session.change_settings(gesture_navigation=False)
    source, listener = app.session.source, app.session.listener
    ticks = 0
    while app.scenes and go_on(len(times)):
        turn, frame = divmod(len(times), 120)
        if isinstance(source, DemoSource) and frame in (0, 68):
            source.release() if frame else source.hold(FIVE[turn % len(FIVE)])
        began = time.perf_counter()
        keep_pauses_short()
        if listening and not listener.ended and ticks * TICK * FRAME_RATE <= len(times) * RATE:
            ticks += 1
            listener.step(timeout=0)
        app.step()
        spent = time.perf_counter() - began
        times.append(spent * 1000)
        time.sleep(max(0, 1 / FRAME_RATE - spent))
    return times


def on_screen(show: Showcase, frames: int) -> list[float]:
    with showing(show, SIZE) as driver:
        driver.session.threaded = True
        return play(driver.app, lambda played: played < frames, listening=True)


def while_training(model: str) -> list[float]:
    with tempfile.TemporaryDirectory() as folder, Store(folder) as store:
        with Driver(store) as driver:
            driver.calibrate(each=10)
            player = driver.session.player
        assert player is not None
        with closing(Session(store, DemoSource(), player, model_spec=model)) as session:
            app = App(session, Screen(SIZE))
            app.push(PracticeScene(app))
            times = play(app, lambda _: session.training)
            # One trial fewer, so that no saved model will do, while the last one recognizes.
            store.trials.delete(session.trials()[-1:])
            session.retrain()
            times += play(app, lambda played: session.training or played < FRAME_RATE)
            assert not session.model_problem, session.model_problem
            return times


def report(name: str, times: list[float], met: bool) -> bool:
    median, p99, worst = np.percentile(times, [50, 99, 100])
    verdict = "" if met else "MISSED"
    print(f"{name:<36}{len(times):>7}{median:>8.1f}{p99:>8.1f}{worst:>8.1f}  {verdict}", flush=True)
    return met


def main() -> None:
    parser = parser_for(__doc__)
    parser.add_argument("names", nargs="*", help='only names that start like this, or "training"')
    parser.add_argument("--frames", type=int, default=300, help="on each screen")
    options = parser.parse_args()
    print(f"{'ms a frame':<36}{'frames':>7}{'median':>8}{'99%':>8}{'worst':>8}")
    met = []
    for name, show in showcases(options.names).items():
        times = on_screen(show, options.frames)
        met.append(report(name, times, bool(np.percentile(times, 99) < TARGET_MS)))
    if not options.names or "training" in options.names:
        for model in MODEL_NAMES:
            times = while_training(model)
            met.append(report(f"training {model}", times, max(times) < TRAINING_TARGET_MS))
    print(f"{sum(met)} of {len(met)} met their target")
    sys.exit(not all(met))


if __name__ == "__main__":
    main()
