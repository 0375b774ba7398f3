"""Rock-paper-scissors in play: two hands across a table, the call, and how each throw came out."""

import math
from typing import Literal

from game.activities.rival import Result, result
from game.activities.rps import WINS_NEEDED, Bout, Match, TrainingRound, Verdict
from game.ui import parts, theme
from game.ui.canvas import Canvas
from game.ui.easing import ease_out
from game.ui.effects import Sparks, SteadyClock, popping
from game.ui.geometry import Box
from game.ui.hand import draw_throw
from recognizer.gestures import REST, caption

RIVAL: theme.Color = (168, 156, 255)
CALL = ("Rock", "Paper", "Scissors", "Shoot!")

_TABLE, _STRIP = theme.CONTENT.split_y(-72, theme.GAP)
_HAND_SIDE = 500
_HAND_Y = _TABLE.y + 268
_THROW_SECONDS = 0.14
_ASKS = {
    Result.WIN: ("Beat it", theme.GOOD),
    Result.DRAW: ("Match it", theme.TEXT),
    Result.LOSS: ("Lose to it", theme.WARNING),
    None: ("A feint! Keep still", theme.MUTED),
}
_HEADLINES = {
    Result.WIN: ("Your point", theme.GOOD),
    Result.DRAW: ("Draw", theme.TEXT),
    Result.LOSS: ("Rival’s point", RIVAL),
    None: ("Once more", theme.WARNING),
}
_BEATS = {
    "rock": "Rock blunts scissors",
    "paper": "Paper wraps rock",
    "scissors": "Scissors cut paper",
}


