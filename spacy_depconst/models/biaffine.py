"""The graph-based parser's model: biaffine arc scores (Dozat and Manning 2017), and relations."""

from collections.abc import Callable
from itertools import pairwise
from math import isqrt
from typing import Any

import numpy as np
from thinc.api import Model

from ..chart.spanning import block_offsets
from ..jit import in_numpy, kernel, training_kernel
from ..layers.gather import Queries, classify, gather
from ..layers.numerics import on_cpu, random_weights
from ..layers.products import matrices, product
from ..layers.rounding import encode_rows
from .features import N_DISTANCES, distances

#: Arcs longer than this share one distance weight.
_REACH = 16
_LEAST = np.float32(-30)


def graph_parser(tok2vec: Model, arc_width: int, label_width: int) -> Model:
    """Build the architecture of the graph-based parser.

    The model maps (tok2vec's vectors of the words, sentence starts) to the probability of each
    head for each word, in the blocks of `chart.spanning`. Its backprop takes the gradient of the
    logits. Its ref `labels` classifies `arc_queries`.
    """
    refs: dict[str, Any] = {
        "tok2vec": tok2vec,
        "roles": gather(2 * arc_width),
        "labels": classify(label_width),
    }
    model: Model = Model(
        "graph_parser",
        _forward,
        init=_init,
        params={"U": None, "u": None, "distance": None},
        layers=list(refs.values()),
        refs=refs,
    )
    return on_cpu(model)


def arc_queries(heads: np.ndarray) -> Queries:
    words = np.array((np.arange(len(heads)), heads), np.int32).T.copy()
    return Queries(words, distances(heads).reshape(-1, 1), N_DISTANCES)


def _word_queries(n_words: int) -> Queries:
    words = np.arange(n_words, dtype=np.int32).reshape(-1, 1)
    return Queries(words, np.zeros_like(words), 1)


def _init(model: Model, X: np.ndarray, Y: int) -> None:
    roles = model.get_ref("roles").initialize((X, _word_queries(0)))
    model.get_ref("labels").initialize((X, arc_queries(np.zeros(0, np.int32))), Y)
    width = roles.get_dim("nO") // 2
    model.set_param("U", random_weights((width, width), 1 / width))
    model.set_param("u", np.zeros(width, np.float32))
    model.set_param("distance", np.zeros(2 * _REACH + 1, np.float32))


def _forward(
    model: Model, inputs: tuple[np.ndarray, np.ndarray], is_train: bool
) -> tuple[np.ndarray, Callable]:
    vectors, starts = inputs
    U, u, distance = (np.asarray(model.get_param(name)) for name in ("U", "u", "distance"))
    roles, backprop_roles = model.get_ref("roles")((vectors, _word_queries(len(vectors))), is_train)
    as_modifier, as_head = roles[:, : len(U)], roles[:, len(U) :].copy()
    seeking = product(as_modifier, matrices(model, "U", is_train)) + u
    lengths = starts[1:] - starts[:-1]
    row_sizes = lengths.repeat(lengths)
    scores = np.empty(block_offsets(starts)[-1], np.float32)
    _score(*_round(seeking), *_round(as_head), distance, starts, scores)
    np.exp(scores, out=scores)
    scores /= np.add.reduceat(scores, row_sizes.cumsum() - row_sizes).repeat(row_sizes)

    def backprop(d_logits: np.ndarray) -> np.ndarray:
        d_seeking, d_head, d_distance = map(np.zeros_like, (seeking, as_head, distance))
        _score_back(d_logits, (seeking, as_head), starts, (d_seeking, d_head), d_distance)
        model.inc_grad("U", as_modifier.T @ d_seeking)
        model.inc_grad("u", d_seeking.sum(axis=0))
        model.inc_grad("distance", d_distance)
        return backprop_roles(np.hstack((d_seeking @ U.T, d_head)))

    return scores, backprop


