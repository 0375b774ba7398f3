"""Moving through menus by gesture."""

from enum import Enum, auto

from game.scenes.base import Scene
from game.ui import parts, theme
from game.ui.canvas import Canvas
from recognizer.live import Tick
from recognizer.samples import sample_count

_SETTLING = sample_count(0.8)
_RELAXED = 0.4
_LONG_HOLD = sample_count(3.0)
_OPEN = ("open", "paper")
_HINTS = (("wave_out", "Move"), ("fist", "Choose"), ("open", "Back"))
_HINTS_WIDTH = 310


class Command(Enum):
    NEXT = auto()
    PREVIOUS = auto()
    PRESS = auto()
    BACK = auto()


class Steering:
    """For one stay on one screen."""

    def __init__(self) -> None:
        # The gesture that ended a game, or the hand relaxing from it, must not press what follows.
        self._deaf_for = _SETTLING
        self._relaxed = False
        self._open_for = 0

    def take(self, tick: Tick, scene: Scene) -> Command | None:
        self._deaf_for -= len(tick.samples)
        if not _wanted(scene):
            return None
        self._relaxed = self._relaxed or tick.reading.effort < _RELAXED
        if self._deaf_for > 0 or not self._relaxed:
            return None
        if scene.hold_to_escape:
            self._open_for = (
                self._open_for + len(tick.samples) if tick.reading.gesture in _OPEN else 0
            )
            return Command.BACK if self._open_for >= _LONG_HOLD else None
        if not scene.gesture_navigation or not tick.started:
            return None
        gesture = tick.started[-1].gesture
        if gesture in ("wave_out", "wave_in"):
            # The focus goes the way the hand points, which on a left arm is the other way.
            rightwards = (gesture == "wave_out") == (scene.session.band.arm == "right")
            return Command.NEXT if rightwards else Command.PREVIOUS
        if gesture in ("fist", "rock"):
            self._relaxed = False  # a changed setting restarts recognition under the same fist
            return Command.PRESS
        return Command.BACK if gesture in _OPEN else None

    def draw_hints(self, canvas: Canvas, scene: Scene) -> None:
        """At the right of the footer, if it has room."""
        x, y = theme.CONTENT.right, theme.FOOTER_Y
        if not _wanted(scene) or x - scene.ui.footer_end < _HINTS_WIDTH:
            return
        if scene.hold_to_escape:
            hint = f"Hold open to {'pause' if scene.ui.escape_pauses else 'go back'}"
            x -= canvas.text(hint, (x, y), theme.SMALL, theme.MUTED, "right") + 22
            canvas.glyph("open", (x, y), 17)
            parts.ring(canvas, (x, y), 16, self._open_for / _LONG_HOLD, theme.TEXT, 2.5)
        elif scene.gesture_navigation:
            for gesture, meaning in _HINTS[::-1]:
                x -= canvas.text(meaning, (x, y), theme.SMALL, theme.MUTED, "right") + 48
                canvas.glyph(gesture, (x + 31, y), 20)


def _wanted(scene: Scene) -> bool:
    session = scene.session
    # A replay's gestures were never meant for these menus.
    usable = session.source.live and session.model is not None and scene.app.connected
    return usable and session.settings.gesture_navigation
