"""The compiled integer product, for x86 with AVX2, and its layout. Importing it imports numba."""

import math
from typing import NamedTuple

import numpy as np

from ..jit import kernel, subkernel
from ..jit.compiler import FEATURES
from ..jit.lanes import LANES, load, store
from .rounding import LARGEST, PANEL, SPAN, Limits, Rounded, limits_for, measure, scale
from .tiles import FOURS, HALVES, PAIRS, address_of, call_product

#: The bytes of a cache line.
_LINE = 64
#: So many rows are rounded and multiplied while they are in the cache.
_BLOCK = 96
#: The left side of a product: (rows, groups) int32 groups of codes, and each row's step.
Left = tuple[np.ndarray, np.ndarray]


class Panels(NamedTuple):
    """A stack of rounded matrices, as the tiles read them."""

    #: (matrices, panels, rows, PANEL) int32. A panel starts with its columns' steps, as floats, and
    #: the values that their sums start from. Then each number holds a group of codes. With HALVES,
    #: each span of those follows a row of the values that its halves start from.
    table: np.ndarray
    #: Of the product's machine code.
    address: int
    n_groups: int
    #: An input of bytes has no sign, so this is the code of 0. It is 0 for inputs of 16 bits.
    zero: int
    limits: Limits

    def product(self, left: np.ndarray, rows: np.ndarray, bounds: np.ndarray) -> np.ndarray:
        codes = encode_all(np.ascontiguousarray(left, np.float32), self)
        return multiply_all(codes, rows, bounds, self)

    def whole_product(self, left: np.ndarray, width: int) -> np.ndarray:
        """Multiply all rows by the only matrix, which has so many columns."""
        return _multiply_whole(np.ascontiguousarray(left, np.float32), self, width)


def lay_out(weights: Rounded, bits: int) -> Panels:
    method = FOURS if bits <= 8 and "vnni" in FEATURES else HALVES if bits == 7 else PAIRS
    (n_matrices, depth, width), size = weights.codes.shape, 2 if method == PAIRS else 4
    n_panels, n_groups = -(-width // PANEL), -(-depth // size)
    zero = 0 if method == PAIRS else LARGEST[bits] + 1
    codes = np.zeros((n_matrices, n_groups * size, n_panels * PANEL), f"i{4 // size}")
    codes[:, :depth, :width] = weights.codes
    groups = codes.reshape(n_matrices, n_groups, size, -1).transpose(0, 1, 3, 2).copy()
    heads = np.zeros((n_matrices, 2, n_panels * PANEL), np.int32)
    heads[:, 0, :width] = weights.steps.view(np.int32)
    if method == FOURS:
        heads[:, 1] = -zero * codes.sum(axis=1, dtype=np.int32)
    parts = [heads]
    for span in np.split(groups, range(SPAN // 4, n_groups, SPAN // 4), axis=1):
        if method == HALVES:  # These sums wrap around, and the tile's wrap back.
            sums = span.sum(axis=1, dtype=np.int16).reshape(n_matrices, 1, -1)
            parts.append(((sums[..., ::2] + sums[..., 1::2]) * np.int16(-zero)).view(np.int32))
        parts.append(span.view(np.int32)[..., 0])
    flat = np.concatenate(parts, axis=1)
    table = aligned((n_matrices, n_panels, flat.shape[1], PANEL))
    table[:] = flat.reshape(n_matrices, -1, n_panels, PANEL).transpose(0, 2, 1, 3)
    return Panels(table, address_of(method), n_groups, zero, limits_for(weights, bits))


def aligned(shape: tuple[int, ...]) -> np.ndarray:
    """Make an int32 array at the start of a cache line, so that no vector lies across two."""
    size = 4 * math.prod(shape)
    room = np.empty(size + _LINE, np.uint8)
    return room[-room.ctypes.data % _LINE :][:size].view(np.int32).reshape(shape)


@kernel
def left_room(n_rows: int, right: Panels) -> Left:
    return np.empty((n_rows, right.n_groups), np.int32), np.empty(n_rows, np.float32)


@kernel
def out_room(n_rows: int, right: Panels) -> np.ndarray:
    return np.empty((n_rows, right.table.shape[1] * PANEL), np.float32)


@kernel
def encode_all(floats: np.ndarray, right: Panels) -> Left:
    """Round a left side for some matrices."""
    left = left_room(len(floats), right)
    for i in range(len(floats)):
        encode(floats, i * floats.shape[1], floats.shape[1], right, left, i)
    return left


@subkernel
def encode(floats: np.ndarray, at: int, width: int, right: Panels, left: Left, row: int) -> None:
    """Round a run of floats into a row. Spare last codes stay, since their weights are zero."""
    size, codes = measure(floats, at, width, right.limits), left[0][row]
    if right.zero:  # `lanes.store` counts bytes from 128.
        scale(floats, at, width, right.limits.top / size, right.zero - 128, codes.view(np.uint8), 0)
    else:
        scale(floats, at, width, right.limits.top / size, 0, codes.view(np.int16), 0)
    left[1][row] = size / right.limits.top


@kernel
def multiply_all(left: Left, rows: np.ndarray, bounds: np.ndarray, right: Panels) -> np.ndarray:
    """Multiply each run of some rows by its own matrix."""
    out = out_room(len(rows), right)
    for run in range(len(right.table)):
        multiply(left, rows[bounds[run] : bounds[run + 1]], right, run, out[bounds[run] :])
    return out


@kernel
def _multiply_whole(floats: np.ndarray, right: Panels, width: int) -> np.ndarray:
    block, depth = min(len(floats), _BLOCK) or 1, floats.shape[1]
    left, sums, rows = left_room(block, right), out_room(block, right), np.empty(block, np.int32)
    out = np.empty((len(floats), width), np.float32)
    for start in range(0, len(floats), block):
        size = min(block, len(floats) - start)
        for i in range(size):
            rows[i] = i
            encode(floats, (start + i) * depth, depth, right, left, i)
        multiply(left, rows[:size], right, 0, sums)
        for i in range(size):
            for j in range(0, width, LANES):
                store(out, (start + i) * width + j, load(sums, i * sums.shape[1] + j), width - j)
    return out


@subkernel
def multiply(left: Left, rows: np.ndarray, right: Panels, matrix: int, out: np.ndarray) -> None:
    """Set out[i] to row rows[i] of the left side times one of the matrices."""
    call_product(right.address, left[0], left[1], rows, right.table[matrix], out)  # type: ignore[call-arg]
