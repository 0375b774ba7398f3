"""A cue round in play: the preview, the hand that leads, the score and the lane of cues."""

from collections import deque

from game.activities.call import HOLD_SECONDS, TAIL, Call
from game.activities.cues import MOST_MULTIPLIER, STREAK_STEP, CueRounds, Grade, Outcome, multiplier
from game.activities.readiness import recognized
from game.scenes.cues_results import draw_checks
from game.ui import parts, theme
from game.ui.canvas import Canvas
from game.ui.coaching import POSTURES, draw_posture, how_to
from game.ui.easing import clamp, ease_out
from game.ui.effects import Sparks, SteadyClock, popping
from game.ui.geometry import Box
from game.ui.hand import amount_at, draw_hand, prepare_hand
from game.ui.widgets import Ui
from recognizer.gestures import REST, caption
from recognizer.live import TICK, Tick
from recognizer.samples import RATE, rectified, sample_count

_BANNER_SECONDS = 1.6

_TOP, _LANE = theme.CONTENT.split_y(-116, theme.GAP)
_PREVIEW, _SCORE = _TOP.split_x(290)[0], _TOP.split_x(-290)[1]
_RADIUS = _TOP.h / 2
_HAND = Box.around((_TOP.cx, _TOP.cy - 4), 350, 350)
_HIT_LINE = _PREVIEW.right + 10
_PULSE = sample_count(0.1)
_SPEED = 0.46  # stage units a sample
_GRADE_COLORS = {
    Grade.PERFECT: theme.WARNING,
    Grade.GREAT: theme.ACCENT,
    Grade.GOOD: theme.TEXT,
    Grade.AGAIN: theme.MUTED,
}


