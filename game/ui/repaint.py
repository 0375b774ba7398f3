"""Brings a surface from one frame to the next by drawing only what differs."""

from collections.abc import Iterable, Iterator
from itertools import compress, count, zip_longest
from operator import itemgetter, ne

import pygame

from game.ui import marks
from game.ui.marks import Bounds, Mark

_COLUMNS, _ROWS = 40, 24  # of tiles: wide areas are quick to draw, and each area has an overhead


class Repainter:
    """Each frame must cover the whole surface, and nothing else may draw on it in between."""

    def __init__(self) -> None:
        self._shown: list[Mark] = []

    def repaint(self, surface: pygame.Surface, frame: list[Mark]) -> list[pygame.Rect]:
        """Returns the areas that were drawn again."""
        before, self._shown = self._shown, frame
        if frame == before:
            return []
        areas = list(_tiles((mark[3] for mark in _changed(before, frame)), surface.get_rect()))
        bounds = list(map(pygame.Rect, map(itemgetter(3), frame)))
        for area in areas:
            marks.draw([frame[index] for index in area.collidelistall(bounds)], surface, area)
        return areas


def _changed(before: list[Mark], after: list[Mark]) -> set[Mark]:
    first = _alike(before, after)
    last = _alike(before[first:][::-1], after[first:][::-1])
    before, after = before[first : len(before) - last], after[first : len(after) - last]
    changed = set(before).symmetric_difference(after)
    kept = [[mark for mark in frame if mark not in changed] for frame in (before, after)]
    if kept[0] != kept[1]:  # some swapped places, or are drawn more or fewer times
        changed.update(
            mark for pair in zip_longest(*kept) if pair[0] != pair[1] for mark in pair if mark
        )
    return changed


def _alike(one: list[Mark], other: list[Mark]) -> int:
    """How many marks the two start with in common."""
    return next(compress(count(), map(ne, one, other)), min(len(one), len(other)))


def _tiles(touched: Iterable[Bounds], whole: pygame.Rect) -> Iterator[pygame.Rect]:
    """A few areas, none overlapping, that cover all of `touched`."""
    width, height = -(-whole.w // _COLUMNS), -(-whole.h // _ROWS)
    spans = {
        (x // width, (x + w - 1) // width, y // height, (y + h - 1) // height)
        for x, y, w, h in filter(None, map(whole.clip, touched))
    }
    rows = [0] * (_ROWS + 1)  # a bit for each tile, and an empty row to close the last areas
    for left, right, top, bottom in spans:
        tiles = (2 << right) - (1 << left)
        for row in range(top, bottom + 1):
            rows[row] |= tiles
    tops: dict[int, int] = {}  # the row in which each run of tiles began
    for row, tiles in enumerate(rows):
        runs = {run: tops.pop(run, row) for run in _runs(tiles)}
        for run, top in tops.items():
            across = run.bit_count()
            left = (run.bit_length() - across) * width
            yield whole.clip(left, top * height, across * width, (row - top) * height)
        tops = runs


def _runs(bits: int) -> Iterator[int]:
    """Each unbroken run of ones."""
    while bits:
        rest = bits & (bits + (bits & -bits))
        yield bits ^ rest
        bits = rest
