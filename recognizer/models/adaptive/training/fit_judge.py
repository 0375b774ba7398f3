"""Trains the judge."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import torch
from torch import nn
from torch.nn import functional

from recognizer.models.adaptive.comparison import FACTS, POD_FACTS
from recognizer.models.adaptive.frames import Floats
from recognizer.models.adaptive.judge import BEGUN, HOLDING
from recognizer.models.adaptive.training.optimizer import Optimizer, Tensor, repeatably
from recognizer.models.adaptive.training.rehearsals import Rehearsal

_POD_WIDTH = 16
_WIDTH = 48
_GROUPS = 2
_FRAMES = 256
_HOLDING_WEIGHT = 0.3
_NAMING_WEIGHT = 2.0


def train_judge(
    rehearsals: Sequence[Rehearsal], steps: int, seed: int, stepped: Callable[[], None]
) -> dict[str, Floats]:
    repeatably(seed)
    random = np.random.default_rng(seed)
    given = _POD_WIDTH + FACTS
    layers = nn.ModuleDict(
        {
            "pod": nn.Linear(POD_FACTS, _POD_WIDTH),
            "alone": nn.Linear(given, _WIDTH),
            "again": nn.Linear(_WIDTH, _WIDTH),
            "rivals": nn.Linear(_WIDTH, _WIDTH),
            "out": nn.Linear(_WIDTH, 2),
            "direct": nn.Linear(given, 2),
        }
    )
    optimizer = Optimizer(layers, steps)
    groups = _by_gesture_count(rehearsals)
    ends = np.cumsum([len(group.labels) for group in groups])
    for _ in range(steps):
        losses = []
        places = (np.arange(_GROUPS) + random.random()) / _GROUPS * ends[-1]
        for index in np.searchsorted(ends, places):
            chosen = random.integers(len(groups[index].labels), size=_FRAMES)
            pods, facts, labels, weights = (
                torch.from_numpy(part[chosen]) for part in groups[index]
            )
            losses.append(_loss(weigh(layers, pods.float(), facts.float()), labels, weights))
        optimizer.descend(torch.stack(losses).mean())
        stepped()
    return optimizer.arrays("judge.")


def weigh(layers: Any, pods: Tensor, facts: Tensor) -> Tensor:
    given = torch.cat([2 * functional.relu(layers["pod"](pods)).mean(dim=2), facts], dim=2)
    alone = functional.relu(layers["alone"](given))
    rivals = layers["rivals"](alone.amax(dim=1, keepdim=True))
    return layers["out"](functional.relu(layers["again"](alone) + rivals)) + layers["direct"](given)


def _by_gesture_count(rehearsals: Sequence[Rehearsal]) -> list[Rehearsal]:
    groups: dict[int, list[Rehearsal]] = {}
    for rehearsal in rehearsals:
        groups.setdefault(rehearsal.facts.shape[1], []).append(rehearsal)
    return [Rehearsal(*map(np.concatenate, zip(*group, strict=True))) for group in groups.values()]


def _loss(odds: Tensor, labels: Tensor, weights: Tensor) -> Tensor:
    with_none = functional.pad(odds, (0, 0, 1, 0))
    losses = functional.cross_entropy(with_none, labels, reduction="none")
    # Most of that is doubt about when a gesture began, so its name is given more weight.
    names = functional.cross_entropy(odds, (labels - 1).clamp(min=0), reduction="none")
    losses = (losses + _NAMING_WEIGHT * names * (labels > 0)) * weights
    return (losses[:, BEGUN] + _HOLDING_WEIGHT * losses[:, HOLDING]).mean() / 5
