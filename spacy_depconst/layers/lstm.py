"""A bidirectional LSTM over the sentences of a batch: fast products and numba's gates.

Thinc's own runs at a fraction of this speed on a CPU.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from thinc.api import Model

from ..jit import kernel
from .gates import step, step_back
from .numerics import dropout_mask, masked, no_backprop, random_weights
from .products import fused, has_panels, matrices, outer, product, transposed


class Steps(NamedTuple):
    """Words laid out step by step, longest sentence first, for both directions."""

    #: (2, words) the word in each row, and the row of each word.
    word: np.ndarray
    row: np.ndarray
    #: (steps, 3) a step's first row, its end, and where the states that it follows start.
    #: States are stored after one zero row for each sentence, which the first step follows.
    bounds: np.ndarray


def make_steps(starts: np.ndarray) -> Steps:
    longest_first = (starts[:-1] - starts[1:]).argsort(kind="stable")
    return Steps(*_lay_out(starts, longest_first))


@kernel
def _lay_out(starts: np.ndarray, longest_first: np.ndarray) -> tuple[np.ndarray, ...]:
    n_steps = starts[longest_first[0] + 1] - starts[longest_first[0]]
    shape = (2, np.intp(starts[-1]))
    word, row_of = np.empty(shape, np.int32), np.empty(shape, np.int32)
    bounds = np.empty((n_steps, 3), np.int32)
    row = before = 0
    for place in range(n_steps):
        start = row
        for sentence in longest_first:
            forward, backward = starts[sentence] + place, starts[sentence + 1] - 1 - place
            if backward < starts[sentence]:
                break
            word[0, row], word[1, row] = forward, backward
            row_of[0, forward] = row_of[1, backward] = row
            row += 1
        bounds[place, 0], bounds[place, 1], bounds[place, 2] = start, row, before
        before = len(longest_first) + start
    return word, row_of, bounds


def bilstm(width: int, depth: int) -> Model:
    """Map (word vectors, sentence starts) to vectors of `width`, half from each direction.

    Initialise with Y, the width of the input. With depth 0, the input passes unchanged.
    """
    if width % 2:
        raise ValueError(f"the width of a BiLSTM must be even, not {width}")
    layers: list[Model] = [
        Model(
            "bilstm_layer",
            _layer,
            init=_init_layer,
            dims={"nO": width},
            params={"W": None, "U": None, "b": None},
            attrs={"dropout_rate": 0.0},
        )
        for _ in range(depth)
    ]
    return Model("bilstm", _stack, init=_init_stack, dims={"nO": width}, layers=layers)


def _init_stack(model: Model, X: Any, Y: int) -> None:
    for layer in model.layers:
        layer.initialize(Y=Y)
        Y = layer.get_dim("nO")


def _stack(
    model: Model, inputs: tuple[np.ndarray, np.ndarray], is_train: bool
) -> tuple[np.ndarray, Callable]:
    vectors, starts = inputs
    steps = make_steps(starts) if model.layers else None
    callbacks = []
    for layer in model.layers:
        vectors, callback = layer((vectors, steps), is_train)
        callbacks.append(callback)

    def backprop(d_vectors: np.ndarray) -> np.ndarray:
        for callback in reversed(callbacks):
            d_vectors = callback(d_vectors)
        return d_vectors

    return vectors, backprop


def _init_layer(model: Model, X: Any, Y: int) -> None:
    half = model.get_dim("nO") // 2
    model.set_param("W", random_weights((2, Y, 4 * half), Y**-0.5))
    model.set_param("U", random_weights((2, half, 4 * half), 0.5 * half**-0.5))
    model.set_param("b", np.zeros((2, 4 * half), np.float32))


def _layer(
    model: Model, inputs: tuple[np.ndarray, Steps], is_train: bool
) -> tuple[np.ndarray, Callable]:
    vectors, steps = inputs
    W, U = matrices(model, "W", is_train), matrices(model, "U", is_train)
    b = np.asarray(model.get_param("b"))
    if not is_train and has_panels():
        W.check(vectors)
        vectors = np.ascontiguousarray(vectors, np.float32)
        output = fused("lstm")(vectors, steps.word, steps.bounds, W.panels, U.panels, b)
        return output, no_backprop
    mask = dropout_mask(model, vectors.shape, is_train)
    kept, half = masked(vectors, mask), b.shape[1] // 4
    gates = product(kept, W, steps.word.ravel()).reshape(2, len(vectors), -1)
    bounds = steps.bounds.tolist()
    n_sentences = bounds[0][1]
    shape = (2, n_sentences + len(vectors), half)
    hidden, cell = np.zeros(shape, np.float32), np.zeros(shape, np.float32)
    for start, end, before in bounds:
        recurrent = product(hidden[:, before : before + end - start].reshape(-1, half), U)
        step(gates, recurrent.reshape(2, end - start, -1), b, cell, hidden, start, before)
    output = np.hstack([hidden[d].take(n_sentences + steps.row[d], axis=0) for d in (0, 1)])

    def backprop(d_output: np.ndarray) -> np.ndarray:
        d_hidden, d_cell = np.zeros_like(hidden), np.zeros_like(cell)
        for d in (0, 1):
            d_hidden[d, n_sentences:] = d_output[steps.word[d], d * half : (d + 1) * half]
        d_gates, back = np.empty_like(gates), transposed(U)
        for start, end, before in reversed(bounds):
            step_back(gates, cell, d_hidden, d_cell, d_gates, (start, end, before))
            d_states = product(d_gates[:, start:end].reshape(-1, 4 * half), back)
            d_hidden[:, before : before + end - start] += d_states.reshape(2, -1, half)
        followed = np.concatenate([np.arange(at, at + end - start) for start, end, at in bounds])
        d_weights = np.array(
            [
                outer(model, np.hstack((hidden[d, followed], kept[steps.word[d]])), d_gates[d])
                for d in (0, 1)
            ]
        )
        model.inc_grad("U", d_weights[:, :half].copy())
        model.inc_grad("W", d_weights[:, half:].copy())
        model.inc_grad("b", d_gates.sum(axis=1))
        d_packed = product(d_gates.reshape(-1, 4 * half), transposed(W))
        return masked(d_packed[steps.row[0]] + d_packed[len(vectors) + steps.row[1]], mask)

    return output, backprop if is_train else no_backprop
