"""Choosing, from the scored spans and labels, those that the Earley search tries."""

import math
from typing import NamedTuple

import numpy as np

from ..chart.cells import FIRST, LAST
from ..jit import kernel, subkernel
from ..jit.lanes import LANES, larger, largest, load, repeat
from ..trees.spines import NO_LABEL


class Sieve(NamedTuple):
    #: The labels above a logit are tried. Over a span with none, so are those near the best one,
    #: down to a lower logit: such a phrase is taken only if the grammar needs it.
    likely_logit: float = -3.5
    near_best: float = 3.0
    least_logit: float = -8.0
    #: The fewest labels over a whole sentence, and the most over any span, so that weights that
    #: are random or ruined cost little more.
    root_labels: int = 3
    most_labels: int = 5


@kernel
def row_maxima(logits: np.ndarray, skipped: int) -> np.ndarray:
    """Return each row's largest value after its first few. NumPy is slow for short rows."""
    maxima, width = np.empty(len(logits), np.float32), logits.shape[1]
    for i in range(len(logits)):
        if width - skipped < LANES:
            maxima[i] = -np.inf
            for j in range(skipped, width):
                maxima[i] = max(maxima[i], logits[i, j])
        else:
            best = repeat(-np.inf)
            for j in range(skipped, width, LANES):
                best = larger(load(logits, i * width + min(j, width - LANES)), best)
            maxima[i] = largest(best)
    return maxima


@kernel
def choose(
    phrases: np.ndarray,
    logits: np.ndarray,
    roots: np.ndarray,
    n_words: int,
    sieve: Sieve,
    threshold: float,
) -> tuple[np.ndarray, np.ndarray]:
    """Return the rows to try, in the search's order, and their labels' gains or minus infinity.

    A label gains its probability less the threshold.
    """
    best, is_root = row_maxima(logits, NO_LABEL + 1), np.zeros(len(logits), np.bool_)
    for root in roots:
        is_root[root] = True
    rows = _in_order(phrases, best, is_root, n_words, sieve.least_logit)
    gains = np.full((len(rows), logits.shape[1]), -np.inf, np.float32)
    chosen = np.empty(logits.shape[1], np.intp)
    for i in range(len(rows)):
        row = logits[rows[i]]
        least = min(
            max(np.float64(best[rows[i]]) - sieve.near_best, sieve.least_logit), sieve.likely_logit
        )
        n_chosen = 0
        for symbol in range(NO_LABEL + 1, len(row) if np.float64(best[rows[i]]) >= least else 0):
            chosen[n_chosen] = symbol
            n_chosen += int(np.float64(row[symbol]) >= least)
        wanted = min(n_chosen, sieve.most_labels)
        wanted = max(wanted, min(sieve.root_labels, len(row) - 1)) if is_root[rows[i]] else wanted
        if wanted != n_chosen:
            _rank(row, chosen, wanted)
        for k in range(wanted):
            chance = 0.5 + 0.5 * math.tanh(0.5 * _finite(row[chosen[k]]))
            gains[i, chosen[k]] = chance - threshold
    return rows, gains


@subkernel
def _finite(logit: float) -> float:
    return np.float64(logit) if logit > -1e4 else -1e4


@subkernel
def _rank(row: np.ndarray, symbols: np.ndarray, n_best: int) -> None:
    """Put so many of the best labels first in `symbols`."""
    for k in range(len(row) - 1):
        symbols[k] = k + 1
    for k in range(n_best):
        for other in range(k + 1, len(row) - 1):
            if _finite(row[symbols[other]]) > _finite(row[symbols[k]]):
                symbols[k], symbols[other] = symbols[other], symbols[k]


@kernel
def _in_order(
    phrases: np.ndarray, best: np.ndarray, is_root: np.ndarray, n_words: int, least: float
) -> np.ndarray:
    """Sort the words, the roots and the spans with a label by last word, then short to long."""
    ends, is_kept = np.zeros(n_words + 1, np.intp), np.empty(len(phrases), np.bool_)
    for row in range(len(phrases)):
        is_word = phrases[row, FIRST] == phrases[row, LAST]
        is_kept[row] = is_word | is_root[row] | (best[row] >= least)
        ends[phrases[row, LAST] + 1] += is_kept[row]
    for word in range(n_words):
        ends[word + 1] += ends[word]
    rows, begins = np.empty(ends[n_words], np.intp), ends.copy()
    for row in range(len(phrases)):
        if is_kept[row]:
            first, last = phrases[row, FIRST], phrases[row, LAST]
            at = ends[last]
            ends[last] += 1
            while at > begins[last] and phrases[rows[at - 1], FIRST] < first:
                rows[at] = rows[at - 1]
                at -= 1
            rows[at] = row
    return rows
