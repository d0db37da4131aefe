"""An LSTM's gates: one step's arithmetic between the products, and its gradient."""

from typing import Any

import numpy as np

from ..jit import in_numpy, kernel, subkernel, training_kernel
from ..jit.lanes import LANES, larger, load, repeat, smaller, store

_HALF, _ONE, _LIMIT = np.float32(0.5), np.float32(1), np.float32(4.97)
_P0, _P1, _P2, _Q1, _Q2, _Q3 = np.array([135135, 17325, 378, 62370, 3150, 28], np.float32)


def _tanh_in_numpy(x: np.ndarray) -> np.ndarray:
    x = x.clip(-_LIMIT, _LIMIT)
    y = x * x
    return x * (_P0 + y * (_P1 + y * (_P2 + y))) / (_P0 + y * (_Q1 + y * (_Q2 + y * _Q3)))


@subkernel
def _tanh(x: Any) -> Any:
    """The (7, 6) Padé approximant, good to 1e-4, of a vector."""
    x = larger(repeat(-_LIMIT), smaller(repeat(_LIMIT), x))
    y = x * x
    above = repeat(_P0) + y * (repeat(_P1) + y * (repeat(_P2) + y))
    return x * above / (repeat(_P0) + y * (repeat(_Q1) + y * (repeat(_Q2) + y * repeat(_Q3))))


@kernel
def step(
    gates: np.ndarray,
    recurrent: np.ndarray,
    bias: np.ndarray,
    cell: np.ndarray,
    hidden: np.ndarray,
    start: int,
    before: int,
) -> None:
    """Take one step, given the product of the states before it with their weights."""
    offset = cell.shape[1] - gates.shape[1]
    for d in range(2):
        for r in range(recurrent.shape[1]):
            row, extra, at = gates[d, start + r], recurrent[d, r], offset + start + r
            activate(row, extra, bias[d], cell[d, before + r], cell[d, at], hidden[d, at], 0)


@in_numpy(step)
def _step_in_numpy(
    gates: np.ndarray,
    recurrent: np.ndarray,
    bias: np.ndarray,
    cell: np.ndarray,
    hidden: np.ndarray,
    start: int,
    before: int,
) -> None:
    n_rows, half, at = recurrent.shape[1], cell.shape[2], cell.shape[1] - gates.shape[1] + start
    rows = gates[:, start : start + n_rows]
    rows += recurrent + bias[:, None]
    rows[..., : 3 * half] *= _HALF
    rows[:] = _tanh_in_numpy(rows)
    rows[..., : 3 * half] = _HALF + _HALF * rows[..., : 3 * half]
    let_in, forget, out, update = np.split(rows, 4, axis=2)
    new = cell[:, at : at + n_rows] = forget * cell[:, before : before + n_rows] + let_in * update
    hidden[:, at : at + n_rows] = out * _tanh_in_numpy(new)


@subkernel
def activate(
    row: np.ndarray,
    recurrent: np.ndarray,
    bias: np.ndarray,
    old: np.ndarray,
    new: np.ndarray,
    states: np.ndarray,
    at: int,
) -> None:
    """Activate a word's gates in place (input, forget, output, update), and set its states."""
    half, one_half = len(old), repeat(_HALF)
    for j in range(0, 3 * half, LANES):
        n = 3 * half - j
        total = load(row, j, n) + (load(recurrent, j, n) + load(bias, j, n))
        store(row, j, one_half + one_half * _tanh(total * one_half), n)
    for j in range(3 * half, 4 * half, LANES):
        n = 4 * half - j
        store(row, j, _tanh(load(row, j, n) + (load(recurrent, j, n) + load(bias, j, n))), n)
    for j in range(0, half, LANES):
        n = half - j
        kept = load(row, half + j, n) * load(old, j, n)
        cell = kept + load(row, j, n) * load(row, 3 * half + j, n)
        store(new, j, cell, n)
        store(states, at + j, load(row, 2 * half + j, n) * _tanh(cell), n)


@training_kernel
def step_back(
    gates: np.ndarray,
    cell: np.ndarray,
    d_hidden: np.ndarray,
    d_cell: np.ndarray,
    d_gates: np.ndarray,
    bounds: tuple[int, int, int],
) -> None:
    start, end, before = bounds
    half, offset = cell.shape[2], cell.shape[1] - gates.shape[1]
    for d in range(2):
        for r in range(end - start):
            row, d_row, at = gates[d, start + r], d_gates[d, start + r], offset + start + r
            for j in range(0, half, LANES):
                n, one = half - j, repeat(_ONE)
                let_in, forget = load(row, j, n), load(row, half + j, n)
                out, update = load(row, 2 * half + j, n), load(row, 3 * half + j, n)
                squashed, d_state = _tanh(load(cell[d, at], j, n)), load(d_hidden[d, at], j, n)
                d_new = load(d_cell[d, at], j, n) + d_state * out * (one - squashed * squashed)
                d_forget = d_new * load(cell[d, before + r], j, n) * forget * (one - forget)
                store(d_row, j, d_new * update * let_in * (one - let_in), n)
                store(d_row, half + j, d_forget, n)
                store(d_row, 2 * half + j, d_state * squashed * out * (one - out), n)
                store(d_row, 3 * half + j, d_new * let_in * (one - update * update), n)
                store(d_cell[d, before + r], j, d_new * forget, n)
