"""Propositions 1 to 3 of "Parsing as Reduction", and the repairs."""

import itertools
import random

import numpy as np
import pytest

from spacy_depconst.trees.ordering import (
    HeadOrdered,
    from_delta,
    from_head_ordered,
    repair_nesting,
    to_delta,
    to_head_ordered,
)
from spacy_depconst.trees.spines import NO_LABEL, Spines, join_spines, merge_spines, to_spines
from spacy_depconst.trees.tree import Tree
from spacy_depconst.trees.unaries import add_unaries, split_unaries

from support import is_projective, phrases_of, random_heads, random_tree, remove_unaries

NAMES = ["", "A", "B", "C"]


def spines_of(tree):
    return to_spines(tree, {name: i for i, name in enumerate(NAMES)})[0]


def tree_of(spines, like=None):
    tags = [leaf.label for leaf in like.leaves()] if like else "x" * len(spines.attach)
    words = [Tree(tag, word=f"w{i}", index=i) for i, tag in enumerate(tags)]
    phrases = [Tree(NAMES[symbol]) for symbol in spines.symbol]
    return join_spines(spines.head.tolist(), spines.attach.tolist(), phrases, words)


def random_order(rng, n_words, *, strict):
    """Make a head-ordered tree whose events count 1, 2, 3… and agree on their labels."""
    heads = random_heads(rng, n_words)
    symbol, event = [0] * n_words, [0] * n_words
    for head in range(n_words):
        modifiers = [word for word in range(n_words) if heads[word] == head]
        rng.shuffle(modifiers)
        number = label = 0
        for word in modifiers:
            if strict or number == 0 or rng.random() < 0.5:
                number, label = number + 1, rng.randint(1, 3)
            symbol[word], event[word] = label, number
    return HeadOrdered(*(np.array(column, np.int32) for column in (heads, symbol, event)))


def is_nested(heads, event):
    return all(
        event[near] <= event[far]
        for near, far in itertools.permutations(range(len(heads)), 2)
        if heads[near] == heads[far] and (heads[near] < near < far or far < near < heads[near])
    )


def same(one, other):
    return [column.tolist() for column in one] == [column.tolist() for column in other]


def test_proposition_1_strict_orders_are_the_binary_trees():
    rng = random.Random(1)
    for _ in range(300):
        order = random_order(rng, rng.randint(1, 8), strict=True)
        tree = tree_of(from_head_ordered(order))
        assert all(len(node.children) in (0, 2) for node in tree.preorder())
        assert same(to_head_ordered(spines_of(tree)), order)
        other = random_tree(rng, rng.randint(2, 5), continuous=False, unaries=False)
        heads, _, event = to_head_ordered(spines_of(other))
        is_strict = len(set(zip(heads.tolist(), event.tolist()))) == len(heads)
        assert is_strict == all(len(node.children) in (0, 2) for node in other.preorder())


def test_proposition_2_weak_orders_are_the_unaryless_trees():
    rng = random.Random(2)
    for _ in range(300):
        order = random_order(rng, rng.randint(1, 8), strict=False)
        assert same(to_head_ordered(spines_of(tree_of(from_head_ordered(order)))), order)
        tree = random_tree(rng, rng.randint(1, 9), continuous=False)
        back = tree_of(from_head_ordered(to_head_ordered(spines_of(tree))), like=tree)
        assert back.rows() == remove_unaries(tree).rows()


def test_proposition_3_nested_projective_orders_are_the_continuous_trees():
    rng = random.Random(3)
    seen = set()
    for _ in range(600):
        order = random_order(rng, rng.randint(2, 6), strict=False)
        case = is_projective(order.heads.tolist()), is_nested(order.heads, order.event)
        assert tree_of(from_head_ordered(order)).is_continuous() == all(case)
        seen.add(case)
    assert len(seen) == 4


def test_delta_events_round_trip_and_are_negative_only_without_nesting():
    rng = random.Random(4)
    for _ in range(300):
        heads, _, event = random_order(rng, rng.randint(1, 9), strict=False)
        delta = to_delta(heads, event)
        assert from_delta(heads, delta).tolist() == event.tolist()
        assert (delta >= 0).all() == is_nested(heads, event)


def test_delta_events_count_outwards_on_each_side():
    heads, event = np.array([3, 3, 3, -1, 3, 3, 3, 3]), np.array([4, 3, 1, 0, 2, 3, 3, 5])
    assert to_delta(heads, event).tolist() == [1, 2, 1, 0, 2, 1, 0, 2]


def test_the_nesting_repair_lowers_events_no_more_than_needed():
    rng = random.Random(5)
    for _ in range(100):
        heads, _, event = random_order(rng, rng.randint(1, 6), strict=False)
        lower = itertools.product(*(range(min(e, 1), e + 1) for e in event))
        best = max((events for events in lower if is_nested(heads, events)), key=sum)
        assert repair_nesting(heads, event).tolist() == list(best)


@pytest.mark.parametrize(("symbols", "winner"), [([1, 2, 0, 3], 2), ([1, NO_LABEL, 0, 3], 3)])
def test_the_closest_labelled_modifier_settles_a_conflict(symbols, winner):
    order = HeadOrdered(np.array([2, 2, -1, 2]), np.array(symbols), np.array([1, 1, 0, 1]))
    assert from_head_ordered(order).symbol.tolist() == [winner]


def test_trees_round_trip_through_spines_and_unary_chains():
    rng = random.Random(6)
    for _ in range(300):
        tree = random_tree(rng, rng.randint(1, 9), continuous=False)
        bare, chains = split_unaries(spines_of(tree))
        assert bare.is_branching().all()
        assert tree_of(add_unaries(bare, chains), like=tree).rows() == tree.rows()


def test_unlabelled_nodes_vanish_and_leave_the_other_phrases_whole():
    rng = random.Random(7)
    for _ in range(300):
        spines = from_head_ordered(random_order(rng, rng.randint(2, 9), strict=False))
        symbol = np.array([rng.choice([NO_LABEL, s]) for s in spines.symbol], np.int32)
        symbol[spines.parents()[1] < 0] = 1
        spines = spines._replace(symbol=symbol)
        wanted = [phrase for phrase in phrases_of(spines) if phrase[0] != NO_LABEL]
        assert phrases_of(spines.with_unlabelled_on_top().without_unlabelled()) == wanted


def test_merging_takes_each_sentence_from_one_side():
    one = Spines(np.array([0, 2]), np.array([1, 1]), np.array([-1, 0, -1, 1]))
    other = Spines(np.array([1, 1, 3, 3]), np.array([2, 3, 2, 3]), np.array([0, -1, 3, -1]))
    merged = merge_spines(one, other, np.array([False, False, True, True]))
    assert phrases_of(merged) == [(1, {0, 1}), (2, {3}), (3, {2, 3})]
