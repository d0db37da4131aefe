"""Vectors of 16 floats, for kernels whose loops are too short for the compiler to vectorise well.

These are their meanings in Python, and `vectors` compiles them. They also take +, -, * and /.
Arrays are C-contiguous, a position counts through all their axes, and no bound is checked.
"""

from typing import Any

import numpy as np

LANES = 16


def load(array: np.ndarray, at: int, count: int = LANES) -> Any:
    """Read at most `count` values. The other lanes are zeros."""
    vector, values = np.zeros(LANES, np.float32), array.reshape(-1)[at : at + min(count, LANES)]
    vector[: len(values)] = values
    return vector


def store(array: np.ndarray, at: int, vector: Any, count: int = LANES) -> None:
    """Write at most `count` values. Integers drop the fraction, and bytes count from 128."""
    values = vector[:count] if array.dtype == np.float32 else np.trunc(vector[:count])
    array.reshape(-1)[at : at + len(values)] = values + 128 if array.dtype == np.uint8 else values


def repeat(value: Any) -> Any:
    return np.full(LANES, value, np.float32)


def larger(one: Any, other: Any) -> Any:
    """Take each lane from `other`, unless it is larger in `one`."""
    return np.where(one > other, one, other)


def smaller(one: Any, other: Any) -> Any:
    return np.where(one < other, one, other)


def largest(vector: Any) -> Any:
    return vector.max()


def swapped(vector: Any, gap: int) -> Any:
    """Exchange each lane with the one whose number differs in the bits of `gap`, a constant."""
    return vector[np.arange(LANES) ^ gap]
