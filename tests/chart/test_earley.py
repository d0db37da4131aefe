"""The Earley search against a list of all trees, and the grammar that it follows."""

import random
from collections import Counter
from functools import cache
from itertools import islice, pairwise, permutations, product

import numpy as np
import pytest

from spacy_depconst.chart import earley
from spacy_depconst.chart.automaton import Costs, make_automaton
from spacy_depconst.chart.cells import FIRST, HEAD, LAST, describe
from spacy_depconst.chart.dependencies import bottom_up
from spacy_depconst.chart.derivations import lexicalise
from spacy_depconst.chart.markov import count_grammar
from spacy_depconst.chart.ranking import ranked
from spacy_depconst.trees.spines import to_spines

from parses import english_trees
from support import random_tree

SYMBOLS, TAGS = ["", "A", "B", "C"], ["", "x", "y", "z", ","]
X, Y, Z, COMMA, _, A, B, C, EDGE = range(1, 10)
WIDE = earley.Limits(starts=20, loss=np.inf, beam=np.inf)


def grammar_of(trees):
    symbols = {symbol: i for i, symbol in enumerate(SYMBOLS)}
    batches = [
        (to_spines(tree, symbols)[0], np.array([TAGS.index(w.label) for w in tree.leaves()]))
        for tree in trees
    ]
    return count_grammar(batches, len(SYMBOLS), len(TAGS), [COMMA])


@cache
def treebank():
    rng = random.Random(0)
    return [random_tree(rng, rng.randint(1, 6), tags="xyz,") for _ in range(25)]


@cache
def automaton():
    """Low limits, so that every kind of cost has a part even with so few trees."""
    steep = dict.fromkeys(("rare", "parent_of_pair", "parent_of_child", "opening"), (0.3, 0.2))
    grammar = grammar_of(treebank())
    grammar.skeletons, grammar.followers = [[1, 2, 7, 9], [1, 3, 2, 2], [2, 7, 2, 20]], [[X, 3]]
    return make_automaton(grammar, Costs(**steep, core=(0.3, 0.2), closing=(0.3, 0.2)))


def row_cost(machine, parent, children):
    """What a phrase pays for its children, each a category with its first tag."""
    state, total = parent, 0.0
    for plain, tag in children:
        category = machine.refined[tag, plain]
        total += machine.cost[state, category] + machine.opening[tag, parent, category]
        state = machine.next[state, category]
    return total + machine.final[state]


def random_candidates(rng, lengths, share=0.7):
    starts = np.cumsum([0, *lengths], dtype=np.int32)
    spans = [
        (i, j, (i, j + 1) == (a, b))
        for a, b in pairwise(starts.tolist())
        for j in range(a, b)
        for i in range(j, a - 1, -1)
        if i == j or (i, j + 1) == (a, b) or rng.random() < share
    ]
    first, last, is_root = np.array(spans, np.int32).T.copy()
    gains = rng.uniform(-0.5, 1, (len(spans), 4)).astype(np.float32)
    gains[rng.random(gains.shape) < 0.5] = gains[:, 0] = -np.inf
    gains[is_root > 0, rng.integers(1, 4)] = 0.1
    tags = np.array([rng.permutation(5)[:2] for _ in range(starts[-1])], np.int32)
    tag_gains = rng.random(tags.shape, np.float32)
    tag_gains[rng.random(len(tags)) < 0.7, 1] = -np.inf
    return starts, earley.Candidates(
        first, last, gains, tags, tag_gains, np.zeros(len(spans), np.float32)
    )


def best_by_brute_force(candidates, start, end):
    """Try every row of children and every unary chain over every span."""
    first, last, gains, tags, tag_gains, _ = candidates
    rows = dict(zip(zip(first.tolist(), (last + 1).tolist()), gains))

    def tops(i, j, is_root):
        labels = np.flatnonzero(np.isfinite(rows[i, j])).tolist()
        bases = [([(tag, tags[i, 0])], gain) for tag, gain in zip(tags[i], tag_gains[i])]
        if j - i > 1:
            bases = []
            for cuts in product((False, True), repeat=j - i - 1):
                parts = list(pairwise([i, *(i + 1 + np.flatnonzero(cuts)).tolist(), j]))
                if len(parts) > 1 and all(part in rows for part in parts):
                    for row in product(*(best(*part).items() for part in parts)):
                        children = [(key, tags[a, 0]) for (key, _), (a, _) in zip(row, parts)]
                        bases.append((children, sum(score for _, score in row)))
        shortest = 1 if is_root or j - i > 1 else 0
        chains = [c for n in range(shortest, len(labels) + 1) for c in permutations(labels, n)]
        for (children, score), chain in product(bases, chains):
            for label in chain:
                parent = label + 4 * (is_root and label == chain[-1])
                score += rows[i, j][label] - row_cost(automaton(), parent, children)
                children = [(len(TAGS) + label, tags[i, 0])]
            yield children[0][0], score

    @cache
    def best(i, j):
        return dict(sorted(tops(i, j, False), key=lambda top: top[1]))

    return max(score for _, score in tops(start, end, True))


