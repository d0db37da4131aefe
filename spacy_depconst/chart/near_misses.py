"""Near misses: the spans that would be cells if one subtree were attached elsewhere.

A near miss is a cell less a subtree at its edge, which the parse attached too low, or a cell with
the subtree beside it, which the parse attached too high.
"""

import numpy as np

from ..jit import kernel
from .cells import FIRST, HEAD, INNER_LEFT, LAST, OUTER_LEFT, SIZE, Cells
from .dependencies import Dependencies

#: How many cells a subtree may leave, and how many it may join, on each of its sides.
REACH = 5


def near_misses(
    trees: Dependencies, cells: Cells, chance: np.ndarray, is_punctuation: np.ndarray, least: float
) -> np.ndarray:
    """Return a table of phrases with each near miss once, and none that is a cell.

    `chance` is the probability that each cell is a phrase. A near miss is left out if the cells
    that it crosses leave it less than `least`, or if it has punctuation at an edge. The subtree
    counts as the head's outermost modifier if it is taken in, and else as the next one outside.
    """
    n_words, n_cells = len(trees.heads), len(chance)
    table = np.empty((4 * REACH * n_words, 8), np.int32)
    links, widest = np.full((2, n_cells), -1, np.int32), np.full(n_words, -1, np.int32)
    is_blocked = np.zeros(n_words + 1, bool)
    is_blocked[trees.starts] = True
    clear = np.ones((2, n_cells), np.float32)
    size = _list(cells, chance, is_punctuation, is_blocked, least, links, widest, clear, table)
    return table[: _drop_repeats(cells.phrases, table[:size], n_words)]


@kernel
def _drop_repeats(cells: np.ndarray, table: np.ndarray, n_words: int) -> int:
    """Keep the first phrase over each span that no cell has, by last word. Return their number."""
    latest, before = np.full(n_words, -1, np.int32), np.empty(len(table) + len(cells), np.int32)
    firsts, given = np.empty(len(before), np.int32), table.copy()
    for row in range(len(before)):
        phrase = cells[row] if row < len(cells) else given[row - len(cells)]
        firsts[row], other = phrase[FIRST], latest[phrase[LAST]] if row >= len(cells) else -1
        while other >= 0 and firsts[other] != firsts[row]:
            other = before[other]
        if other < 0:
            before[row], latest[phrase[LAST]] = latest[phrase[LAST]], row
    size = 0
    for word in range(n_words):
        row = latest[word]
        while row >= len(cells):
            for column in range(8):
                table[size, column] = given[row - len(cells), column]
            size, row = size + 1, before[row]
    return size


@kernel
def _list(
    cells: Cells,
    chance: np.ndarray,
    is_punctuation: np.ndarray,
    is_start: np.ndarray,
    least: float,
    links: np.ndarray,
    widest: np.ndarray,
    clear: np.ndarray,
    table: np.ndarray,
) -> int:
    """Fill `table` with near misses, and return their number. The three before it are scratch.

    The cells that share an edge are nested, and come from narrow to wide. `links` has the next
    narrower and the next wider one, and `clear` the chance that no wider one is a phrase.
    """
    phrases, narrower, wider, size = cells.phrases, links[0], links[1], 0
    for side in range(2):
        for word in range(len(widest)):
            widest[word] = -1
        for cell in range(len(phrases) - 1, -1, -1):
            edge = phrases[cell, FIRST + side]
            if widest[edge] >= 0:
                clear[side, cell] = clear[side, widest[edge]] * (1 - chance[widest[edge]])
            widest[edge] = cell
    for side in range(2):
        for word in range(len(widest)):
            widest[word] = -1
        for cell in range(len(phrases)):
            edge = phrases[cell, FIRST + side]
            narrower[cell], wider[cell] = widest[edge], -1
            if widest[edge] >= 0:
                wider[widest[edge]] = cell
            widest[edge] = cell
        for word in range(len(widest)):
            top = cells.top[word]
            near, far = phrases[top, LAST - side], phrases[top, FIRST + side]
            beside = near + 1 - 2 * side
            if is_punctuation[word] or is_start[max(near, beside)]:
                continue
            for joins in range(2):
                cell = widest[beside] if joins else wider[top]
                edge, prior = far if joins else beside, clear[1 - side, top] if joins else 1.0
                for _ in range(0 if is_punctuation[edge] else REACH):
                    if cell < 0 or prior < least:
                        break
                    other = phrases[cell, LAST - side]
                    if phrases[cell, HEAD] != word and not is_punctuation[other]:
                        for column in range(8):
                            table[size, column] = phrases[cell, column]
                        table[size, FIRST + side], table[size, SIZE] = edge, abs(edge - other) + 1
                        table[size, (INNER_LEFT if joins else OUTER_LEFT) + side] = word
                        size += 1
                    prior *= 1 - chance[cell]
                    cell = narrower[cell] if joins else wider[cell]
    return size
