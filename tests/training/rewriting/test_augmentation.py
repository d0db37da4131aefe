import random

import pytest

from spacy_depconst import formats
from spacy_depconst.training.rewriting import augmentation as changes
from spacy_depconst.training.rewriting.sentence_types import (
    bare_clause,
    headline,
    imperative,
    question,
)
from spacy_depconst.trees.brackets import to_brackets
from spacy_depconst.trees.cleaning import clean

from support import ROOT, read_trees

TREE = """(S (`` ") (NP (PRP It)) (VP (VBZ 's)) ('' ") (. !))"""
GO = "(S (VP (VB Go)))"
CLAUSE = "(S (NP (DT The) (NNS dogs)) (VP (MD will) (VP (VB eat) (NP (DT a) (NN bone)))) (. .))"


def variants(change, text):
    rng, (tree,) = random.Random(0), read_trees(text)
    made = {
        new and to_brackets(new)
        for new in (change(tree, rng) for _ in range(1000 if change is imperative else 200))
    }
    assert to_brackets(tree) == text
    return made


@pytest.mark.parametrize(
    ("change", "before", "after"),
    [
        (changes.lower_case, TREE, TREE.replace("It", "it")),
        (changes.upper_case, TREE, TREE.upper()),
        (changes.title_case, "(NP (NN war) (CC and) (NN art))", "(NP (NN War) (CC and) (NN Art))"),
        (changes.curly, TREE, "(S (`` “) (NP (PRP It)) (VP (VBZ ’s)) ('' ”) (. !))"),
        (changes.other_quotes, TREE, "(S (`` «) (NP (PRP It)) (VP (VBZ 's)) ('' ») (. !))"),
        (changes.other_currency, "(NP ($ $) (CD 5))", "(NP ($ €) (CD 5))"),
        (changes.no_apostrophes, TREE, TREE.replace("'s", "s")),
        (changes.unfinished, TREE, TREE.replace(" (. !)", "")),
        (changes.unfinished, "(X (. !))", None),
        (changes.unfinished, "(S (X a) (Y (. !)))", None),
        (changes.list_item, GO, "(S (LST (LS 1) (. .)) (VP (VB Go)))"),
        (imperative, CLAUSE, "(S (VP (VB Eat) (NP (DT a) (NN bone))) (. .))"),
        (imperative, CLAUSE, "(S (VP (VB Book) (NP (NN bone))) (. .))"),
        (headline, CLAUSE, "(S (NP (NNS Dogs)) (VP (TO to) (VP (VB eat) (NP (NN bone)))))"),
        (bare_clause, CLAUSE, "(S (NP (NNS Dogs)) (VP (VBP bark)) (. .))"),
        (
            question,
            CLAUSE,
            "(SQ (MD Will) (NP (DT the) (NNS dogs)) (VP (VB eat) (NP (DT a) (NN bone))) (. ?))",
        ),
        (
            question,
            "(S (NP (NNP Ann)) (VP (VBZ tries)))",
            "(SQ (VBZ Does) (NP (NNP Ann)) (VP (VB try)) (. ?))",
        ),
    ],
)
def test_each_change_makes_a_copy(change, before, after):
    assert after in variants(change, before)


@pytest.mark.parametrize("derive", [imperative, question, headline, bare_clause])
def test_a_clause_with_a_gap_makes_no_sentence(derive):
    relative = "(SBAR (WHNP (WP what)) (S (NP (NNS dogs)) (VP (MD can) (VP (VB sit) (RP on)))))"
    assert variants(derive, relative) == {None}


def test_most_sentences_stay_and_only_english_ones_become_list_items():
    rng, (tree,) = random.Random(0), read_trees(CLAUSE)
    english, german = (
        [to_brackets(changes.augment(tree, rng, lang)) for _ in range(500)] for lang in ("en", "de")
    )
    assert english.count(CLAUSE) > 350
    assert ["LST" in "".join(made) for made in (english, german)] == [True, False]


def test_derived_sentences_are_numbered_from_left_to_right():
    trees = map(clean, formats.read([ROOT / "assets" / "sample" / "train.ptb"]))
    derived = list(changes.derive_sentences(trees, random.Random(0), 1))
    assert {"S", "SQ", "SBARQ"} == {tree.label for tree in derived}
    for tree in derived:
        indices = [node.index for node in tree.preorder() if node.is_word]
        assert indices == list(range(len(indices)))


@pytest.mark.parametrize("verb", ["(VBZ s)", "(VBP re)", "(VBZ 's)"])
def test_no_question_is_made_from_a_clitic(verb):
    (tree,) = read_trees(f"(S (NP (PRP It)) (VP {verb} (ADJP (JJ odd))))")
    assert not any(question(tree, random.Random(seed)) for seed in range(20))
