"""Smooth-edged shapes, which pygame cannot draw itself.

A shape is an array of directed edges, rows of `x0, y0, x1, y1` in pixels, filled by the non-zero
winding rule. Only the pixels that an edge crosses are computed, and the runs between them are
repeated, so the cost follows a shape's outline rather than its area.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pygame
from numpy.typing import NDArray

from game.ui.blitting import multiplied
from game.ui.theme import WHITE, Color

Points = NDArray[np.float64]
Edges = NDArray[np.float64]

_SCANS_PER_PIXEL = 4


class Sprite(NamedTuple):
    """A picture, and where its top left corner lies from the point it is drawn at."""

    surface: pygame.Surface
    x: int = 0
    y: int = 0


def outline(points: Points) -> Edges:
    """The edges of a closed polygon, or of a stack of polygons with equally many corners."""
    return np.concatenate([points, np.roll(points, -1, axis=-2)], axis=-1).reshape(-1, 4)


def arc_points(radius: float, start: float = 0.0, end: float = 1.0) -> Points:
    """Points around the origin, from `start` to `end` in turns clockwise from twelve o'clock."""
    count = 3 + int(abs(end - start) * 10 * math.sqrt(max(radius, 1)))
    angles = np.linspace(start * math.tau, end * math.tau, count)
    return np.column_stack([np.sin(angles) * radius, np.cos(angles) * -radius])


def disc(radius: float, width: float = 0.0) -> Edges:
    """A disc, or the outer `width` of it."""
    edges = outline(arc_points(radius))
    if 0 < width < radius:
        return np.vstack([edges, outline(arc_points(radius - width, 1, 0))])
    return edges


def arc(radius: float, width: float, start: float, end: float) -> Edges:
    """Part of the outer `width` of a disc, with round ends."""
    first, last = arc_points(radius - width / 2, start, end)[[0, -1]]
    parts = [
        arc_points(radius, start, end),
        last + arc_points(width / 2, end, end + 0.5),
        arc_points(radius - width, end, start),
        first + arc_points(width / 2, start + 0.5, start + 1),
    ]
    return outline(np.vstack(parts))


def stroke(points: Points, width: float) -> Edges:
    """A line through `points`, with round ends and joins."""
    starts, ends = points[:-1], points[1:]
    along = ends - starts
    length = np.maximum(np.hypot(along[:, :1], along[:, 1:]), 1e-9)
    side = along[:, ::-1] * (width / 2, -width / 2) / length
    bars = np.stack([starts + side, ends + side, ends - side, starts - side], axis=1)
    joins = points[:, None, :] + arc_points(width / 2)
    return np.vstack([outline(bars), outline(joins)])


def fill(edges: Edges, color: Color, visible: pygame.Rect | None = None) -> Sprite:
    """Paint the shape, or only the part of it that is `visible`."""
    xs, ys = edges[:, 0], edges[:, 1]
    left, top = math.floor(xs.min()), math.floor(ys.min())
    right, bottom = math.ceil(xs.max()), math.ceil(ys.max())
    if visible is not None:
        left, top = max(left, visible.left), max(top, visible.top)
        right, bottom = min(right, visible.right), min(bottom, visible.bottom)
    width, height = max(right - left, 0) + 2, max(bottom - top, 1)

    scan, x, step = _crossings(edges - (left, top, left, top), width - 2, height)
    column = x.astype(np.intp)
    cell = scan // _SCANS_PER_PIXEL * width + column
    spill = (x - column) * step
    cells = np.concatenate([[0], cell, cell + 1])
    order = np.argsort(cells)
    coverage = np.cumsum(np.concatenate([[0], step - spill, spill])[order])

    opacity = color[3] if len(color) == 4 else 255
    alpha = (np.clip(coverage / _SCANS_PER_PIXEL, 0, 1) * opacity + 0.5).astype(np.uint32)
    shades = (alpha << 24 | color[0] << 16 | color[1] << 8 | color[2]).astype("<u4")
    pixels = np.repeat(shades, np.diff(cells[order], append=width * height))
    return Sprite(pygame.image.frombuffer(pixels.data, (width, height), "BGRA"), left, top)


def _crossings(
    edges: Edges, width: int, height: int
) -> tuple[NDArray[np.intp], NDArray[np.float64], NDArray[np.intp]]:
    """Where each scan line enters (+1) and leaves (-1) the shape, in reading order."""
    x0, x1 = edges[:, 0], edges[:, 2]
    y0, y1 = edges[:, 1] * _SCANS_PER_PIXEL - 0.5, edges[:, 3] * _SCANS_PER_PIXEL - 0.5
    # Rounded, so that two edges that share a corner agree on which scan line it falls before.
    ends = np.ceil(np.round([y0, y1], 6)).clip(0, height * _SCANS_PER_PIXEL).astype(np.intp)
    counts = np.abs(ends[1] - ends[0])
    edge = np.repeat(np.arange(len(edges)), counts)
    scan = np.arange(len(edge)) + (ends.min(axis=0) - np.cumsum(counts) + counts)[edge]
    progress = ((scan - y0[edge]) / (y1 - y0)[edge]).clip(0, 1)
    x = (x0[edge] + progress * (x1 - x0)[edge]).clip(0, width)

    order = np.argsort(scan * (width + 1.0) + x)
    inside = np.cumsum(np.sign(ends[1] - ends[0])[edge][order]) != 0
    step = np.diff(inside.astype(np.intp), prepend=0)
    changes = np.flatnonzero(step)
    return scan[order][changes], x[order][changes], step[changes]


def tint(stencil: Sprite, color: Color) -> Sprite:
    """A white shape in another colour, for far less than filling it again."""
    return stencil._replace(surface=multiplied(stencil.surface, color))


@lru_cache(maxsize=512)
def small_disc(radius: float, width: float) -> Sprite:
    """The stencil behind most corners and dots."""
    return fill(disc(radius, width), WHITE)


def glow(radius: int, color: Color) -> Sprite:
    """A soft round light. It is computed small and enlarged, as it has no detail."""
    axis = np.linspace(-1, 1, 96)
    falloff = np.clip(1 - np.hypot(axis[:, None], axis[None, :]) ** 2, 0, 1) ** 3
    small = pygame.Surface(falloff.shape, pygame.SRCALPHA)
    small.fill(color[:3])
    pygame.surfarray.pixels_alpha(small)[:] = falloff * (color[3] if len(color) == 4 else 255)
    return Sprite(pygame.transform.smoothscale(small, (2 * radius, 2 * radius)), -radius, -radius)
