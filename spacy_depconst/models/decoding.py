"""From a scored parse to trees: the decoders `earley`, `combined`, `cky` and `ordered`."""

import numpy as np

from ..chart import cky
from ..chart.cells import HEAD, describe
from ..chart.chains import choose_chains
from ..chart.derivations import derived_trees
from ..trees.spines import NO_LABEL, Spines, merge_spines
from ..trees.unaries import add_unaries
from .batch import Prediction
from .scorer import Scorer
from .span_search import SpanSearch


def decode(scorer: Scorer, decoder: str, pruning: cky.Pruning) -> Prediction:
    """Give every sentence a tree. One that the grammar cannot derive gets the `ordered` one."""
    trees, grammar = scorer.parse.trees, scorer.inventory.grammar
    if decoder == "earley":
        search = SpanSearch(scorer)
        return search.predict(search.best)
    if decoder == "ordered":
        return finish(scorer, restore_unaries(scorer, scorer.label_tree()))
    scores = scorer.chart_scores(with_arcs=decoder == "combined")
    found = cky.parse(trees, scorer.cells, scorer.parse.tags, grammar, scores, pruning)
    spines = derived_trees(found, trees.heads, grammar)
    if found.has_failed():
        failed = np.repeat(np.isinf(found.score), np.diff(trees.starts))
        spines = merge_spines(spines, restore_unaries(scorer, scorer.label_tree()), failed)
    return finish(scorer, spines)


def restore_unaries(scorer: Scorer, bare: Spines, label_all: bool = False) -> Spines:
    """Put the best seen chain on each word and node, and a label on each root that lacks one.

    With `label_all`, every node that lacks a label gets one.
    """
    bare = bare if label_all else bare.with_unlabelled_on_top()
    table = describe(bare, scorer.parse.trees.order)
    gains, n_words = scorer.gains(scorer.label_logits(table)), len(bare.attach)
    best = gains[:, 1:].argmax(axis=1).astype(np.int32) + 1
    is_root = np.concatenate(bare.parents()) < 0
    needs_label = (bare.symbol == NO_LABEL) & (is_root[n_words:] | label_all)
    bare = bare._replace(symbol=np.where(needs_label, best[n_words:], bare.symbol))
    base = np.append(np.full(n_words, gains.shape[1]), bare.symbol)
    tags = scorer.parse.tags[table[:, HEAD]]
    grammar = scorer.inventory.grammar
    chains = choose_chains(grammar.tables, base, tags, gains, grammar.tie_breaks)
    lone_words = np.flatnonzero(is_root[:n_words] & (chains[:n_words, 0] == NO_LABEL))
    chains[lone_words, 0] = best[lone_words]
    return add_unaries(bare, chains)


def finish(scorer: Scorer, spines: Spines) -> Prediction:
    """Splice out the unlabelled nodes and choose the functions."""
    spines = spines.without_unlabelled()
    table = describe(spines, scorer.parse.trees.order)
    return Prediction(spines, table, scorer.choose_functions(spines, table))
