import random

from spacy_depconst.training.silver.consensus import consensus
from spacy_depconst.trees.brackets import to_brackets

from support import random_tree, read_trees

HIGH = "(VP (V saw) (NP (N men)) (PP (P with) (N hats)))"
LOW = "(VP (V saw) (NP (NP (N men)) (PP (P with) (N hats))))"


def vote(*texts):
    return to_brackets(consensus(read_trees("\n".join(texts))), functions=True)


def phrases(tree):
    return {(n.label, *extent) for n, extent in tree.extents().items() if not n.is_word}


def test_parsers_that_agree_get_their_tree_back():
    rng = random.Random(0)
    for _ in range(200):
        tree = random_tree(rng, rng.randint(1, 9), labels="ABCDEFGHIJKLMNOPQRSTUVWXYZ")
        if len(phrases(tree)) == sum(not node.is_word for node in tree.preorder()):
            assert to_brackets(consensus([tree, tree.copy()])) == to_brackets(tree)


def test_any_trees_give_one_over_their_words_of_phrases_that_some_had():
    rng = random.Random(0)
    for _ in range(200):
        trees = [random_tree(rng, n) for n in [rng.randint(1, 9)] * 3]
        tree = consensus(trees)
        assert [leaf.word for leaf in tree.preorder() if leaf.is_word] == [
            leaf.word for leaf in trees[0].leaves()
        ]
        assert set.intersection(*map(phrases, trees)) <= phrases(tree)
        assert phrases(tree) <= set.union(*map(phrases, trees))


def test_the_majority_wins_phrases_labels_and_tags():
    assert vote(LOW, HIGH, HIGH, HIGH) == HIGH
    assert vote("(SQ (V go))", "(S (N go))", "(S (N go))") == "(S (N go))"
    left, right = "(S (A (X a) (X b)) (X c))", "(S (X a) (A (X b) (X c)))"
    assert vote(left, right, right) == right


def test_a_phrase_counts_by_its_confidence():
    high, low = read_trees(f"{HIGH}\n{LOW}")
    assert to_brackets(consensus([high, low])) == LOW
    low.children[1].confidence = 0.4
    assert to_brackets(consensus([high, low])) == HIGH


def test_punctuation_splits_no_vote_and_the_first_tree_gives_the_function():
    inside, outside = "(S (NP-SBJ (N Ann) (, ,)) (V go))", "(S (NP (N Ann)) (, ,) (V go))"
    flat = "(S (N Ann) (, ,) (V go))"
    assert vote(inside, outside, flat, flat) == inside
