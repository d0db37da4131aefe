import random
from collections import Counter
from dataclasses import replace

import pytest

from spacy_depconst import DepconstError, formats
from spacy_depconst.trees import SCHEMES
from spacy_depconst.trees.brackets import to_brackets
from spacy_depconst.trees.cleaning import clean
from spacy_depconst.trees.encodings import Encoding, decode
from spacy_depconst.trees.heads import load_head_rules

from support import (
    TREEBANKS,
    needs_treebanks,
    random_heads,
    random_tree,
    read_trees,
    remove_unaries,
)


def round_trip(tree, scheme, labels="constituents"):
    leaves = [replace(leaf, is_head=False, function=None) for leaf in tree.leaves()]
    return decode(leaves, *Encoding(scheme, labels).encode(tree), scheme, nested=False)


def shape(tree):
    return to_brackets(tree, indices=True)


def example():
    (tree,) = read_trees(
        "(S (NP-SBJ (DT The) (NN ferry)) (VP (VBD left) (PP-TMP (IN at) (NP (NN dawn)))) (. .))"
    )
    load_head_rules("collins").mark(tree)
    return tree


@pytest.mark.parametrize(
    ("scheme", "labels", "wanted"),
    [
        ("direct", "constituents", "NP#1 S#2 ROOT VP#1 PP#1 S#2"),
        ("delta", "constituents", "NP#1 S#2 ROOT VP#1 PP#1 S#1"),
        ("spine", "constituents", "*#1 NP#2 ROOT|VP+S#0 PP#1 *#1 *#2"),
        ("direct", "dependencies", "dep SBJ ROOT TMP dep punct"),
        ("direct", "both", "dep|NP#1 SBJ|S#2 ROOT TMP|VP#1 dep|PP#1 punct|S#2"),
    ],
)
def test_labels_of_one_sentence(scheme, labels, wanted):
    assert Encoding(scheme, labels).encode(example()) == ([1, 2, -1, 2, 3, 2], wanted.split())


@pytest.mark.parametrize("scheme", SCHEMES)
def test_random_trees_round_trip_but_for_their_unaries(scheme):
    rng = random.Random(0)
    names = ["A", "B|", "C+D", "E#1", "%7C", "||", "*"]
    for _ in range(300):
        tree = random_tree(rng, rng.randint(1, 10), continuous=scheme == "delta", labels=names)
        assert shape(round_trip(tree, scheme, "both")) == shape(remove_unaries(tree))
        assert not any("||" in label for label in Encoding(scheme, "both").encode(tree)[1])


def test_both_label_sets_bring_the_functions_back():
    assert to_brackets(round_trip(example(), "delta", "both"), functions=True) == (
        "(S (NP-SBJ (DT The) (NN ferry)) (VP (VBD left) (PP-TMP (IN at) (NN dawn))) (. .))"
    )


@pytest.mark.parametrize("scheme", SCHEMES)
def test_any_labels_give_a_tree_and_the_repair_makes_it_continuous(scheme):
    rng = random.Random(1)
    for _ in range(300):
        tree = random_tree(rng, rng.randint(2, 9))
        heads, _ = Encoding().encode(tree)
        labels = [rng.choice(["dep", "A#0", "B#1", "A+B#2", "*#7", "x|C#1"]) for _ in heads]
        found = decode(
            [replace(w, is_head=False) for w in tree.leaves()], heads, labels, scheme, nested=True
        )
        assert found.is_continuous()
        assert Encoding().encode(found)[0] == heads


def test_delta_labels_refuse_a_discontinuous_tree():
    rng = random.Random(2)
    tree = next(
        t for _ in range(99) if not (t := random_tree(rng, 8, continuous=False)).is_continuous()
    )
    with pytest.raises(DepconstError, match="use direct"):
        Encoding("delta", "both").encode(tree)


def test_plain_relations_and_cycles_are_refused():
    rng = random.Random(3)
    leaves = random_tree(rng, 3).leaves()
    with pytest.raises(DepconstError, match="encode no constituents"):
        decode(leaves, random_heads(rng, 3), ["nsubj"] * 3, "direct", nested=False)
    with pytest.raises(DepconstError, match="cycle"):
        decode(leaves, [-1, 2, 1], ["A#1"] * 3, "direct", nested=False)


@needs_treebanks
@pytest.mark.parametrize(
    ("source", "rules", "schemes"),
    [
        ("masc/dev", "collins", SCHEMES),
        ("craft/dev/17244351.tree", "collins", SCHEMES),
        ("alpino/dev", "dutch", ("direct", "spine")),
        ("pcc", "german", ("direct", "spine")),
    ],
)
def test_real_trees_round_trip_but_for_their_unaries(source, rules, schemes):
    marker = load_head_rules(rules)
    trees = list(filter(None, map(clean, formats.read(TREEBANKS / source, dropped=Counter()))))
    assert trees
    for tree in trees:
        marker.mark(tree)
        assert {shape(round_trip(tree, s)) for s in schemes} == {shape(remove_unaries(tree))}
