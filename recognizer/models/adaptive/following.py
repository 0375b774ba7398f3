"""Keeps the templates in step with the wearer during use. Nothing learned here is stored."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from recognizer.models.adaptive import outputs
from recognizer.models.adaptive.commitment import Beginning
from recognizer.models.adaptive.comparison import Moments
from recognizer.models.adaptive.discovery import PRIOR_FRAMES, Discoverer, Movement
from recognizer.models.adaptive.frames import EACH_POD, Floats
from recognizer.models.adaptive.outputs import unit
from recognizer.models.adaptive.placement import Tracker
from recognizer.models.adaptive.signature import ROWS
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

    beginning: Beginning
    moments: Moments
    seen: Floats
    """The moments' views as the band gave them."""
    row: int
    """Which of those this frame is."""


def with_ambient(calibrated: Templates, idle: Floats) -> Floats:
    """The calibration's rests, and more from the log amplitudes of frames with no gesture."""
    if len(idle) < _FEWEST_IDLE:
        return calibrated.rests
    ordered = idle.take((idle @ EACH_POD).argsort(), axis=0)
    edges = (len(ordered) * _IDLE_EDGES).astype(int)
    lately: Floats = np.add.reduceat(ordered, edges)[:-1] / (edges[1:] - edges[:-1])[:, None]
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
        if glimpse and glimpse.beginning.opinion.odds > _SEEN:
            if len(self._glimpses) < _MOST_FRAMES:
                self._glimpses.append(glimpse)
        elif self._glimpses:
            glimpses, self._glimpses = self._glimpses, []
            surest = max(each.beginning.opinion.odds for each in glimpses)
            if len(glimpses) >= _FEWEST_FRAMES and surest > _SURE:
                self._conclude(glimpses)

    def _conclude(self, glimpses: list[Glimpse]) -> None:
        frames = [
            (moments.views[row], seen[row, :ROWS], moments.said[row], moments.ages[row])
            for _, moments, seen, row in glimpses
        ]
        views, signatures, said, ages = map(np.array, zip(*frames, strict=True))
        telling = ages[:, _TELLING_AGES].sum(axis=1) + 1e-6
        telling /= telling.sum()
        chances = telling @ np.exp([glimpse.beginning.opinion.names for glimpse in glimpses])
        row = int(chances.argmax())
        self._tracker.observe(telling @ signatures.reshape(len(ages), -1), row)
        amplitudes = telling @ views[:, RECENT]
        if amplitudes @ EACH_POD - (self.templates.rests @ EACH_POD).max() < _LEAST_RISE:
            return
        patterns = (ages.T @ views[:, :PATTERN].reshape(len(ages), -1)).reshape(
            -1, PATTERN, CHANNELS
        )
        movement = Movement(patterns, ages.sum(axis=0), amplitudes, telling @ said)
        if chances[~self._calibrated.taught].sum() > _LEAST_CHANCE:
            self.templates = self._discoverer.with_movement(self.templates, movement)
        elif chances[row] > _LEAST_CHANCE:
            self._adjust(row, movement)

    def _adjust(self, row: int, movement: Movement) -> None:
        patterns, embeddings = self.templates.patterns.copy(), self.templates.embeddings.copy()
        own, frames = patterns[row, HELD + 1 :], movement.frames[:, None, None]
        steps = (movement.patterns - frames * own) / (frames + PRIOR_FRAMES)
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
