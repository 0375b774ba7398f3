"""Shards, rings and floating scores. They are only for show, so they run on the frame clock."""

import math
from dataclasses import dataclass
from random import Random

from game.ui.canvas import Canvas
from game.ui.easing import ease_out
from game.ui.geometry import Box, Point
from game.ui.theme import Color, Style, fade

_GRAVITY = 900
_MOST_SHARDS = 90


@dataclass
class _Effect:
    at: Point
    color: Color
    lifetime: float
    size: float
    speed: Point = (0, 0)
    words: str = ""
    age: float = 0.0


class Effects:
    def __init__(self) -> None:
        self.calm = False
        """Reduced motion: scores show where they were won, and nothing flies or shakes."""
        self._shards: list[_Effect] = []
        self._scores: list[_Effect] = []
        self._random = Random(0)
        self._shake = self._seconds = 0.0

    @property
    def shake(self) -> Point:
        return self._shake * math.sin(self._seconds * 71), self._shake * math.cos(
            self._seconds * 53
        )

    def jolt(self, strength: float) -> None:
        self._shake = 0 if self.calm else max(self._shake, strength)

    def burst(self, at: Point, color: Color, count: int, speed: float = 380) -> None:
        for _ in range(0 if self.calm else count):
            angle, share = self._random.uniform(0, math.tau), self._random.uniform(0.3, 1)
            velocity = (speed * share * math.cos(angle), speed * (share * math.sin(angle) - 0.4))
            size, lifetime = self._random.uniform(5, 12), self._random.uniform(0.35, 0.8)
            self._shards.append(_Effect(at, color, lifetime, size, velocity))
        del self._shards[:-_MOST_SHARDS]

    def say(self, at: Point, words: str, color: Color, size: float = 26) -> None:
        self._scores.append(_Effect(at, color, 0.5 + size / 40, size, words=words))

    def update(self, dt: float) -> None:
        self._seconds += dt
        self._shake *= math.exp(-7 * dt)
        for effect in (*self._shards, *self._scores):
            effect.age += dt
        self._shards = [shard for shard in self._shards if shard.age < shard.lifetime]
        self._scores = [score for score in self._scores if score.age < score.lifetime]

    def draw(self, canvas: Canvas) -> None:
        for shard in self._shards:
            x = shard.at[0] + shard.speed[0] * shard.age
            y = shard.at[1] + (shard.speed[1] + _GRAVITY * shard.age / 2) * shard.age
            side = shard.size * (1 - shard.age / shard.lifetime) + 1
            canvas.rect(Box.around((x, y), side, side), shard.color)
        for score in self._scores:
            lived = score.age / score.lifetime
            at = (score.at[0], score.at[1] - (0 if self.calm else 54 * ease_out(lived)))
            color = fade(score.color, 3 * (1 - lived))
            canvas.text(score.words, at, Style(score.size, "Black"), color, "center")
