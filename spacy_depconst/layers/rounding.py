"""Rounding weights and inputs to the integer codes that prediction multiplies."""

import math
from typing import Any, NamedTuple

import numpy as np

from ..jit import in_numpy, kernel, subkernel
from ..jit.lanes import LANES, larger, largest, load, repeat, smaller, store, swapped

#: The columns that the compiled product takes at once.
PANEL = 32
#: The largest code of an input, by its bits. With 7, the weights have 8.
LARGEST = {7: 63, 8: 127, 16: 4095}
#: With 7 bits, inputs are kept so small that in each span of so many, the products of the even
#: pairs have a sum that fits 16 bits, and those of the odd pairs too. That doubles AVX2's rate.
SPAN = 96
#: A row's largest size counts as at least this, so that a row of zeros has a step.
TINY = np.float32(1e-15)
#: Floats of this size have no fraction, so adding it rounds, on any processor.
_WHOLE = 1.5 * 2**23


class Rounded(NamedTuple):
    """A value is its code, a whole number held in a float32, times its step."""

    codes: np.ndarray
    steps: np.ndarray


class Limits(NamedTuple):
    """How a row of inputs is rounded. Both are float32."""

    #: The code of the row's size, which is at least its largest value...
    top: Any
    #: ... and at least this times the length of any half of a span.
    per_length: Any = np.float32(0)


def round_weights(stack: np.ndarray, bits: int) -> Rounded:
    """Round (matrices, rows, columns) weights, with a step for each column of each matrix.

    With 16 bits they get what a 32-bit sum has left, so that no input can make one overflow.
    """
    sizes = np.abs(stack)
    if bits <= 8:
        steps = sizes.max(axis=1) / LARGEST[8]
    else:
        steps = np.maximum(sizes.max(axis=1) / 32_000, sizes.sum(axis=1) * (LARGEST[16] / 2e9))
    steps = (steps + 1e-30).astype(np.float32)
    return Rounded(np.rint(stack / steps[:, None], dtype=np.float32, order="C"), steps)


def limits_for(weights: Rounded, bits: int) -> Limits:
    """By Cauchy and Schwarz, a sum is at most the length of its inputs times its weights'."""
    if bits != 7:
        return Limits(np.float32(LARGEST[bits]))
    squares = _in_spans(weights.codes.transpose(0, 2, 1)) ** 2
    halves = squares.reshape(-1, SPAN // 4, 4).sum(axis=1).reshape(-1, 2).sum(axis=1)
    # Rounding can make each of a half's codes longer by 0.5.
    longest = 32_700 / math.sqrt(halves.max(initial=1)) - 0.5 * math.sqrt(SPAN / 2)
    return Limits(np.float32(LARGEST[bits]), np.float32(LARGEST[bits] / longest))


def _in_spans(rows: np.ndarray) -> np.ndarray:
    padded = np.zeros((*rows.shape[:-1], rows.shape[-1] + -rows.shape[-1] % SPAN), np.float32)
    padded[..., : rows.shape[-1]] = rows
    return padded


def round_rows(rows: np.ndarray, limits: Limits) -> Rounded:
    """Round inputs, with a step for each row."""
    size = np.abs(rows).max(axis=1, initial=TINY)
    if limits.per_length and len(rows):
        vectors = _in_spans(rows * rows).reshape(len(rows), -1, SPAN // LANES, LANES)
        total: Any = sum(np.moveaxis(vectors, 2, 0))  # In the kernel's order.
        total = total[..., :8] + total[..., 8:]
        total = total[..., :4] + total[..., 4:]
        length = np.sqrt((total[..., ::2] + total[..., 1::2]).max(axis=(1, 2)))
        size = np.maximum(size, length * limits.per_length)
    return Rounded(np.rint(rows * (limits.top / size)[:, None]), size / limits.top)


def encode_rows(left: np.ndarray, limits: Any, codes: np.ndarray, steps: np.ndarray) -> None:
    """Do what `round_rows` does, into arrays of codes, as 16 bits or floats, and of steps.

    `limits` may be just the top code.
    """
    _encode(left, limits if isinstance(limits, Limits) else Limits(limits), codes, steps)


@kernel
def _encode(left: np.ndarray, limits: Limits, codes: np.ndarray, steps: np.ndarray) -> None:
    width = left.shape[1]
    for i in range(len(left)):
        size = measure(left, i * width, width, limits)
        scale(left, i * width, width, limits.top / size, 0, codes, i * width)
        steps[i] = size / limits.top


@in_numpy(_encode)
def _encode_in_numpy(
    left: np.ndarray, limits: Limits, codes: np.ndarray, steps: np.ndarray
) -> None:
    codes[:], steps[:] = round_rows(left, limits)


@subkernel
def measure(floats: np.ndarray, at: int, width: int, limits: Limits) -> Any:
    """Return the size that gets the top code, for a run of floats."""
    high = low = most = repeat(0)
    for start in range(0, width, SPAN):
        total = repeat(0)
        for j in range(start, min(start + SPAN, width), LANES):
            values = load(floats, at + j, width - j)
            high, low, total = larger(values, high), smaller(values, low), total + values * values
        total = total + swapped(total, 8)
        total = total + swapped(total, 4)
        most = larger(total + swapped(total, 1), most)
    size = max(largest(larger(high, repeat(0) - low)), TINY)
    return max(size, np.sqrt(largest(most)) * limits.per_length) if limits.per_length else size


@subkernel
def scale(
    floats: np.ndarray, at: int, width: int, factor: Any, shift: int, codes: np.ndarray, to: int
) -> None:
    """Multiply a run of floats, round them, and add a whole number."""
    factors, whole, back = repeat(factor), repeat(_WHOLE), repeat(_WHOLE - shift)
    for j in range(0, width, LANES):
        store(codes, to + j, load(floats, at + j, width - j) * factors + whole - back, width - j)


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
