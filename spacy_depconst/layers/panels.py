"""The compiled integer product, for x86 with AVX2, and its layout. Importing it imports numba."""

import math
from typing import NamedTuple

import numpy as np

from ..jit import kernel, subkernel
from ..jit.compiler import FEATURES
from .rounding import LARGEST, PANEL, Rounded, encode_rows
from .tiles import ROWS, full_tile, row_tile

#: VNNI takes its inputs without a sign, so `lanes.store` adds this to their codes.
BYTE_ZERO = 128
#: The bytes of a cache line.
_LINE = 64


class Panels(NamedTuple):
    """A stack of rounded matrices, as the tiles read them."""

    #: (matrices, panels, 2 + groups, PANEL) int32. A panel starts with its columns' steps, as
    #: floats, and the values that their sums start from. Then each number holds a group of codes.
    table: np.ndarray
    #: The type of an input's codes, and the largest of them.
    kind: type
    largest: np.float32

    @property
    def width(self) -> int:
        return self.table.shape[1] * PANEL

    def room(self, n_rows: int) -> tuple[np.ndarray, np.ndarray]:
        """Make arrays for the codes of a left side, and for each row's step."""
        codes: np.ndarray = np.empty((n_rows, self.table.shape[2] - 2), np.int32).view(self.kind)
        return codes, np.empty(n_rows, np.float32)

    def encode(self, left: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Round a left side for these matrices."""
        codes, steps = self.room(len(left))
        encode_rows(np.ascontiguousarray(left, np.float32), self.largest, codes, steps)
        return codes, steps

    def product(self, left: np.ndarray, rows: np.ndarray, bounds: np.ndarray) -> np.ndarray:
        return multiply_all(*self.encode(left), rows, bounds, self.table)


def lay_out(weights: Rounded, bits: int) -> Panels:
    in_bytes = bits == 8 and "vnni" in FEATURES
    (n_matrices, depth, width), group = weights.codes.shape, 4 if in_bytes else 2
    n_panels, n_groups = -(-width // PANEL), -(-depth // group)
    codes = np.zeros((n_matrices, n_groups * group, n_panels * PANEL), f"i{4 // group}")
    codes[:, :depth, :width] = weights.codes
    heads = np.zeros((n_matrices, 2, n_panels * PANEL), np.int32)
    heads[:, 0, :width] = weights.steps.view(np.int32)
    if in_bytes:
        heads[:, 1] = -BYTE_ZERO * codes.sum(axis=1, dtype=np.int32)
    groups = codes.reshape(n_matrices, n_groups, group, -1).transpose(0, 1, 3, 2).copy()
    flat = np.concatenate((heads, groups.view(np.int32)[..., 0]), axis=1)
    table = aligned((n_matrices, n_panels, 2 + n_groups, PANEL))
    table[:] = flat.reshape(n_matrices, -1, n_panels, PANEL).transpose(0, 2, 1, 3)
    return Panels(table, np.uint8 if in_bytes else np.int16, np.float32(LARGEST[bits]))


def aligned(shape: tuple[int, ...]) -> np.ndarray:
    """Make an int32 array at the start of a cache line, so that no vector lies across two."""
    size = 4 * math.prod(shape)
    room = np.empty(size + _LINE, np.uint8)
    return room[-room.ctypes.data % _LINE :][:size].view(np.int32).reshape(shape)


def multiply_all(
    codes: np.ndarray, steps: np.ndarray, rows: np.ndarray, bounds: np.ndarray, table: np.ndarray
) -> np.ndarray:
    """Multiply each run of the rows of a rounded matrix by its own matrix of a table."""
    out = np.empty((len(rows), table.shape[1] * PANEL), np.float32)
    _product(codes, steps, rows, bounds, table, out)
    return out


@kernel
def _product(
    codes: np.ndarray,
    steps: np.ndarray,
    rows: np.ndarray,
    bounds: np.ndarray,
    table: np.ndarray,
    out: np.ndarray,
) -> None:
    for run in range(len(table)):
        start, end = bounds[run], bounds[run + 1]
        multiply(codes, steps, rows[start:end], table[run], out[start:])


@subkernel
def multiply(
    codes: np.ndarray, steps: np.ndarray, rows: np.ndarray, panels: np.ndarray, out: np.ndarray
) -> None:
    """Set out[i] to row rows[i] of a rounded matrix times one that is laid out."""
    at = 0
    while len(rows) - at > ROWS // 2:
        full_tile(codes, steps, rows, panels, out, at)
        at += ROWS
    while at < len(rows):
        row_tile(codes, steps, rows, panels, out, at)
        at += 1
