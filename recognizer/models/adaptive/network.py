"""The network that listens, run with NumPy: a dense layer, a GRU, and two more dense layers.

At these sizes a NumPy call costs more than its arithmetic, so layers are merged where they can be.
"""

from collections.abc import Mapping
from copy import copy

import numpy as np

from recognizer.models.adaptive.frames import Floats

Layer = tuple[Floats, Floats]

ZERO = np.zeros((), np.float32)
# With z = (1 + t) / 2, the GRU's new + z (old - new) is new + change / 2 + t change / 2.
_BLEND = np.array([0.5, 1, 0.5], np.float32)


class Memory:
    """The GRU's state, with working space that a live step would otherwise set up each time."""

    def __init__(self, streams: int, width: int) -> None:
        self.state = np.zeros((width + 1, streams), np.float32)
        """Its last row is ones, which carry the biases."""
        self.state[-1] = 1
        recalled = np.empty((3 * width, streams), np.float32)
        terms = np.empty((4, width * streams), np.float32)
        self.arrays = (
            *(recalled, recalled.ravel(), recalled[2 * width :].ravel()),
            *(terms[:3].ravel(), terms[:2].ravel(), terms[1:], *terms),
        )


class Network:
    def __init__(self, parameters: Mapping[str, Floats]) -> None:
        self._frame, self._out = layer(parameters, "frame"), layer(parameters, "out")
        into, bias = layer(parameters, "memory", "_ih_l0")
        self._width = width = into.shape[1] // 3
        # The halves in sigmoid(x) = (1 + tanh(x / 2)) / 2 are in the weights.
        self._again = (_with_bias(layer(parameters, "memory", "_hh_l0")) / 2).T
        halves = np.repeat(np.array([0.5, 0.5, 1], np.float32), width)
        self._into = into * halves, bias * halves
        self._mix_frame, self._mix_memory = np.split(
            _with_bias(layer(parameters, "mix")), [len(into)]
        )

    def fed_through(self, matrix: Floats, offset: Floats) -> "Network":
        """The network that gives for `x` what this one gives for `x @ matrix + offset`."""
        merged = copy(self)
        weights, bias = self._frame
        merged._frame = np.vecmat(matrix, weights), offset @ weights + bias
        return merged

    def run(self, inputs: Floats, state: Memory | None = None) -> tuple[Floats, Memory]:
        """The outputs for inputs of shape (frames, streams, INPUTS), and the state to go on from.

        Each frame gets its own matrix products, so not even rounding depends on block size.
        """
        frames = np.maximum(dense(inputs.astype(np.float32, copy=False), self._frame), ZERO)
        state = state or Memory(inputs.shape[1], self._width)
        mixed = self._remember(dense(frames, self._into), state) @ self._mix_memory
        mixed += frames @ self._mix_frame
        return dense(np.maximum(mixed, ZERO), self._out), state

    def _remember(self, driven: Floats, kept: Memory) -> Floats:
        recalled, flat, recalled_new, total, gates, terms, reset, keep, new, change = kept.arrays
        states = kept.state[None].repeat(len(driven), axis=0)
        rows = states.reshape(len(states), -1)[:, : len(new)]
        drives = driven.swapaxes(1, 2).reshape(len(driven), -1)
        recall, blend, add, tanh = self._again.dot, _BLEND.dot, np.add, np.tanh
        state, old = kept.state, rows[0]
        for drive, next_state, next_row in zip(drives, states, rows, strict=False):
            recall(state, recalled)
            add(drive, flat, total)
            tanh(gates, gates)
            reset *= recalled_new
            new += reset
            tanh(new, new)
            np.subtract(old, new, change)
            keep *= change
            blend(terms, next_row)
            state, old = next_state, next_row
        kept.state = state
        return states.swapaxes(1, 2)


def layer(parameters: Mapping[str, Floats], name: str, suffix: str = "") -> Layer:
    """From PyTorch's names and layout. A bias shaped like one frame's result is added faster."""
    weights, bias = (parameters[f"{name}.{part}{suffix}"] for part in ("weight", "bias"))
    return weights.T.astype("f4", "C"), bias.astype("f4").reshape(1, 1, -1)


def _with_bias(layer: Layer) -> Floats:
    weights, bias = layer
    return np.vstack([weights, bias.ravel()])


def dense(values: Floats, layer: Layer) -> Floats:
    weights, bias = layer
    result: Floats = values @ weights
    result += bias
    return result
