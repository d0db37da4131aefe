"""CKY constrained by a dependency parse (Kong, Rush and Smith 2015).

Search is apart from scoring: prediction, the cost-augmented search of training and the oracle
are this one kernel under different scores. See `grammar` for the items and rules.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..jit import kernel, subkernel
from ..trees.spines import NO_LABEL
from .cells import HEAD, INNER_LEFT, OUTER_LEFT, OUTER_RIGHT, SIZE, Cells, sentence_bounds
from .dependencies import Dependencies
from .grammar import ANY_TAG, LEFT, RIGHT, Grammar, Tables

_IMPOSSIBLE = np.float32(-np.inf)


#: Where in a cell a rule applies, beside LEFT and RIGHT.
UNARY = 2


class RuleScores(NamedTuple):
    """Rule r in place p of cell c scores the sum of weights[context[c, p] + offset[r]].

    The sum is taken only for the rules that the search can apply, which are few.
    """

    #: (weights,) float32
    weights: np.ndarray
    #: (cells, 3, features) int32
    context: np.ndarray
    #: (rules, features) int32
    offset: np.ndarray


class Scores(NamedTuple):
    """What a derivation earns. Arrays are float32."""

    #: (cells, symbols) for a label over a cell.
    cell: np.ndarray
    #: (words, symbols) for attaching a word's subtree inside a phrase with a label.
    arc: np.ndarray
    #: (unary rules,) for a chain, wherever it stands.
    chain: np.ndarray
    rule: RuleScores


def label_scores(cell: np.ndarray, n_words: int, grammar: Grammar) -> Scores:
    """Score the labels over cells, and nothing else."""
    context = np.zeros((len(cell), 3, 0), np.int32)
    offset = np.zeros((grammar.n_rules, 0), np.int32)
    return Scores(
        cell,
        np.zeros((n_words, grammar.n_symbols), np.float32),
        np.zeros(len(grammar.unary), np.float32),
        RuleScores(np.zeros(0, np.float32), context, offset),
    )


class Pruning(NamedTuple):
    #: Prune 1: only the rules seen with the head's tag.
    by_tag: bool = True
    #: Prune 2: only the usual side next, given the tags of the head and its next modifiers.
    by_side: bool = True


class Derivation(NamedTuple):
    """The best derivation of each sentence, by word. Rules are -1 where none applies."""

    #: The binary rule that attaches the word, its cell, and the cell that closes the phrase.
    binary: np.ndarray
    cell: np.ndarray
    event: np.ndarray
    #: The unary rule on the word itself, and on the phrase in which it is attached.
    on_word: np.ndarray
    on_phrase: np.ndarray
    #: (sentences,) the score; minus infinity, with no rule set, where there is no derivation.
    score: np.ndarray

    def has_failed(self) -> bool:
        """Whether any sentence has no derivation."""
        return -np.inf in self.score.tolist()


class Chart(NamedTuple):
    """One sentence's items, from its first cell on: the best scores, and the rules they used."""

    best: np.ndarray
    rule: np.ndarray
    #: (symbols + 1,) the closed items of the cell in hand, before unary rules.
    base: np.ndarray
    #: (words,) the item at the top of each word's spine, filled on the way back.
    top_item: np.ndarray


def new_chart(n_cells: int, n_words: int, grammar: Grammar) -> Chart:
    shape = (n_cells, 3 * grammar.n_symbols + 1)
    return Chart(
        np.empty(shape, np.float32),
        np.empty(shape, np.int32),
        np.empty(grammar.n_symbols + 1, np.float32),
        np.empty(n_words, np.int32),
    )


