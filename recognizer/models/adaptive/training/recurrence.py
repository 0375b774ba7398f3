"""A GRU's loop over frames. PyTorch's own takes twice as long to train on a CPU."""

from typing import Any

import torch

from recognizer.models.adaptive.training.optimizer import Tensor


def remember(gru: Any, frames: Tensor, start: Tensor) -> Tensor:
    """What `gru` holds after each of `frames`, which are by time and then by stream."""
    driven = torch.nn.functional.linear(frames, gru.weight_ih_l0, gru.bias_ih_l0)
    return _Loop.apply(driven, gru.weight_hh_l0, gru.bias_hh_l0, start)


class _Loop(torch.autograd.Function):  # type: ignore[misc]
    @staticmethod
    def forward(context: Any, driven: Tensor, weights: Tensor, bias: Tensor, start: Tensor) -> Any:
        width, transposed = start.shape[1], weights.T.contiguous()
        states = start.new_empty(len(driven) + 1, *start.shape)
        states[0] = start
        slopes = torch.empty_like(driven)
        gates, fresh = driven[..., : 2 * width].contiguous(), driven[..., 2 * width :].contiguous()
        reset, keep = gates.chunk(2, dim=2)
        recalled_gates, recalled_fresh = slopes.split(2 * width, dim=2)
        parts = (slopes, recalled_gates, recalled_fresh, gates, reset, keep, fresh, states[1:])
        held = start
        for recalled, to_gates, to_fresh, gate, resets, keeps, new, after in zip(
            *parts, strict=True
        ):
            torch.addmm(bias, held, transposed, out=recalled)
            gate.add_(to_gates).sigmoid_()
            new.addcmul_(resets, to_fresh).tanh_()
            held = torch.lerp(new, held, keeps, out=after)
        # From here `slopes` holds how a state moves with each of the three things recalled.
        taken = 1 - keep
        fresh_slope = (1 - fresh.square()).mul_(taken)
        torch.mul((states[:-1] - fresh).mul_(keep), taken, out=slopes[..., width : 2 * width])
        passed = fresh_slope * reset
        torch.mul((1 - reset).mul_(recalled_fresh), passed, out=slopes[..., :width])
        recalled_fresh.copy_(passed)
        context.save_for_backward(weights, states, slopes, keep, fresh_slope)
        return states[1:]

    @staticmethod
    def backward(context: Any, from_above: Tensor) -> Any:
        weights, states, slopes, keep, fresh_slope = context.saved_tensors
        width = states.shape[2]
        blame = from_above.clone(memory_format=torch.contiguous_format)
        by_gate = slopes.unflatten(2, (3, width))
        parts = zip(blame, blame[:, :, None], by_gate, slopes, keep, strict=True)
        carried = torch.zeros_like(blame[0])
        for now, spread, gate_slopes, recalled, keeps in reversed(list(parts)):
            now += carried
            gate_slopes *= spread
            torch.mul(now, keeps, out=carried).addmm_(recalled, weights)
        of_weights = slopes.flatten(0, 1).T @ states[:-1].flatten(0, 1)
        of_bias = slopes.sum(dim=(0, 1))
        torch.mul(blame, fresh_slope, out=slopes[..., 2 * width :])
        return slopes, of_weights, of_bias, None
