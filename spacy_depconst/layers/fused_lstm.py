"""A BiLSTM layer's prediction as one kernel, with the compiled product. It imports numba."""

import numpy as np

from ..jit import kernel
from .gates import activate
from .panels import Panels, encode, encode_all, left_room, multiply, out_room

#: So many words go through all steps together, while their gates are in the cache.
_BLOCK = 32


@kernel
def predict(
    vectors: np.ndarray, words: np.ndarray, bounds: np.ndarray, W: Panels, U: Panels, b: np.ndarray
) -> np.ndarray:
    """Run a layer with no table of gates and states. `words` and `bounds` are `lstm.Steps`'."""
    n_sentences, half, block = np.intp(bounds[0, 1]), b.shape[1] // 4, min(_BLOCK, len(vectors))
    inputs, output = encode_all(vectors, W), np.empty((len(vectors), 2 * half), np.float32)
    gates, recurrent = out_room(block, W), out_room(block, U)
    states, sentences = left_room(n_sentences, U), np.empty(n_sentences, np.int32)  # type: ignore[arg-type]
    for d in range(2):
        cells = np.zeros((n_sentences, half), np.float32)
        for sentence in range(n_sentences):
            sentences[sentence] = sentence
            encode(cells, 0, half, U, states, sentence)
        step = 0
        for first in range(0, len(vectors), _BLOCK):
            start, last = first, min(first + _BLOCK, len(vectors))
            multiply(inputs, words[d, first:last], W, d, gates)
            while start < last:
                end = min(bounds[step, 1], last)
                some = sentences[start - bounds[step, 0] : end - bounds[step, 0]]
                multiply(states, some, U, d, recurrent)
                for i in range(len(some)):
                    at, cell = (2 * words[d, start + i] + d) * half, cells[some[i]]
                    activate(gates[start - first + i], recurrent[i], b[d], cell, cell, output, at)
                for i in range(len(some)):
                    encode(output, (2 * words[d, start + i] + d) * half, half, U, states, some[i])
                start, step = end, step + (end == bounds[step, 1])
    return output