def parse(
    trees: Dependencies,
    cells: Cells,
    tags: np.ndarray,
    grammar: Grammar,
    scores: Scores,
    pruning: Pruning,
) -> Derivation:
    """Find each sentence's best derivation, trying again unpruned where pruning leaves none."""
    n_words = len(trees.heads)
    bounds = sentence_bounds(trees, cells)
    sizes = [end - start for start, end in pairwise(bounds.tolist())]
    chart = new_chart(max(sizes, default=0), n_words, grammar)
    rules = np.full((5, n_words), -1, np.int32)
    found = Derivation._make((*rules, np.array([_IMPOSSIBLE] * len(sizes), np.float32)))
    anything = np.full(n_words, ANY_TAG, tags.dtype)
    rule_tags, side_tags = (tags if prune else anything for prune in pruning)
    _parse(bounds, cells, rule_tags, side_tags, grammar.tables, scores, chart, found)
    if any(pruning) and found.has_failed():
        _parse(bounds, cells, anything, anything, grammar.tables, scores, chart, found)
    return found


def oracle_scores(gold: np.ndarray, cells: Cells, grammar: Grammar) -> Scores:
    """Score +1 for each right label and -1 for each wrong one. `gold` is (cells, symbols)."""
    return label_scores(-_hamming(gold), len(cells.top), grammar)


def cost_augmented(scores: Scores, gold: np.ndarray, cost: float) -> Scores:
    """Add `cost` for each wrong or missed label, less a constant."""
    return scores._replace(cell=scores.cell + np.float32(cost) * _hamming(gold))


def _hamming(gold: np.ndarray) -> np.ndarray:
    change = 1 - 2 * gold
    change[:, NO_LABEL] = 0
    return change


@kernel
def _parse(
    bounds: np.ndarray,
    cells: Cells,
    rule_tags: np.ndarray,
    side_tags: np.ndarray,
    tables: Tables,
    scores: Scores,
    chart: Chart,
    found: Derivation,
) -> None:
    """Parse the sentences that have no derivation yet, in O(cells x rules).

    For a cell c that is the cell p with one more modifier m, whose subtree is the cell t:

        attach   (p, head item), (t, closed item)  =>  (c, open A)     by a binary rule
        close    (c, open A)                       =>  (c, A)
        unary    (c, A or word)                    =>  (c, top of chain)  at most once a cell

    The goal is a labelled item in the sentence's last cell.
    """
    phrases = cells.phrases
    n_symbols = scores.cell.shape[1]
    for sentence in range(len(bounds) - 1):
        if found.score[sentence] > _IMPOSSIBLE:
            continue
        start, end = bounds[sentence], bounds[sentence + 1]
        for cell in range(start, end):
            head = phrases[cell, HEAD]
            for item in range(chart.best.shape[1]):
                chart.best[cell - start, item] = _IMPOSSIBLE
            for side in range(2):
                previous = cells.previous[cell, side]
                if previous < 0:
                    continue
                left, right = phrases[previous, OUTER_LEFT], phrases[previous, OUTER_RIGHT]
                if left >= 0 and right >= 0:
                    fixed = tables.side[side_tags[head], side_tags[left], side_tags[right]]
                    if fixed == 1 - side:
                        continue
                modifier = phrases[cell, INNER_LEFT + side]
                rows = (cell, cell - start, previous - start, cells.top[modifier] - start)
                attach(rows, side, rule_tags[head], modifier, tables, scores, chart)
            close(
                cell, cell - start, phrases[cell, SIZE] == 1, rule_tags[head], tables, scores, chart
            )
        goal = NO_LABEL
        for symbol in range(1, n_symbols):
            if chart.best[end - 1 - start, symbol] > found.score[sentence]:
                goal, found.score[sentence] = symbol, chart.best[end - 1 - start, symbol]
        if goal != NO_LABEL:
            chart.top_item[phrases[end - 1, HEAD]] = goal
            _follow_back(start, end, cells, tables, chart, found)


