"""The frame around every screen: a stack of scenes, fed with input and signal."""

import logging
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

import pygame

from game.garbage import keep_pauses_short
from game.painter import Painter
from game.scenes.base import Scene
from game.scenes.connection import ConnectionScene
from game.scenes.dialogs import Dialog, Option, PauseMenu
from game.session import Session
from game.steering import Command, Steering
from game.ui import theme
from game.ui.badges import Toast, status_corner
from game.ui.canvas import Canvas
from game.ui.demo_keys import DemoKeys
from game.ui.focus import Action
from game.ui.sound import Sounds
from game.ui.window import Screen
from recognizer.errors import MyoplayError
from recognizer.live import Tick
from recognizer.sources import open_source
from recognizer.sources.base import Link
from recognizer.sources.demo import DemoSource

logger = logging.getLogger(__name__)

FRAME_RATE = 60
_LONGEST_FRAME = 0.1


class App:
    """`run` it, or `step` it by hand. It has no state outside itself."""

    def __init__(self, session: Session, screen: Screen, armband: str = "auto") -> None:
        """`armband` is the source to go back to from the simulated arm."""
        self.session = session
        self.screen = screen
        self._armband = armband
        self.scenes: list[Scene] = []
        self.sounds = Sounds(muted=session.settings.muted)
        self.demo_keys: DemoKeys | None = None
        self.message: Toast | None = None
        self._painter = Painter()
        self._active: Scene | None = None
        self._controls_stale = True
        self._steering = Steering()

    @property
    def scene(self) -> Scene:
        return self.scenes[-1]

    @property
    def canvas(self) -> Canvas:
        return self._painter.canvas

    @property
    def connected(self) -> bool:
        return self.session.source.status.link is Link.CONNECTED

    def push(self, scene: Scene) -> None:
        if self._active is not None:
            self._active.suspend()
        self.scenes.append(scene)
        self._activate(scene)
        try:
            scene.enter()
        except BaseException:
            self.remove(scene)
            raise

    def pop(self) -> None:
        """Close the top scene. The app ends with the last one."""
        if self.scenes:
            self.remove(self.scene)

    def replace(self, scene: Scene) -> None:
        self.pop()
        self.push(scene)

    def remove(self, scene: Scene) -> None:
        """Close a scene wherever it is. The one beneath resumes if nothing covers it by then."""
        if scene in self.scenes:
            self.scenes.remove(scene)
            if scene is self._active:
                self._active = None
            scene.leave()

    def quit(self) -> None:
        """Close every scene, even if one of them fails to."""
        if self.scenes:
            try:
                self.pop()
            finally:
                self.quit()

    def when_connected(self, action: Action) -> None:
        """Run `action` now, or else once the player has a band or has chosen the simulated arm."""
        if self.connected:
            action()
        else:
            self.push(ConnectionScene(self, on_ready=action))

    def use_simulated_arm(self) -> None:
        self._change_source("demo")

    def use_armband(self) -> None:
        self._change_source(self._armband)

    def play(self, sound: str, volume: float = 1.0) -> None:
        self.sounds.muted = self.session.settings.muted
        self.sounds.play(sound, volume)

    def toast(self, text: str, *, warning: bool = False) -> None:
        """A passing message that needs no answer."""
        self.message = Toast(
            text, *(("warning", theme.WARNING) if warning else ("check", theme.GOOD))
        )

    def run(self) -> None:
        clock, before = pygame.time.Clock(), time.monotonic()
        while self.scenes:
            keep_pauses_short()
            now = time.monotonic()
            try:
                self.step(min(now - before, _LONGEST_FRAME))
            except Exception as error:
                if len(self.scenes) < 2 or isinstance(self.scene, Dialog):
                    raise
                logger.exception("A screen failed and was closed. Please report this.")
                self.pop()
                advice = f"That screen had to close ({error!r}). All that was saved is safe."
                self.push(Dialog(self, "Something went wrong", advice))
            before = now
            clock.tick(FRAME_RATE)

    def step(self, dt: float = 1 / FRAME_RATE, *, draw: bool = True) -> None:
        """One frame: input, signal, animation and drawing."""
        self._follow_source()
        for event in self.screen.events():
            if self._ready() and self._controls_stale:
                self._lay_out(0)  # input must meet the controls as the last input left them
            with self._errors_shown():
                if self._ready():
                    self._handle(event)
        for tick in self._poll():
            with self._errors_shown(can_leave=True):
                if self._ready():
                    self._deliver(tick)
        with self._errors_shown(can_leave=True):
            if self._ready():
                self._update(dt)
        self._controls_stale = True
        if self._ready() and draw and not self.screen.minimized:
            self.draw(dt)

    def draw(self, dt: float) -> None:
        settings = self.session.settings
        self.screen.arrange(self.scene.stage, full_screen=settings.full_screen)
        self._lay_out(dt)
        if not self.scenes:
            return
        typing = self.scene.ui.focus.typing
        if self.scene.stage == theme.STAGE:
            status_corner(self.canvas, self.session)
            self._steering.draw_hints(self.canvas, self.scene)
            if self.demo_keys is not None and not typing:
                self.demo_keys.draw(self.canvas)
        if self.message is not None:
            self.message.draw(self.canvas, reduced_motion=settings.reduced_motion)
        self._painter.show(dt, reduced_motion=settings.reduced_motion)
        self.screen.expect_typing(typing)
        self.screen.present()

    def _poll(self) -> list[Tick]:
        try:
            return self.session.poll()
        except MyoplayError as error:
            # The badge goes on saying it, and the connection screen does where an arm is needed.
            if self.scenes and not (self.scene.needs_arm or self.scene.overlay):
                self.toast(str(error), warning=True)
            return []

    def _lay_out(self, dt: float) -> None:
        with self._errors_shown(can_leave=True):
            self._painter.lay_out(self.screen.surface, self.scenes, dt)
            self._controls_stale = False

    def _activate(self, scene: Scene) -> None:
        self._active, self._controls_stale, self._steering = scene, True, Steering()

    def _ready(self) -> bool:
        """Resume the top scene if it has just been uncovered. False once there is none."""
        while self.scenes and self._active is not self.scene:
            self._activate(self.scene)
            with self._errors_shown(can_leave=True):
                self.scene.resume()
        return bool(self.scenes)

    def _handle(self, event: pygame.event.Event) -> None:
        scene, keys = self.scene, self.demo_keys
        if event.type in (pygame.QUIT, pygame.WINDOWCLOSE):
            self.quit()
            return
        if keys is not None and event.type == pygame.KEYUP:
            keys.lift(event)
        if scene.ignores(event):
            return
        if hasattr(event, "pos"):
            event.pos = self.canvas.to_logical(event.pos)
        pressed = event.type == pygame.KEYDOWN
        self._controls_stale = event.type in (pygame.KEYDOWN, pygame.MOUSEBUTTONUP)
        if scene.handle(event):
            return
        if pressed and keys is not None and not scene.ui.focus.typing and keys.press(event):
            return
        if pressed and event.key == pygame.K_ESCAPE:
            self._escape()
        elif not scene.ui.handle(event) and pressed:
            if event.key == pygame.K_m:
                self.session.change_settings(muted=not self.session.settings.muted)
                self.play("select")
            elif event.key == pygame.K_F11:
                self.session.change_settings(full_screen=not self.session.settings.full_screen)

    def _deliver(self, tick: Tick) -> None:
        scene = self.scene
        scene.on_tick(tick)
        if scene is self._active and (command := self._steering.take(tick, scene)):
            if self._controls_stale:
                self._lay_out(0)
            self._controls_stale = True
            if command is Command.PRESS:
                scene.ui.focus.press()
            elif command is not Command.BACK:
                scene.ui.focus.step(1 if command is Command.NEXT else -1)
            elif len(self.scenes) > 1:
                self._escape()
                if isinstance(self.scene, PauseMenu):
                    self.scene.reached_by_gesture()

    def _escape(self) -> None:
        self.play("back")
        self.scene.escape()

    def _update(self, dt: float) -> None:
        if self.scene.needs_arm and not self.connected:
            self.push(ConnectionScene(self, on_give_up=partial(self.remove, self.scene)))
        if self.demo_keys is not None:
            model = self.session.model
            self.demo_keys.offer([*self.scene.asks_for, *(model.gestures if model else ())])
            self.demo_keys.update(dt)
        if self.message is not None:
            self.message.age += dt
            if self.message.seconds_left <= 0:
                self.message = None
        self.scene.update(dt)

    def _follow_source(self) -> None:
        source = self.session.source
        if not isinstance(source, DemoSource):
            self.demo_keys = None
        elif self.demo_keys is None or self.demo_keys.source is not source:
            self.demo_keys = DemoKeys(source)

    def _change_source(self, spec: str) -> None:
        self.session.use_source(open_source(spec, remembered=self.session.settings.band_address))
        for scene in self.scenes[::-1]:
            scene.arm_changed()

    @contextmanager
    def _errors_shown(self, *, can_leave: bool = False) -> Iterator[None]:
        """`can_leave` is for what runs by itself, and so may fail again as soon as it resumes."""
        try:
            yield
        except MyoplayError as error:
            if not self.scenes:
                raise
            self.play("error")
            options = [Option("Try again"), Option("Leave", self.pop)] if can_leave else []
            self.push(Dialog(self, "That didn’t work", str(error), options))
