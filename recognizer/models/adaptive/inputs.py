"""What the network is shown: a frame's features, and how strong the wearer's gestures are."""

import numpy as np

from recognizer.models.adaptive.affine import as_matrices
from recognizer.models.adaptive.frames import FEATURES, KINDS, POWER, Floats, Pose
from recognizer.models.adaptive.network import Network
from recognizer.samples import CHANNELS

INPUTS = FEATURES + 3
USUAL_STRENGTH = 3.0

_CENTRES = np.array([2.0, 2.0, -0.25, 0.0, 0.3, 0.15, 0.1], np.float32)[:, None]
_CORRELATION_GAIN = 2.5


def strength(power: Floats) -> float:
    """The log amplitude of one gesture at its height, from the mean power of each frame."""
    width = min(len(power), 4)
    return float(np.log(np.convolve(power, np.ones(width) / width, "valid").max() + 0.5) / 2)


def network_inputs(found: Floats, wearer: float | None) -> Floats:
    """`wearer` is the mean `strength` of the wearer's gestures, where they have made any."""
    inputs = np.empty((len(found), INPUTS), found.dtype)
    centred = (found - _CENTRES).reshape(-1, KINDS, CHANNELS)
    level = centred[:, POWER].mean(axis=1)
    centred[:, : POWER + 1] -= level[:, None, None]
    centred[:, POWER] *= 1.5
    centred[:, POWER + 1 :] *= _CORRELATION_GAIN
    inputs[:, :FEATURES] = centred.reshape(-1, FEATURES)
    offset = 0.0 if wearer is None else wearer - USUAL_STRENGTH
    inputs[:, FEATURES] = 2 * (level - offset)
    inputs[:, FEATURES + 1] = offset
    inputs[:, FEATURES + 2] = wearer is not None
    return inputs


def listening(network: Network, pose: Pose, wearer: float | None) -> Network:
    """The network, made to take features just as a band in this pose gives them."""

    def prepared(found: Floats) -> Floats:
        return network_inputs(pose.standardize(found.reshape(-1, KINDS, CHANNELS)), wearer)

    (matrix,), offset = as_matrices(prepared, [FEATURES])
    return network.fed_through(matrix, offset)
