"""The pre-trained network, run with NumPy: a dense layer, a GRU, and two more dense layers."""

from collections.abc import Mapping

import numpy as np

from recognizer.models.adaptive.frames import Floats

Layer = tuple[Floats, Floats]

_ZERO, _HALF, _ONE = (np.array(value, np.float32) for value in (0, 0.5, 1))


class Network:
    def __init__(self, parameters: Mapping[str, Floats]) -> None:
        def layer(weight: str, bias: str) -> Layer:
            return parameters[weight].T.astype("f4", "C"), parameters[bias].astype("f4")

        self._frame = layer("frame.weight", "frame.bias")
        self._into = layer("memory.weight_ih_l0", "memory.bias_ih_l0")
        self._mix = layer("mix.weight", "mix.bias")
        self._out = layer("out.weight", "out.bias")
        # The loop over frames is what takes the time, so it is spared all it can be. Its bias
        # is a last row of weights, and the halves in sigmoid(x) = (1 + tanh(x / 2)) / 2 are here.
        self._again = np.vstack(layer("memory.weight_hh_l0", "memory.bias_hh_l0")) / 2
        self._width = len(self._again) - 1
        for part in self._into:
            part[..., : 2 * self._width] /= 2

    def run(self, inputs: Floats, state: Floats | None = None) -> tuple[Floats, Floats]:
        """The outputs for inputs of shape (frames, streams, INPUTS), and the state to go on from.

        Each frame gets its own matrix products, so not even rounding depends on block size.
        """
        frames = np.maximum(_dense(inputs.astype(np.float32), self._frame), _ZERO)
        if state is None:
            state = np.zeros((inputs.shape[1], self._width + 1), np.float32)
            state[:, -1] = 1
        memory = self._remember(_dense(frames, self._into), state)
        mixed = np.maximum(_dense(np.concatenate([frames, memory], axis=2), self._mix), _ZERO)
        return _dense(mixed, self._out), state

    def _remember(self, driven: Floats, state: Floats) -> Floats:
        width, weights = self._width, self._again
        memory = np.empty((*driven.shape[:2], width), np.float32)
        recalled, total = np.empty((2, *driven.shape[1:]), np.float32)
        held, recalled_fresh = state[:, :width], recalled[:, 2 * width :]
        gates, fresh = total[:, : 2 * width], total[:, 2 * width :]
        reset, keep = total[:, :width], total[:, width : 2 * width]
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


def _dense(values: Floats, layer: Layer) -> Floats:
    weights, bias = layer
    result: Floats = values @ weights
    result += bias
    return result
