"""Sound effects. With no sound device the app is simply silent."""

from functools import cache
from pathlib import Path

import pygame

from game.resources import ASSETS

_BUFFER = 512  # 12 ms, so that a beat is heard when it is seen
_VOICES = 16


@cache
def sound_files() -> dict[str, Path]:
    return {path.stem: path for path in sorted((ASSETS / "sounds").glob("*.wav"))}


class Sounds:
    def __init__(self, *, muted: bool = False) -> None:
        self._muted = muted
        self._loaded: dict[str, pygame.mixer.Sound] = {}
        self.available = _open_device()

    @property
    def muted(self) -> bool:
        return self._muted

    @muted.setter
    def muted(self, muted: bool) -> None:
        self._muted = muted
        if muted:
            for sound in self._loaded.values():
                sound.stop()

    def play(self, name: str, volume: float = 1.0) -> None:
        # Looked up first, so that a wrong name fails on a silent machine too.
        path = sound_files()[name]
        if self._muted or not self.available:
            return
        try:
            if name not in self._loaded:
                self._loaded[name] = pygame.mixer.Sound(path)
            self._loaded[name].set_volume(volume)
            self._loaded[name].play()
        except pygame.error:  # the device has gone
            self.available = False
            self._loaded.clear()


def _open_device() -> bool:
    try:
        if not pygame.mixer.get_init():
            pygame.mixer.init(44_100, buffer=_BUFFER)
            pygame.mixer.set_num_channels(_VOICES)
    except (pygame.error, NotImplementedError):  # the second, from a pygame built with no mixer
        return False
    return True
