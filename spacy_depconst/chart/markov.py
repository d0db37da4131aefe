"""A treebank's Markov grammar: how often one child follows another in each kind of phrase.

It is counted off gold trees, and knows no heads. With T tags and S symbols, a child's category is
its tag, or T + its symbol; T + S is the edge before a phrase's first child and after its last. A
parent is a symbol, or S + the symbol at a root. Punctuation is passed over.

A parent's core children are the phrases that it often has, and seldom twice: NP and VP for an
English S. Its skeleton is the row of those alone. There a child is a follower, S + its symbol, if
with its first tag it mostly comes after another core child, as a finite VP does.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from operator import itemgetter

import numpy as np

from ..trees.spines import NO_LABEL, Spines
from .cells import FIRST, describe
from .dependencies import bottom_up

#: A core child is in this share of its parent's phrases, and alone in this share of those.
_CORE_SHARE, _CORE_ALONE = 0.25, 0.9
#: The most core children of one parent.
MAX_CORE = 2

#: The phrases among a row of children, each as its first tag and its symbol.
_Row = tuple[tuple[int, int], ...]


@dataclass
class MarkovGrammar:
    """Rows of counts, each with its number of cases last. Plain lists, to be stored as they are."""

    n_symbols: int
    n_tags: int
    #: The tags that are punctuation.
    punctuation: list[int]
    #: Parent, child, next child.
    pairs: list[list[int]]
    #: Parent, only child.
    unaries: list[list[int]]
    #: A phrase's first tag, its parent's symbol, its own symbol.
    openings: list[list[int]]
    #: The tag that the upstream pipeline gave a word, and its gold tag.
    confusions: list[list[int]] = field(default_factory=list)
    #: A parent's symbol and its skeleton. Components saved in format 2 have none.
    skeletons: Sequence[list[int]] = ()
    #: The first tag and the symbol of each follower, with no count.
    followers: Sequence[list[int]] = ()
    #: Groups of functions, such as those with SBJ, that only one child of a phrase may have.
    single_functions: Sequence[list[int]] = ()


def count_grammar(
    batches: Iterable[tuple[Spines, np.ndarray]],
    n_symbols: int,
    n_tags: int,
    punctuation: Sequence[int],
) -> MarkovGrammar:
    """Count the children of the labelled phrases of trees, given with their words' tags."""
    edge = n_tags + n_symbols
    counts: list[Counter[tuple[int, ...]]] = [Counter(), Counter(), Counter()]
    phrase_rows: Counter[tuple[int, _Row]] = Counter()
    for spines, tags in batches:
        first = describe(spines, bottom_up(spines.heads()))[:, FIRST]
        above = np.concatenate(spines.parents())
        category = np.concatenate((tags, n_tags + spines.symbol))
        parent = spines.symbol + n_symbols * (above[len(tags) :] < 0)
        children = np.flatnonzero((above >= 0) & ~np.isin(category, punctuation))
        # An edge before each node's children is also the one after those of the node before.
        nodes = np.arange(len(parent))
        node = np.concatenate((nodes, above[children]))
        order = np.lexsort((np.append(np.full(len(nodes), -1), first[children]), node))
        node, child = node[order], np.append(np.full(len(nodes), edge), category[children])[order]
        rows = np.column_stack((parent[node], child, np.roll(child, -1)))
        is_only = (np.roll(child, 1) == edge) & (child != edge) & (rows[:, 2] == edge)
        phrases = children[children >= len(tags)]
        openings = tags[first[phrases]], spines.symbol[above[phrases]], category[phrases] - n_tags
        is_labelled = spines.symbol[node] != NO_LABEL
        found = rows[is_labelled], rows[is_labelled & is_only, :2], np.column_stack(openings)
        for counter, table in zip(counts, found):
            counter.update(map(tuple, table.tolist()))
        table = np.column_stack((above[phrases], first[phrases], *openings)).tolist()
        for _, group in groupby(sorted(table), itemgetter(0)):
            _, _, first_tags, parents, symbols = zip(*group)
            phrase_rows[parents[0], tuple(zip(first_tags, symbols))] += 1
    grammar = MarkovGrammar(n_symbols, n_tags, list(punctuation), *map(as_rows, counts))
    _add_skeletons(grammar, phrase_rows)
    return grammar


def as_rows(counter: Counter[tuple[int, ...]]) -> list[list[int]]:
    return [[*row, count] for row, count in sorted(counter.items())]


def _add_skeletons(grammar: MarkovGrammar, rows: Counter[tuple[int, _Row]]) -> None:
    n_symbols, edge = grammar.n_symbols, grammar.n_tags + grammar.n_symbols
    totals, having, alone = np.zeros((3, n_symbols, n_symbols))
    for parent, before, _, count in grammar.pairs:
        totals[parent % n_symbols] += count * (before == edge)
    for (parent, row), count in rows.items():
        for symbol, times in Counter(symbol for _, symbol in row).items():
            having[parent, symbol] += count
            alone[parent, symbol] += count * (times == 1)
    having *= (having >= _CORE_SHARE * totals) & (alone >= _CORE_ALONE * having)
    having[NO_LABEL] = having[:, NO_LABEL] = 0
    np.put_along_axis(having, np.argsort(-having, kind="stable")[:, MAX_CORE:], 0, axis=1)

    cores = [(p, [c for c in row if having[p, c[1]]], count) for (p, row), count in rows.items()]
    votes: Counter[tuple[int, int]] = Counter()
    for _, core, count in cores:
        for position, child in enumerate(core):
            votes[child] += count if position else -count
    skeletons: Counter[tuple[int, ...]] = Counter()
    for parent, core, count in filter(itemgetter(1), cores):
        skeletons[(parent, *(c[1] + n_symbols * (votes[c] > 0) for c in core))] += count
    grammar.skeletons, grammar.followers = as_rows(skeletons), sorted(map(list, +votes))
