import random

import pytest

from spacy_depconst.trees.augmentation import augment, curly, lower_case, unfinished
from spacy_depconst.trees.brackets import to_brackets

from support import read_trees

TREE = """(S (`` ") (NP (PRP It)) (VP (VBZ 's)) ('' ") (. !))"""


@pytest.mark.parametrize(
    ("change", "before", "after"),
    [
        (lower_case, TREE, TREE.replace("It", "it")),
        (curly, TREE, "(S (`` “) (NP (PRP It)) (VP (VBZ ’s)) ('' ”) (. !))"),
        (unfinished, TREE, TREE.replace(" (. !)", "")),
        (unfinished, "(X (. !))", "(X (. !))"),
        (unfinished, "(S (X a) (Y (. !)))", "(S (X a) (Y (. !)))"),
    ],
)
def test_each_change_makes_a_copy(change, before, after):
    (tree,) = read_trees(before)
    assert (to_brackets(change(tree)), to_brackets(tree)) == (after, before)


def test_most_sentences_stay_and_every_mix_of_changes_occurs():
    rng, (tree,) = random.Random(0), read_trees(TREE)
    variants = [to_brackets(augment(tree, rng)) for _ in range(3000)]
    assert len(set(variants)) == 8
    assert variants.count(TREE) > 1500
