"""Real gestures, rest and chores, spliced and altered into the streams of made-up wearers."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from recognizer.models.adaptive.frames import PARTNERS, PRODUCTS, SPAN, Floats, Pose, features
from recognizer.models.adaptive.outputs import SHAPES
from recognizer.models.adaptive.training.corpus import (
    STEADY_SETS,
    STEP_RATE,
    Clip,
    Sitting,
    Wearer,
    steps,
)
from recognizer.samples import CHANNELS

T = TypeVar("T")
Ints = NDArray[np.int64]

FRAMES = 150
UNKNOWN = -1

_STEPS = 2 * (FRAMES + SPAN - 1)
_SHARES = {"myodisco": 0.5, "myo-readings": 0.24, "roshambo": 0.15, "laval": 0.07, "ciil": 0.04}


class Performance(NamedTuple):
    """One stream, by frame."""

    found: Floats
    age: Floats
    """Seconds since the latest gesture began, or infinity."""
    active: Ints
    shape: Ints
    sitting: Sitting


@dataclass(frozen=True)
class Body:
    """What makes one made-up wearer differ from the real one behind them."""

    wearer: Wearer
    sitting: Sitting
    calibrated: bool
    pose: Pose
    strange: bool
    """Turned or mirrored at random, so that the gestures are new ones, with no name."""
    gains: Floats
    habits: Floats
    """For each shape, this wearer's own way of making it: a log gain for each pod."""
    correlations: Floats
    coherence: float
    contrast: float
    pace: float
    drift: float
    strength: float
    weakness: float
    """How far the muscles' log amplitude falls short of the real wearer's. Rest stays as loud."""
    noisiness: float
    """The chance that a stream has a background added."""

    @property
    def height(self) -> float:
        return self.strength + float(self.gains.mean())


class _Track:
    """One stream under construction."""

    def __init__(self, room: int = _STEPS + steps(14)) -> None:
        self.signal = np.zeros((room, PRODUCTS, CHANNELS), np.float32)
        self.age = np.full(room, np.inf, np.float32)
        self.active = np.zeros(room, np.int64)
        self.shape = np.full(room, UNKNOWN)
        self.length = 0

    def add(self, signal: Floats, fade: int) -> int:
        """Fade a piece in over the end of the stream, and give the step at which it starts."""
        fade = min(fade, self.length, len(signal))
        start = self.length - fade
        share = np.square(np.arange(1, fade + 1, dtype=np.float32) / (fade + 1))[:, None, None]
        self.signal[start : self.length] *= 1 - share
        self.signal[start : self.length] += share * signal[:fade]
        self.signal[self.length : start + len(signal)] = signal[fade:]
        self.length = start + len(signal)
        return start

    def mark(self, shape: int, onset: int, release: int, relaxed: int) -> None:
        self.age[onset:] = np.arange(1, len(self.age) - onset + 1) / STEP_RATE
        self.active[onset:] = 0
        self.active[onset:relaxed] = UNKNOWN
        self.active[onset + 4 : release] = 1
        self.shape[onset:] = shape