def all_by_brute_force(candidates):
    """List the score of every tree of one sentence, with every choice of tags."""
    first, last, gains, tags, tag_gains, bonus = candidates
    rows = {span: row for row, span in enumerate(zip(first.tolist(), (last + 1).tolist()))}

    @cache
    def tops(i, j):
        row, is_root, found = rows[i, j], j - i == len(tags), []
        labels = np.flatnonzero(np.isfinite(gains[row])).tolist()
        words = zip(tags[i], tag_gains[i]) if j - i == 1 else ()
        bases = [([(tag, tags[i, 0])], gain) for tag, gain in words if gain > -np.inf]
        for cuts in product((False, True), repeat=j - i - 1):
            parts = list(pairwise([i, *(i + 1 + np.flatnonzero(cuts)).tolist(), j]))
            if len(parts) > 1 and all(part in rows for part in parts):
                for below in product(*(tops(*part) for part in parts)):
                    children = [(key, tags[a, 0]) for (key, _), (a, _) in zip(below, parts)]
                    bases.append((children, sum(score for _, score in below)))
        shortest = 1 if is_root or j - i > 1 else 0
        chains = [c for n in range(shortest, len(labels) + 1) for c in permutations(labels, n)]
        for (children, score), chain in product(bases, chains):
            for label in chain:
                parent = label + 4 * (is_root and label == chain[-1])
                score += gains[row, label] - row_cost(automaton(), parent, children)
                children = [(len(TAGS) + label, tags[i, 0])]
            found.append((children[0][0], score + bonus[row] * bool(chain)))
        return found

    return sorted((score for _, score in tops(0, len(tags))), reverse=True)


def scores_of(found, candidates):
    """Score each sentence's tree from its nodes alone."""
    first, _, gains, tags, tag_gains, _ = candidates
    children = [[] for _ in found.span]
    for word, (node, choice) in enumerate(zip(found.above, found.choice)):
        children[node].append((word, tags[word, choice], tag_gains[word, choice]))
    totals = []
    for node in reversed(range(len(children))):
        row, symbol, parent = sorted(children[node]), found.symbol[node], found.parent[node]
        steps = [(category, tags[word, 0]) for word, category, _ in row]
        score = gains[found.span[node], symbol] + sum(below for *_, below in row)
        score -= row_cost(automaton(), symbol + 4 * (parent < 0), steps)
        if parent < 0:
            totals.append(score)
        else:
            children[parent].append((first[found.span[node]], len(TAGS) + symbol, score))
    return totals[::-1]


def test_the_search_finds_the_best_of_all_trees():
    rng = np.random.default_rng(0)
    starts, candidates = random_candidates(rng, rng.integers(1, 6, 60))
    found, _ = earley.search(starts, candidates, automaton(), WIDE)
    wanted = [best_by_brute_force(candidates, a, b) for a, b in pairwise(starts.tolist())]
    assert scores_of(found, candidates) == pytest.approx(wanted, abs=1e-4)


def test_the_ranking_lists_all_trees_from_the_best_on():
    rng = np.random.default_rng(2)
    for n in [1, 2, 2, 3, 3, 3, 3, 4, 4, 4]:
        starts, candidates = random_candidates(rng, [n])
        candidates.gains[:-1][rng.random((len(candidates.gains) - 1, 4)) < 0.2 * n - 0.2] = -np.inf
        candidates.bonus[rng.integers(len(candidates.bonus))] = 0.7
        best, chart = earley.search(starts, candidates, automaton(), WIDE)
        wanted = all_by_brute_force(candidates)[:300]
        losses, trees = zip(*islice(ranked(chart, candidates, automaton()), 300))
        scores = [scores_of(t, candidates)[0] + candidates.bonus[[*{*t.span}]].sum() for t in trees]
        assert scores == pytest.approx(wanted, abs=1e-4)
        assert wanted[0] - np.array(losses) == pytest.approx(wanted, abs=1e-4)
        assert len({str(tree) for tree in trees}) == len(trees)
        assert sorted(zip(*best[:2])) == sorted(zip(*trees[0][:2]))