class CueStage:
    def __init__(self, rounds: CueRounds) -> None:
        self._rounds = rounds
        self._clock = SteadyClock()
        self._sparks = Sparks()
        self._levels: deque[float] = deque(maxlen=int((_HIT_LINE - _LANE.x) / _SPEED / TICK))
        self._outcome: Outcome | None = None
        self._outcome_age = 0.0

    def hear(self, tick: Tick) -> None:
        if len(tick.samples):
            level, before = float(rectified(tick.samples).mean()), [*self._levels][-1:]
            self._levels.append(0.3 * level + 0.7 * before[0] if before else level)

    def acknowledge(self, gesture: str) -> None:
        """The cued gesture has been recognized, well before its trial is graded."""
        if not self._rounds.strict:
            self._sparks.burst((_HIT_LINE, _LANE.cy), [theme.gesture_color(gesture)], 14, 38)

    def celebrate(self, outcome: Outcome) -> None:
        self._outcome, self._outcome_age = outcome, 0.0
        if not self._rounds.strict:
            colors = (theme.gesture_color(outcome.gesture), _GRADE_COLORS[outcome.grade])
            self._sparks.burst(_TOP.center, colors, outcome.grade**2 // 250, _RADIUS)

    def update(self, dt: float, call: Call, *, reduced_motion: bool) -> None:
        self._clock.follow(call.clock, dt)
        self._sparks.update(dt, reduced_motion=reduced_motion)
        self._outcome_age += dt

    def draw(self, canvas: Canvas, ui: Ui, call: Call, key: str) -> None:
        """`key` makes the cued gesture, if the arm is simulated."""
        gesture = self._rounds.round.upcoming[0]
        self._draw_preview(canvas, gesture, call, key)
        self._draw_hand(canvas, gesture, call, key, calm=ui.reduced_motion)
        self._draw_score(canvas, ui)
        self._draw_lane(canvas, call, calm=ui.reduced_motion)
        self._sparks.draw(canvas)
        if self._outcome is not None and self._outcome_age < _BANNER_SECONDS:
            self._draw_outcome(canvas, self._outcome, calm=ui.reduced_motion)

    def _draw_preview(self, canvas: Canvas, gesture: str, call: Call, key: str) -> None:
        box, color = _PREVIEW, theme.gesture_color(gesture)
        canvas.panel(box)
        canvas.text(
            "NOW" if call.count == 0 else "NEXT",
            (box.x + 22, box.y + 28),
            theme.CAPTION,
            theme.FAINT,
        )
        if key:
            parts.keycap(canvas, (box.right - 46, box.y + 28), key)
            canvas.text("Hold", (box.right - 54, box.y + 28), theme.CAPTION, theme.WARNING, "right")
        draw_hand(canvas, Box.around((box.cx, box.y + 162), 230, 230), gesture)
        canvas.text(
            caption(gesture), (box.cx, box.y + 308), theme.TITLE, color, "center", box.w - 30
        )
        how = Box(box.x + 22, box.y + 336, box.w - 44, 50)
        canvas.paragraph(how_to(gesture), how, theme.SMALL, align="center")

    def _draw_hand(self, canvas: Canvas, gesture: str, call: Call, key: str, *, calm: bool) -> None:
        center, color = _TOP.center, theme.gesture_color(gesture)
        clock = self._clock.samples
        seconds, going = clock / RATE, call.count == 0
        holding = going and seconds < HOLD_SECONDS
        if holding:
            canvas.glow(center, _RADIUS * 1.55, theme.fade(color, 0.75))
        canvas.circle(center, _RADIUS, theme.mix(theme.PANEL, color, 0.13 * holding))
        canvas.circle(center, _RADIUS, theme.RAISED, 8)
        prepare_hand(canvas, _HAND, gesture)
        amount = float(holding) if calm else amount_at(gesture, seconds, HOLD_SECONDS)
        draw_hand(canvas, _HAND, gesture, amount, opacity=1 if going else 0.3)
        if going:
            canvas.arc(center, _RADIUS, clamp(clock / TAIL), 1, color, 8)
            hold = "Tap, tap" if gesture == "double_tap" else "Now! Hold it"
            hold = f"Now! Hold {key}" if key else hold
            if recognized(gesture, call.trial.started) and gesture != "double_tap":
                hold = "Got it! Hold"
            word = "Keep still" if gesture == REST else hold if holding else "Relax"
            lit = holding or gesture == REST
            _plate(canvas, _TOP.bottom - 22, word, theme.HEADING, color, filled=lit)
            return
        coming = f"{caption(gesture)}  ·  key {key}" if key else caption(gesture)
        _plate(canvas, _TOP.bottom - 22, coming, theme.HEADING, color, filled=False)
        if call.count is None:
            if self._outcome is None or self._outcome_age >= _BANNER_SECONDS:
                canvas.text("Get ready", center, theme.DISPLAY, align="center")
        else:
            age = (clock + call.count * call.beat) / RATE
            style = popping(theme.HERO._replace(size=150), age, reduced_motion=calm)
            canvas.text(str(call.count), center, style, align="center")
            for beat in range(3):
                start = beat / 3 + 0.012
                if beat <= 3 - call.count:
                    canvas.arc(center, _RADIUS, start, start + 0.31, color, 8)

    def _draw_outcome(self, canvas: Canvas, outcome: Outcome, *, calm: bool) -> None:
        again = outcome.grade is Grade.AGAIN
        if again:
            words = "We’ll come back to that one"
        elif self._rounds.strict:
            words = "Recorded"
        else:
            words = f"{outcome.grade.name.capitalize()}  +{outcome.points}"
        style = theme.LABEL if again else theme.HEADING
        drop = 0 if calm else 16 * (1 - ease_out(self._outcome_age / 0.25))
        color = theme.TEXT if self._rounds.strict else _GRADE_COLORS[outcome.grade]
        _plate(
            canvas,
            _TOP.y + 22 + drop,
            words,
            style,
            color,
            filled=outcome.grade is Grade.PERFECT and not self._rounds.strict,
        )
        if outcome.note and not self._rounds.strict:
            _plate(canvas, _TOP.y + 76 + drop, outcome.note, theme.SMALL, theme.TEXT, filled=False)

    def _draw_score(self, canvas: Canvas, ui: Ui) -> None:
        rounds, current = self._rounds, self._rounds.round
        top, bottom = _SCORE.split_y(150, theme.GAP)
        canvas.panel(top)
        inner = top.inset(22)
        if rounds.strict:
            canvas.text("TRIALS", (inner.x, inner.y + 6), theme.CAPTION, theme.FAINT)
            canvas.text(
                f"{current.kept} of {current.planned}", (inner.x, inner.y + 48), theme.DISPLAY
            )
            done = ui.ease("done", current.kept / current.planned)
            parts.meter(canvas, inner.split_y(-10)[1], done)
        else:
            canvas.text("SCORE", (inner.x, inner.y + 6), theme.CAPTION, theme.FAINT)
            score = round(ui.ease(("score", current.number), current.score, rate=9))
            canvas.text(f"{score:,}", (inner.x, inner.y + 48), theme.DISPLAY)
            times = multiplier(current.streak)
            color = theme.WARNING if times > 1 else theme.MUTED
            canvas.text(
                f"×{times}", (inner.right, inner.bottom - 10), theme.HEADING, color, "right"
            )
            canvas.text(
                f"Streak {current.streak}", (inner.x, inner.bottom - 8), theme.SMALL, theme.MUTED
            )
            filled = STREAK_STEP if times == MOST_MULTIPLIER else current.streak % STREAK_STEP
            steps = Box(inner.x + 88, inner.bottom - 12, 116, 9).columns(STREAK_STEP, 5)
            for step, box in enumerate(steps):
                canvas.rect(box, theme.WARNING if step < filled else theme.LINE, 4)
        if current.posture:
            figure = Box(_PREVIEW.right + 16, _TOP.y, 84, 84)
            draw_posture(canvas, figure, current.posture)
            at = (figure.cx - 6, figure.bottom + 14)
            canvas.text(POSTURES[current.posture].title, at, theme.CAPTION, theme.ACCENT, "center")

        canvas.panel(bottom)
        inner = bottom.inset(22)
        overall = rounds.readiness.overall
        canvas.text("READINESS", (inner.x, inner.y + 6), theme.CAPTION, theme.FAINT)
        canvas.text(f"{overall:.0%}", (inner.right, inner.y + 6), theme.HEADING, align="right")
        parts.meter(canvas, Box(inner.x, inner.y + 30, inner.w, 10), ui.ease("ready", overall, 6))
        # The cued gesture is always among those shown, however many the player has.
        labels, cued = rounds.labels, rounds.labels.index(current.upcoming[0])
        shown = labels[cued // 8 * 8 :][:8]
        cells = inner.split_y(56)[1].grid(2, max(3, -(-len(shown) // 2)))
        for gesture, cell in zip(shown, cells, strict=False):
            canvas.glyph(gesture, (cell.x + 14, cell.cy), 26)
            draw_checks(canvas, (cell.x + 48, cell.cy), rounds.readiness.checks[gesture], 22)

    def _draw_lane(self, canvas: Canvas, call: Call, *, calm: bool) -> None:
        rounds, y = self._rounds, _LANE.cy
        canvas.panel(_LANE, theme.SUNKEN)
        clock = 0 if calm else self._clock.samples
        recent = [outcome.gesture for outcome in rounds.round.outcomes[-1:]]
        with canvas.clip(_LANE.inset(8, 0)):
            if not calm:
                self._draw_muscles(canvas)
            on_beat = not calm and call.count and call.clock % call.beat < _PULSE
            canvas.circle((_HIT_LINE, y), 41 if on_beat else 38, theme.TEXT, 5 if on_beat else 3)
            for place, gesture in enumerate([*recent, *rounds.round.upcoming[:5]], -len(recent)):
                x = _HIT_LINE + (place * rounds.period - clock) * _SPEED
                color = theme.gesture_color(gesture)
                for beat in range(1, 4):
                    canvas.circle((x - beat * call.beat * _SPEED, y), 4, theme.LINE)
                held = TAIL if gesture == REST else sample_count(HOLD_SECONDS)
                tail = Box(x, y - 13, held * _SPEED, 26)
                canvas.rect(tail, theme.mix(theme.SUNKEN, color, 0.3), 13)
                now = place == 0 and call.count == 0
                parts.gesture_badge(canvas, gesture, (x, y), 31, lit=now)
                if place >= 0 and not now:
                    canvas.text(
                        caption(gesture), (x, y + 44), theme.CAPTION, theme.MUTED, "center", 150
                    )

    def _draw_muscles(self, canvas: Canvas) -> None:
        """The arm's activity trails from the target, so it can be seen against each cue."""
        top = max([12.0, *self._levels])
        for age, level in enumerate([*self._levels][::-3]):
            height = 2 + 72 * level / top
            bar = Box.around((_HIT_LINE - age * 3 * TICK * _SPEED, _LANE.cy), 3, height)
            if bar.right < _HIT_LINE - 40:
                canvas.rect(bar, theme.FAINT)


def _plate(
    canvas: Canvas, y: float, words: str, style: theme.Style, color: theme.Color, *, filled: bool
) -> None:
    box = Box.around((_TOP.cx, y), min(canvas.text_width(words, style) + 44, 580), style.size + 22)
    canvas.rect(box, color if filled else theme.RAISED, 24)
    canvas.text(words, box.center, style, theme.BACKGROUND if filled else color, "center", 556)