def head_loss(
    probabilities: np.ndarray, starts: np.ndarray, heads: np.ndarray, is_known: np.ndarray
) -> tuple[float, np.ndarray]:
    """Cross-entropy of each word's choice of head. A head in another sentence teaches nothing."""
    lengths = np.diff(starts)
    row_sizes, first = np.repeat(lengths, lengths), np.repeat(starts[:-1], lengths)
    column = np.where(heads < 0, np.arange(len(heads)), heads) - first
    is_known = is_known & (column >= 0) & (column < row_sizes)
    right = (np.cumsum(row_sizes) - row_sizes + column)[is_known]
    gradient = probabilities * np.repeat(is_known, row_sizes)
    gradient[right] -= 1
    return -float(np.log(probabilities[right]).sum()), gradient


def _round(rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Sums of integers are the same in any order, so they vectorise and equal NumPy's."""
    top = np.float32(min(isqrt((2**31 - 1) // rows.shape[1]), 2**15 - 1))
    codes, steps = np.empty(rows.shape, np.int16), np.empty(len(rows), np.float32)
    encode_rows(np.ascontiguousarray(rows), top, codes, steps)
    return codes, steps


@kernel
def _score(
    seeking: np.ndarray,
    seeking_steps: np.ndarray,
    as_head: np.ndarray,
    head_steps: np.ndarray,
    distance: np.ndarray,
    starts: np.ndarray,
    out: np.ndarray,
) -> None:
    """Score each word's heads against its best one."""
    at = 0
    for sentence in range(len(starts) - 1):
        for m in range(starts[sentence], starts[sentence + 1]):
            first, best = at, np.float32(-np.inf)
            for h in range(starts[sentence], starts[sentence + 1]):
                modifier, head, total = seeking[m], as_head[h], np.int32(0)
                for j in range(len(head)):
                    total = np.int32(total + np.int32(modifier[j]) * np.int32(head[j]))
                bias = distance[min(max(h - m, -_REACH), _REACH) + _REACH]
                out[at] = np.float32(total) * seeking_steps[m] * head_steps[h] + bias
                at, best = at + 1, max(best, out[at])
            for k in range(first, at):
                out[k] = max(out[k] - best, _LEAST)


@in_numpy(_score)
def _score_in_numpy(
    seeking: np.ndarray,
    seeking_steps: np.ndarray,
    as_head: np.ndarray,
    head_steps: np.ndarray,
    distance: np.ndarray,
    starts: np.ndarray,
    out: np.ndarray,
) -> None:
    for at, (start, end) in zip(block_offsets(starts), pairwise(starts)):
        words = np.arange(start, end)
        totals = (seeking[words].astype(np.int32) @ as_head[words].T).astype(np.float32)
        bias = distance[(words - words[:, None]).clip(-_REACH, _REACH) + _REACH]
        scores = totals * seeking_steps[words, None] * head_steps[words] + bias
        out[at : at + scores.size] = np.maximum(scores - scores.max(1)[:, None], _LEAST).flat


@training_kernel
def _score_back(
    d_logits: np.ndarray,
    inputs: tuple[np.ndarray, np.ndarray],
    starts: np.ndarray,
    d_inputs: tuple[np.ndarray, np.ndarray],
    d_distance: np.ndarray,
) -> None:
    (seeking, as_head), (d_seeking, d_head) = inputs, d_inputs
    at = 0
    for sentence in range(len(starts) - 1):
        for m in range(starts[sentence], starts[sentence + 1]):
            for h in range(starts[sentence], starts[sentence + 1]):
                gradient = d_logits[at]
                at += 1
                if abs(gradient) > 1e-5:  # Most heads are ruled out, and cost nothing here.
                    d_distance[min(max(h - m, -_REACH), _REACH) + _REACH] += gradient
                    for j in range(seeking.shape[1]):
                        d_seeking[m, j] += gradient * as_head[h, j]
                    for j in range(seeking.shape[1]):
                        d_head[h, j] += gradient * seeking[m, j]
