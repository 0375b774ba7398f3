"""Drawing in logical units, rendered natively at the window's resolution."""

import math
import zlib
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from itertools import pairwise
from typing import Literal

import numpy as np
import pygame
from numpy.typing import NDArray

from game.ui import blitting, raster, theme
from game.ui.fonts import Fonts
from game.ui.geometry import Box, Point, polar
from game.ui.icons import GLYPHS, stencil
from game.ui.raster import Sprite
from game.ui.sprites import SpriteCache
from game.ui.theme import Color, Style

Align = Literal["left", "center", "right"]
Path = Sequence[Point] | NDArray[np.floating]

_ALIGNMENT = {"left": 0.0, "center": 0.5, "right": 1.0}
_PIECES = 12
_SMALL_RADIUS = 32
_CACHED_SCREENS = 8  # the sprite cache holds this many windows' worth of pixels


class Canvas:
    """The stage, scaled to fit `surface` and centred in it. Any colour may carry an alpha."""

    def __init__(self, surface: pygame.Surface, stage: Box = theme.STAGE) -> None:
        self.surface = surface
        self.stage = stage
        width, height = surface.get_size()
        self.scale = min(width / stage.w, height / stage.h)
        self._left = round(width / 2 - stage.cx * self.scale)
        self._top = round(height / 2 - stage.cy * self.scale)
        # The whole window, for backdrops: larger than the stage unless their shapes agree.
        self.window = Box(*self.to_logical((0, 0)), width / self.scale, height / self.scale)
        self.fonts = Fonts(self.scale)
        self.left_arm = False  # mirrors the gesture glyphs
        self._transcript: list[str] | None = None
        self._cached = SpriteCache(_CACHED_SCREENS * max(width * height, 1_000_000)).get
        # Most of a frame repeats the last one, and working out where things go costs more than
        # drawing them.
        self._rect_parts = lru_cache(maxsize=1024)(self._plan_rect)
        self._text_at = lru_cache(maxsize=512)(self._plan_text)
        self._lines_at = lru_cache(maxsize=128)(self._plan_lines)
        self._icon_at = lru_cache(maxsize=256)(self._plan_icon)

    def to_pixels(self, point: Point) -> tuple[int, int]:
        return round(point[0] * self.scale) + self._left, round(point[1] * self.scale) + self._top

    def to_logical(self, pixel: Point) -> Point:
        return (pixel[0] - self._left) / self.scale, (pixel[1] - self._top) / self.scale

    def pixel_rect(self, box: Box) -> pygame.Rect:
        left, top = self.to_pixels((box.x, box.y))
        right, bottom = self.to_pixels((box.right, box.bottom))
        return pygame.Rect(left, top, max(0, right - left), max(0, bottom - top))

    @contextmanager
    def clip(self, box: Box) -> Iterator[None]:
        before = self.surface.get_clip()
        self.surface.set_clip(self.pixel_rect(box).clip(before))
        try:
            yield
        finally:
            self.surface.set_clip(before)

    @contextmanager
    def transcript(self) -> Iterator[list[str]]:
        """Collects each line of text drawn meanwhile, as it appears."""
        self._transcript = []
        try:
            yield self._transcript
        finally:
            self._transcript = None

    def rect(self, box: Box, color: Color, radius: float = 0, width: float = 0) -> None:
        """A filled box, or its inner border if `width` is given."""
        corners, bars = self._rect_parts(box, color, radius, width)
        if corners:
            self.surface.blits(corners, False)
        for bar in bars:
            blitting.paint(self.surface, bar, color)

    def panel(self, box: Box, color: Color = theme.PANEL) -> None:
        self.rect(box, color, theme.RADIUS)

    def circle(self, center: Point, radius: float, color: Color, width: float = 0) -> None:
        """A disc, or the outer `width` of it."""
        if radius > 0:
            pixels = round(radius * self.scale * 4) / 4
            self._place(self._disc(pixels, color, round(width * self.scale, 1)), center)

    def arc(
        self, center: Point, radius: float, start: float, end: float, color: Color, width: float
    ) -> None:
        """Part of a ring. Angles are in turns, clockwise from twelve o'clock."""
        start, end = sorted((round(start, 3), round(end, 3)))
        if end - start >= 1:
            self.circle(center, radius, color, width)
        elif end > start and radius > 0:
            # In pieces, so that a ring that is filling has only its last short one to rasterize.
            cuts = range(math.floor(start * _PIECES) + 1, math.ceil(end * _PIECES))
            whole = len(color) == 4 or radius < _SMALL_RADIUS or end - start < 2 / _PIECES
            ends = [start, *([] if whole else [cut / _PIECES for cut in cuts]), end]
            for piece in pairwise(ends):
                shape = (radius * self.scale, min(width, radius) * self.scale, *piece)
                sprite = self._cached(("arc", shape, color[:3]), _arc, shape, color[:3])
                sprite.surface.set_alpha(_alpha(color))
                self._place(sprite, center)

    def glow(self, center: Point, radius: float, color: Color) -> None:
        """A soft light. Give it a faded colour and a steady radius."""
        pixels = max(1, round(radius * self.scale))
        self._place(self._cached(("glow", pixels, color), raster.glow, pixels, color), center)

    def line(self, start: Point, end: Point, color: Color, width: float = 2) -> None:
        self.lines([start, end], color, width)

    def lines(self, points: Path, color: Color, width: float = 2, *, closed: bool = False) -> None:
        """A line through `points` with round joins."""
        if len(points) > 1:
            self._path(np.vstack([points, points[:1]]) if closed else points, color, width)

    def polygon(self, points: Path, color: Color) -> None:
        if len(points) > 2:
            self._path(points, color, 0)

    def icon(self, name: str, center: Point, size: float = 24, color: Color = theme.TEXT) -> None:
        self.surface.blit(*self._icon_at(name, (center[0], center[1]), size, color, self.left_arm))

    def glyph(
        self, gesture: str, center: Point, size: float = 32, color: Color | None = None
    ) -> None:
        """A gesture's sign. A player's own gesture gets its initials in a frame of its own."""
        color = color or theme.gesture_color(gesture)
        if gesture in GLYPHS:
            self.icon(gesture, center, size, color)
            return
        sides, tilt = divmod(zlib.crc32(gesture.encode(errors="replace")) % 8, 2)
        sides += 5

        def frame(canvas: Canvas) -> None:
            corners = [polar((0, 0), size * 0.48, (i + tilt / 2) / sides) for i in range(sides)]
            canvas.lines(corners, color, size / 14, closed=True)

        self.stamp((sides, tilt, color), center, size * 0.55, frame)
        words = gesture.replace("_", " ").split()
        initials = "".join(w[0] for w in words[:2]) if len(words) > 1 else gesture[:2]
        self.text(initials.title(), center, Style(size * 0.42, "Bold"), color, "center")

    def text(
        self,
        text: str,
        at: Point,
        style: Style = theme.BODY,
        color: Color = theme.TEXT,
        align: Align = "left",
        max_width: float | None = None,
    ) -> float:
        """One line, centred vertically on `at` and cut with … at `max_width`. Returns its width."""
        shown, picture, corner = self._text_at(
            text, (at[0], at[1]), style, color[:3], align, max_width
        )
        if self._transcript is not None:
            self._transcript.append(shown)
        picture.set_alpha(_alpha(color))
        self.surface.blit(picture, corner)
        return picture.get_width() / self.scale

    def text_width(self, text: str, style: Style = theme.BODY) -> float:
        return self.fonts.width(text, style)

    def paragraph(
        self,
        text: str,
        box: Box,
        style: Style = theme.BODY,
        color: Color = theme.MUTED,
        align: Align = "left",
    ) -> float:
        """Text wrapped from the top of `box`, cut with … at its bottom. Returns its height."""
        lines = self._lines_at(text, box, style, align)
        for line, at in lines:
            self.text(line, at, style, color, align, box.w)
        return len(lines) * style.line_height

    def paragraph_height(self, text: str, width: float, style: Style = theme.BODY) -> float:
        return len(self.fonts.wrap(text, style, width)) * style.line_height

    def image(self, picture: pygame.Surface, box: Box) -> None:
        """A picture that never changes, smoothly scaled to fill `box`."""
        area = self.pixel_rect(box)
        if picture.get_size() != area.size:
            scale = pygame.transform.smoothscale
            picture = self._cached(
                (picture, area.size), lambda: Sprite(scale(picture, area.size))
            ).surface
        self.surface.blit(picture, area)

    def layer(self, key: Hashable, box: Box, paint: Callable[["Canvas"], None]) -> None:
        """Run `paint` once per `key` and window size, then reuse what it left inside `box`.

        For costly still drawings. The copy includes whatever lay behind them.
        """
        area = self.pixel_rect(box).clip(self.surface.get_rect())

        def painted() -> Sprite:
            with self.clip(box):
                paint(self)
            return Sprite(blitting.snapshot(self.surface, area))

        if self._transcript is not None:
            painted()  # for the words in it
        self.surface.blit(self._cached(("layer", key, box), painted).surface, area)

    def stamp(
        self, key: Hashable, center: Point, reach: float, paint: Callable[["Canvas"], None]
    ) -> None:
        """Like `layer`, for shapes that move. `paint` draws within `reach` of (0, 0)."""

        def painted() -> Sprite:
            half = max(1, math.ceil(reach * self.scale))
            surface = pygame.Surface((2 * half, 2 * half), pygame.SRCALPHA)
            side = 2 * half / self.scale
            paint(Canvas(surface, Box.around((0, 0), side, side)))
            return Sprite(surface, -half, -half)

        self._place(self._cached(("stamp", key, reach), painted), center)

    def _plan_rect(
        self, box: Box, color: Color, radius: float, width: float
    ) -> tuple[list[tuple[pygame.Surface, Point, pygame.Rect]], list[pygame.Rect]]:
        """Four quarters of a disc, and the bars between them."""
        x, y, w, h = self.pixel_rect(box)
        border = min(max(1, round(width * self.scale)), min(w, h) // 2) if width else 0
        r = max(min(round(radius * self.scale), w // 2, h // 2), border)
        corners: list[tuple[pygame.Surface, Point, pygame.Rect]] = []
        if r:
            disc = self._disc(r, color, border)
            for dx, dy in ((0, 0), (1, 0), (0, 1), (1, 1)):
                quarter = pygame.Rect((dx - 1) * r - disc.x, (dy - 1) * r - disc.y, r, r)
                corners.append((disc.surface, (x + dx * (w - r), y + dy * (h - r)), quarter))
        cap, middle = border or r, h - 2 * r
        bars = [(x + r, y, w - 2 * r, cap), (x + r, y + h - cap, w - 2 * r, cap)]
        bars.append((x, y + r, border or w, middle))
        bars.append((x + w - border, y + r, border, middle))
        return corners, [bar for bar in map(self.surface.get_rect().clip, bars) if bar]

    def _plan_text(
        self, text: str, at: Point, style: Style, color: Color, align: Align, room: float | None
    ) -> tuple[str, pygame.Surface, Point]:
        if room is not None:
            text = self.fonts.shorten(text, style, room)
        key = (text, round(style.size * self.scale), style.weight, color)
        picture = self._cached(key, lambda: Sprite(self.fonts.render(text, style, color))).surface
        (x, y), (width, height) = self.to_pixels(at), picture.get_size()
        return text, picture, (x - round(width * _ALIGNMENT[align]), y - height // 2)

    def _plan_lines(
        self, text: str, box: Box, style: Style, align: Align
    ) -> list[tuple[str, Point]]:
        lines = list(self.fonts.wrap(text, style, box.w))
        room = max(1, int(box.h / style.line_height + 0.01))
        lines[room - 1 :] = [" ".join(lines[room - 1 :])] if len(lines) >= room else []
        x, pitch = box.x + box.w * _ALIGNMENT[align], style.line_height
        return [(line, (x, box.y + (row + 0.5) * pitch)) for row, line in enumerate(lines)]

    def _plan_icon(
        self, name: str, center: Point, size: float, color: Color, left_arm: bool
    ) -> tuple[pygame.Surface, Point]:
        white = stencil(name, max(1, round(size * self.scale)), left_arm and name in GLYPHS)
        sprite = self._cached((white.surface, color), raster.tint, white, color)
        x, y = self.to_pixels(center)
        return sprite.surface, (x + sprite.x, y + sprite.y)

    def _disc(self, radius: float, color: Color, width: float) -> Sprite:
        key = ("disc", radius, width, color)
        return self._cached(key, lambda: raster.tint(self._white_disc(radius, width), color))

    def _white_disc(self, radius: float, width: float) -> Sprite:
        if radius <= _SMALL_RADIUS:
            return raster.small_disc(radius, width)
        key = ("white disc", radius, width)
        return self._cached(key, lambda: raster.fill(raster.disc(radius, width), theme.WHITE))

    def _path(self, points: Path, color: Color, width: float) -> None:
        pixels = np.asarray(points, dtype=np.float64) * self.scale + (self._left, self._top)
        if not math.isfinite(pixels.sum()):
            return

        def paint() -> Sprite:
            edges = raster.stroke(pixels, width * self.scale) if width else raster.outline(pixels)
            return raster.fill(edges, color, self.surface.get_rect())

        sprite = self._cached((pixels.tobytes(), width, color), paint)
        self.surface.blit(sprite.surface, (sprite.x, sprite.y))

    def _place(self, sprite: Sprite, at: Point) -> None:
        x, y = self.to_pixels(at)
        self.surface.blit(sprite.surface, (x + sprite.x, y + sprite.y))


def _alpha(color: Color) -> int:
    return color[3] if len(color) == 4 else 255


def _arc(shape: tuple[float, float, float, float], color: Color) -> Sprite:
    return raster.fill(raster.arc(*shape), color)
