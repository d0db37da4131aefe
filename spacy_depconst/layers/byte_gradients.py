"""Training's products in 8 bits, for x86 with VNNI. Importing it imports numba.

Here both sides change at each step, so a kernel rounds and lays out the right one too.
"""

import numpy as np

from ..jit import training_kernel
from .panels import Panels, aligned, multiply_all
from .rounding import LARGEST, PANEL, TINY, Limits
from .tiles import FOURS, address_of

_TOP, _ZERO = np.float32(LARGEST[8]), LARGEST[8] + 1


def lay_out_bytes(stack: np.ndarray) -> Panels:
    """Do what `panels.lay_out` does for weights that are rounded to 8 bits."""
    n_matrices, depth, width = stack.shape
    table = aligned((n_matrices, -(-width // PANEL), 2 + -(-depth // 4), PANEL))
    for matrix, panels in zip(stack, table):
        flat = _round_columns(matrix)
        panels[:] = flat.reshape(len(flat), -1, PANEL).transpose(1, 0, 2)
    return Panels(table, address_of(FOURS), table.shape[2] - 2, _ZERO, Limits(_TOP))


def outer_bytes(left: np.ndarray, right: np.ndarray) -> np.ndarray:
    """Return left.T @ right."""
    flat, n_rows = _round_columns(left), left.shape[1]
    codes = flat[2:, :n_rows].T.copy()
    codes.view(np.uint8)[:] += np.uint8(_ZERO)
    rows, bounds = np.arange(n_rows, dtype=np.int32), np.array([0, n_rows], np.int32)
    left_side, panels = (codes, flat[0].view(np.float32)), lay_out_bytes(right[None])
    return multiply_all(left_side, rows, bounds, panels)[:, : right.shape[1]]


def _round_columns(matrix: np.ndarray) -> np.ndarray:
    """Return one panel as wide as the matrix, or a little wider."""
    depth, width = matrix.shape
    flat = np.zeros((2 + -(-depth // 4), width + -width % PANEL), np.int32)
    _fill(np.ascontiguousarray(matrix, np.float32), np.full(width, TINY), flat)
    return flat


@training_kernel
def _fill(matrix: np.ndarray, factors: np.ndarray, flat: np.ndarray) -> None:
    steps, starts = flat[0].view(np.float32), flat[1]
    for i in range(len(matrix)):
        row = matrix[i]
        for j in range(len(row)):
            factors[j] = max(factors[j], abs(row[j]))
    for j in range(len(factors)):
        steps[j], factors[j] = factors[j] / _TOP, _TOP / factors[j]
    for i in range(len(matrix)):
        row, group, shift = matrix[i], flat[2 + i // 4], np.int32(8 * (i % 4))
        for j in range(len(row)):
            code = np.int32(np.rint(row[j] * factors[j]))
            group[j] |= np.int32((code & 0xFF) << shift)
            starts[j] -= np.int32(_ZERO * code)
