"""Only one child of a phrase gets a function that gold trees give only one."""

import random
from itertools import product

import numpy as np
import pytest

from spacy_depconst.models.single_functions import find_single_functions, settle
from spacy_depconst.trees.spines import Spines, to_spines

from support import random_tree


def test_a_function_is_single_if_many_phrases_have_it_and_hardly_any_twice():
    three_words = Spines(np.int32([0]), np.int32([1]), np.int32([-1, 0, 0]))
    rows = [["SBJ", "TMP", "", ""]] * 700 + [["NOM-SBJ", "SBJ", "VOC", ""]]
    rows += [["TMP", "TMP-PRD", "", ""]] * 9
    names = ["", "NOM-SBJ", "SBJ", "TMP", "TMP-PRD", "VOC"]
    assert find_single_functions(((three_words, row) for row in rows), names) == [[1, 2]]


@pytest.mark.parametrize("n_groups", [1, 2])
def test_no_siblings_share_a_group_and_for_one_group_the_choice_is_the_best(n_groups):
    rng, draw = random.Random(0), np.random.default_rng(0)
    groups = np.array([[0, 0], [1, 0], [1, 1], [0, 1]], bool)[:, :n_groups].copy()
    for _ in range(40):
        spines = to_spines(random_tree(rng, rng.randint(1, 5)), {"A": 1, "B": 2, "C": 3})[0]
        parents = np.concatenate(spines.parents())
        logits = draw.normal(size=(len(parents), 4)).astype(np.float32)
        best = logits.argmax(axis=1)
        settle(spines, np.arange(len(parents)), logits.copy(), best, groups)
        for parent in range(len(spines.head)):
            (row,) = (parents == parent).nonzero()
            assert groups[best[row]].sum(axis=0).max() <= 1
            if n_groups == 1:
                ways = (w for w in product(range(4), repeat=len(row)) if groups[[*w]].sum() <= 1)
                assert logits[row, best[row]].sum() == max(logits[row, w].sum() for w in ways)