class Table:
    def __init__(self, bout: Bout) -> None:
        self._bout = bout
        self._clock = SteadyClock()
        self._sparks = Sparks()
        self._age = 0.0
        """Seconds since the latest verdict."""

    def celebrate(self, verdict: Verdict) -> None:
        self._age = 0.0
        if verdict.result is Result.WIN:
            colors = (theme.GOOD, theme.WARNING, theme.gesture_color(verdict.player))
            self._sparks.burst((_TABLE.cx, _HAND_Y), colors, 44, 30)

    def update(self, dt: float, *, reduced_motion: bool) -> None:
        self._clock.follow(self._bout.call.clock, dt)
        self._sparks.update(dt, reduced_motion=reduced_motion)
        self._age += dt

    def draw(self, canvas: Canvas, *, calm: bool) -> None:
        bout = self._bout
        canvas.panel(_TABLE)
        if isinstance(bout, TrainingRound):
            self._draw_training(canvas, bout, calm=calm)
        elif isinstance(bout, Match):
            self._draw_match(canvas, bout, calm=calm)
        count = None if bout.verdict else bout.call.count
        for beat, (word, box) in enumerate(zip(CALL, _STRIP.columns(4, 12), strict=True)):
            now = count == 3 - beat
            lit = theme.ACCENT if beat == 3 else theme.TEXT
            canvas.panel(box, lit if now else theme.PANEL)
            style, ink = (theme.TITLE, theme.BACKGROUND) if now else (theme.HEADING, theme.FAINT)
            canvas.text(word, box.center, style, ink, "center")
        self._sparks.draw(canvas)

    def _draw_training(self, canvas: Canvas, bout: TrainingRound, *, calm: bool) -> None:
        task, verdict = bout.task, bout.verdict
        self._draw_hand(canvas, "rival", task.shown, 1, f"Rival shows {task.shown}", calm=calm)
        if verdict is None:
            words, color = _ASKS[task.wanted]
            hint = f"Throw {task.answer} on “Shoot!”" if bout.hinted else "Throw on “Shoot!”"
            _headline(canvas, words, color, "" if task.answer == REST else hint, theme.DISPLAY)
            if bout.hinted and task.answer != REST:
                parts.gesture_badge(canvas, task.answer, (_TABLE.cx, _HAND_Y), 44)
        elif verdict.result is None:
            self._draw_verdict(canvas, *_HEADLINES[None], verdict.note, calm=calm)
        else:
            note = "Not fooled" if task.answer == REST else _explained(task.answer, task.shown)
            self._draw_verdict(canvas, "Well done", theme.GOOD, note, calm=calm)
        self._draw_player(canvas, calm=calm)

    def _draw_match(self, canvas: Canvas, bout: Match, *, calm: bool) -> None:
        verdict = bout.verdict
        if verdict is not None and verdict.rival is not None:
            thrown = 1 if calm else self._age / _THROW_SECONDS
            self._draw_hand(
                canvas, "rival", verdict.rival, thrown, caption(verdict.rival), calm=calm
            )
            note = _explained(verdict.player, verdict.rival)
            self._draw_verdict(canvas, *_HEADLINES[verdict.result], note, calm=calm)
        else:
            self._draw_hand(canvas, "rival", REST, 0, "", calm=calm)
            at = (_seat(canvas, "rival"), _TABLE.bottom - 34)
            parts.pill(canvas, at, "Its throw is locked in", RIVAL, "lock", "center")
            count = bout.call.count
            if verdict is not None:
                self._draw_verdict(canvas, *_HEADLINES[None], verdict.note, calm=calm)
            elif count is not None:
                color = theme.TEXT if count else theme.ACCENT
                hint = "Hand loose…" if count else "Throw, and hold it"
                _headline(canvas, CALL[3 - count], color, hint, theme.DISPLAY)
            elif WINS_NEEDED - 1 in (bout.score(Result.WIN), bout.score(Result.LOSS)):
                _headline(canvas, "Match point", theme.WARNING, "", theme.DISPLAY)
        self._draw_player(canvas, calm=calm)
        for name, scored, color in (
            ("You", Result.WIN, theme.ACCENT),
            ("Rival", Result.LOSS, RIVAL),
        ):
            outward = math.copysign(
                1, _seat(canvas, "player" if name == "You" else "rival") - _TABLE.cx
            )
            x, y, score = _TABLE.cx + outward * 480, _TABLE.y + 38, bout.score(scored)
            canvas.text(f"{name}  {score}", (x, y), theme.TITLE, color, "center")
            for point in range(WINS_NEEDED):
                at = (x + (point - (WINS_NEEDED - 1) / 2) * 30, y + 42)
                canvas.circle(
                    at, 10, color if point < score else theme.LINE, 2.5 * (point >= score)
                )

    def _draw_player(self, canvas: Canvas, *, calm: bool) -> None:
        verdict = self._bout.verdict
        throw = verdict.player if verdict else REST
        thrown = 1 if calm else self._age / _THROW_SECONDS
        label = "Your hand" if throw == REST else caption(throw)
        self._draw_hand(canvas, "player", throw, thrown, label, calm=calm)

    def _draw_hand(
        self,
        canvas: Canvas,
        side: Literal["player", "rival"],
        throw: str,
        amount: float,
        label: str,
        *,
        calm: bool,
    ) -> None:
        x, call, verdict = _seat(canvas, side), self._bout.call, self._bout.verdict
        lift = lunge = 0.0
        beats = self._clock.samples / call.beat
        if calm:
            pass
        elif verdict is None and side == "rival" and -3.5 < beats < 0:
            lift = 34 * abs(math.sin(math.pi * beats)) * min(1, 2 * (beats + 3.5))
        elif verdict is not None and verdict.result in (Result.WIN, Result.LOSS):
            won = (verdict.result is Result.WIN) == (side == "player")
            if isinstance(self._bout, Match):
                lunge = (46 if won else -22) * ease_out(self._age / 0.3)
        center = (x + math.copysign(1, _TABLE.cx - x) * lunge, _HAND_Y - lift)
        box = Box.around(center, _HAND_SIDE, _HAND_SIDE)
        draw_throw(canvas, box, side, throw, amount, opacity=0.5 if lunge < -8 else 1)
        canvas.text(label, (x, _TABLE.bottom - 34), theme.LABEL, theme.MUTED, "center")

    def _draw_verdict(
        self, canvas: Canvas, words: str, color: theme.Color, note: str, *, calm: bool
    ) -> None:
        _headline(
            canvas, words, color, note, popping(theme.DISPLAY, self._age, reduced_motion=calm)
        )


def _seat(canvas: Canvas, side: str) -> float:
    """The player's hand comes in from the side of their own arm."""
    return _TABLE.cx + (-310 if canvas.left_arm == (side == "player") else 310)


def _explained(one: str, other: str) -> str:
    if one == other:
        return f"{caption(one)} meets {other}"
    return _BEATS[one if result(one, other) is Result.WIN else other]


def _headline(
    canvas: Canvas, words: str, color: theme.Color, note: str, style: theme.Style
) -> None:
    canvas.text(words, (_TABLE.cx, _TABLE.y + 52), style, color, "center")
    canvas.text(note, (_TABLE.cx, _TABLE.y + 104), theme.LABEL, theme.MUTED, "center", 780)
