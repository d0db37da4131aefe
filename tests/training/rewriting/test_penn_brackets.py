import pytest

from spacy_depconst.training.rewriting.steps import to_guidelines
from spacy_depconst.trees.brackets import to_brackets

from support import read_trees

L, R, DASH = "(-LRB- -LRB-)", "(-RRB- -RRB-)", "(: --)"
CAT, TOM, RAN = "(NP (NN cat))", "(NP (NNP Tom))", "(VP (VBD ran))"
ASIDE = f"(PRN {DASH} {TOM} {DASH})"


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (f"(NP {CAT} {L} {TOM} {R})", f"(NP {CAT} (PRN {L} {TOM} {R}))"),
        (f"(S (NP {CAT} {L} {TOM}) {R} {RAN})", f"(S (NP {CAT} (PRN {L} {TOM} {R})) {RAN})"),
        (f"(S {CAT} {DASH} {TOM} {DASH} {RAN})", f"(S {CAT} {ASIDE} {RAN})"),
        (
            f"(S {CAT} {DASH} (PRN {TOM}) {DASH} {RAN})",
            f"(S {CAT} {ASIDE} {RAN})",
        ),
        (f"(S {CAT} {DASH} {RAN} {DASH})", None),
        (f"(S {L} {CAT} {RAN} {R})", None),
        (f"(NP {CAT} {L} (CC or) {TOM} {R})", None),
        (f"(S {CAT} {RAN} (REF (NP (ADD #pets))))", f"(S {CAT} {RAN} (NP (ADD #pets)))"),
        (f"(S {CAT} {RAN} (CIT {L} (CD 3) {R}))", f"(S {CAT} {RAN} (PRN {L} (CD 3) {R}))"),
    ],
)
def test_a_parenthesis_gets_one_prn(before, after):
    (tree,) = read_trees(before)
    corrected = to_guidelines(tree)
    assert (to_brackets(corrected), to_brackets(tree)) == (after or before, before)
    assert to_guidelines(corrected).rows() == corrected.rows()
