"""A gathering layer's prediction as one kernel, with the compiled product. It imports numba."""

import numpy as np

from ..jit import kernel
from ..jit.lanes import LANES, load, store
from .panels import Panels, encode, encode_all, left_room, multiply, out_room
from .rows import add_places

#: So many queries go through all steps together, while their rows are in the cache.
_BLOCK = 192


@kernel
def predict(
    vectors: np.ndarray,
    words: np.ndarray,
    features: np.ndarray,
    E: np.ndarray,
    W: Panels,
    last: Panels,
    bias: np.ndarray,
) -> np.ndarray:
    """Return the hidden vectors of some `Queries`; with a bias, their product with `last` too."""
    block, n_roles, width = max(min(_BLOCK, len(words)), 1), words.shape[1], E.shape[1]
    out = np.empty((len(words), len(bias) or width), np.float32)
    inputs, projected = encode_all(vectors, W), out_room(block * n_roles, W)
    hidden = np.empty((block, width), np.float32)
    hidden_codes, sums = left_room(block, last), out_room(block, last)
    position, used = np.zeros(len(vectors) + 1, np.intp), np.empty(block + 1, np.int32)
    places, n_places = np.empty((block, n_roles + 1), np.intp), np.zeros(block, np.intp)
    rows, known = np.empty(block, np.int32), np.empty(features.shape[1] + 1, np.intp)
    for i in range(block):
        rows[i] = i
    # Each use of a word in a role has a number, which `position` keeps for the latest one.
    n_uses = 1
    for start in range(0, len(words), block):
        size, base = min(block, len(words) - start), n_uses
        for role in range(n_roles):
            begun = n_uses
            for i in range(size):
                word = words[start + i, role]
                is_new = (word >= 0) & (position[word] < begun)
                used[n_uses - begun] = word
                position[word] = use = n_uses if is_new else position[word]
                n_uses += is_new
                places[i, n_places[i]] = (use - base) * projected.shape[1]
                n_places[i] += word >= 0
            multiply(inputs, used[: n_uses - begun], W, role, projected[begun - base :])
        total = hidden if len(bias) else out[start:]
        for i in range(size):
            n_known = 0
            for k in range(features.shape[1]):
                known[n_known] = features[start + i, k] * width
                n_known += features[start + i, k] >= 0
            add_places(total, i * width, width, E, known[:n_known], -np.inf, False)
            add_places(total, i * width, width, projected, places[i][: n_places[i]], 0.0, True)
            n_places[i] = 0
        if len(bias):
            for i in range(size):
                encode(hidden, i * width, width, last, hidden_codes, i)
            multiply(hidden_codes, rows[:size], last, 0, sums)
            for i in range(size):
                for j in range(0, len(bias), LANES):
                    n = len(bias) - j
                    logits = load(sums, i * sums.shape[1] + j, n) + load(bias, j, n)
                    store(out, (start + i) * len(bias) + j, logits, n)
    return out
