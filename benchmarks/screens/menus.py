"""The menus, the practice screen and the dialogs."""

from benchmarks.driver import Driver
from game.scenes.dialogs import PauseMenu
from game.scenes.practice import PracticeScene


def show_practice(driver: Driver) -> None:
    driver.calibrate()
    driver.open(PracticeScene(driver.app))
    for gesture in ("fist", "open", "fist", "wave_in"):
        driver.gesture(gesture, 0.8, 0.7)
    driver.arm.hold("wave_out")
    driver.wait(0.9)


def show_pause(driver: Driver) -> None:
    show_practice(driver)
    driver.open(PauseMenu(driver.app, "Your trials so far are saved."))
