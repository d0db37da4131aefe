"""The layers' matrix products: of floats in training, and in prediction of 8 or 16-bit integers.

Those are about four times or twice as fast, and good to two or to four digits. Their sums are
exact, so a row's result depends neither on the rest of its batch nor on whether the compiled
product or NumPy's made it.
"""

from __future__ import annotations

from functools import cache, cached_property
from importlib import import_module
from typing import TYPE_CHECKING, Any

import numpy as np
from thinc.api import Model

from .. import jit
from ..errors import DepconstError
from .rounding import Limits, Rounded, decode_sums, encode_rows, limits_for, round_weights

if TYPE_CHECKING:
    from .panels import Panels

#: An optimiser changes weights in place, and nearly all of them. So many rows and columns
#: are watched.
_WATCHED = 5
#: A float32 holds any sum of so many products of 8-bit codes exactly.
_EXACT_DEPTH = 2**24 // 127**2
#: A layer's inputs get one bit less than its weights' 8, which costs them next to nothing.
_INPUT_BITS = {8: 7, 16: 16}


def set_bits(model: Model, bits: int) -> None:
    """Choose 8 or 16 bits for the products of a model's layers. The choice is saved with it."""
    for node in model.walk():
        node.attrs["bits"] = bits


def has_panels() -> bool:
    """Whether products are compiled by now. They never are on a processor without AVX2."""
    return jit.has_feature("avx2")


@cache
def fused(layer: str) -> Any:
    """Return the kernel that is all of a layer's prediction, if `has_panels`."""
    return import_module(f"{__package__}.fused_{layer}").predict


class Packed:
    """A stack of (matrices, rows, columns) weights, rounded when a product first needs them."""

    def __new__(cls, *fields: Any, **named: Any) -> Packed:
        """Older pickles pass the fields of a tuple here. `matrices` replaces such a one unused."""
        return super().__new__(cls)

    def __init__(self, stack: np.ndarray, bits: int = 16) -> None:
        self.stack, self.bits = stack, bits

    def __reduce__(self) -> tuple[Any, ...]:
        """Leave out the panels, which another processor may need in another layout."""
        return Packed, (self.stack, self.bits)

    @cached_property
    def panels(self) -> Panels:
        from .panels import lay_out

        return lay_out(round_weights(self.stack, self.bits), self.bits)

    @cached_property
    def _plain(self) -> tuple[Rounded, Limits]:
        codes, steps = weights = round_weights(self.stack, self.bits)
        is_exact = self.bits <= 8 and codes.shape[1] <= _EXACT_DEPTH
        limits = limits_for(weights, self.bits)
        return Rounded(codes if is_exact else codes.astype(np.float64), steps), limits

    def check(self, left: np.ndarray) -> None:
        if left.shape[1] != self.stack.shape[1]:
            raise DepconstError(
                f"A layer takes vectors of width {self.stack.shape[1]}, and its input has "
                f"{left.shape[1]}."
            )

    def product(self, left: np.ndarray, rows: np.ndarray, bounds: np.ndarray) -> np.ndarray:
        self.check(left)
        width = self.stack.shape[2]
        if has_panels():
            out = self.panels.product(left, rows, bounds)
            return out if out.shape[1] == width else out[:, :width].copy()
        codes, steps = np.empty(left.shape, np.float32), np.empty(len(left), np.float32)
        weights, limits = self._plain
        encode_rows(np.ascontiguousarray(left, np.float32), limits, codes, steps)
        out = np.empty((len(rows), width), np.float32)
        for start, end, matrix, column_steps in zip(bounds, bounds[1:], *weights):
            some, part = rows[start:end], out[start:end]
            np.matmul(codes.take(some, axis=0), matrix, out=part)
            decode_sums(part, column_steps, steps[some])
        return out


def _has_bytes() -> bool:
    """Training takes 8-bit products only where they are much faster than NumPy's."""
    jit.start_compiling()
    return jit.has_feature("vnni")


