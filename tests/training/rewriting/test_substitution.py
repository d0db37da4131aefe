import random

import pytest

from spacy_depconst.training.rewriting import substitution
from spacy_depconst.trees.brackets import to_brackets

from support import read_trees

NOUNS = ["owl", "ant", "eel", "fox", "hen", "yak", "cow", "pig"]
TRANSITIVE = ["saw", "fed", "bit", "hid", "met", "led", "hit", "won"]


def clause(noun, verb, tag="NN", rest="(NP (PRP it))"):
    return f"(S (NP-SBJ (DT A) ({tag} {noun})) (VP (VBD {verb}) {rest}) (. .))"


@pytest.fixture
def variants(monkeypatch):
    monkeypatch.setattr(substitution, "_N_COMMON", 3)
    donors = [*map(clause, NOUNS, TRANSITIVE), clause("geese", "slept", "NNS", "")] * 2
    substitutes = substitution.Substitutes(read_trees("\n".join(donors)))
    (tree,) = read_trees(clause("bee", "stung"))
    found = [substitutes.vary(tree, random.Random(seed)) for seed in range(200)]
    assert to_brackets(tree) == to_brackets(read_trees(clause("bee", "stung"))[0])
    return found


def test_words_are_exchanged_for_all_of_their_kind_and_no_others(variants):
    assert {tree.leaves()[1].word for tree in variants} == {"bee", *NOUNS}
    assert {tree.leaves()[2].word for tree in variants} == {"stung", *TRANSITIVE}


def test_the_shape_stays_and_the_article_fits(variants):
    for tree in variants:
        article, noun, *_ = leaves = tree.leaves()
        assert [leaf.index for leaf in leaves] == [0, 1, 2, 3, 4]
        assert [(n.label, n.function) for n in tree.children[:2]] == [("NP", "SBJ"), ("VP", None)]
        assert article.word == ("An" if noun.word in ("owl", "ant", "eel") else "A")
