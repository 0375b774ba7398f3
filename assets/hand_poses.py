"""The hand's skeleton, and the pose of each gesture.

Lengths are centimetres and angles degrees. It is a right hand with the wrist at the origin:
x points to the thumb, y along the fingers and z out of the palm.
"""

from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.spatial.transform import Rotation

Array = NDArray[np.float64]
Triple = tuple[float, float, float]
Finger = tuple[float, float, float, float]  # spread, then the bend of each joint from the knuckle

KNUCKLES = np.array([(2.85, 9.0, 0.0), (0.87, 9.4, -0.25), (-1.08, 9.0, -0.05), (-2.9, 8.2, 0.3)])
FINGER_BONES = np.array([(4.1, 2.4, 1.7), (4.5, 2.7, 1.8), (4.2, 2.5, 1.8), (3.3, 1.9, 1.6)])
FINGER_GIRTHS = (1.0, 1.02, 0.97, 0.88)
FINGER_RADII = np.array([1.17, 1.08, 0.98, 0.88])
THUMB_ROOT = np.array([1.6, 2.2, 0.6])
THUMB_BONES = (4.2, 3.1, 2.2)
THUMB_RADII = (1.75, 1.36, 1.2, 1.02)


@dataclass(frozen=True)
class Pose:
    fingers: tuple[Finger, Finger, Finger, Finger]
    thumb: tuple[Triple, Triple, Triple]  # the direction of each bone
    thumbnail: Triple  # the way the nail faces
    flexion: float = 0  # of the wrist, towards the palm
    deviation: float = 0  # of the wrist, towards the thumb
    turn: float = 0  # of the whole arm: 0 shows the palm, 90 the thumb's side
    tip: float = 0  # of the whole arm, towards the viewer
    lean: float = 0  # of the whole arm in the picture, anticlockwise
    wrist: tuple[float, float] = (0, -3.6)  # from the middle of the picture

    def towards(self, other: "Pose", amount: float) -> "Pose":
        blended: dict[str, Any] = {
            field.name: (1 - amount) * np.array(getattr(self, field.name))
            + amount * np.array(getattr(other, field.name))
            for field in fields(self)
        }
        return Pose(**blended)


CURLED: tuple[Finger, Finger, Finger, Finger] = (
    (0, 80, 102, 58),
    (0, 84, 100, 58),
    (0, 86, 100, 58),
    (0, 86, 98, 58),
)
TOGETHER: tuple[Finger, Finger, Finger, Finger] = (
    (-1, 3, 3, 2),
    (0, 3, 3, 2),
    (1, 3, 3, 2),
    (2, 3, 3, 2),
)
STRAIGHT_INDEX: Finger = (3, 0, 2, 2)

