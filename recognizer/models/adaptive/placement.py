"""Works out how the band sits, by turning gestures' signatures until they match known ones."""

from collections.abc import Mapping
from functools import cache

import numpy as np

from recognizer.models.adaptive.frames import POWER, Floats, Pose
from recognizer.models.adaptive.signature import SIZE, outline
from recognizer.samples import CHANNELS

_TURNS = np.arange(-CHANNELS / 2, CHANNELS / 2, 0.25)
# Mirrored about the pod under which wave out peaks, so that a turn of 0 means the same for both.
_MIRROR_AXIS = 4.5
POSES = (
    *(Pose(float(turn)) for turn in _TURNS),
    *(Pose(float(turn) + _MIRROR_AXIS, mirrored=True) for turn in _TURNS),
)
_TURN = np.tile(_TURNS, 2)
_MIRRORED = np.repeat([False, True], len(_TURNS))

# Costs are in nats. A misfit is the log of a squared distance, so one odd gesture can't decide.
_MISFIT = 12.0
_WAVE_OUT_WEIGHT = 2.0
_DECLARED_SIDE = 8.0
_ASSUMED_SIDE = 4.5
_LEAST_DISTANCE = 0.25
_SLIP = 3.0
_MOST_SLIP = 9.0
_MOST_VOTE = _MOST_SLIP
_VOTE_RATE = 0.6
_MEMORY = 0.95
_LEAST_WEIGHT = 0.6
_WORTH_MOVING = 0.5


def usual(mirrored: bool) -> int:
    """The index in `POSES` of a band put on as the fitting screen shows."""
    return int(np.flatnonzero((_TURN == 0) & (mirrored == _MIRRORED))[0])


@cache
def _matrices() -> Floats:
    """For each row of a signature, the matrices of all poses side by side."""
    return np.concatenate([pose.matrices[POWER:] for pose in POSES], axis=2)


def in_every_pose(signature: Floats) -> Floats:
    """What a signature would standardize to if the band sat in each of `POSES`."""
    turned: Floats = signature.astype(np.float32).reshape(-1, 1, CHANNELS) @ _matrices()
    return turned.reshape(-1, len(POSES), CHANNELS).swapaxes(0, 1).reshape(-1, SIZE)


def _misfits(signature: Floats, outlines: Floats) -> Floats:
    """For each pose, the cost of taking a signature for the nearest of the templates' outlines."""
    differences = in_every_pose(outline(signature)) - outlines[:, None].astype(np.float32)
    distances = np.vecdot(differences, differences).min(axis=0)
    costs: Floats = _MISFIT * np.log(distances + _LEAST_DISTANCE)
    return costs - float(costs.min())


def _other_side(mirrored: bool, declared: bool) -> Floats:
    cost = _DECLARED_SIDE if declared else _ASSUMED_SIDE
    return np.where(mirrored == _MIRRORED, 0.0, cost)


def _slips(pose: int) -> Floats:
    pods = (_TURN - _TURN[pose] + CHANNELS / 2) % CHANNELS - CHANNELS / 2
    costs: Floats = np.minimum(_SLIP * pods**2, _MOST_SLIP)
    return costs


def locate(
    signatures: Mapping[str, Floats],
    templates: Mapping[str, Floats],
    mirrored: bool,
    declared: bool,
) -> int:
    """The pose in which named gestures best match their templates.

    `mirrored` is expected, the more firmly if the wearer `declared` it, but evidence overrules it.
    """
    costs = _other_side(mirrored, declared) + _slips(usual(mirrored)) / 4
    for name in sorted(signatures.keys() & templates.keys()):
        weight = _WAVE_OUT_WEIGHT if name == "wave_out" else 1.0
        costs += weight * _misfits(signatures[name], outline(templates[name])[None])
    return int(costs.argmin())


class Tracker:
    """Follows a band that slips, or that was put back on with no sync, from the gestures made."""

    def __init__(self, pose: int, templates: Floats, declared: bool) -> None:
        self.pose = pose
        self._outlines = outline(templates)
        side = _other_side(POSES[pose].mirrored, declared)
        self._doubt = _slips(pose) + side + (_MOST_SLIP - _ASSUMED_SIDE) * (side > 0)
        self._votes: dict[int, Floats] = {}
        self._weights: dict[int, float] = {}

    def observe(self, signature: Floats, taken_for: int) -> None:
        """Take the signature of a gesture as the band gave it, and the number of its name.

        The name may be wrong, and only groups the votes. One gesture, turned, can look like
        another, so no amount of it alone outvotes the doubt about a large move.
        """
        misfits = np.minimum(_misfits(signature, self._outlines), _MOST_VOTE)
        earlier = self._votes.get(taken_for, np.zeros(len(POSES))) * self._weights.get(taken_for, 1)
        # Old votes fade, but never to nothing, or a run of one gesture would undo a move.
        self._weights = {name: max(_MEMORY * w, _LEAST_WEIGHT) for name, w in self._weights.items()}
        self._weights[taken_for] = 1.0
        self._votes[taken_for] = earlier + _VOTE_RATE * (misfits - earlier)
        costs = self._doubt + sum(self._weights[name] * v for name, v in self._votes.items())
        if costs.min() < costs[self.pose] - _WORTH_MOVING:
            self.pose = int(costs.argmin())
