"""Flesh on the skeleton: the tapered capsules whose smooth union is the arm."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from assets import hand_poses as poses
from assets.hand_poses import Array, Pose

Floats = NDArray[np.float32]

CAPSULES = 32  # padded to a multiple of 8, so that the distance loop vectorizes
BODY = 11  # the forearm and palm come first, then three capsules for each digit
DIGITS = 5
THUMB = 4


class Shape(NamedTuple):
    """One pose in picture space: x to the right, y up and z towards the viewer."""

    capsules: Floats  # rows: start (3), axis (3), 1 / length², start radius, change of radius
    nails: Floats  # the way each digit's nail faces
    arm: Floats  # rows: the forearm's three axes, then the wrist
    hand: Floats  # the same for the palm

    def fingertip(self, digit: int) -> Floats:
        last = self.capsules[:, BODY + 3 * digit + 2]
        return last[:3] + last[3:6]


# Start, end, and the radius at each.
FOREARM = (
    ((0.85, -0.5, 0), (0.6, -13, 0), 1.8, 2.8),
    ((-0.85, -0.5, 0), (-0.6, -13, 0), 1.75, 2.8),
    ((0, -13, 0), (0, -30, 0), 3.1, 3.6),
)
PALM = (
    ((1.0, 1.7, 0), poses.KNUCKLES[0], 1.45, 1.16),
    ((0.3, 1.7, -0.1), poses.KNUCKLES[1], 1.4, 1.18),
    ((-0.5, 1.7, -0.1), poses.KNUCKLES[2], 1.4, 1.12),
    ((-1.2, 1.7, 0), poses.KNUCKLES[3], 1.4, 1.02),
    ((-1.6, 2.9, 0.7), (-2.7, 6.4, 0.6), 1.45, 1.0),  # the heel of the hand
    ((2.5, 8.9, 0.55), (-2.5, 8.2, 0.75), 0.8, 0.75),  # the pad under the fingers
)


def flesh(pose: Pose) -> Shape:
    arm = poses.rotation("yxz", -pose.turn, pose.tip, pose.lean)
    hand = arm @ poses.rotation("zx", -pose.deviation, pose.flexion)
    wrist = np.array([*pose.wrist, 0.0])
    thumb, thumbnail = poses.thumb_joints(pose)

    parts: list[tuple[Array, Array, float, float]] = [
        (frame @ np.array(start), frame @ np.array(end), first, last)
        for frame, group in ((arm, FOREARM), (hand, PALM))
        for start, end, first, last in group
    ]
    thumb_ball = (thumb[0] + thumb[1]) / 2 + (-0.7, -0.3, 0.35)
    parts.append((hand @ (0.8, 2.6, 0.7), hand @ thumb_ball, 1.4, 1.55))
    parts.append(
        (hand @ (0.75 * thumb[1] + 0.25 * thumb[0]), hand @ (2.1, 6.0, 0.1), 1.2, 1.15)
    )  # the web of the thumb

    digits = [
        (*poses.finger_joints(index, finger), poses.FINGER_RADII * poses.FINGER_GIRTHS[index])
        for index, finger in enumerate(pose.fingers)
    ]
    digits.append((thumb, thumbnail, np.array(poses.THUMB_RADII)))
    for joints, _, radii in digits:
        parts += [
            (hand @ joints[i], hand @ joints[i + 1], radii[i], radii[i + 1]) for i in range(3)
        ]

    capsules = np.zeros((9, CAPSULES), np.float32)
    for column, (start, end, first, last) in enumerate(parts):
        axis = end - start
        capsules[:, column] = (*(start + wrist), *axis, 1 / (axis @ axis), first, last - first)
    return Shape(
        capsules,
        np.array([hand @ nail for _, nail, _ in digits], np.float32),
        np.array([*arm.T, wrist], np.float32),
        np.array([*hand.T, wrist], np.float32),
    )
