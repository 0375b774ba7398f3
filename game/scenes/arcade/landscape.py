"""The sky, the hills and the road, as the night goes from sunset to dawn."""

from random import Random
from typing import NamedTuple

import numpy as np
import pygame

from game.scenes.arcade.art import INK, flat
from game.ui import theme
from game.ui.canvas import Canvas
from game.ui.geometry import Box, Point
from game.ui.theme import WHITE, Color, fade, mix

HORIZON = 262.0
LANE_WIDTH = 232.0
GLIDER_Y = 606.0

_DEPTH = 3.0
_SHADES_A_STAGE = 8


class _Sky(NamedTuple):
    zenith: Color
    glow: Color
    ground: Color


_SKIES = (  # at the start of each stage, and at the end of the last
    _Sky((58, 44, 116), (255, 158, 104), (62, 36, 78)),
    _Sky((34, 30, 92), (226, 102, 128), (44, 28, 72)),
    _Sky((18, 20, 62), (110, 70, 150), (26, 22, 58)),
    _Sky((8, 11, 34), (42, 62, 128), (14, 18, 44)),
    _Sky((6, 18, 40), (36, 132, 128), (10, 28, 48)),
    _Sky((20, 32, 84), (112, 124, 186), (22, 30, 66)),
    _Sky((62, 100, 176), (255, 204, 140), (58, 54, 104)),
)


def place(lane: float, depth: float) -> tuple[Point, float]:
    """Where a spot on the road is drawn, and how large. `depth` is 0 at the glider, 1 far off."""
    size = 1 / max(1 + _DEPTH * depth, 0.4)
    return (theme.STAGE.cx + lane * LANE_WIDTH * size, HORIZON + (GLIDER_Y - HORIZON) * size), size


def draw_landscape(canvas: Canvas, night: float) -> None:
    shade = round(night * _SHADES_A_STAGE) / _SHADES_A_STAGE
    canvas.layer(("landscape", shade), canvas.window, lambda c: _paint(c, shade))


def _paint(canvas: Canvas, night: float) -> None:
    stage = min(int(night), len(_SKIES) - 2)
    sky = _Sky(*(mix(a, b, night - stage) for a, b in zip(*_SKIES[stage : stage + 2], strict=True)))
    above, below = canvas.window.split_y(HORIZON - canvas.window.y)
    _gradient(canvas, above, sky.zenith, sky.glow, 2.2)
    _heavens(canvas, night)
    _hills(canvas, 1, 96, mix(sky.glow, sky.zenith, 0.55))
    _hills(canvas, 2, 52, mix(sky.glow, INK, 0.74))
    _gradient(canvas, below, mix(sky.ground, sky.glow, 0.3), mix(sky.ground, INK, 0.5), 0.45)
    near = (GLIDER_Y - HORIZON) / (canvas.window.bottom - HORIZON)

    def strip(left: float, right: float, color: Color) -> None:
        ends = [(theme.STAGE.cx + lane * LANE_WIDTH / near, below.bottom) for lane in (left, right)]
        flat(canvas, [(theme.STAGE.cx, HORIZON), *ends], color)

    strip(-1.5, 1.5, mix(sky.ground, INK, 0.62))
    for edge in (-1.5, -0.5, 0.5, 1.5):
        outer = abs(edge) > 1
        half = 0.011 if outer else 0.004
        strip(edge - half, edge + half, mix(sky.ground, theme.ACCENT, 0.75 if outer else 0.3))


def _gradient(canvas: Canvas, box: Box, top: Color, bottom: Color, bend: float) -> None:
    area = canvas.pixel_rect(box)
    shares = np.linspace(0, 1, max(area.h, 1))[:, None] ** bend
    column = np.rint(np.array(top[:3]) * (1 - shares) + np.array(bottom[:3]) * shares)
    for row, color in enumerate(column.astype(int).tolist()):
        canvas.surface.fill(color, pygame.Rect(area.x, area.y + row, area.w, 1))


def _heavens(canvas: Canvas, night: float) -> None:
    last = len(_SKIES) - 1
    dark = round(min(night / 2, (last - night) / 1.5, 1), 1)
    random = Random(0)
    for _ in range(70):
        at = (random.uniform(-200, 1480), HORIZON - 50 - random.uniform(0, 330))
        radius, light = random.choice(((1, 0.5), (1, 0.8), (1.6, 0.9)))
        canvas.circle(at, radius, fade(WHITE, dark * light))
    sunk = min(night, last - night)
    if sunk < 1.5:
        sun = (theme.STAGE.cx, HORIZON - 44 + 80 * sunk)
        canvas.glow(sun, 210, (255, 214, 150, 120))
        canvas.circle(sun, 66, (255, 236, 190))
    if 1 < night < last - 1:
        across = (night - 1) / (last - 2)
        moon = (230 + 820 * across, HORIZON - 20 - 100 * (4 * across * (1 - across)) ** 0.5)
        canvas.glow(moon, 90, (190, 205, 255, 60))
        canvas.circle(moon, 24, (226, 232, 255))
        for dx, dy, radius in ((-8, -6, 6), (9, 4, 4), (-2, 12, 3)):
            canvas.circle((moon[0] + dx, moon[1] + dy), radius, (196, 204, 238))


def _hills(canvas: Canvas, seed: int, height: float, color: Color) -> None:
    """A ridge that dips to a pass where the road runs through."""
    random, window = Random(seed), canvas.window
    ridge = []
    for step in range(-60, 61):
        x = theme.STAGE.cx + step * 58 + random.uniform(-18, 18)
        rise = random.uniform(0.6, 1) if step % 2 else random.uniform(0.3, 0.6)
        if window.x - 90 < x < window.right + 90:
            ridge.append((x, HORIZON - height * rise * min(abs(step) / 5, 1)))
    flat(canvas, [(ridge[0][0], HORIZON + 1), *ridge, (ridge[-1][0], HORIZON + 1)], color)