@pytest.mark.parametrize("limits", [earley.Limits(0, 0.0, 0.0), earley.Limits(), WIDE])
def test_any_limits_leave_a_tree_whose_nodes_get_heads(limits):
    rng = np.random.default_rng(1)
    starts, candidates = random_candidates(rng, rng.integers(1, 30, 20))
    found, _ = earley.search(starts, candidates, automaton(), limits)
    assert np.isfinite(scores_of(found, candidates)).all()
    phrases = np.zeros((len(found.span), 8), np.int32)
    phrases[:, FIRST], phrases[:, LAST] = candidates.first[found.span], candidates.last[found.span]
    phrases[:, HEAD] = rng.integers(phrases[:, FIRST], phrases[:, LAST] + 1)
    spines, nodes = lexicalise(found, phrases)
    table = describe(spines, bottom_up(spines.heads()))[starts[-1] :]
    assert np.array_equal(table[:, [FIRST, LAST]], phrases[nodes][:, [FIRST, LAST]])
    assert np.array_equal(np.append(nodes, -1)[spines.parents()[1]], found.parent[nodes])
    assert np.count_nonzero(spines.attach < 0) == len(starts) - 1


@pytest.mark.parametrize("shape", ["right-branching", "left-branching"])
def test_the_chart_grows_in_proportion_to_the_sentence(shape, monkeypatch):
    """Each word starts, or ends, a doubtful span to the sentence's edge, so any prefix may do."""
    sizes, run = [], earley._search
    monkeypatch.setattr(earley, "_search", lambda *a: sizes.append(len(a[4].items)) or run(*a))
    rooms = []
    for n in (200, 3200):
        wide = [(i, n - 1) if shape == "right-branching" else (0, n - 1 - i) for i in range(n - 1)]
        spans = sorted({*wide, *zip(range(n), range(n))}, key=lambda span: (span[1], -span[0]))
        gains = np.tile(np.float32([-np.inf, -0.1, -0.1, -np.inf]), (len(spans), 1))
        words = np.ones((n, 1), np.int32), np.zeros((n, 1), np.float32)
        bonus = np.zeros(len(spans), np.float32)
        candidates = earley.Candidates(*np.array(spans, np.int32).T.copy(), gains, *words, bonus)
        earley.search(np.int32([0, n]), candidates, automaton(), earley.Limits())
        rooms.append(sizes[-1] / n)
    assert rooms[1] <= rooms[0]


def test_the_counts_are_those_of_the_trees():
    pairs, unaries, openings = Counter(), Counter(), Counter()
    for tree in treebank():
        for node in filter(lambda node: node.children, tree.preorder()):
            symbol = SYMBOLS.index(node.label)
            parent = symbol + 4 * (node is tree)
            row = [(TAGS + SYMBOLS).index(c.label) for c in node.children if c.label != ","]
            pairs.update((parent, *pair) for pair in pairwise([EDGE, *row, EDGE]))
            unaries.update([(parent, *row)] if len(row) == 1 else [])
            for child in filter(lambda child: child.children, node.children):
                tag = TAGS.index(child.leaves()[0].label)
                openings[tag, symbol, SYMBOLS.index(child.label)] += 1
    grammar = grammar_of(treebank())
    tables = grammar.pairs, grammar.unaries, grammar.openings
    assert [{tuple(r[:-1]): r[-1] for r in rows} for rows in tables] == [pairs, unaries, openings]


def test_a_row_that_the_treebank_has_costs_less_than_one_that_it_lacks():
    grammar = grammar_of([])
    a, b, root_a = 1, 2, 5
    rows = {(a, X, B): 500, (a, B, Y): 500, (a, B): 5, (b, Y, Z): 500, (root_a, B, Y): 500}
    pairs = Counter()
    for (parent, *row), count in rows.items():
        pairs.update({(parent, *pair): count for pair in pairwise([EDGE, *row, EDGE])})
    grammar.pairs, grammar.unaries = [[*key, n] for key, n in pairs.items()], [[a, B, 5]]
    machine = make_automaton(grammar)

    def cost(parent, *row):
        return row_cost(machine, parent, [(category, 0) for category in row])

    assert cost(a, X, B) == cost(a, COMMA, X, COMMA, B, COMMA) < 0.1
    assert cost(a, Y, Z) > cost(a, X, Y) > Costs().unseen > cost(b, Y, Z)
    assert cost(b, 0, Z) < 0.1, "an unknown tag may be any"
    assert cost(a, B) < 1 < Costs().unseen_unary <= cost(root_a, B) == cost(root_a, B, COMMA)