class Splicer:
    def __init__(self, wearers: Sequence[Wearer], random: np.random.Generator) -> None:
        self._random = random
        self._by_set = {name: [w for w in wearers if w.dataset == name] for name in _SHARES}
        shares = np.array([_SHARES[name] * bool(group) for name, group in self._by_set.items()])
        self._shares = shares / shares.sum()

    def some_wearers(self, count: int) -> list[Wearer]:
        """Drawn so that each data set gets as near to its share as the count allows."""
        edges = (np.arange(count) + self._random.random()) / count
        groups = list(self._by_set.values())
        return [self.pick(groups[index]) for index in np.searchsorted(self._shares.cumsum(), edges)]

    def pick(self, options: Sequence[T]) -> T:
        return options[int(self._random.random() * len(options))]

    def chance(self, probability: float) -> bool:
        return self._random.random() < probability

    def _between(self, shortest: float, longest: float) -> int:
        return steps(shortest * (longest / shortest) ** self._random.random())

    def _noise(self, spread: float, *shape: int) -> Floats:
        return self._random.standard_normal(shape, np.float32) * np.float32(spread)

    def body(self, wearer: Wearer, sitting: Sitting, calibrated: bool) -> Body:
        normal = self._random.normal
        spread = 0.5 if calibrated or wearer.dataset == "roshambo" else 0.9
        known = self._random.permutation(list(sitting.strengths.values()))[:5]
        strange = self.chance(0.12)
        anyhow = Pose(self._random.uniform(0, CHANNELS), mirrored=self.chance(0.5))
        gains = self._noise(0.2, CHANNELS) + np.float32(normal(0, 0.38))
        if self.chance(0.05):
            # A pod with poor contact.
            gains[self._random.integers(CHANNELS)] -= self._random.uniform(0.5, 2)
        # Neighbouring pods lie over the same muscles, so habits move them together.
        habits = self._noise(0.1, len(SHAPES), CHANNELS)
        habits += np.roll(habits, 1, axis=1) + self._noise(0.14, len(SHAPES), CHANNELS)
        # With no calibration, nothing tells a weak wearer's gestures from another's fidgets.
        weakness = self._random.uniform(0.3, 1.4) if calibrated and self.chance(0.12) else 0.0
        return Body(
            wearer,
            sitting,
            calibrated,
            anyhow if strange else Pose(normal(0, spread)),
            strange,
            gains,
            habits=habits + self._noise(0.2, len(SHAPES), 1),
            correlations=self._noise(0.09, PRODUCTS - 1, CHANNELS),
            coherence=self._random.uniform(0, 1.2) if self.chance(0.15) else 1.0,
            contrast=float(np.exp(normal(0, 0.12))),
            pace=float(np.exp(normal(0, 0.2))),
            drift=self._random.random() if self.chance(0.65) else 0.0,
            strength=float(known.mean() - 0.85 * weakness + normal(0, 0.15)),
            weakness=weakness,
            noisiness=0.1 if weakness else 0.4,
        )

    def gestures(self, body: Body, shapes: list[int]) -> Performance:
        sitting = self.pick(body.wearer.sittings) if body.drift else body.sitting
        if not set(shapes) <= set(sitting.clips):
            sitting = body.sitting
        track = _Track()
        hurried = self.chance(0.3)
        if self.chance(0.88):
            self._pause(track, body, sitting, self._between(0.15, 2.0))
        while track.length < _STEPS:
            shape = self.pick(shapes)
            self._gesture(track, body, sitting, shape, hurried)
            if not hurried and self.chance(0.6):
                self._pause(track, body, sitting, self._between(0.2, 2.0))
        return self._finish(track, body, sitting)

    def chores(self, body: Body) -> Performance:
        track = _Track()
        while track.length < _STEPS:
            if self.chance(0.25):
                self._rest(track, body.sitting, self._between(0.5, 3))
            self._excerpt(track, self.pick(body.wearer.chores), self._between(2, 10))
        return self._finish(track, body, body.wearer.sittings[0])

    def trials(self, body: Body, clips: Sequence[tuple[int, Clip]], rests: int) -> list[Floats]:
        """The features of a calibration: each (shape, clip) as a trial, and then some of rest."""
        track, edges = _Track(steps(8) * (len(clips) + rests)), [0]
        for shape, clip in clips:
            last = min(len(clip.signal) - 1, clip.relaxed + steps(0.4), clip.onset + steps(2.5))
            kept = np.arange(max(0, clip.onset - steps(0.6)), last, body.pace).astype(int)
            track.add(self._altered(clip, kept, body.habits[shape], 0, steady=False), 0)
            edges.append(track.length // 2)
        for _ in range(rests):
            self._excerpt(track, self.pick(body.sitting.rests), self._between(0.6, 2))
            edges.append(track.length // 2)
        steady = replace(body, drift=0.0, noisiness=0.0)
        found = self._features(track.signal[: track.length], steady, body.sitting)
        return [found[start : stop - SPAN + 1] for start, stop in pairwise(edges)]

    def _pause(self, track: _Track, body: Body, sitting: Sitting, length: int) -> None:
        if body.wearer.chores and self.chance(0.12):
            self._excerpt(track, self.pick(body.wearer.chores), self._between(1, 4))
            length = self._between(0.15, 0.8)
        elif self.chance(0.15):
            # The arm moves to another posture: the background changes, and that is no gesture.
            self._rest(track, self.pick(body.wearer.sittings), length)
        self._rest(track, sitting, length)

    def _rest(self, track: _Track, sitting: Sitting, length: int) -> None:
        goal = track.length + length
        while track.length < goal:
            rest = self.pick(sitting.rests)
            if self.chance(0.35):
                # A relaxed arm is not equally relaxed from one moment to the next.
                gains = self._noise(0.25, CHANNELS) + self._noise(0.25, 1)
                rest = rest * np.exp(gains + gains[PARTNERS])
            self._excerpt(track, rest, goal - track.length + 4)

    def _excerpt(self, track: _Track, signal: Floats, length: int) -> None:
        start = int(self._random.integers(max(1, len(signal) - length + 1)))
        track.add(signal[start : start + length], int(self._random.integers(4)))

    def _gesture(
        self, track: _Track, body: Body, sitting: Sitting, shape: int, hurried: bool
    ) -> None:
        clip = self.pick(sitting.clips[shape])
        steady = body.wearer.dataset in STEADY_SETS
        first = max(0, clip.onset - self._between(0.05, 0.3 if hurried else 1.5))
        last = min(len(clip.signal), clip.relaxed + self._between(0.05, 0.3 if hurried else 1.5))
        held = clip.release - clip.onset
        if held > steps(1.2) and self.chance(0.04 if track.length else 0.7):
            # A recording can begin in the middle of a hold.
            first = clip.onset + int(self._random.integers(steps(0.7)))
        if held > steps(1.2) and self.chance(0.07):
            # Straight into the next gesture, with no release.
            last = clip.release
        kept = np.arange(first, last)
        if held > steps(1.2) and self.chance(0.7):
            cut = max(first, clip.onset) + self._between(0.4, 2.5)
            kept = kept[(kept < cut) | (kept >= clip.release - 2)]
        if held > steps(1.2) and not steady and self.chance(0.08):
            # A slow, careful start, as in an exercise.
            kept = np.repeat(kept, 1 + 2 * ((kept >= clip.onset) & (kept < clip.onset + 8)))
        pace = body.pace * np.exp(self._random.normal(0, 0.08))
        kept = kept[np.arange(0, len(kept) - 0.01, pace).astype(int)][: steps(8)]
        onset, release, relaxed = np.searchsorted(kept, [clip.onset, clip.release, clip.relaxed])
        signal = self._altered(clip, kept, body.habits[shape], body.drift, steady)
        fade = int(
            self._random.integers(3, 10) if steady else self._random.integers(min(4, onset + 2))
        )
        start = track.add(signal, fade)
        if steady:
            track.add(self.pick(sitting.rests)[: steps(0.6)], int(self._random.integers(4, 12)))
            release -= steps(0.3)
        if not start:
            onset = max(onset, 2 * (SPAN - 1))
        track.mark(shape, start + onset, start + release, start + relaxed + 2)

    def _altered(self, clip: Clip, kept: Ints, habit: Floats, drift: float, steady: bool) -> Floats:
        """The clip, made a little differently. What comes before and after it stays as it was."""
        gains = habit + self._noise(0.05, CHANNELS) + self._noise(0.15, 1)
        gains += self._noise(0.15 * drift, CHANNELS)
        inside = np.clip(np.minimum(kept - clip.onset + 1, clip.relaxed - kept) / 4, 0, 1)
        scale = np.expm1(gains + gains[PARTNERS])
        signal: Floats = clip.signal[kept] * (1 + inside[:, None, None].astype(np.float32) * scale)
        if self.chance(0.25):
            # Some people fling the hand back, with a burst as strong as a gesture.
            flung = np.maximum(1 - np.abs(kept - clip.relaxed + 5) / 7, 0) * (kept > clip.release)
            signal *= (1 + self._random.uniform(0, 4) * flung)[:, None, None].astype(np.float32)
        if steady:
            burst = 1 + self._random.uniform(0, 3) * np.exp(-np.arange(len(kept)) / steps(0.3))
            signal *= burst[:, None, None].astype(np.float32)
        return signal

    def _finish(self, track: _Track, body: Body, sitting: Sitting) -> Performance:
        found = self._features(track.signal[:_STEPS], body, sitting)
        ends = slice(2 * SPAN - 1, _STEPS, 2)
        return Performance(found, track.age[ends], track.active[ends], track.shape[ends], sitting)

    def _features(self, signal: Floats, body: Body, sitting: Sitting) -> Floats:
        frames = (signal[:-1:2] + signal[1::2]) / 2
        if body.weakness:
            left = math.exp(-2 * body.weakness)
            frames = left * frames + (1 - left) * self._looped_rest(sitting, len(frames))
        if self.chance(body.noisiness):
            # Muscles that hold the arm up, or a noisier band.
            other = self.pick(self.pick(self._by_set["myodisco"]).sittings)
            gains = self._noise(0.3, CHANNELS) + self._noise(0.4, 1)
            frames += self._looped_rest(other, len(frames)) * np.exp(gains + gains[PARTNERS])
        gains = body.gains + self._noise(0.15 * body.drift, CHANNELS)
        found = features(frames * np.exp(gains + gains[PARTNERS]))
        found[:, 2:] *= body.coherence
        found[:, 2:] += body.correlations + self._noise(0.07 * body.drift, PRODUCTS - 1, CHANNELS)
        found[:, :2] = body.height + (found[:, :2] - body.height) * body.contrast
        turn = sitting.turn + body.pose.turn + self._random.normal(0, 0.4 * body.drift)
        return Pose(turn, body.pose.mirrored).standardize(found)

    def _looped_rest(self, sitting: Sitting, frames: int) -> Floats:
        rest = self.pick(sitting.rests)
        rest = (rest[1:] + rest[:-1]) / 2
        looped: Floats = rest[2 * np.arange(frames) % len(rest)]
        return looped
