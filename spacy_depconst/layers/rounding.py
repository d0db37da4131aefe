"""Rounding weights and inputs to the integer codes that prediction multiplies."""

from typing import Any, NamedTuple

import numpy as np

from ..jit import in_numpy, kernel, subkernel
from ..jit.lanes import LANES, larger, largest, load, repeat, smaller, store

#: The columns that the compiled product takes at once.
PANEL = 32
#: The largest code of an input, by the bits of the product.
LARGEST = {8: 127, 16: 4095}
#: A row's largest size counts as at least this, so that a row of zeros has a step.
TINY = np.float32(1e-20)
#: Floats of this size have no fraction, so adding it rounds, on any processor.
_WHOLE = 1.5 * 2**23


class Rounded(NamedTuple):
    """A value is its code, a whole number held in a float32, times its step."""

    codes: np.ndarray
    steps: np.ndarray


def round_weights(stack: np.ndarray, bits: int) -> Rounded:
    """Round (matrices, rows, columns) weights, with a step for each column of each matrix.

    With 16 bits they get what a 32-bit sum has left, so that no input can make one overflow.
    """
    sizes = np.abs(stack)
    if bits == 8:
        steps = sizes.max(axis=1) / LARGEST[8]
    else:
        steps = np.maximum(sizes.max(axis=1) / 32_000, sizes.sum(axis=1) * (LARGEST[16] / 2e9))
    steps = (steps + 1e-30).astype(np.float32)
    return Rounded(np.rint(stack / steps[:, None], dtype=np.float32, order="C"), steps)


def round_rows(rows: np.ndarray, largest_code: int) -> Rounded:
    """Round inputs, with a step for each row."""
    size, top = np.abs(rows).max(axis=1, initial=TINY), np.float32(largest_code)
    return Rounded(np.rint(rows * (top / size)[:, None]), size / top)


@kernel
def encode_rows(left: np.ndarray, top: Any, codes: np.ndarray, steps: np.ndarray) -> None:
    """Do what `round_rows` does, into arrays of codes, as integers or floats, and of steps."""
    for i in range(len(left)):
        steps[i] = encode(left, i * left.shape[1], left.shape[1], top, codes[i])


@in_numpy(encode_rows)
def _encode_in_numpy(left: np.ndarray, top: Any, codes: np.ndarray, steps: np.ndarray) -> None:
    codes[:], steps[:] = round_rows(left, top)  # Only compiled products ask for bytes.


@subkernel
def encode(floats: np.ndarray, at: int, width: int, top: Any, codes: np.ndarray) -> Any:
    """Round a run of floats to codes up to `top`, and return their step.

    Spare last codes may stay as they are, since their weights are zero.
    """
    high = low = repeat(0)
    for j in range(0, width, LANES):
        values = load(floats, at + j, width - j)
        high, low = larger(values, high), smaller(values, low)
    size = max(largest(larger(high, repeat(0) - low)), TINY)
    factor, whole = repeat(top / size), repeat(_WHOLE)
    for j in range(0, width, LANES):
        store(codes, j, load(floats, at + j, width - j) * factor + whole - whole, width - j)
    return size / top


@kernel
def decode_sums(sums: np.ndarray, column_steps: np.ndarray, row_steps: np.ndarray) -> None:
    """Turn the sums of codes into values, in place."""
    for i in range(len(sums)):
        row, step = sums[i], row_steps[i]
        for j in range(len(row)):
            row[j] = row[j] * column_steps[j] * step


@in_numpy(decode_sums)
def _decode_in_numpy(sums: np.ndarray, column_steps: np.ndarray, row_steps: np.ndarray) -> None:
    sums *= column_steps
    sums *= row_steps[:, None]
