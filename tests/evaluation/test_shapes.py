"""Ill-formed trees are counted by kind. All trees here are model-labelled."""

import pytest

from spacy_depconst.evaluation import evaluate, report
from spacy_depconst.evaluation.shapes import KINDS

from support import read_trees

ANN, WE, LEFT = "(NNP Ann)", "(PRP we)", "(VP (VBD left))"
ILL = {
    "two_subjects": f"(S (NP-SBJ {ANN}) (, ,) (NP-SBJ {WE}) {LEFT})",
    "two_predicates": f"(S (NP {WE}) {LEFT} (, ,) (VP (ADVP (RB then)) (MD could)))",
    "final_conjunction": f"(S (NP (NP {ANN}) (CC and) (, ,)) {LEFT})",
    "inverted_s": f"(S (ADVP (RB Then)) {LEFT} (NP {ANN}))",
    "bare_subject": f"(S {WE} {LEFT})",
    "no_pp": f"(S (NP {WE}) (VP (VBD left) (IN with) (NP {ANN})))",
    "no_vp": f"(S (NP {WE}) (VBD left))",
    "vp_in_sbar": f"(SBAR (WHNP (WP who)) {LEFT})",
}
WELL = [
    f"(S (NP-VOC {ANN}) (, ,) (NP-SBJ {WE}) {LEFT})",
    f"(S (VP-TPC (VB Leave)) (NP-SBJ {WE}) (VP (VBD did)))",
    f"(S (VP (VB Feed) (NP (NNS cats))) (, ,) (NP {ANN}))",
    f"(SINV (ADVP (RB Then)) {LEFT} (NP-SBJ {ANN}))",
    f"(S (S (NP {WE}) {LEFT}) (CONJP (CC and) (SYM /) (CC or)) (S (NP {ANN}) (NP {WE})))",
]


def score(*texts):
    trees = read_trees("\n".join(texts))
    return evaluate(trees, trees)


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_is_found_alone(kind):
    result = score(ILL[kind], *WELL[:3])
    kinds = {key: int(key == kind) for key in KINDS}
    assert result["ill_formed"] == {"percent": 25, "trees": 1, "kinds": kinds}
    assert KINDS[kind] in report(result)


def test_look_alikes_are_well_formed():
    assert score(*WELL)["ill_formed"]["trees"] == 0


def test_another_treebank_is_not_judged():
    result = score("(S (PPER wir) (VVFIN gehen) (KON und))")
    assert result["ill_formed"] is None
    assert "Ill-formed" not in report(result)
