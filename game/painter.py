"""Puts a frame together: the scene, what shows through beneath it, and the fade between two."""

from collections.abc import Sequence
from contextlib import suppress

import pygame

from game.scenes.base import Scene
from game.ui import blitting, theme
from game.ui.canvas import Canvas
from game.ui.easing import ease_out
from recognizer.errors import MyoplayError

_FADE_SECONDS = 0.2


class Painter:
    def __init__(self) -> None:
        self.canvas = Canvas(pygame.Surface((1, 1)))
        self._shown: Scene | None = None
        self._backdrop: pygame.Surface | None = None
        self._before: pygame.Surface | None = None
        self._fading_for = 0.0

    def paint(self, surface: pygame.Surface, scenes: Sequence[Scene], dt: float) -> None:
        top = scenes[-1]
        if surface is not self.canvas.surface or top.stage != self.canvas.stage:
            self.canvas = Canvas(surface, top.stage)
            self._shown = self._backdrop = self._before = None
        calm = top.session.settings.reduced_motion
        if top is not self._shown:
            self._before = None if calm or self._shown is None else surface.copy()
            self._shown, self._backdrop, self._fading_for = top, None, 0.0
        self.canvas.left_arm = top.session.band.arm == "left"

        if self._backdrop is not None:
            surface.blit(self._backdrop, (0, 0))
        else:
            if not top.fills_window:
                surface.fill(theme.BACKGROUND)
            if top.overlay:
                beneath = next((scene for scene in scenes[::-1] if not scene.overlay), None)
                if beneath is not None and beneath.stage == top.stage:
                    with suppress(MyoplayError):  # the overlay may be there to report it
                        self._draw(beneath, 0)
                self.canvas.rect(self.canvas.window, theme.fade(theme.SUNKEN, 0.8))
                self._backdrop = blitting.snapshot(surface, surface.get_rect())
        self._draw(top, dt)

    def fade_in(self, dt: float) -> None:
        """Lay what is left of the last scene over the finished frame."""
        self._fading_for += dt
        if self._fading_for >= _FADE_SECONDS:
            self._before = None
        if self._before is not None:
            self._before.set_alpha(round(255 * (1 - ease_out(self._fading_for / _FADE_SECONDS))))
            self.canvas.surface.blit(self._before, (0, 0))

    def _draw(self, scene: Scene, dt: float) -> None:
        scene.ui.begin(self.canvas, dt, reduced_motion=scene.session.settings.reduced_motion)
        scene.draw(self.canvas)
        scene.ui.focus.settle()
