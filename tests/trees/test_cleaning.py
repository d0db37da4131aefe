import random
from collections import Counter

import pytest

from spacy_depconst import formats
from spacy_depconst.formats import discbracket, ptb
from spacy_depconst.training.punctuation import for_training
from spacy_depconst.trees.brackets import to_brackets
from spacy_depconst.trees.cleaning import attach_punctuation, clean
from spacy_depconst.trees.tree import WRAPPER, Tree

from support import TREEBANKS, needs_treebanks, random_tree

UNSCORED = {",", ":", ".", "?", "!", "``", "''", "-LRB-", "-RRB-"}


def spelt(text):
    """Write bracket tokens for < and >."""
    return text.replace("<", "(-LRB- -LRB-)").replace(">", "(-RRB- -RRB-)")


def parse(text, format=ptb):
    return next(format.read([text], Counter()))[0]


def real(source):
    return formats.read(TREEBANKS / source, dropped=Counter())


def scored(tree):
    found = Counter()
    for node in tree.preorder():
        words = tuple(leaf.index for leaf in node.leaves() if leaf.label not in UNSCORED)
        if words and node.label != WRAPPER:
            found[node.label, words] += 1
    return found


def test_cleaning_removes_what_is_no_text_and_mends_the_rest():
    tree = parse(
        """( (CODE {note}) (S-TPC-1-TPC (NP-SBJ (-NONE- *)) (" ") (VP=2 (VBZ-3 RSQUOs) (SU /))
        (CODE -LRB-) (" ")))""".replace("\n", "")
    )
    tree.id, before, dropped = "7", to_brackets(tree), Counter()
    cleaned = clean(tree, dropped)
    expected = """(S-TPC (`` ") (VP (VBZ 's)) (-LRB- -LRB-) ('' "))"""
    assert to_brackets(cleaned, functions=True) == expected
    assert [leaf.index for leaf in cleaned.leaves()] == [0, 1, 2, 3]
    assert dropped == {"CODE leaves": 1, "traces": 1, "SU leaves": 1, "co-indices": 3}
    assert cleaned.id == "7"
    assert clean(cleaned).rows() == cleaned.rows()
    assert to_brackets(tree) == before


def test_a_tree_without_words_is_cleaned_away():
    dropped = Counter()
    assert clean(parse("(S (NP (-NONE- *)))"), dropped) is None
    assert dropped["trees without words"] == 1


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ("(S (NP (x a) < (PRN (x b))) > (x c))", "(S (NP (x a) (PRN < (x b) >)) (x c))"),
        ("(S (x a) < (PRN (NP (x b))) >)", "(S (x a) (PRN < (NP (x b)) >))"),
        ("(S (NP (NP (x a) <) (NP (x b))) >)", "(S (NP (NP (x a)) < (NP (x b)) >))"),
        ("( (S < (x a) (. .)) >)", "(S < (x a) (. .) >)"),
        (
            "(S (A (x a) < (B (x b) < (PRN (x c)))) > >)",
            "(S (A (x a) < (B (x b) (PRN < (x c) >)) >))",
        ),
        ("(S (A (x a) < (x b)) (B (x c)) >)", None),
        ("(S (LST (LS 1) >) (NP (x a) (PRN < (x b) >)))", None),
        ("(S (NP < (x a) >) (x b))", None),
        ("(HEADING (NP (x a)))", "(NP (x a))"),
        ("(CAPTION (NP (x a)) (NP (x b)))", "(TOP (NP (x a)) (NP (x b)))"),
        ("(S (x a) (CIT (x b)))", "(S (x a) (PRN (x b)))"),
        ("(TOP (S (x a)) (SYM *))", None),
        ("(TOP (x a) (. .))", None),
        ("(TOP (. .) (. .))", None),
    ],
)
def test_training_trees_follow_the_penn_guidelines(given, expected):
    assert to_brackets(for_training(parse(spelt(given)))) == spelt(expected or given)


def test_unattached_punctuation_goes_low_inside_the_sentence_and_high_at_its_ends():
    text = "(TOP ($[ 0=') (S (NP (x 1=a) (AP (x 3=b))) (VP (x 4=c))) ($, 2=,) (LET 5=.))"
    expected = "(S ($[ ') (NP (x a) ($, ,) (AP (x b))) (VP (x c)) (LET .))"
    tree = for_training(parse(text, discbracket))
    assert tree.rows() == parse(expected).rows()


def test_attached_punctuation_causes_no_gap():
    rng = random.Random(0)
    for _ in range(200):
        tree = random_tree(rng, rng.randint(1, 8))
        positions = rng.sample(range(len(tree.leaves()) + 4), len(tree.leaves()) + 4)
        for leaf, index in zip(tree.leaves(), sorted(positions[4:])):
            leaf.index = index
        loose = Tree(WRAPPER, [tree, *(Tree(",", word=",", index=i) for i in positions[:4])])
        attached = attach_punctuation(loose)
        assert attached.is_continuous() and attached.label == tree.label
        assert scored(attached) == scored(loose)


def test_moving_brackets_changes_no_word_and_no_scored_bracket():
    rng = random.Random(0)
    for _ in range(1000):
        tags = ["x", "x", ",", "-LRB-", "-RRB-"]
        tree = random_tree(rng, rng.randint(1, 14), labels=["A", "B", "PRN"], tags=tags)
        tree.label = rng.choice(["S", WRAPPER])
        before = tree.rows()
        moved = for_training(tree)
        assert [n.word for n in moved.preorder() if n.is_word] == [n.word for n in tree.leaves()]
        assert scored(moved) == scored(tree)
        assert tree.rows() == before


@needs_treebanks
@pytest.mark.parametrize("split", ["dev", "test"])
def test_cleaned_masc_equals_its_gold_file(split):
    cleaned = filter(None, map(clean, real(f"masc/{split}")))
    # The gold file has the documents in another order.
    gold = Counter(map(to_brackets, real(f"masc/gold/{split}.ptb")))
    assert Counter(map(to_brackets, cleaned)) == gold


@needs_treebanks
def test_training_trees_of_masc_score_as_the_gold_ones():
    pairs = [(tree, for_training(tree)) for tree in real("masc/gold/dev.ptb")]
    moved = [(old, new) for old, new in pairs if old.rows() != new.rows()]
    assert moved
    assert all(scored(old) == scored(new) for old, new in moved)


@needs_treebanks
@pytest.mark.parametrize("source", ["alpino/dev", "pcc/dev", "sequoia/dev.mrg", "icon/dev.txt"])
def test_cleaning_leaves_other_treebanks_as_they_are(source):
    assert all(clean(tree).rows() == tree.rows() for tree in real(source))
