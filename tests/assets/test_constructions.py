import re

import pytest

from spacy_depconst import formats
from spacy_depconst.training.punctuation import for_training
from spacy_depconst.trees.cleaning import clean

from support import ROOT


def letters(text):
    return re.sub(r"[\W_]+", "", text.lower())


@pytest.fixture(scope="module")
def trees():
    return list(formats.read(sorted(ROOT.glob("assets/constructions/*.ptb"))))


def test_the_trees_need_no_cleaning(trees):
    assert len(trees) > 2000
    assert [tree for tree in trees if for_training(clean(tree)).rows() != tree.rows()] == []


def test_no_tree_is_of_a_sentence_that_the_suite_or_a_test_checks(trees):
    suite = (ROOT / "assets" / "suite" / "constructions.tsv").read_text("utf-8")
    suite += (ROOT / "tests" / "pretrained" / "reported.tsv").read_text("utf-8")
    checked = re.findall(r"(?m)^[^#\t]+\t([^\t]+)", suite)
    assert len(checked) >= 320
    for path in ROOT.glob("tests/**/*.py"):
        checked += re.findall(r'"([^"\n]+ [^"\n]+)"', path.read_text("utf-8"))
    taken = set(map(letters, checked))
    texts = ("".join(leaf.word for leaf in tree.leaves()) for tree in trees)
    assert [text for text in texts if letters(text) in taken] == []
