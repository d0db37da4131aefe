"""The lexicalised CKY without a dependency parse, in O(n^5): the reference for the pruning table.

It takes the steps of `chart.cky`, over a cell for every span and head.
"""

import numpy as np

from ..chart import cky
from ..chart.grammar import ANY_TAG, LEFT, RIGHT, Grammar, Tables
from ..jit import uncached_kernel


def all_cells(n_words: int) -> np.ndarray:
    """List the first word, the last word and the head of every cell, short spans first."""
    spans = ((i, i + width) for width in range(n_words) for i in range(n_words - width))
    return np.array([(i, j, h) for i, j in spans for h in range(i, j + 1)], np.int32)


def best_heads(cells: np.ndarray, cell_scores: np.ndarray, grammar: Grammar) -> np.ndarray | None:
    """Return the dependencies of the best tree, from which the constrained chart finds it again."""
    n_words, n_symbols = int(cells[-1, 1]) + 1, grammar.n_symbols
    number = np.zeros((n_words,) * 3, np.int64)
    number[tuple(cells.T)] = np.arange(len(cells))
    scores = cky.label_scores(cell_scores, n_words, grammar)
    chart = cky.new_chart(len(cells), n_words, grammar)
    chart.best[:] = -np.inf
    parts = np.zeros((*chart.best.shape, 2), np.int64)
    _fill(cells, number, grammar.tables, scores, chart, parts)

    goals = chart.best[-n_words:, 1:n_symbols]
    if np.isinf(goals.max()):
        return None
    root, goal = divmod(int(goals.argmax()), n_symbols - 1)
    heads, stack = np.full(n_words, -1, np.int32), [(len(cells) - n_words + root, goal + 1)]
    while stack:
        cell, item = stack.pop()
        if item <= n_symbols:
            item = cky.open_item(cell, item, grammar.tables, chart)
        if item > n_symbols:
            _, head_item, modifier_item = grammar.binary[chart.rule[cell, item]]
            head_cell, modifier_cell = parts[cell, item]
            heads[cells[modifier_cell, 2]] = cells[cell, 2]
            stack += [(head_cell, head_item), (modifier_cell, modifier_item)]
    return heads


@uncached_kernel
def _fill(
    cells: np.ndarray,
    number: np.ndarray,
    tables: Tables,
    scores: cky.Scores,
    chart: cky.Chart,
    parts: np.ndarray,
) -> None:
    before = chart.best[0].copy()
    for cell in range(len(cells)):
        first, last, head = cells[cell]
        for split in range(first, last):
            side = RIGHT if head <= split else LEFT
            head_cell = (
                number[first, split, head] if side == RIGHT else number[split + 1, last, head]
            )
            start, end = (split + 1, last + 0) if side == RIGHT else (first + 0, split + 0)
            for modifier in range(start, end + 1):
                rows = (cell, cell, head_cell, number[start, end, modifier])
                cky.attach(rows, side, ANY_TAG, modifier, tables, scores, chart)
                for item in range(len(before)):
                    if chart.best[cell, item] > before[item]:
                        before[item] = chart.best[cell, item]
                        parts[cell, item, 0], parts[cell, item, 1] = rows[2], rows[3]
        cky.close(cell, cell, first == last, ANY_TAG, tables, scores, chart)
        before[:] = -np.inf
