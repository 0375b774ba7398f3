"""Keeps the templates in step with the wearer during use. Nothing learned here is stored."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from recognizer.models.adaptive import outputs
from recognizer.models.adaptive.commitment import Opinion
from recognizer.models.adaptive.discovery import Discoverer, Movement
from recognizer.models.adaptive.frames import Floats
from recognizer.models.adaptive.outputs import unit
from recognizer.models.adaptive.placement import Tracker
from recognizer.models.adaptive.templates import HELD, Templates
from recognizer.models.adaptive.views import NOW, PATTERN, RECENT
from recognizer.samples import CHANNELS

# Only a gesture that, seen whole, left no doubt is learned from.
_SEEN = -1.0
_SURE = 1.0
_LEAST_CHANCE = 0.8
_LEAST_RISE = 0.4
_FEWEST_FRAMES = 5
_MOST_FRAMES = 16
_TELLING_AGES = slice(2, 5)

_OWN_RATE = 0.2
_SHARED_RATE = 0.1
_EMBEDDING_RATE = 0.15
_ANCHOR = 0.2
"""The share of every lesson that pulls back towards the calibration, so that none can run away."""

_FEWEST_IDLE = 20
_MOST_IDLE = 400
# The loudest tenth is left out, because it is mostly the tails of gestures.
_IDLE_EDGES = np.array([0.0, 0.4, 0.7, 0.9])


class Glimpse(NamedTuple):
    """One frame of a gesture."""

    begun: Opinion
    view: Floats
    signature: Floats
    """As the band gave it, unlike the view."""
    said: Floats
    ages: Floats


def with_ambient(calibrated: Templates, idle: Floats) -> Floats:
    """The calibration's rests, and more from the log amplitudes of frames with no gesture."""
    if len(idle) < _FEWEST_IDLE:
        return calibrated.rests
    ordered = idle[idle.sum(axis=1).argsort()]
    edges = (len(ordered) * _IDLE_EDGES).astype(int)
    lately: Floats = np.add.reduceat(ordered, edges)[:-1] / np.diff(edges)[:, None]
    return lately if calibrated.wearer is None else np.concatenate([calibrated.rests, lately])


class Follower:
    def __init__(self, templates: Templates, handicaps: Floats, tracker: Tracker) -> None:
        self._handicaps = handicaps
        self._calibrated = templates
        self._tracker = tracker
        self.forget()

    def forget(self) -> None:
        """Go back to the calibration."""
        self.templates = self._calibrated
        self._discoverer = Discoverer(self._calibrated, self._handicaps)
        self._glimpses: list[Glimpse] = []
        self._idle: Floats = np.empty((0, CHANNELS), np.float32)

    def rested(self, idle: Floats) -> None:
        self._idle = np.concatenate([self._idle, idle])[-_MOST_IDLE:]
        self.templates = replace(self.templates, rests=with_ambient(self._calibrated, self._idle))

    def observe(self, glimpse: Glimpse | None) -> None:
        """Take the next frame."""
        if glimpse and glimpse.begun.odds > _SEEN:
            if len(self._glimpses) < _MOST_FRAMES:
                self._glimpses.append(glimpse)
        elif self._glimpses:
            glimpses, self._glimpses = self._glimpses, []
            if len(glimpses) >= _FEWEST_FRAMES and max(g.begun.odds for g in glimpses) > _SURE:
                self._conclude(glimpses)

    def _conclude(self, glimpses: list[Glimpse]) -> None:
        views, signatures, said, ages = map(np.array, zip(*(g[1:] for g in glimpses), strict=True))
        telling = ages[:, _TELLING_AGES].sum(axis=1) + 1e-6
        telling /= telling.sum()
        chances = telling @ np.exp([glimpse.begun.names for glimpse in glimpses])
        row = int(chances.argmax())
        self._tracker.observe(telling @ signatures, row)
        rise = telling @ views[:, RECENT].mean(axis=1) - self.templates.rests.mean(axis=1).max()
        if rise < _LEAST_RISE:
            return
        patterns = (ages.T @ views[:, :PATTERN].reshape(len(ages), -1)).reshape(
            -1, PATTERN, CHANNELS
        )
        movement = Movement(patterns, ages.sum(axis=0), telling @ views[:, RECENT], telling @ said)
        if chances[~self._calibrated.taught].sum() > _LEAST_CHANCE:
            self.templates = self._discoverer.with_movement(self.templates, movement)
        elif chances[row] > _LEAST_CHANCE:
            self._adjust(row, movement)

    def _adjust(self, row: int, movement: Movement) -> None:
        patterns, embeddings = self.templates.patterns.copy(), self.templates.embeddings.copy()
        own, frames = patterns[row, HELD + 1 :], movement.frames[:, None, None]
        # An age that was barely seen barely moves.
        steps = (movement.patterns - frames * own) / (frames + 0.3)
        steps += _ANCHOR * (self._calibrated.patterns[row, HELD + 1 :] - own - steps)
        typical = steps[_TELLING_AGES].mean(axis=0)
        own += _OWN_RATE * steps
        patterns[row, HELD] += _OWN_RATE * typical
        # Part of the change is in the skin and the fit, which every gesture shares.
        patterns[:, :, :NOW] += _SHARED_RATE * typical[:NOW]
        patterns[:, :, NOW:] += _SHARED_RATE * typical[RECENT]
        embedding = unit(movement.said[outputs.EMBEDDING])
        goal = embedding + _ANCHOR * (self._calibrated.embeddings[row] - embedding)
        embeddings[row] = unit(embeddings[row] + _EMBEDDING_RATE * (goal - embeddings[row]))
        self.templates = replace(self.templates, patterns=patterns, embeddings=embeddings)
