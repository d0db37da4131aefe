"""Layers that gather word vectors and features for a decision, and classify it.

Their input is `Queries`: for each decision, a few words in fixed roles, and a few features.
"""

from collections.abc import Callable
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from thinc.api import Model

from ..jit import kernel
from .embed import embed
from .numerics import dropout_mask, masked, no_backprop, random_weights
from .products import Packed, fused, has_panels, matrices, outer, product, transposed
from .rows import add_rows, spread_rows

_NO_BIAS = np.zeros(0, np.float32)


class Queries(NamedTuple):
    #: (queries, roles) int32 words, -1 where a role is empty.
    words: np.ndarray
    #: (queries, features) int32 rows of an embedding table.
    features: np.ndarray
    #: The number of rows that the table needs.
    n_features: int


def gather(width: int | None) -> Model:
    """Map (word vectors, Queries) to one hidden vector a query.

    A word is projected once for each role that it fills, so a query costs a sum of rows and a ReLU.
    Initialise with X, an input.
    """
    return Model(
        "gather",
        _gather,
        init=_init_gather,
        dims={"nO": width},
        params={"W": None},
        layers=[embed(width)],
        attrs={"dropout_rate": 0.0},
    )


def _init_gather(model: Model, X: tuple[np.ndarray, Queries], Y: Any = None) -> None:
    width, n_roles = X[0].shape[1], X[1].words.shape[1]
    shape = (width, n_roles * model.get_dim("nO"))
    model.set_param("W", random_weights(shape, (width * n_roles) ** -0.5))
    model.layers[0].set_dim("nO", model.get_dim("nO"), force=True)
    model.layers[0].initialize(Y=X[1].n_features)


def _gather(
    model: Model, inputs: tuple[np.ndarray, Queries], is_train: bool
) -> tuple[np.ndarray, Callable]:
    if not is_train and has_panels():
        return _fused(model, inputs, None, _NO_BIAS), no_backprop
    vectors, (words, features, _) = inputs
    hidden, backprop_features = model.layers[0](features, is_train)
    rows, used, bounds = _list_uses(words, len(vectors))
    weights = matrices(model, "W", is_train, words.shape[1])
    add_rows(hidden, product(vectors, weights, used, bounds), rows, 0.0)
    mask = dropout_mask(model, hidden.shape, is_train)

    def backprop(d_hidden: np.ndarray) -> np.ndarray:
        d_hidden = masked(d_hidden, mask) * (hidden > 0)
        backprop_features(d_hidden)
        d_used, d_vectors = (
            np.zeros((len(used), hidden.shape[1]), np.float32),
            np.zeros_like(vectors),
        )
        spread_rows(d_hidden, d_used, rows)
        runs = pairwise(bounds.tolist())
        d_weights = [outer(model, vectors[used[a:b]], d_used[a:b]) for a, b in runs]
        model.inc_grad("W", np.hstack(d_weights))
        d_taken = product(d_used, transposed(weights), bounds=bounds)
        spread_rows(d_taken, d_vectors, used.reshape(-1, 1))
        return d_vectors

    return masked(hidden, mask), backprop


def _fused(
    model: Model, inputs: tuple[np.ndarray, Queries], last: Packed | None, bias: np.ndarray
) -> np.ndarray:
    vectors, (words, features, _) = inputs
    weights, table = matrices(model, "W", False, words.shape[1]), model.layers[0].get_param("E")
    weights.check(vectors)
    vectors, table = np.ascontiguousarray(vectors, np.float32), np.ascontiguousarray(table)
    panels = weights.panels, (last or weights).panels
    return fused("gather")(vectors, words, features, table, *panels, bias)


@kernel
def _list_uses(words: np.ndarray, n_words: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """List the distinct words that fill each role in turn.

    Return `words` as positions in that list, the list, and the bounds of each role's run in it.
    """
    rows, n_roles = np.empty(words.shape, np.int32), words.shape[1]
    used, bounds = np.zeros(n_words * n_roles, np.int32), np.zeros(n_roles + 1, np.int32)
    position = np.zeros(n_words, np.int32)  # From 1, so that 0 is none.
    n_used = 0
    for role in range(n_roles):
        for query in range(len(words)):
            word = words[query, role]
            if word >= 0 and position[word] <= bounds[role]:
                used[n_used], position[word] = word, n_used + 1
                n_used += 1
            rows[query, role] = position[word] - 1 if word >= 0 else -1
        bounds[role + 1] = n_used
    return rows, used[:n_used], bounds


def classify(width: int) -> Model:
    """Map (word vectors, Queries) to logits, through one hidden layer.

    Initialise with X, an input, and Y, the number of classes.
    """
    return Model(
        "classify",
        _classify,
        init=_init_classify,
        params={"W": None, "b": None},
        layers=[gather(width)],
    )


def _init_classify(model: Model, X: tuple[np.ndarray, Queries], Y: int) -> None:
    model.layers[0].initialize(X=X)
    width = model.layers[0].get_dim("nO")
    model.set_param("W", random_weights((width, Y), 0.3 * width**-0.5))
    model.set_param("b", np.zeros(Y, np.float32))


def _classify(
    model: Model, inputs: tuple[np.ndarray, Queries], is_train: bool
) -> tuple[np.ndarray, Callable]:
    weights, bias = matrices(model, "W", is_train), np.asarray(model.get_param("b"))
    if not is_train and has_panels():
        return _fused(model.layers[0], inputs, weights, bias), no_backprop
    hidden, backprop_hidden = model.layers[0](inputs, is_train)

    def backprop(d_logits: np.ndarray) -> np.ndarray:
        model.inc_grad("W", hidden.T @ d_logits)
        model.inc_grad("b", d_logits.sum(axis=0))
        return backprop_hidden(d_logits @ model.get_param("W").T)

    return product(hidden, weights) + bias, backprop


def convolve(width: int, window: int) -> Model:
    """Map (word vectors, text starts) to one vector a word, from its neighbours in its text.

    Initialise with Y, the width of the input.
    """
    return Model(
        "convolve",
        _convolve,
        init=_init_convolve,
        dims={"nO": width},
        layers=[gather(width)],
        attrs={"window": window},
    )


def _neighbours(model: Model, starts: np.ndarray) -> Queries:
    return Queries(*_windows(starts, model.attrs["window"]), 1)


@kernel
def _windows(starts: np.ndarray, reach: int) -> tuple[np.ndarray, np.ndarray]:
    """Return the words around each word, and the one feature that all have."""
    words = np.empty((np.intp(starts[-1]), 2 * reach + 1), np.int32)
    for text in range(len(starts) - 1):
        for word in range(starts[text], starts[text + 1]):
            for k in range(2 * reach + 1):
                near = word - reach + k
                words[word, k] = near if starts[text] <= near < starts[text + 1] else -1
    return words, np.zeros((len(words), 1), np.int32)


def _init_convolve(model: Model, X: Any, Y: int) -> None:
    model.layers[0].initialize((np.zeros((0, Y)), _neighbours(model, np.zeros(1, np.int32))))


def _convolve(
    model: Model, inputs: tuple[np.ndarray, np.ndarray], is_train: bool
) -> tuple[np.ndarray, Callable]:
    return model.layers[0]((inputs[0], _neighbours(model, inputs[1])), is_train)
