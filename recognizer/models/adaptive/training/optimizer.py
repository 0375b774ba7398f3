"""Muon for the matrices inside a network and AdamW for the rest, on one schedule."""

from typing import Any

import torch

from recognizer.models.adaptive.frames import Floats

Tensor = Any

_MATRIX_RATE = 0.012
_OTHER_RATE = 0.004
_DECAY = 0.05


def repeatably(seed: int) -> None:
    torch.manual_seed(seed)
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)


class Optimizer:
    def __init__(self, layers: Any, steps: int) -> None:
        self._layers, self._steps, self._taken = layers, steps, 0
        named = dict(layers.named_parameters())
        inner = [name for name, p in named.items() if p.ndim == 2 and not name.startswith("out")]
        self._matrices = [named.pop(name) for name in inner]
        self._momenta = [torch.zeros_like(matrix) for matrix in self._matrices]
        self._adam = torch.optim.AdamW(named.values(), _OTHER_RATE, betas=(0.9, 0.98))

    def descend(self, loss: Tensor) -> None:
        self._layers.zero_grad()
        loss.backward()
        torch.nn.utils.clip_grad_norm_(self._layers.parameters(), 2.0)
        left = (self._steps - self._taken) / (0.7 * self._steps)
        pace = min((self._taken + 1) / 30, 1.0, left)
        self._adam.param_groups[0]["lr"] = _OTHER_RATE * pace
        self._adam.step()
        for matrix, momentum in zip(self._matrices, self._momenta, strict=True):
            _muon_step(matrix, momentum, _MATRIX_RATE * pace)
        self._taken += 1

    def arrays(self, prefix: str = "") -> dict[str, Floats]:
        return {prefix + name: p.detach().numpy() for name, p in self._layers.named_parameters()}


def _muon_step(matrix: Tensor, momentum: Tensor, rate: float) -> None:
    """Muon: momentum, made orthogonal. PyTorch's own uses bfloat16, which most CPUs lack."""
    momentum.lerp_(matrix.grad, 0.08)
    update = matrix.grad.lerp(momentum, 0.92)
    tall = update.shape[0] > update.shape[1]
    update = (update.T if tall else update) / (update.norm() + 1e-7)
    for _ in range(5):
        gram = update @ update.T
        update = 3.4445 * update + (2.0315 * gram @ gram - 4.775 * gram) @ update
    size = max(1.0, matrix.shape[0] / matrix.shape[1]) ** 0.5
    matrix.data.mul_(1 - rate * _DECAY).sub_(update.T if tall else update, alpha=rate * size)
