"""The network that listens, run with NumPy: a dense layer, a GRU, and two more dense layers."""

from collections.abc import Mapping

import numpy as np

from recognizer.models.adaptive.frames import Floats

Layer = tuple[Floats, Floats]

_ZERO, _HALF, _ONE = (np.array(value, np.float32) for value in (0, 0.5, 1))


class Memory:
    """The GRU's state, with working space that a live step would otherwise set up each time."""

    def __init__(self, streams: int, width: int) -> None:
        state = np.zeros((streams, width + 1), np.float32)
        state[:, -1] = 1
        recalled, total = np.empty((2, streams, 3 * width), np.float32)
        self.arrays = (
            *(state, state[:, :width], recalled, recalled[:, 2 * width :]),
            *(total, total[:, : 2 * width], *np.split(total, 3, axis=1)),
        )


class Network:
    def __init__(self, parameters: Mapping[str, Floats]) -> None:
        self._frame, self._mix, self._out = (layer(parameters, n) for n in ("frame", "mix", "out"))
        self._into = layer(parameters, "memory", "_ih_l0")
        # The loop over frames is what takes the time, so it is spared all it can be. Its bias
        # is a last row of weights, and the halves in sigmoid(x) = (1 + tanh(x / 2)) / 2 are here.
        self._again = np.vstack(layer(parameters, "memory", "_hh_l0")) / 2
        self._width = len(self._again) - 1
        for part in self._into:
            part[..., : 2 * self._width] /= 2

    def run(self, inputs: Floats, state: Memory | None = None) -> tuple[Floats, Memory]:
        """The outputs for inputs of shape (frames, streams, INPUTS), and the state to go on from.

        Each frame gets its own matrix products, so not even rounding depends on block size.
        """
        frames = np.maximum(dense(inputs.astype(np.float32), self._frame), _ZERO)
        state = state or Memory(inputs.shape[1], self._width)
        memory = self._remember(dense(frames, self._into), state)
        mixed = np.maximum(dense(np.concatenate([frames, memory], axis=2), self._mix), _ZERO)
        return dense(mixed, self._out), state

    def _remember(self, driven: Floats, kept: Memory) -> Floats:
        width, weights = self._width, self._again
        memory = np.empty((*driven.shape[:2], width), np.float32)
        state, held, recalled, recalled_fresh, total, gates, reset, keep, fresh = kept.arrays
        for drive, remembered in zip(driven, memory, strict=True):
            np.dot(state, weights, out=recalled)
            np.add(drive, recalled, out=total)
            np.tanh(gates, out=gates)
            reset *= recalled_fresh
            fresh += reset
            np.tanh(fresh, out=fresh)
            keep += _ONE
            keep *= _HALF
            held -= fresh
            held *= keep
            held += fresh
            remembered[:] = held
        return memory


def layer(parameters: Mapping[str, Floats], name: str, suffix: str = "") -> Layer:
    """From PyTorch's names and layout."""
    weights, bias = (parameters[f"{name}.{part}{suffix}"] for part in ("weight", "bias"))
    return weights.T.astype("f4", "C"), bias.astype("f4")


def dense(values: Floats, layer: Layer) -> Floats:
    weights, bias = layer
    result: Floats = values @ weights
    result += bias
    return result