REST = Pose(
    fingers=((4, 18, 28, 14), (0, 23, 36, 17), (-2, 27, 41, 19), (-5, 29, 44, 22)),
    thumb=((0.68, 0.64, 0.34), (0.5, 0.8, 0.32), (0.22, 0.92, 0.3)),
    thumbnail=(1, 0, -0.2),
    flexion=-6,
    turn=34,
)
FIST = Pose(
    fingers=CURLED,
    thumb=((0.45, 0.66, 0.6), (-0.25, 0.55, 0.8), (-0.96, 0.14, 0.22)),
    thumbnail=(0.2, 0, 1),
    flexion=-10,
    turn=16,
    wrist=(0, -2.6),
)
OPEN = Pose(
    fingers=((17, -6, 0, 0), (2, -6, 0, 0), (-13, -6, 0, 0), (-31, -6, 0, 0)),
    thumb=((0.8, 0.58, 0.12), (0.8, 0.6, 0.0), (0.93, 0.36, -0.08)),
    thumbnail=(0.3, -0.3, -1),
    turn=8,
    wrist=(-0.6, -3.6),
)
PAPER = Pose(
    fingers=TOGETHER,
    thumb=((0.6, 0.78, 0.2), (0.25, 0.96, 0.08), (0.15, 0.98, 0.0)),
    thumbnail=(0.8, 0, -0.6),
    turn=14,
    lean=50,
    wrist=(3.6, -3.6),
)
WAVE_IN = replace(
    PAPER,
    fingers=((0, 14, 6, 3), (0, 13, 6, 3), (0, 12, 6, 3), (0, 10, 6, 3)),
    thumb=((0.6, 0.74, 0.3), (0.36, 0.88, 0.3), (0.3, 0.93, 0.2)),
    flexion=62,
    deviation=-4,
    turn=88,
    tip=25,
    lean=0,
    wrist=(5.5, -1.5),
)
WAVE_OUT = replace(
    WAVE_IN,
    fingers=((0, -7, 1, 0), (0, -7, 1, 0), (0, -7, 1, 0), (0, -7, 1, 0)),
    thumb=((0.68, 0.73, 0.05), (0.45, 0.88, -0.1), (0.5, 0.84, -0.2)),
    flexion=-62,
    turn=86,
    wrist=(-5.5, -1.5),
)
TAP = Pose(
    fingers=((6, 8, 14, 8), (5, 56, 52, 24), (-5, 14, 20, 10), (-13, 2, 14, 8)),
    thumb=((0.25, 0.55, 0.8), (-0.15, 0.62, 0.77), (-0.25, 0.85, 0.45)),
    thumbnail=(0.5, -0.5, 0.7),
    flexion=-14,
    turn=68,
    wrist=(2, -3.6),
)
BETWEEN_TAPS = replace(
    TAP,
    fingers=((6, 4, 12, 8), (5, 38, 38, 18), (-5, 10, 18, 10), (-13, 0, 12, 8)),
    thumb=((0.3, 0.48, 0.82), (-0.1, 0.42, 0.9), (-0.2, 0.45, 0.86)),
)
ROCK = replace(FIST, turn=30, lean=50, wrist=(1.6, -2.0))
SCISSORS = replace(
    PAPER,
    fingers=((17, 0, 0, 0), (-11, 0, 0, 0), (3, 76, 98, 45), (6, 80, 96, 48)),
    thumb=((0.2, 0.65, 0.73), (-0.5, 0.52, 0.7), (-0.9, 0.36, 0.22)),
    thumbnail=(0.2, 0, 1),
)
POINT = replace(FIST, fingers=(STRAIGHT_INDEX, *CURLED[1:]), wrist=REST.wrist)
THUMBS_UP = replace(
    FIST,
    thumb=((0.76, 0.62, 0.2), (0.95, 0.3, 0.08), (0.99, -0.1, 0.0)),
    thumbnail=(0, -1, -0.3),
    deviation=-14,
    turn=10,
    lean=72,
    wrist=(0.6, -3.0),
)
FINGER_GUN = replace(THUMBS_UP, fingers=POINT.fingers, wrist=(2.8, -3.0))


def across_the_table(pose: Pose) -> Pose:
    """The pose as thrown in rock-paper-scissors, with the arm reaching in from the right."""
    return replace(pose, lean=90, wrist=(3.4, 0))


def unit(vector: ArrayLike) -> Array:
    array = np.asarray(vector, float)
    return np.asarray(array / float(np.linalg.norm(array)))


def rotation(axes: str, *degrees: float) -> Array:
    turned = Rotation.from_euler(axes, np.array(degrees, float), degrees=True)
    return np.asarray(turned.as_matrix()).reshape(3, 3)


def finger_joints(index: int, finger: Finger) -> tuple[Array, Array]:
    """The four joints from knuckle to tip, and the way the nail faces."""
    spread, *bends = finger
    joints = [KNUCKLES[index]]
    frame = rotation("z", -spread)
    for length, bend in zip(FINGER_BONES[index], bends, strict=True):
        frame = frame @ rotation("x", bend)
        joints.append(joints[-1] + length * frame[:, 1])
    return np.array(joints), -frame[:, 2]


def thumb_joints(pose: Pose) -> tuple[Array, Array]:
    """The four joints from the wrist to the tip, and the way the nail faces."""
    bones = [length * unit(way) for length, way in zip(THUMB_BONES, pose.thumb, strict=True)]
    along, nail = unit(bones[-1]), unit(pose.thumbnail)
    return np.cumsum([THUMB_ROOT, *bones], axis=0), unit(nail - along * (nail @ along))
