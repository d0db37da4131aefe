"""Summing chosen rows of a table, and its gradient. Embedding and gathering layers use it."""

import numpy as np

from ..jit import in_numpy, kernel, subkernel, training_kernel
from ..jit.lanes import LANES, larger, load, repeat, store


@kernel
def add_rows(total: np.ndarray, table: np.ndarray, rows: np.ndarray, floor: float) -> None:
    """Add table[rows[i, k]] to total[i] for every k. A negative row adds nothing.

    A floor of 0 is a ReLU on the sums. The table may be wider. Arrays of floats are C-contiguous.
    """
    width, places = total.shape[1], np.empty(rows.shape[1], np.intp)
    for i in range(len(rows)):
        n_places = 0
        for k in range(rows.shape[1]):
            places[n_places] = rows[i, k] * table.shape[1]
            n_places += rows[i, k] >= 0
        add_places(total, i * width, width, table, places[:n_places], floor, True)


@subkernel
def add_places(
    total: np.ndarray,
    at: int,
    width: int,
    table: np.ndarray,
    places: np.ndarray,
    floor: float,
    keeps: bool,
) -> None:
    """Sum the rows that start at some places of a table into `total`, or on top if it `keeps`."""
    least, j = repeat(floor), 0
    while j + 4 * LANES <= width:
        a = b = c = d = repeat(0)
        to = at + j
        if keeps:
            a, b = load(total, to), load(total, to + LANES)
            c, d = load(total, to + 2 * LANES), load(total, to + 3 * LANES)
        for k in range(len(places)):
            start = places[k] + j
            a, b = a + load(table, start), b + load(table, start + LANES)
            c, d = c + load(table, start + 2 * LANES), d + load(table, start + 3 * LANES)
        store(total, to, larger(least, a))
        store(total, to + LANES, larger(least, b))
        store(total, to + 2 * LANES, larger(least, c))
        store(total, to + 3 * LANES, larger(least, d))
        j += 4 * LANES
    while j < width:
        a = load(total, at + j, width - j) if keeps else repeat(0)
        for k in range(len(places)):
            a = a + load(table, places[k] + j, width - j)
        store(total, at + j, larger(least, a), width - j)
        j += LANES


@in_numpy(add_rows)
def _add_in_numpy(total: np.ndarray, table: np.ndarray, rows: np.ndarray, floor: float) -> None:
    for column in rows.T:
        total[column >= 0] += table[column[column >= 0], : total.shape[1]]
    np.maximum(total, np.float32(floor), out=total)


@training_kernel
def spread_rows(d_total: np.ndarray, d_table: np.ndarray, rows: np.ndarray) -> None:
    """Backpropagate `add_rows`."""
    for i in range(rows.shape[0]):
        for k in range(rows.shape[1]):
            row = rows[i, k]
            if row >= 0:
                for j in range(d_table.shape[1]):
                    d_table[row, j] += d_total[i, j]