def test_a_common_tag_stands_in_for_a_rarer_one_that_it_is_mistaken_for():
    grammar, a, b = grammar_of([]), 1, 2
    grammar.pairs = [[a, EDGE, X, 9000], [a, X, EDGE, 9000], [b, EDGE, Y, 5000], [b, Y, EDGE, 5000]]
    grammar.unaries = [[a, X, 9000], [b, Y, 5000]]
    strict = make_automaton(grammar)
    grammar.confusions = [[X, X, 8900], [X, Y, 100], [Y, X, 100], [Y, Y, 4900]]
    lenient = make_automaton(grammar)
    assert row_cost(lenient, b, [(X, 0)]) < 0.7 < 1 < row_cost(strict, b, [(X, 0)])
    assert row_cost(lenient, a, [(Y, 0)]) == row_cost(strict, a, [(Y, 0)]) > 1


def grammar_from(rows):
    copies = zip(english_trees("\n".join(rows)), rows.values())
    return grammar_of([tree for tree, n in copies for _ in range(n)])


def treebank_of(rows):
    """Return a function that prices a row, after so many copies of each tree."""
    machine = make_automaton(grammar_from(rows))
    return lambda parent, *row: row_cost(machine, parent, row)


def test_a_second_core_child_costs_more_than_a_label_earns_however_far_from_the_first():
    cost = treebank_of({"(A (z w) (B (x w)) (y w) (z w))": 1500, "(A (y w) (B (x w)))": 1500})
    b, y, z = (B, X), (Y, Y), (Z, Z)
    assert cost(1, z, b, y, z) < 0.1
    assert cost(1, z, b, y, b) > 1


def test_an_order_of_core_children_that_is_another_parents_costs_for_followers_alone():
    """A is a clause, C its subject, and a B that starts with x is finite."""
    rows = {"(A (C (z w)) (B (x w)))": 900, "(A (B (x w)))": 300, "(A (B (y w)) (C (z w)))": 300}
    grammar = grammar_from(rows)
    assert grammar.skeletons == [[1, 2, 3, 300], [1, 3, 4 + 2, 900], [1, 4 + 2, 300]]
    assert grammar.followers == [[X, 2]]
    subject, finite, imperative = (C, Z), (B, X), (B, Y)
    assert row_cost(make_automaton(grammar), 1, [finite, subject]) < 0.1
    grammar.skeletons.append([2, 4 + 2, 3, 300])
    machine = make_automaton(grammar)
    assert row_cost(machine, 1, [finite, subject]) > 1
    assert row_cost(machine, 1, [imperative, subject]) < 0.1


def test_a_child_that_hardly_ever_ends_a_phrase_ends_only_one_that_it_often_does():
    rows = {"(A (x w) (y w) (x w))": 3000, "(A (x w) (y w))": 1, "(B (z w) (y w))": 10}
    cost, x, y, z = treebank_of(rows), (X, X), (Y, Y), (Z, Z)
    assert cost(1, x, y) > 1
    assert cost(2, z, y) < 0.5


def test_a_rare_parent_pays_nothing_for_its_usual_row_that_a_common_one_has_too():
    """As a flat WHNP has the adjectives and nouns of the far commoner NP."""
    grammar, a, b, pairs = grammar_of([]), 1, 2, Counter()
    for (parent, *row), count in {(a, Z, X, Y): 90000, (b, Z, X, Y): 20, (b, Z): 300}.items():
        pairs.update({(parent, *pair): count for pair in pairwise([EDGE, *row, EDGE])})
    grammar.pairs, grammar.unaries = [[*key, n] for key, n in pairs.items()], [[b, Z, 300]]
    machine, row = make_automaton(grammar), [(Z, 0), (X, 0), (Y, 0)]
    assert row_cost(machine, b, row) < 0.1 < 1 < row_cost(machine, 3, row)
