import random

import pytest

from spacy_depconst.formats import discbracket
from spacy_depconst.trees.brackets import to_brackets
from spacy_depconst.trees.transforms import make_continuous, strip_functions
from spacy_depconst.trees.tree import Tree

from support import random_tree, remove_unaries


def parse(text):
    return next(discbracket.read([text], None))[0]


def shown(tree):
    return to_brackets(tree, functions=True)


@pytest.mark.parametrize(
    ("function", "is_head", "expected"),
    [
        ("", False, "(S (x a) (x b) (VP (x c) (x d)))"),
        ("-hd", False, "(S (VP (x-hd a)) (x b) (x c) (x d))"),
        ("-HD", True, "(S (x-HD a) (x b) (VP (x c) (x d)))"),
    ],
)
def test_the_block_kept_has_the_head_mark_or_else_hd_or_else_most_words(
    function, is_head, expected
):
    tree = parse(f"(S (VP (x{function} 0=a) (x 2=c) (x 3=d)) (x 1=b))")
    tree.leaves()[3].is_head = is_head
    assert shown(make_continuous(tree)) == expected


def head_block(node):
    head = node
    while head.children:
        head = next(child for child in head.children if child.is_head)
    covered = {leaf.index for leaf in node.leaves()}
    first = last = head.index
    while first - 1 in covered:
        first -= 1
    while last + 1 in covered:
        last += 1
    return node.label, first, last


def test_each_phrase_shrinks_to_the_run_of_words_around_its_head():
    rng = random.Random(0)
    for _ in range(300):
        tree = random_tree(rng, rng.randint(1, 12), continuous=False)
        before = tree.rows()
        result = make_continuous(tree)
        found = [(node.label, first, last) for node, (first, last, _) in result.extents().items()]
        assert sorted(found) == sorted(map(head_block, tree.preorder()))
        assert result.is_continuous()
        assert make_continuous(result).rows() == result.rows()
        assert tree.rows() == before


def test_functions_are_stripped_from_a_copy():
    tree = parse("(S (NP-SBJ-1 (x-HD 0=a)))")
    assert shown(strip_functions(tree)) == "(S (NP (x a)))"
    assert shown(tree) == "(S (NP-SBJ-1 (x-HD a)))"


def test_a_unary_chain_keeps_its_lowest_node_with_the_function_of_its_top():
    tree = parse("(S (NP-SBJ (x 0=a)) (SBAR-ADV (S (VP (x 1=b) (x 2=c)))))")
    assert shown(remove_unaries(tree)) == "(S (x-SBJ a) (VP-ADV (x b) (x c)))"
    assert shown(remove_unaries(parse("(S (NP (x 0=a)))"))) == "(x a)"


@pytest.mark.parametrize("transform", [make_continuous, remove_unaries, strip_functions])
def test_a_tree_may_be_thousands_deep(transform):
    tree = Tree("x", word="a", index=0)
    for index in range(1, 3000):
        tree = Tree("A", [tree, Tree("x", word="a", index=index)])
    assert transform(tree).rows() == tree.rows()
