"""A BiLSTM layer's prediction as one kernel, with the compiled product. It imports numba."""

from typing import Any

import numpy as np

from ..jit import kernel
from .gates import activate
from .panels import Panels, multiply
from .rounding import encode

#: Inputs are multiplied about so many at a time, and used while in the cache.
_AHEAD = 64


def predict(
    vectors: np.ndarray, words: np.ndarray, bounds: np.ndarray, W: Panels, U: Panels, b: np.ndarray
) -> np.ndarray:
    """Run a layer with no table of gates and states, which would not fit the processor's cache.

    `words` and `bounds` are those of `lstm.Steps`.
    """
    n_sentences, half = bounds[0, 1], b.shape[1] // 4
    inputs, output = W.encode(vectors), np.empty((len(vectors), 2 * half), np.float32)
    gates = np.empty((_AHEAD + n_sentences, W.width), np.float32)
    recurrent = np.empty((n_sentences, W.width), np.float32)
    sentences = np.arange(n_sentences, dtype=np.int32)
    for d in (0, 1):
        cells = np.zeros((n_sentences, half), np.float32)
        _run(
            (*inputs, words[d], W.table[d], gates),
            (*U.encode(cells), sentences, U.table[d], recurrent),
            U.largest,
            bounds,
            b[d],
            cells,
            output,
            d * half,
        )
    return output


@kernel
def _run(
    of_inputs: tuple[np.ndarray, ...],
    of_states: tuple[np.ndarray, ...],
    largest: Any,
    bounds: np.ndarray,
    bias: np.ndarray,
    cells: np.ndarray,
    output: np.ndarray,
    column: int,
) -> None:
    """Take all steps in one direction. The tuples are the arguments of its two `multiply`."""
    codes, code_steps, words, W, gates = of_inputs
    states, state_steps, sentences, U, recurrent = of_states
    first = ahead = 0
    for step in range(len(bounds)):
        start, end = bounds[step, 0], bounds[step, 1]
        if step == ahead:
            first = start
            while ahead < len(bounds) and bounds[ahead, 0] < first + _AHEAD:
                ahead += 1
            multiply(codes, code_steps, words[first : bounds[ahead - 1, 1]], W, gates)
        multiply(states, state_steps, sentences[: end - start], U, recurrent)
        half = cells.shape[1]
        for r in range(end - start):
            state = words[start + r] * output.shape[1] + column
            activate(
                gates[start - first + r], recurrent[r], bias, cells[r], cells[r], output, state
            )
        for r in range(end - start):
            state = words[start + r] * output.shape[1] + column
            state_steps[r] = encode(output, state, half, largest, states[r])
