"""The contract between a screen and the app that shows it."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import pygame

from game.ui import theme
from game.ui.canvas import Canvas
from game.ui.widgets import Ui
from recognizer.live import Tick

if TYPE_CHECKING:
    from game.app import App


class Scene:
    """One screen. Only the scene on top of the app's stack gets input, ticks and updates.

    A `MyoplayError` raised in a hook or a widget's callback is shown as a message.
    """

    gesture_navigation = True
    """Whether waves move the focus, a fist presses and an open hand goes back."""
    hold_to_escape = False
    """Whether an open hand held for long goes back. With navigation, a fist must be held too."""
    needs_arm = False
    """Whether to cover the scene with the connection screen while there is no signal."""
    overlay = False
    """Whether the scene beneath shows through, still and dimmed."""
    stage = theme.STAGE
    """A smaller stage shrinks the window to it, and leaves the arm's badge to the scene."""
    fills_window = False
    """It paints every pixel, and so needs no background."""
    asks_for: Sequence[str] = ()
    """Any gestures of the player's own that the simulated arm needs a key for here."""

    def __init__(self, app: "App") -> None:
        self.app = app
        self.session = app.session
        self.ui = Ui(app.play, self.escape)

    def enter(self) -> None:
        """The scene has been put on the stack."""

    def leave(self) -> None:
        """The scene is off the stack, or the app is closing. Called once, also after errors."""

    def suspend(self) -> None:
        """Another scene covers this one, and ticks stop. Drop any trial in progress."""

    def resume(self) -> None:
        """The scene is on top again."""

    def arm_changed(self) -> None:
        """Another source took over. Real and simulated signal must never mix in one result."""
        if self.needs_arm:
            self.app.remove(self)

    def ignores(self, event: pygame.event.Event) -> bool:
        """Whether the whole app should drop this input, such as a key that the scene sent."""
        return False

    def handle(self, event: pygame.event.Event) -> bool:
        """Input, ahead of the widgets, with logical mouse positions. True means it was used."""
        return False

    def on_tick(self, tick: Tick) -> None:
        """25 ms of signal. Rules and scores advance here, never in `update`."""

    def update(self, dt: float) -> None:
        """Once a frame, for animation."""

    def draw(self, canvas: Canvas) -> None:
        """Draw on the cleared stage, and declare the widgets through `self.ui`."""
        raise NotImplementedError

    def escape(self) -> None:
        """Escape, or the header's button. A game opens a `PauseMenu` instead."""
        self.app.pop()
