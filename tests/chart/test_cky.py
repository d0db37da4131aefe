import itertools
import random
from collections import Counter

import numpy as np
import pytest

from spacy_depconst.chart import cky
from spacy_depconst.chart.cells import (
    FIRST,
    HEAD,
    LAST,
    MAX_FREE_MODIFIERS,
    describe,
    label_cells,
    make_cells,
)
from spacy_depconst.chart.chains import choose_chains
from spacy_depconst.chart.derivations import derived_trees, used_weights
from spacy_depconst.chart.grammar import ANY_TAG, EITHER, LEFT, RIGHT, read_grammar
from spacy_depconst.chart.marginals import marginals
from spacy_depconst.experiments import unconstrained
from spacy_depconst.trees.spines import NO_LABEL, Spines, to_spines
from spacy_depconst.trees.unaries import split_unaries

from derivations import all_derivations, grammar_of, random_case
from support import all_dependency_trees, dependencies, phrases_of, random_heads, random_tree

UNPRUNED = cky.Pruning(False, False)


def labelled(phrases):
    return {phrase for phrase in phrases if phrase[0] != NO_LABEL}


@pytest.mark.parametrize(
    "pruning", list(map(cky.Pruning._make, itertools.product([False, True], repeat=2)))
)
def test_the_search_agrees_with_brute_force(pruning):
    rng, outcomes = random.Random(0), Counter()
    for _ in range(80):
        case = random_case(rng)
        trees, _, _, grammar, _ = case
        found = cky.parse(*case, pruning)
        pruned = all_derivations(*case, pruning)
        candidates = pruned or all_derivations(*case, UNPRUNED)
        outcomes[bool(pruned), bool(candidates)] += 1
        if not candidates:
            assert found.score[0] == -np.inf
            continue
        score, phrases = max(candidates, key=lambda candidate: candidate[0])
        assert found.score[0] == pytest.approx(score, abs=1e-4)
        assert Counter(phrases_of(derived_trees(found, trees.heads, grammar))) == Counter(phrases)
    assert outcomes[True, True] > 20
    assert (outcomes[False, True] > 0) == any(pruning)


def test_the_used_weights_are_those_that_the_score_sums():
    rng = random.Random(1)
    for _ in range(50):
        trees, cells, tags, grammar, scores = random_case(rng)
        scores = scores._replace(cell=0 * scores.cell, arc=0 * scores.arc, chain=0 * scores.chain)
        found = cky.parse(trees, cells, tags, grammar, scores, UNPRUNED)
        used = scores.rule.weights[used_weights(found, cells, grammar, scores.rule)]
        assert used.sum() == pytest.approx(np.nan_to_num(found.score[0], neginf=0), abs=1e-4)


def test_cost_augmented_search_maximises_score_plus_hamming_distance():
    rng = random.Random(2)
    for _ in range(40):
        trees, cells, tags, grammar, scores = case = random_case(rng)
        candidates = all_derivations(*case, UNPRUNED)
        if not candidates:
            continue
        wanted = labelled(rng.choice(candidates)[1])
        gold = np.zeros_like(scores.cell)
        for cell, (first, last) in enumerate(cells.phrases[:, [FIRST, LAST]].tolist()):
            gold[cell, [s for s, words in wanted if words == set(range(first, last + 1))]] = 1
        best = max(s + 0.7 * len(wanted ^ labelled(phrases)) for s, phrases in candidates)
        found = cky.parse(
            trees, cells, tags, grammar, cky.cost_augmented(scores, gold, 0.7), UNPRUNED
        )
        assert found.score[0] + 0.7 * len(wanted) == pytest.approx(best, abs=1e-4)


def test_the_oracle_finds_every_tree_that_the_grammar_was_read_from():
    rng = random.Random(3)
    for _ in range(100):
        spines, tags, grammar = grammar_of(rng, n_trees=4)
        heads = spines.heads()
        starts = sorted(
            min(words) for (_, words), p in zip(phrases_of(spines), spines.parents()[1]) if p < 0
        )
        trees = dependencies(
            [np.maximum(heads[a:b] - a, -1) for a, b in itertools.pairwise([*starts, len(heads)])]
        )
        cells = make_cells(trees)
        gold = label_cells(
            cells, describe(spines, trees.order)[len(heads) :], spines.symbol, grammar.n_symbols
        )
        found = cky.parse(
            trees, cells, tags, grammar, cky.oracle_scores(gold, cells, grammar), cky.Pruning()
        )
        back = derived_trees(found, heads, grammar)
        assert labelled(phrases_of(back)) == labelled(phrases_of(spines))


