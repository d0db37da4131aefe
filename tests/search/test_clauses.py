"""The trees are model-labelled."""

import pytest

from spacy_depconst.errors import DepconstError
from spacy_depconst.search.clauses import find_clauses, find_tiger_clauses, select_clauses

from support import read_trees

WE_LEFT = "(S (NP (PRP we)) (VP (VBD left)))"
IT_RAINED = "(S (NP (PRP it)) (VP (VBD rained)))"
TO_GO = "(S (VP (TO to) (VP (VB go))))"


def describe(clause):
    words = " ".join(leaf.word for leaf in clause.node.leaves())
    return f"{'main' if clause.is_main else 'sub'}{'+' if clause.is_finite else '-'} {words}"


@pytest.mark.parametrize(
    ("brackets", "expected"),
    [
        (f"(S {WE_LEFT} (CC and) {IT_RAINED})", "main+ we left|main+ it rained"),
        (
            f"(S (SBAR (IN as) {IT_RAINED}) (NP (PRP we)) (VP (MD may) (VP (VB try) {TO_GO})))",
            "main+ as it rained we may try to go|sub+ as it rained|sub- to go",
        ),
        (f"(SBAR (IN if) (S {WE_LEFT} (CC or) {IT_RAINED}))", "sub+ we left|sub+ it rained"),
        (f"(SBAR (IN if) {WE_LEFT} (CC or) {IT_RAINED})", "sub+ we left|sub+ it rained"),
        ("(SBARQ (WHNP (WP who)) (SQ (VBZ is) (NP (PRP it))))", "main+ who is it"),
        (f"(SINV {WE_LEFT} (VP (VBD said) ) (NP (NNP Al)))", "main+ we left said Al|sub+ we left"),
        (
            "(S (VP (VB let) (S (NP (PRP us)) (VP (VB go)))))",
            "main+ let us go|sub- us go",
        ),
        ("(SBAR (IN that) (S (NP (PRP he)) (VP (VB go))))", "sub+ that he go"),
        (f"(SBAR (WHADVP (WRB how)) {TO_GO})", "sub- how to go"),
        ("(S (NP (PRP we)) (VP (VP (VBD ate)) (CC and) (VP (VBD left))))", "main+ we ate and left"),
        ("(NP (NP (NNS boats)) (VP (VBG leaving)))", "sub- leaving"),
        ("(VP (VBD saw) (S (NP (PRP it)) (ADJP (JJ full))))", "main+ saw it full|sub- it full"),
        (f"(S {TO_GO} {WE_LEFT} {IT_RAINED})", "sub- to go|main+ we left|main+ it rained"),
        (f"({WE_LEFT} {IT_RAINED})", "main+ we left|main+ it rained"),
        ("(NP (DT the) (NN ferry))", ""),
        ("(UH hi)", ""),
    ],
)
def test_clauses_are_finite_or_not_and_main_or_subordinate(brackets, expected):
    (tree,) = read_trees(brackets)
    assert "|".join(map(describe, find_clauses(tree))) == expected


SIE = "(PPER-SB sie)"
ZU_GEHEN = "(PTKZU-PM zu) (VVINF-HD gehen)"


@pytest.mark.parametrize(
    ("brackets", "expected"),
    [
        (
            f"(CS (S-CJ {SIE} (VVFIN-HD liest)) (KON-CD und) (S-CJ (NE-SB Jan) (ADV-MO auch)))",
            "main+ sie liest|main- Jan auch",
        ),
        (
            f"(S {SIE} (VAFIN-HD hat) (VP-OC (PPER-OA es) (VVPP-HD gelesen)))",
            "main+ sie hat es gelesen",
        ),
        (
            f"(S {SIE} (VVFIN-HD hofft) (VZ-OC {ZU_GEHEN}))",
            "main+ sie hofft zu gehen|sub- zu gehen",
        ),
        (
            f"(S {SIE} (VAFIN-HD ist) (ADV-MO da) (VP-MO (KOUI-CP um) (VZ-HD {ZU_GEHEN})))",
            "main+ sie ist da um zu gehen|sub- um zu gehen",
        ),
        (
            f"(DL (S-RS {SIE} (VVFIN-HD liest)) (S-DH (VVFIN-HD lacht) (NE-SB Jan)))",
            "sub+ sie liest|main+ lacht Jan",
        ),
        ("(CNP (PN-CJ (NE-PNC Jan) (NE-PNC Roth)) (KON-CD und) (NE-CJ Eva))", ""),
    ],
)
def test_german_clauses_are_found_by_tigers_labels(brackets, expected):
    (tree,) = read_trees(brackets)
    found = list(find_tiger_clauses(tree))
    assert "|".join(map(describe, found)) == expected
    assert select_clauses(tree, None, "all") == [clause.node for clause in found]


def test_german_tags_under_penns_labels_are_read_as_penns():
    (tree,) = read_trees("(S (NP-SBJ (PPER sie)) (VP (VAFIN hat) (VP (VVPP gelesen))))")
    assert select_clauses(tree, True, "all") == select_clauses(tree, None, "all") == [tree]


def test_features_show_finiteness_where_the_tags_do_not():
    (tree,) = read_trees("(S (NP (PRON il)) (VP (VERB veut) (S (VP (VERB partir)))))")
    tree.leaves()[1].morph, tree.leaves()[2].morph = "Mood=Ind|VerbForm=Fin", "VerbForm=Inf"
    assert list(map(describe, find_clauses(tree))) == ["main+ il veut partir", "sub- partir"]


def test_other_labels_and_unknown_kinds_are_refused():
    dutch, english = read_trees(f"(smain (np (N zij)) (WW gaat)) {WE_LEFT}")
    with pytest.raises(DepconstError, match=r"Penn's labels.*'np'"):
        select_clauses(dutch, None, "all")
    with pytest.raises(DepconstError, match="'subordinate', not 'dependent'"):
        select_clauses(english, None, "dependent")
