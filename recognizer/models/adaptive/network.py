"""The pre-trained network, run with NumPy: a dense layer, a GRU, and two more dense layers."""

from collections.abc import Mapping

import numpy as np

from recognizer.models.adaptive.frames import Floats


class Network:
    """Works in double precision, so that rounding can't make events depend on block size."""

    def __init__(self, parameters: Mapping[str, Floats]) -> None:
        def layer(weight: str, bias: str) -> tuple[Floats, Floats]:
            return parameters[weight].T.astype(float, "C"), parameters[bias].astype(float)

        self._frame = layer("frame.weight", "frame.bias")
        self._into = layer("memory.weight_ih_l0", "memory.bias_ih_l0")
        self._again = layer("memory.weight_hh_l0", "memory.bias_hh_l0")
        self._mix = layer("mix.weight", "mix.bias")
        self._out = layer("out.weight", "out.bias")
        self._width = len(self._again[0])
        # A sigmoid is (1 + tanh(x / 2)) / 2. Halving here saves a step on every frame.
        for part in (*self._into, *self._again):
            part[..., : 2 * self._width] /= 2

    def run(self, inputs: Floats, state: Floats | None = None) -> tuple[Floats, Floats]:
        """The outputs for inputs of shape (frames, ..., INPUTS), and the state to go on from."""
        width = self._width
        weights, bias = self._again
        frames = np.maximum(_dense(inputs.astype(weights.dtype, copy=False), self._frame), 0)
        driven = _dense(frames, self._into)
        memory = np.empty((*frames.shape[:-1], width), frames.dtype)
        if state is None:
            state = np.zeros(memory.shape[1:], frames.dtype)
        for index, drive in enumerate(driven):
            recalled = state @ weights
            recalled += bias
            gates = np.tanh(drive[..., : 2 * width] + recalled[..., : 2 * width])
            gates += 1
            gates /= 2
            fresh = np.tanh(
                drive[..., 2 * width :] + gates[..., :width] * recalled[..., 2 * width :]
            )
            state = memory[index] = fresh + gates[..., width:] * (state - fresh)
        mixed = np.maximum(_dense(np.concatenate([frames, memory], axis=-1), self._mix), 0)
        return _dense(mixed, self._out), state


def _dense(values: Floats, layer: tuple[Floats, Floats]) -> Floats:
    weights, bias = layer
    result: Floats = values.reshape(-1, len(weights)) @ weights + bias
    return result.reshape(*values.shape[:-1], len(bias))