@subkernel
def attach(
    rows: tuple[int, int, int, int],
    side: int,
    tag: int,
    modifier: int,
    tables: Tables,
    scores: Scores,
    chart: Chart,
) -> None:
    cell, row, head_row, modifier_row = rows
    best, index, binary = chart.best, tables.binary_index, tables.binary
    weights, context, offset = scores.rule
    n_symbols = scores.cell.shape[1]
    first_open = 1 + n_symbols * (2 if side == LEFT else 1)
    heads, sums, rules, arc = best[head_row], best[row], chart.rule[row], scores.arc[modifier]
    starts, n_features = index.starts[tag, side * (n_symbols + 1) :], offset.shape[1]
    for item in range(n_symbols + 1):
        below = best[modifier_row, item]
        if below > _IMPOSSIBLE:
            # Unsigned numbers spare numba its checks for negative indices.
            for position in range(np.uint32(starts[item]), np.uint32(starts[item + 1])):
                rule = np.uint32(index.rules[position])
                parent, head_item = np.uint32(binary[rule, 0]), np.uint32(binary[rule, 1])
                score = below + heads[head_item] + arc[np.uint32(parent - first_open)]
                if n_features and score > _IMPOSSIBLE:
                    for f in range(n_features):
                        score += weights[context[cell, side, f] + offset[rule, f]]
                if score > sums[parent]:
                    sums[parent], rules[parent] = score, rule


@subkernel
def close(
    cell: int, row: int, is_word: bool, tag: int, tables: Tables, scores: Scores, chart: Chart
) -> None:
    best, base, index = chart.best, chart.base, tables.unary_index
    weights, context, offset = scores.rule
    n_symbols = scores.cell.shape[1]
    for symbol in range(n_symbols):
        opened = max(best[row, 1 + n_symbols + symbol], best[row, 1 + 2 * n_symbols + symbol])
        base[symbol] = opened + scores.cell[cell, symbol]
    base[n_symbols] = 0 if is_word else _IMPOSSIBLE
    for item in range(n_symbols + 1):
        best[row, item] = base[item]
        chart.rule[row, item] = -1
    for item in range(n_symbols + 1):
        if base[item] > _IMPOSSIBLE:
            for position in range(index.starts[tag, item], index.starts[tag, item + 1]):
                rule = index.rules[position]
                score = base[item] + scores.chain[rule]
                for f in range(offset.shape[1]):
                    score += weights[context[cell, UNARY, f] + offset[len(tables.binary) + rule, f]]
                for height in range(tables.chain.shape[1]):
                    if tables.chain[rule, height] == NO_LABEL:
                        break
                    score += scores.cell[cell, tables.chain[rule, height]]
                if score > best[row, tables.top[rule]]:
                    best[row, tables.top[rule]] = score
                    chart.rule[row, tables.top[rule]] = rule


@subkernel
def open_item(row: int, item: int, tables: Tables, chart: Chart) -> int:
    """Return the open item, or the word, that a closed item was made from."""
    word = len(chart.base) - 1
    base = tables.base[chart.rule[row, item]] if chart.rule[row, item] >= 0 else item
    if base == word:
        return word
    right, left = base + word + 1, base + 2 * word + 1
    return left if chart.best[row, left] > chart.best[row, right] else right


@subkernel
def _follow_back(
    start: int, end: int, cells: Cells, tables: Tables, chart: Chart, found: Derivation
) -> None:
    """Walk down each spine, heads before their modifiers."""
    word = len(chart.base) - 1
    cell = end - 1
    while cell >= start:
        head = cells.phrases[cell, HEAD]
        item, event, unary = chart.top_item[head], cell, -1
        while True:
            if item <= word:
                event, unary = cell, chart.rule[cell - start, item]
                item = open_item(cell - start, item, tables, chart)
                if item == word:
                    break
            side = LEFT if item > 2 * word else RIGHT
            modifier, rule = cells.phrases[cell, INNER_LEFT + side], chart.rule[cell - start, item]
            found.binary[modifier], found.event[modifier] = rule, event
            found.cell[modifier], found.on_phrase[modifier] = cell, unary
            chart.top_item[modifier] = tables.binary[rule, 2]
            cell, item = cells.previous[cell, side], tables.binary[rule, 1]
        found.on_word[head] = unary
        # The bare word is its head's first cell: the one before is another word's top.
        cell -= 1
