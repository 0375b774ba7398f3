"""Trains the network that listens to the signal."""

from collections.abc import Callable, Sequence

import numpy as np
import torch
from torch import nn
from torch.nn import functional

from recognizer.models.adaptive import outputs
from recognizer.models.adaptive.frames import Floats
from recognizer.models.adaptive.inputs import INPUTS
from recognizer.models.adaptive.training.corpus import Wearer
from recognizer.models.adaptive.training.episodes import STREAMS, Batch, Episodes
from recognizer.models.adaptive.training.optimizer import Optimizer, Tensor, repeatably
from recognizer.models.adaptive.training.recurrence import remember
from recognizer.models.adaptive.training.splicing import UNKNOWN

WIDTH = 96
_EPISODES = 7
_CHORES = 5
_SETTLING_FRAMES = 10
_DROPOUT = 0.08


def pretrain(
    wearers: Sequence[Wearer], steps: int, seed: int, stepped: Callable[[], None]
) -> dict[str, Floats]:
    repeatably(seed)
    layers = nn.ModuleDict(
        {
            "frame": nn.Linear(INPUTS, WIDTH),
            "memory": nn.GRU(WIDTH, WIDTH),
            "mix": nn.Linear(2 * WIDTH, WIDTH),
            "out": nn.Linear(WIDTH, outputs.OUTPUTS),
        }
    )
    optimizer = Optimizer(layers, steps)
    batches = Episodes(wearers, seed).endless(_EPISODES, _CHORES)
    state = torch.zeros(1, WIDTH)
    for step, batch in zip(range(steps), batches, strict=False):
        inputs = torch.from_numpy(batch.inputs).transpose(0, 1).contiguous()
        # Half the streams inherit a state, as every moment of live use but the first does.
        inherits = torch.rand(inputs.shape[1]) < (0.5 if step else 0)
        frames = functional.relu(layers["frame"](inputs))
        memory = remember(layers["memory"], frames, state * inherits[:, None])
        state = memory[-1].detach()
        both = torch.cat([frames, memory], dim=2)
        kept = (torch.rand(both.shape[1:]) > _DROPOUT) / (1 - _DROPOUT)
        said = layers["out"](functional.relu(layers["mix"](both * kept))).transpose(0, 1)
        losses = _losses(said, batch, inherits)
        optimizer.descend(torch.stack(losses).sum())
        stepped()
    return optimizer.arrays()


def _mean(losses: Tensor, weights: Tensor) -> Tensor:
    return (losses * weights).sum() / weights.sum().clamp(min=1)


def _losses(said: Tensor, batch: Batch, inherits: Tensor) -> list[Tensor]:
    age, active = torch.from_numpy(batch.age), torch.from_numpy(batch.active)
    shape = torch.from_numpy(batch.shape).clamp(min=0)
    settled = ~(inherits[:, None] & (torch.arange(age.shape[1]) < _SETTLING_FRAMES))
    recent = age <= outputs.AGE_EDGES[-1]

    bins = torch.from_numpy(np.searchsorted(outputs.AGE_EDGES, batch.age - 1e-4)) * recent
    ages = said[..., outputs.AGE].log_softmax(dim=2)
    began = torch.where(recent, ages[..., 1:].logsumexp(dim=2), ages[..., 0])
    timing = -began - 0.3 * ages.gather(2, bins[..., None])[..., 0]
    holding = functional.binary_cross_entropy_with_logits(
        said[..., outputs.ACTIVE], (active == 1).float(), reduction="none"
    )

    telling = torch.where(recent, (age / 0.2).clamp(max=1), 0.15 * (active == 1))
    logits = said[..., outputs.SHAPE]
    # Mostly within a data set: telling sets apart is easy, and says nothing about the hand.
    offered = logits - 30 * ~torch.from_numpy(batch.offered)[:, None]
    chances = 0.8 * offered.log_softmax(dim=2) + 0.2 * logits.log_softmax(dim=2)
    naming = -chances.gather(2, shape[..., None])[..., 0]
    return [
        3 * _mean(timing, settled),
        _mean(holding, settled & (active != UNKNOWN)),
        0.7 * _mean(naming, telling * torch.from_numpy(batch.offered.any(axis=1))[:, None]),
        0.7 * _matching(said[..., outputs.EMBEDDING], batch, telling),
    ]


def _matching(embedding: Tensor, batch: Batch, telling: Tensor) -> Tensor:
    """Name each gesture from the others of its episode, as calibration will have to."""

    def by_episode(values: Tensor) -> Tensor:
        return values[: _EPISODES * STREAMS].reshape(_EPISODES, -1, *values.shape[2:])

    embedding, telling = by_episode(embedding), by_episode(telling)
    shape = by_episode(torch.from_numpy(batch.shape)).clamp(min=0)
    stream = torch.arange(STREAMS).repeat_interleave(batch.age.shape[1])
    shapes = len(outputs.SHAPES)
    core = by_episode(torch.from_numpy(batch.core))[..., None].float()
    core = core * functional.one_hot(stream * shapes + shape, STREAMS * shapes)
    sums = (core.transpose(1, 2) @ embedding).reshape(_EPISODES, STREAMS, shapes, -1)
    counts = core.sum(dim=1).reshape(_EPISODES, STREAMS, shapes)
    prototypes = functional.normalize(sums.sum(dim=1, keepdim=True) - sums, dim=3)
    taught = (counts.sum(dim=1, keepdim=True) - counts >= 4)[:, :, None]
    queries = embedding.reshape(_EPISODES, STREAMS, -1, embedding.shape[2])
    logits = queries @ prototypes.transpose(2, 3) - 30 * ~taught
    shape = shape.reshape(_EPISODES, STREAMS, -1, 1)
    answerable = taught.expand_as(logits).gather(3, shape)[..., 0]
    losses = -logits.log_softmax(dim=3).gather(3, shape)[..., 0]
    return _mean(losses, telling.reshape(answerable.shape) * answerable)