class _Changing(Packed):
    """Weights in training, which serve one step."""

    @cached_property
    def panels(self) -> Panels:
        from .byte_gradients import lay_out_bytes

        return lay_out_bytes(self.stack)


def transposed(right: Any) -> Any:
    """Turn what `matrices` gave in training into the right side for its input's gradient."""
    if isinstance(right, Packed):
        return _Changing(right.stack.transpose(0, 2, 1), right.bits)
    return right.transpose(0, 2, 1).copy()


def outer(model: Model, left: np.ndarray, right: np.ndarray) -> np.ndarray:
    """Return left.T @ right, the gradient of a layer's weights."""
    if model.attrs.get("bits") != 8 or not _has_bytes():
        return left.T @ right
    from .byte_gradients import outer_bytes

    return outer_bytes(left, right)


class _Memo:
    """A parameter's packed form. Thinc saves no attribute of such a type."""

    weights: np.ndarray | None = None
    #: A view of a few weights, and the bits and those weights when they were packed.
    sample: np.ndarray = np.zeros(0)
    watched: tuple[int, bytes]
    packed: Packed

    def __reduce__(self) -> tuple[Any, ...]:
        """A copy of the sample would be no view, so a copy of the model starts afresh."""
        return _Memo, ()


def matrices(
    model: Model, name: str, is_train: bool, n_blocks: int = 1, by_rows: bool = False
) -> Any:
    """Return a parameter as the right side of `product`: a stack, or a matrix's column blocks.

    It is `Packed`, but for training in floats, where it is a view of them. `by_rows` is for
    Thinc's own layers, which keep a matrix transposed.
    """
    weights: Any = model.get_param(name)
    memo: Any = model.attrs.get(f"packed_{name}")
    bits = model.attrs.get("bits", 16)
    is_kept = not is_train and memo and memo.weights is weights
    if is_kept and memo.watched == (bits, memo.sample.tobytes()):
        return memo.packed
    stack = weights.T[None] if by_rows else weights
    if stack.ndim == 2:
        stack = weights.reshape(len(weights), n_blocks, -1).transpose(1, 0, 2)
    if is_train:
        model.attrs.pop(f"packed_{name}", None)
        return _Changing(stack, bits) if bits == 8 and _has_bytes() else stack
    memo = model.attrs[f"packed_{name}"] = _Memo()
    memo.sample = weights[tuple(slice(0, n, n // _WATCHED + 1) for n in weights.shape)]
    memo.weights, memo.watched = weights, (bits, memo.sample.tobytes())
    memo.packed = Packed(stack, _INPUT_BITS[bits])
    return memo.packed


def product(
    left: np.ndarray,
    right: np.ndarray | Packed,
    rows: np.ndarray | None = None,
    bounds: np.ndarray | None = None,
) -> np.ndarray:
    """Multiply rows of `left`, by default all, each run of them by its own one of the matrices.

    `rows` and the runs' `bounds` are int32. Without `bounds`, the runs are of equal length.
    """
    if isinstance(right, Packed):
        if rows is None and len(right.stack) == 1 and has_panels():
            right.check(left)
            return right.panels.whole_product(left, right.stack.shape[2])
        rows = np.arange(len(left), dtype=np.int32) if rows is None else rows
        n_runs = len(right.stack)
        if bounds is None:
            bounds = np.arange(n_runs + 1, dtype=np.int32) * (len(rows) // n_runs)
        if len(bounds) != n_runs + 1 or bounds[-1] != len(rows):
            raise ValueError("each packed matrix needs the bounds of its run of rows")
        return right.product(left, rows, bounds)
    left = left if rows is None else left.take(rows, axis=0)
    if bounds is None:
        return (left.reshape(len(right), -1, left.shape[1]) @ right).reshape(-1, right.shape[2])
    return np.concatenate([left[a:b] @ matrix for a, b, matrix in zip(bounds, bounds[1:], right)])