def test_a_head_has_one_cell_for_each_pair_of_left_and_right_counts():
    rng = random.Random(4)
    for _ in range(100):
        trees = dependencies([random_heads(rng, rng.randint(1, 9))])
        heads = trees.heads.tolist()
        counts = np.bincount(make_cells(trees).phrases[:, HEAD]).tolist()
        assert counts == [
            (heads[:h].count(h) + 1) * (heads[h:].count(h) + 1) for h in range(len(heads))
        ]


def test_the_cells_of_a_flat_sentence_grow_linearly():
    trees = dependencies([[2500] * 2500 + [-1] + [2500] * 2499])
    assert len(make_cells(trees).phrases) < (MAX_FREE_MODIFIERS + 2) * 5000


def test_nodes_are_described_as_the_cells_that_they_are():
    rng = random.Random(5)
    for _ in range(200):
        spines, _ = to_spines(random_tree(rng, rng.randint(1, 9)), {"": 0})
        trees = dependencies([spines.heads()])
        cells = set(map(tuple, make_cells(trees).phrases.tolist()))
        assert set(map(tuple, describe(spines, trees.order).tolist())) <= cells


@pytest.mark.parametrize(("n_right_first", "side"), [(20, RIGHT), (19, EITHER), (0, LEFT)])
def test_prune_2_fixes_a_side_only_above_95_percent(n_right_first, side):
    def tree(attach):
        return Spines(np.array([1, 1]), np.array([1, 1]), np.array(attach)), np.array([1, 2, 3])

    batches = [tree([1, -1, 0])] * n_right_first + [tree([0, -1, 1])] * (20 - n_right_first)
    assert read_grammar(batches, 2, 4, continuous=True).tables.side[2, 1, 3] == side


def test_the_unary_classifier_picks_the_best_chain_seen_with_the_symbol():
    rng = random.Random(6)
    for _ in range(50):
        spines, tags, grammar = grammar_of(rng, n_trees=5)
        bare, chains = split_unaries(spines)
        base = np.append(np.full(len(tags), grammar.n_symbols), bare.symbol)
        tags = np.append(tags, np.full(len(bare.head), ANY_TAG)).astype(np.int32)
        gains = (
            np.random.default_rng(0).normal(size=(len(base), grammar.n_symbols)).astype(np.float32)
        )
        gains[:, NO_LABEL] = 0
        for row, chosen in enumerate(
            choose_chains(grammar.tables, base, tags, gains, 0 * grammar.tie_breaks)
        ):
            seen = chains[(base == base[row]) & (tags == tags[row])]
            assert gains[row, chosen].sum() == pytest.approx(
                max(0, gains[row, seen].sum(axis=1).max())
            )


def test_marginals_agree_with_brute_force():
    rng = random.Random(7)
    for _ in range(60):
        case = random_case(rng)
        candidates = all_derivations(*case, cky.Pruning(by_side=False)) or all_derivations(
            *case, UNPRUNED
        )
        found, extents = marginals(*case), case[1].phrases[:, [FIRST, LAST]].tolist()
        wanted = np.zeros_like(found) if candidates else np.full_like(found, np.nan)
        total = sum(np.exp(np.float64(score)) for score, _ in candidates)
        for score, phrases in candidates:
            for symbol, words in phrases:
                wanted[extents.index([min(words), max(words)]), symbol] += (
                    np.exp(np.float64(score)) / total
                )
        assert np.allclose(found, wanted, atol=1e-4, equal_nan=True)


def test_the_unconstrained_chart_finds_the_best_tree_under_any_parse():
    rng, draw = random.Random(8), np.random.default_rng(8)
    for _ in range(20):
        grammar, n = grammar_of(rng, 10)[2], rng.randint(1, 4)
        by_span = draw.normal(size=(n, n, grammar.n_symbols)).astype(np.float32)
        everywhere = unconstrained.all_cells(n)
        found = unconstrained.best_heads(
            everywhere, by_span[everywhere[:, 0], everywhere[:, 1]], grammar
        )
        totals = {}
        for heads in all_dependency_trees(n, projective=True):
            trees = dependencies([heads])
            cells = make_cells(trees)
            gains = by_span[cells.phrases[:, FIRST], cells.phrases[:, LAST]]
            scores = cky.oracle_scores(gains, cells, grammar)._replace(cell=gains)
            totals[heads] = cky.parse(
                trees, cells, np.zeros(n, np.int32), grammar, scores, UNPRUNED
            ).score[0]
        best = -np.inf if found is None else totals[tuple(found)]
        assert best == pytest.approx(max(totals.values()), abs=1e-4)
