"""What the network trains on: batches of labelled streams, a few from each made-up wearer."""

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from recognizer.models.adaptive.frames import Floats
from recognizer.models.adaptive.inputs import network_inputs
from recognizer.models.adaptive.outputs import SHAPES
from recognizer.models.adaptive.training.corpus import Wearer
from recognizer.models.adaptive.training.splicing import Body, Ints, Performance, Splicer

STREAMS = 4
"""Streams in an episode. They share one made-up wearer, so they can calibrate each other."""

_CALIBRATED = 0.65
_KEPT_BATCHES = 200


@dataclass(frozen=True)
class Batch:
    """Arrays by stream and frame. The first streams are episodes, and the others chores."""

    inputs: Floats
    age: Floats
    active: Ints
    shape: Ints
    offered: NDArray[np.bool_]
    """For each stream, the shapes that its data set has. None, if its gestures have no name."""

    @property
    def core(self) -> NDArray[np.bool_]:
        """The frames that calibration would learn a gesture from."""
        return (self.age > 0.2) & (self.age <= 0.7)


class Episodes:
    def __init__(self, wearers: Sequence[Wearer], seed: int) -> None:
        self._random = np.random.default_rng(seed)
        self._splicer = Splicer(wearers, self._random)
        self._busy = [w for w in wearers if w.dataset == "myodisco" and w.chores]

    def batch(self, episodes: int, chores: int) -> Batch:
        splicer, streams = self._splicer, []
        for wearer in splicer.some_wearers(episodes):
            body = self._body(wearer)
            order = self._random.permutation(list(body.sitting.clips)).tolist()
            shapes = order[: self._random.integers(3, 7)]
            streams += [_labelled(body, splicer.gestures(body, shapes)) for _ in range(STREAMS)]
        for _ in range(chores if self._busy else 0):
            body = self._body(splicer.pick(self._busy))
            streams.append(_labelled(body, splicer.chores(body)))
        return Batch(*(np.stack(part) for part in zip(*streams, strict=True)))

    def endless(self, episodes: int, chores: int) -> Iterator[Batch]:
        """Every second batch is an earlier one again, because splicing is slow."""
        earlier: deque[Batch] = deque(maxlen=_KEPT_BATCHES)
        while True:
            earlier.append(self.batch(episodes, chores))
            yield earlier[-1]
            yield earlier[0] if len(earlier) == _KEPT_BATCHES else self._splicer.pick(earlier)

    def _body(self, wearer: Wearer) -> Body:
        splicer = self._splicer
        return splicer.body(wearer, splicer.pick(wearer.sittings), splicer.chance(_CALIBRATED))


def _labelled(body: Body, made: Performance) -> tuple[NDArray[np.generic], ...]:
    offered = np.zeros(len(SHAPES), bool)
    offered[[*body.wearer.sittings[0].clips, *made.sitting.clips]] = not body.strange
    inputs = network_inputs(made.found, body.height if body.calibrated else None)
    return inputs, made.age, made.active, made.shape, offered
