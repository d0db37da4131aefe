import pytest

from spacy_depconst.training.rewriting.penn_tags import correct_tags
from spacy_depconst.trees.brackets import to_brackets

from support import read_trees

SUM = "(NP (QP ($ £) (CD 2) (CD million)))"
OPEN = "(VP (VB Open) (NP (PRP it)))"


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("(PP (IN in) (NP (NN 1982)))", "(PP (IN in) (NP (CD 1982)))"),
        ("(NP (NN 10:30) (FW pm))", "(NP (CD 10:30) (NN pm))"),
        ("(PP (TO to) (NP (NN a@b.org)))", "(PP (IN to) (NP (ADD a@b.org)))"),
        ("(VP (TO to) (VP (VB go)))", None),
        ("(WHNP (WP which))", "(WHNP (WDT which))"),
        ("(X (, ;) (, ...) (, ?) (. ...))", "(X (: ;) (: ...) (. ?) (. ...))"),
        ("(ADVP (RB of) (RB course))", "(ADVP (IN of) (NN course))"),
        ("(CONJP (CC as) (CC well) (CC as))", "(CONJP (RB as) (RB well) (IN as))"),
        ("(NP (RBS most) (NNS dogs))", "(NP (JJS most) (NNS dogs))"),
        ("(NP (DT the) (RBS most) (JJ loyal) (NN dog))", None),
        (
            "(S (NP (NN President) (NNP Roe)) (VP (VBD saw) (NP (JJ Red) (NN Square))))",
            "(S (NP (NNP President) (NNP Roe)) (VP (VBD saw) (NP (NNP Red) (NNP Square))))",
        ),
        ("(S (NP (NNS Dogs)) (VP (VBP bite) (NP (JJ French) (NNP Army) (NNS cooks))))", None),
        ("(S (NP (NNS Dogs)) (VP (VBP Bite) (NP (NNS Cooks))))", None),
        ("(NP (NP (NN £)) (NP (CD 2) (NN million)))", SUM),
        ("(NP (SYM £) (QP (CD 2) (CD million)))", SUM),
        ("(NP (NN €) (CD 5))", "(NP ($ €) (CD 5))"),
        (f"(S (NP (CD 1)) (. .) {OPEN})", f"(S (LST (LS 1) (. .)) {OPEN})"),
        (f"(S (NN •) {OPEN})", f"(S (LST (LS •)) {OPEN})"),
        (
            f"(S (-LRB- -LRB-) (NP (DT a)) (-RRB- -RRB-) {OPEN})",
            f"(S (LST (-LRB- -LRB-) (LS a) (-RRB- -RRB-)) {OPEN})",
        ),
        ("(NP (CD 12) (. .))", None),
        ("(NP (CD 26.) (NNP Nov))", None),
    ],
)
def test_a_departure_is_corrected_once_and_in_a_copy(before, after):
    (tree,) = read_trees(before)
    corrected = correct_tags(tree)
    assert (to_brackets(corrected), to_brackets(tree)) == (after or before, before)
    assert correct_tags(corrected).rows() == corrected.rows()
