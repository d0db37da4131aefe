from collections import Counter

from spacy_depconst.training.silver.distillation import Ensemble
from spacy_depconst.trees.brackets import to_brackets

from support import ROOT

TEXTS = (ROOT / "spacy_depconst" / "benchmark" / "benchmark.txt").read_text("utf-8").splitlines()


def label(teachers, sure=None):
    ensemble = Ensemble(teachers, sure=sure)
    return [to_brackets(tree) for tree in ensemble.label(ensemble.split(TEXTS), Counter())]


def test_only_the_sentences_that_the_first_teacher_doubts_are_voted_on(sm):
    teachers = ["bundled", "en_core_web_sm", "en_core_web_sm"]
    rows = list(zip(label(teachers, 0.7), label(["bundled"]), label(teachers), strict=True))
    chosen = [(mixed == alone, mixed == voted) for mixed, alone, voted in rows if alone != voted]
    assert set(chosen) == {(True, False), (False, True)}
