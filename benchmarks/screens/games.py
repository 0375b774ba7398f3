"""Cue rounds and rock-paper-scissors."""

from collections.abc import Callable

from benchmarks.driver import Driver
from game.activities.rival import Result
from game.scenes.cues import CueScene
from game.scenes.rps import RpsScene
from recognizer.gestures import FIVE, REST, THROWS
from recognizer.samples import RATE, Samples, sample_count
from recognizer.sources.demo import DemoSource


class ObedientArm(DemoSource):
    """The simulated arm, making each cued gesture on its beat."""

    def __init__(self) -> None:
        super().__init__(paced=False, seed=0)
        self.answer: Callable[[str], str] = lambda cued: cued
        self._cued, self._since_cue = REST, 0

    def cue(self, gesture: str, seconds: float = 2.0) -> None:
        self._cued, self._since_cue = self.answer(gesture), 0

    def _next_samples(self, count: int) -> Samples:
        if 0.25 <= self._since_cue / RATE < 1.15:
            self.hold(self._cued)
        else:
            self.release()
        self._since_cue += count
        return super()._next_samples(count)


def obedient(driver: Driver) -> ObedientArm:
    driver.session.use_source(arm := ObedientArm())
    driver.add_player()
    return arm


def cue_round(driver: Driver, *, strict: bool = False, cues: int = 0) -> CueScene:
    """A round that has just given its verdict on so many cues."""
    scene = driver.open(CueScene(driver.app, strict=strict, seed=4))
    driver.click("Start")
    driver.wait_until(lambda: len(scene.rounds.round.outcomes) == cues)
    return scene


def wait_for_beat(driver: Driver, scene: CueScene, seconds: float) -> None:
    driver.wait_until(
        lambda: scene.rounds.call and scene.rounds.call.clock >= sample_count(seconds)
    )


def show_cues_intro(driver: Driver) -> None:
    driver.add_player()
    driver.open(CueScene(driver.app))
    driver.wait(1.4)


def show_cues_own_gesture(driver: Driver) -> None:
    obedient(driver)
    scene = driver.open(CueScene(driver.app, ["Vulcan salute"], seed=1))
    driver.click("Start")
    driver.wait_until(lambda: scene.rounds.round.upcoming[0] != REST)
    wait_for_beat(driver, scene, 0.5)


def show_cues_countdown(driver: Driver) -> None:
    obedient(driver)
    wait_for_beat(driver, cue_round(driver, cues=1), -1.3)


def show_cues_go(driver: Driver) -> None:
    obedient(driver)
    driver.calibrate(each=2)
    wait_for_beat(driver, cue_round(driver, cues=5), 0.6)


def show_cues_asked_again(driver: Driver) -> None:
    obedient(driver).answer = lambda cued: "fist" if cued == REST else REST
    cue_round(driver, cues=1)
    driver.wait(0.4)


def show_cues_strict(driver: Driver) -> None:
    obedient(driver)
    driver.session.set_wearing("left", upside_down=False)
    wait_for_beat(driver, cue_round(driver, strict=True, cues=2), 0.6)


def show_cues_results(driver: Driver) -> None:
    obedient(driver)
    driver.calibrate(each=2)
    cue_round(driver, cues=12)
    driver.wait(0.2)


def show_cues_posture(driver: Driver) -> None:
    obedient(driver)
    driver.calibrate(each=2)
    scene = driver.open(CueScene(driver.app, ["wave_out"]))
    driver.click("Start")
    driver.wait_until(lambda: scene.rounds.call is None)
    driver.click("Next round")
    wait_for_beat(driver, scene, 0.5)


def rps(driver: Driver, choice: str) -> RpsScene:
    driver.calibrate((*THROWS, REST) if choice == "Match" else (*FIVE, REST))
    scene = driver.open(RpsScene(driver.app, seed=2))
    driver.click(choice)
    return scene


def show_rps_menu(driver: Driver) -> None:
    driver.add_player()
    driver.open(RpsScene(driver.app))


def show_rps_training(driver: Driver) -> None:
    obedient(driver)
    scene = rps(driver, "Training")
    driver.wait_until(lambda: scene.bout and scene.bout.call.count == 1)


def show_rps_trained(driver: Driver) -> None:
    obedient(driver)
    scene = rps(driver, "Training")
    driver.wait_until(lambda: not scene.playing)
    driver.wait(0.2)


def show_rps_call(driver: Driver) -> None:
    obedient(driver)
    scene = rps(driver, "Match")
    driver.wait_until(lambda: scene.bout and scene.bout.call.count == 2)


def show_rps_point(driver: Driver) -> None:
    obedient(driver)
    bout = rps(driver, "Match").bout
    driver.wait_until(lambda: bout and bout.verdict and bout.verdict.result is Result.WIN)
    driver.wait(0.3)


def show_rps_unclear(driver: Driver) -> None:
    obedient(driver).answer = lambda _: REST
    bout = rps(driver, "Match").bout
    driver.wait_until(lambda: bout and bout.verdict)
    driver.wait(0.3)


def show_rps_result(driver: Driver) -> None:
    obedient(driver)
    scene = rps(driver, "Match")
    driver.wait_until(lambda: not scene.playing)
    driver.wait(0.2)
