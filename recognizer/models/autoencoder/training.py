"""The three stages of training: the autoencoder, the classifier, and both together."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray
from scipy.fft import idct
from scipy.optimize import minimize

from recognizer.models.autoencoder.network import (
    CODES,
    HIDDEN,
    WINDOW,
    Floats,
    Network,
    sigmoid,
    softmax,
)
from recognizer.samples import CHANNELS

WEIGHT_DECAY = 3e-3
SPARSITY = 0.1
SPARSITY_WEIGHT = 0.5
REGULARIZATION = 0.1

Labels = NDArray[np.intp]
Cost = tuple[float, list[Floats]]
"""A cost, and its gradient with respect to each array of parameters."""

_TINY = 1e-6


def lbfgs(
    cost: Callable[[Sequence[Floats]], Cost], start: Sequence[Floats], iterations: int
) -> list[Floats]:
    """SciPy steps in double precision, while the cost, which is most of the work, is in single."""
    edges = np.cumsum([array.size for array in start])[:-1]

    def unpacked(flat: NDArray[np.float64]) -> list[Floats]:
        parts = np.split(flat.astype(start[0].dtype), edges)
        return [part.reshape(array.shape) for part, array in zip(parts, start, strict=True)]

    def packed(arrays: Sequence[Floats]) -> NDArray[np.float64]:
        return np.concatenate([array.ravel() for array in arrays], dtype=np.float64)

    def flat_cost(flat: NDArray[np.float64]) -> tuple[float, NDArray[np.float64]]:
        value, gradients = cost(unpacked(flat))
        return value, packed(gradients)

    options = {"maxiter": iterations, "maxcor": 6}
    found = minimize(flat_cost, packed(start), method="L-BFGS-B", jac=True, options=options)
    return unpacked(found.x)


def reconstruction_cost(parameters: Sequence[Floats], inputs: Floats) -> Cost:
    """Squared error, weight decay, and the divergence of each code's mean from the sparsity."""
    encoder, encoder_bias, decoder, decoder_bias = parameters
    count = len(inputs)
    codes = sigmoid(inputs @ encoder + encoder_bias)
    outputs = sigmoid(codes @ decoder + decoder_bias)
    error = outputs - inputs
    mean = np.clip(codes.mean(axis=0), _TINY, 1 - _TINY)
    on, off = SPARSITY / mean, (1 - SPARSITY) / (1 - mean)
    divergence = SPARSITY * np.log(on) + (1 - SPARSITY) * np.log(off)
    value = (
        _squares(error) / (2 * count)
        + WEIGHT_DECAY / 2 * (_squares(encoder) + _squares(decoder))
        + SPARSITY_WEIGHT * float(divergence.sum())
    )
    at_outputs = error * outputs * (1 - outputs) / count
    at_codes = (at_outputs @ decoder.T + SPARSITY_WEIGHT * (off - on) / count) * codes * (1 - codes)
    return value, [
        inputs.T @ at_codes + WEIGHT_DECAY * encoder,
        at_codes.sum(axis=0),
        codes.T @ at_outputs + WEIGHT_DECAY * decoder,
        at_outputs.sum(axis=0),
    ]


def classification_cost(parameters: Sequence[Floats], inputs: Floats, labels: Labels) -> Cost:
    """Cross-entropy and a weight penalty, of a whole network or of its last two layers."""
    *encoding, hidden, hidden_bias, output, output_bias = parameters
    count, rows = len(inputs), np.arange(len(inputs))
    codes = sigmoid(inputs @ encoding[0] + encoding[1]) if encoding else inputs
    units = np.maximum(codes @ hidden + hidden_bias, 0)
    scores = units @ output + output_bias
    # The floor keeps out numbers so small that the processor slows down on them.
    scores = np.maximum(scores, scores.max(axis=1, keepdims=True) - 40)
    at_scores = softmax(scores)
    value = -float(np.log(at_scores[rows, labels]).sum(dtype=np.float64))
    value += REGULARIZATION / 2 * sum(map(_squares, parameters[::2]))
    at_scores[rows, labels] -= 1
    at_units = (at_scores @ output.T) * (units > 0)
    layers = [(codes, at_units), (units, at_scores)]
    if encoding:
        layers.insert(0, (inputs, (at_units @ hidden.T) * codes * (1 - codes)))
    gradients = []
    for (below, slope), weights in zip(layers, parameters[::2], strict=True):
        gradients += [(below.T @ slope + REGULARIZATION * weights) / count, slope.mean(axis=0)]
    return value / count, gradients


def train_autoencoder(inputs: Floats, iterations: int, random: np.random.Generator) -> list[Floats]:
    """The encoder's weights and biases, then the decoder's."""
    start = [*_layer(inputs.shape[1], CODES, random), *_layer(CODES, inputs.shape[1], random)]
    # Starting at the target sparsity and at the mean input saves the first dozen iterations.
    start[1] += _logit(np.float32(SPARSITY))
    start[3] += _logit(np.clip(inputs.mean(axis=0), 0.01, 0.99))
    return lbfgs(lambda parameters: reconstruction_cost(parameters, inputs), start, iterations)


def train_classifier(
    codes: Floats, labels: Labels, classes: int, iterations: int, random: np.random.Generator
) -> list[Floats]:
    start = [*_layer(codes.shape[1], HIDDEN, random), *_layer(HIDDEN, classes, random)]
    return lbfgs(lambda found: classification_cost(found, codes, labels), start, iterations)


class Cosines:
    """The slowest few cosines over a window, as an orthonormal basis for each channel's weights.

    Rectified EMG is an envelope of a few hertz under noise. Fine-tuning only the weights' slow
    part is many times cheaper and can't learn the noise. With all 400, nothing is left out.
    """

    def __init__(self, count: int) -> None:
        self._basis: Floats = idct(np.eye(count, WINDOW, dtype=np.float32), norm="ortho")

    def of(self, rows: Floats) -> Floats:
        return (rows.reshape(-1, WINDOW) @ self._basis.T).reshape(len(rows), -1)

    def expand(self, rows: Floats) -> Floats:
        return (rows.reshape(len(rows) * CHANNELS, -1) @ self._basis).reshape(len(rows), -1)


def fine_tune(
    network: Network, cosines: Cosines, inputs: Floats, labels: Labels, iterations: int
) -> Network:
    """Train every layer together. `inputs` are already in the basis of `cosines`."""
    start = [cosines.of(network.encoder.T).T, *network[1:]]
    slow, *rest = lbfgs(lambda found: classification_cost(found, inputs, labels), start, iterations)
    return Network(np.ascontiguousarray(cosines.expand(slow.T).T), *rest)


def _layer(inputs: int, outputs: int, random: np.random.Generator) -> list[Floats]:
    limit = np.sqrt(6 / (inputs + outputs + 1))
    weights = random.uniform(-limit, limit, (inputs, outputs))
    return [weights.astype(np.float32), np.zeros(outputs, np.float32)]


def _logit(share: Floats | np.float32) -> Floats:
    return np.asarray(np.log(share / (1 - share)))


def _squares(array: Floats) -> float:
    return float(np.einsum("ij,ij->i", array, array).sum(dtype=np.float64))
