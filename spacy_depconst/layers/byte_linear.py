"""A PyTorch module's linear layers, run by the 8-bit product.

A few of a transformer's activations are far larger than the rest, which would leave those no bits.
So part of their size is moved into the weights, as in SmoothQuant (Xiao and others 2023).
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial

import torch

from .products import Packed, product


class ByteLinears:
    """`probe` runs the module on some input. The large activations are the same for any."""

    def __init__(self, module: torch.nn.Module, probe: Callable[[], object]) -> None:
        self._rounded: dict[torch.nn.Linear, tuple[torch.Tensor, Packed]] = {}
        linears = [part for part in module.modules() if isinstance(part, torch.nn.Linear)]
        hooks = [linear.register_forward_pre_hook(self._round) for linear in linears]
        probe()
        for hook in hooks:
            hook.remove()

    def _round(self, linear: torch.nn.Linear, inputs: tuple[torch.Tensor]) -> None:
        sizes = inputs[0].flatten(0, -2).square().mean(0).sqrt() + 1e-3
        shift = (sizes / sizes.median()).clamp(min=1).sqrt()
        stack = (linear.weight.detach() * shift).T[None].numpy()
        self._rounded[linear] = 1 / shift, Packed(stack, bits=8)

    def _forward(self, linear: torch.nn.Linear, inputs: torch.Tensor) -> torch.Tensor:
        shrink, weights = self._rounded[linear]
        outputs = torch.from_numpy(product((inputs * shrink).flatten(0, -2).numpy(), weights))
        outputs = outputs if linear.bias is None else outputs.add_(linear.bias)
        return outputs.unflatten(0, inputs.shape[:-1])

    @contextmanager
    def in_use(self) -> Iterator[None]:
        for linear in self._rounded:
            vars(linear)["forward"] = partial(self._forward, linear)
        try:
            yield
        finally:
            for linear in self._rounded:
                del vars(linear)["forward"]
