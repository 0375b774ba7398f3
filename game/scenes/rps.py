"""Rock-paper-scissors: choosing training or a match, playing it, and the result."""

from random import Random
from typing import TYPE_CHECKING

from game.activities.rival import Result, Rival, strongest_habit
from game.activities.rps import WINS_NEEDED, Bout, Match, TrainingRound, Verdict
from game.scenes.base import Scene
from game.scenes.dialogs import PauseMenu
from game.scenes.rps_table import RIVAL, Table
from game.ui import parts, theme
from game.ui.canvas import Canvas
from game.ui.effects import Sparks
from game.ui.geometry import Box
from game.ui.hand import draw_throw
from recognizer.gestures import THROWS
from recognizer.live import Tick

if TYPE_CHECKING:
    from game.app import App

_TITLE = "Rock, paper, scissors"
_MOST_REPLAYS = 4
_LISTED_THROWS = 14
_SOUNDS = {Result.WIN: "success", Result.DRAW: "select", Result.LOSS: "miss", None: "back"}
_MARKS = {
    Result.WIN: ("check", theme.GOOD),
    Result.DRAW: ("minus", theme.FAINT),
    Result.LOSS: ("cross", RIVAL),
}


class RpsScene(Scene):
    needs_arm = True

    def __init__(self, app: "App", *, seed: int | None = None) -> None:
        super().__init__(app)
        self.bout: Bout | None = None
        self._random = Random(seed)
        self._rival = Rival(Random(self._random.random()))
        self._table: Table | None = None
        self._sparks = Sparks()
        self._trouble = ""

    @property
    def playing(self) -> bool:
        return self.bout is not None and not self.bout.over

    def leave(self) -> None:
        self._to_menu()

    def suspend(self) -> None:
        if self.bout is not None:
            self.bout.interrupt()

    def escape(self) -> None:
        if self.playing:
            self._pause(
                "Every finished throw is saved." if isinstance(self.bout, TrainingRound) else ""
            )
        elif self.bout is not None:
            self._to_menu()
        else:
            self.app.pop()

    def on_tick(self, tick: Tick) -> None:
        bout = self.bout
        if bout is None or bout.over:
            return
        count = bout.call.count
        if verdict := bout.take(tick):
            self._react(bout, verdict)
        elif bout.over:
            self._finish(bout)
        elif bout.call.count not in (count, None):
            self.app.play("thump" if bout.call.count else "go")

    def update(self, dt: float) -> None:
        calm = self.session.settings.reduced_motion
        self._sparks.update(dt, reduced_motion=calm)
        if self._table is not None:
            self._table.update(dt, reduced_motion=calm)

    def draw(self, canvas: Canvas) -> None:
        bout = self.bout
        if self.playing and self._table is not None:
            if isinstance(bout, TrainingRound):
                number = (
                    bout.planned
                    - len(bout.tasks)
                    + (bout.verdict is None or bout.verdict.result is None)
                )
                self.ui.header(
                    "Training", f"Throw {min(number, bout.planned)} of {bout.planned}", icon="pause"
                )
            else:
                self.ui.header("Match", f"First to {WINS_NEEDED}", icon="pause")
            self.ui.footer(("Esc", "Pause"), ("M", "Mute"))
            self._table.draw(canvas, calm=self.ui.reduced_motion)
            return
        self.ui.footer()
        if isinstance(bout, TrainingRound):
            self._draw_trained(canvas, bout)
        elif isinstance(bout, Match):
            self._draw_match_result(canvas, bout)
        else:
            self._draw_menu(canvas)
        self._sparks.draw(canvas)

    @property
    def _knows_throws(self) -> bool:
        return all(map(self.session.can_recognize, THROWS))

    def _train(self) -> None:
        self._begin(TrainingRound(self.session, self._random.getrandbits(32)))

    def _match(self) -> None:
        if self._knows_throws:
            self._begin(Match(self.session, self._rival, self._random.getrandbits(32)))
        elif self.session.training:
            self.app.toast("Still learning your throws. One moment.", warning=True)
        else:
            self.app.toast(
                "Play a training round first, so your throws can be told apart.", warning=True
            )

    def _begin(self, bout: Bout) -> None:
        self.bout, self._table = bout, Table(bout)
        self.session.listen_for(THROWS)
        self.gesture_navigation, self.hold_to_escape = False, True

    def _end_play(self) -> None:
        self.session.listen_for(None)
        self.gesture_navigation, self.hold_to_escape = True, False

    def _to_menu(self) -> None:
        if isinstance(self.bout, TrainingRound):
            self.bout.collector.train()
        self.bout = self._table = None
        self._end_play()

    def _pause(self, text: str) -> None:
        self.app.push(PauseMenu(self.app, text, on_leave=self._to_menu))

    def _react(self, bout: Bout, verdict: Verdict) -> None:
        self.app.play(_SOUNDS[verdict.result])
        if self._table is not None:
            self._table.celebrate(verdict)
        if bout.replays_running >= _MOST_REPLAYS:
            advice = " A training round may help." if isinstance(bout, Match) else ""
            self._pause(
                f"Your throws are not coming through clearly. Check that the band is snug.{advice}"
            )

    def _finish(self, bout: Bout) -> None:
        self._end_play()
        lost = isinstance(bout, Match) and not bout.won
        self._trouble = bout.collector.trouble() if isinstance(bout, TrainingRound) else ""
        self.app.play("game_over" if lost else "fanfare")
        if not lost:
            self._sparks.burst((640, 190), (theme.WARNING, theme.ACCENT, theme.GOOD), 70, 90)

    def _draw_menu(self, canvas: Canvas) -> None:
        self.ui.header(_TITLE, "Keep your hand loose through the call, and throw on “Shoot!”")
        training, match = theme.CONTENT.columns(2, theme.GAP)
        trained = self._trained
        self.ui.tile(training, "Training", self._train, focus=not trained)
        self.ui.tile(match, "Match", self._match, color=RIVAL, focus=trained)
        for throw, row in zip(
            THROWS, Box(training.x, training.y + 30, training.w, 340).rows(3), strict=True
        ):
            shift = -70 if canvas.left_arm else 70
            draw_throw(canvas, Box.around((row.cx + shift, row.cy), 260, 260), "player", throw)
            parts.gesture_badge(canvas, throw, (row.cx - 2.1 * shift, row.cy), 32)
        side = 1 if canvas.left_arm else -1
        draw_throw(
            canvas, Box.around((match.cx + 90 * side, match.y + 130), 340, 340), "rival", "scissors"
        )
        draw_throw(
            canvas, Box.around((match.cx - 90 * side, match.y + 280), 340, 340), "player", "rock"
        )
        cards = (
            (
                training,
                "Training",
                "The rival shows its hand, and you beat it, match it or lose to it. Each throw teaches Myoplay your hand.",
            ),
            (
                match,
                "Match",
                f"First to {WINS_NEEDED}, throwing what you like. The rival chooses before you do, and learns your habits.",
            ),
        )
        for box, title, detail in cards:
            words = box.inset(32).split_y(-108)[1]
            canvas.text(title, (words.x, words.y + 20), theme.TITLE)
            canvas.paragraph(detail, words.split_y(52)[1])
        if not trained:
            parts.pill(
                canvas, (training.right - 32, training.bottom - 120), "Start here", align="right"
            )
        if not self._knows_throws:
            at = (match.right - 32, match.bottom - 120)
            parts.pill(canvas, at, "Train first", theme.WARNING, "lock", "right")

    @property
    def _trained(self) -> bool:
        session = self.session
        counts = (
            session.store.trials.counts(session.player, simulated=session.simulated)
            if session.player
            else {}
        )
        return all(throw in counts for throw in THROWS)

    def _draw_trained(self, canvas: Canvas, bout: TrainingRound) -> None:
        learning = self.session.training
        self.ui.header("Training done", "Learning from your throws…" if learning else "")
        panel, buttons = theme.CONTENT.split_y(-theme.CONTROL_HEIGHT, theme.GAP)
        canvas.panel(panel)
        trouble = self._trouble or ("" if learning else self.session.model_problem)
        ready = not trouble and (learning or self._knows_throws)
        title = "Ready for a match" if ready else "Nearly there"
        canvas.text(title, (panel.cx, panel.y + 62), theme.DISPLAY, align="center")
        known = f" {sum(bout.checks)} of {len(bout.checks)} throws were recognized before they were learned."
        text = f"{len(bout.collector.kept)} trials saved.{known if bout.checks else ''}"
        words = Box(panel.x + 140, panel.y + 104, panel.w - 280, 56)
        canvas.paragraph(
            trouble or text, words, color=theme.WARNING if trouble else theme.MUTED, align="center"
        )
        for throw, cell in zip(THROWS, panel.inset(40, 0).split_y(160)[1].columns(3), strict=True):
            draw_throw(canvas, Box.around((cell.cx, cell.y + 104), 340, 340), "player", throw)
            count = bout.collector.count(throw)
            canvas.text(
                throw.capitalize(),
                (cell.cx, cell.y + 226),
                theme.HEADING,
                theme.gesture_color(throw),
                "center",
            )
            canvas.text(
                f"{count} trial{'' if count == 1 else 's'} in all",
                (cell.cx, cell.y + 256),
                theme.SMALL,
                theme.MUTED,
                "center",
            )
        first, second, third = buttons.columns(3, theme.GAP)
        self.ui.button(first, "Play a match", self._match, kind="primary" if ready else "normal")
        self.ui.button(second, "Train again", self._train, kind="normal" if ready else "primary")
        self.ui.button(third, "Done", self.app.pop)

    def _draw_match_result(self, canvas: Canvas, bout: Match) -> None:
        self.ui.header("Match over")
        panel, buttons = theme.CONTENT.split_y(-theme.CONTROL_HEIGHT, theme.GAP)
        canvas.panel(panel)
        title, color = ("You win!", theme.GOOD) if bout.won else ("The rival wins", RIVAL)
        score = f"{bout.score(Result.WIN)} – {bout.score(Result.LOSS)}"
        canvas.text(title, (panel.cx, panel.y + 58), theme.DISPLAY, color, "center")
        canvas.text(score, (panel.cx, panel.y + 136), theme.HERO, align="center")
        shown = bout.exchanges[-_LISTED_THROWS:]
        left, y = panel.cx - 35 * (len(shown) - 1) + 20, panel.y + 240
        canvas.text("You", (left - 46, y), theme.LABEL, theme.ACCENT, "right")
        canvas.text("Rival", (left - 46, y + 104), theme.LABEL, RIVAL, "right")
        for index, exchange in enumerate(shown):
            x, (icon, ink) = left + 70 * index, _MARKS[exchange.result]
            parts.gesture_badge(canvas, exchange.player, (x, y), 27, exchange.result is Result.WIN)
            canvas.icon(icon, (x, y + 52), 22, ink)
            parts.gesture_badge(
                canvas, exchange.rival, (x, y + 104), 27, exchange.result is Result.LOSS
            )
        habit = strongest_habit(self._rival.history)
        tell = f"{habit} The rival will remember." if habit else "You gave no habit away."
        canvas.text(tell, (panel.cx, panel.bottom - 46), theme.BODY, theme.MUTED, "center")
        first, second, third = buttons.columns(3, theme.GAP)
        self.ui.button(first, "Rematch", self._match, kind="primary")
        self.ui.button(second, "Train", self._train)
        self.ui.button(third, "Done", self.app.pop)
