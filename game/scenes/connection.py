"""Waiting for the armband: shown before an activity starts, and over one whose link dropped."""

import math
from functools import partial
from typing import TYPE_CHECKING

from game.scenes.base import Scene
from game.ui import parts, theme
from game.ui.canvas import Canvas
from game.ui.focus import Action
from game.ui.geometry import Box
from recognizer.sources.base import Link

if TYPE_CHECKING:
    from game.app import App

_WORDS = {
    Link.SEARCHING: ("Looking for your armband", "Put it on, or shake it gently to wake it."),
    Link.CHOOSING: ("Which armband is yours?", "The one you choose will buzz."),
    Link.RECONNECTING: ("The armband went quiet", "Myoplay goes on as soon as it is back."),
    Link.ENDED: ("The recording has ended", "There is no more signal to play."),
    Link.FAILED: ("No armband", "Check that it is charged and near."),
    Link.CONNECTED: ("Connected", ""),
}


class ConnectionScene(Scene):
    """Closes by itself once there is a signal, and then runs `on_ready`."""

    overlay = True

    def __init__(
        self, app: "App", on_ready: Action | None = None, on_give_up: Action | None = None
    ) -> None:
        super().__init__(app)
        self._on_ready, self._on_give_up = on_ready, on_give_up

    def update(self, dt: float) -> None:
        if self.app.connected:
            self._close(self._on_ready)

    def escape(self) -> None:
        self._close(self._on_give_up)

    def draw(self, canvas: Canvas) -> None:
        status = self.session.source.status
        title, advice = _WORDS[status.link]
        text = status.message or advice
        over = status.link in (Link.ENDED, Link.FAILED)
        bands = status.nearby if status.link is Link.CHOOSING else ()
        text_height = min(canvas.paragraph_height(text, 608), 8 * theme.BODY.line_height)
        list_height = min(len(bands), 3) * 66 + 15 if bands else 0
        panel = Box.around(canvas.stage.center, 680, 312 + text_height + list_height)
        canvas.rect(panel, theme.PANEL, 24)
        canvas.rect(panel, theme.RAISED, 24, width=1.5)

        turn = 0 if self.ui.reduced_motion else self.ui.seconds * 0.8
        glow = [0 if over else (1 + math.cos((turn - pod / 8) * math.tau)) / 2 for pod in range(8)]
        parts.logo(canvas, (panel.cx, panel.y + 88), 52, glow)
        canvas.text(title, (panel.cx, panel.y + 174), theme.HEADING, align="center")
        words, rest = panel.inset(36).split_y(164)[1].split_y(text_height, 20)
        canvas.paragraph(text, words, align="center")
        choices, buttons = rest.split_y(-theme.CONTROL_HEIGHT, 24)
        if bands:
            for index, row in self.ui.rows("Bands", choices, len(bands), 56):
                band = bands[index]
                choose = partial(self.session.source.choose, band.address)
                self.ui.button(row, f"{band.name}  ·  {band.address}", choose, icon="band")

        back, rest = buttons.split_x(130, 14)
        self.ui.button(back, "Back", self.escape)
        if over:
            again, rest = rest.split_x(190, 14)
            self.ui.button(again, "Find a band", self.app.use_armband, icon="band")
        # Never the first choice over a paused activity, which changing arms would close.
        focus = self._on_ready is not None and not bands
        simulate = self.app.use_simulated_arm
        self.ui.button(rest, "Use the simulated arm", simulate, icon="keyboard", focus=focus)

    def _close(self, then: Action | None) -> None:
        self.app.remove(self)
        if then is not None:
            then()
