"""The clauses of a tree with Penn's phrase labels, or with TIGER's."""

from collections.abc import Iterator
from typing import NamedTuple

from ..errors import DepconstError
from ..trees import glossary
from ..trees.tree import WRAPPER, Tree

KINDS = ("all", "main", "subordinate")

_CLAUSES = frozenset(["S", "SINV", "SQ"])
#: They add a subordinator or a wh-phrase to a clause.
_INTRODUCERS = frozenset(["SBAR", "SBARQ"])
#: A clause below nothing but these, and below no predicate, is a main clause.
_JOINERS = _CLAUSES | {"SBARQ", "FRAG", "UCP", "X", "INTJ", WRAPPER}
_TIGER_JOINERS = frozenset(["CS", "CVP", "CO", "DL", "VROOT", WRAPPER])
#: Penn's, and those of STTS, whose German treebanks share the labels S and VP.
_FINITE_TAGS = frozenset(
    ["MD", "VBD", "VBP", "VBZ", "BES", "HVS", "VVFIN", "VAFIN", "VMFIN", "VVIMP", "VAIMP"]
)
_OTHER_VERB_TAGS = frozenset(["TO", "VB", "VBG", "VBN", "VERB", "AUX"])


class Clause(NamedTuple):
    node: Tree
    is_finite: bool
    is_main: bool


def select_clauses(tree: Tree, finite: bool | None, kind: str) -> list[Tree]:
    if kind not in KINDS:
        raise DepconstError(f"kind must be 'all', 'main' or 'subordinate', not {kind!r}")
    phrases = {("phrase", node.label) for node in tree.preorder() if not node.is_word}
    functions = {("function", node.function or "") for node in tree.preorder()}
    is_tiger = glossary.best_table(phrases | functions) is glossary.table_of("de")
    unknown = phrases - glossary.table_of("en").keys() - {("phrase", WRAPPER)}
    if not is_tiger and 2 * len(unknown) > len(phrases):
        raise DepconstError(
            "clauses knows Penn's labels and TIGER's, and this tree has others, such as "
            f"{min(unknown)[1]!r}: name its clauses' labels in find"
        )
    return [
        clause.node
        for clause in (find_tiger_clauses if is_tiger else find_clauses)(tree)
        if finite in (None, clause.is_finite)
        and kind in ("all", "main" if clause.is_main else "subordinate")
    ]


def find_clauses(tree: Tree) -> Iterator[Clause]:
    """Yield a sentence's clauses in pre-order, each with the SBAR or SBARQ that introduces it.

    An S that only joins clauses is none itself. A VP that modifies a noun is one.
    """
    stack: list[tuple[Tree, Tree | None, bool]] = [(tree, None, True)]
    while stack:
        node, parent, is_main = stack.pop()
        is_clause = _is_clause(node, parent)
        if is_clause:
            above = parent.label if parent else None
            is_finite = _is_finite(node, above, is_main)
            sisters = [] if parent is None else parent.children
            if is_main and not is_finite:
                # "Having eaten, we left and they stayed", but not "To eat or to leave?"
                is_main &= not any(_is_finite(s, above, True) for s in _clauses_among(sisters))
            is_introduced = above in _INTRODUCERS and _clauses_among(sisters) == [node]
            yield Clause(parent if parent and is_introduced else node, is_finite, is_main)
        is_main = is_main and not is_clause and node.label in _JOINERS
        stack += [(child, node, is_main) for child in reversed(node.children) if not child.is_word]


def find_tiger_clauses(tree: Tree) -> Iterator[Clause]:
    """Yield in pre-order each S, and each verb phrase that no auxiliary or modal governs."""
    stack = [(tree, True, False)]
    while stack:
        node, is_main, is_governed = stack.pop()
        is_clause = node.label == "S" or (node.label in ("VP", "VZ", "VVIZU") and not is_governed)
        if is_clause:
            has_verb = any(child.is_word and child.function == "HD" for child in node.children)
            has_verb |= any(child.label in _FINITE_TAGS for child in node.children)
            yield Clause(node, node.label == "S" and has_verb, is_main)
        is_main = is_main and node.label in _TIGER_JOINERS
        stack += [
            (child, is_main and child.function != "RS", _governs(node, child, is_governed))
            for child in reversed(node.children)
        ]


def _governs(node: Tree, child: Tree, is_governed: bool) -> bool:
    """Whether a child would be only a part of this node's predicate, or of an attribute."""
    if child.function in ("CJ", "HD", "NK"):
        return is_governed or child.function != "CJ"
    verbs = [
        word for part in node.children if part.function == "HD" for word in (part, *part.children)
    ]
    has_full_verb = any(verb.label.startswith("VV") for verb in verbs)
    return child.function in ("OC", "PD") and node.label in ("S", "VP") and not has_full_verb


def _clauses_among(nodes: list[Tree]) -> list[Tree]:
    return [node for node in nodes if node.label in _CLAUSES and not node.is_word]


def _is_clause(node: Tree, parent: Tree | None) -> bool:
    if node.label in _CLAUSES or node.label == "SBARQ":
        has_predicate = any(child.label == "VP" or _is_verb(child) for child in node.children)
        holds_clauses = any(child.label in _CLAUSES | {"SBARQ"} for child in node.children)
        is_verbless = node.label != "SBARQ" and not holds_clauses and not _joins_sbar(node)
        return has_predicate or is_verbless
    if node.label == "VP":
        return parent is None or parent.label in ("NP", "FRAG", WRAPPER)
    return node.label == "RRC"


def _joins_sbar(node: Tree) -> bool:
    phrases = [child.label for child in node.children if not child.is_word]
    return bool(phrases) and set(phrases) == {"SBAR"}


def _is_verb(node: Tree) -> bool:
    has_tag = node.label in _FINITE_TAGS or node.label in _OTHER_VERB_TAGS
    return node.is_word and (has_tag or "VerbForm=" in (node.morph or ""))


def _is_finite(clause: Tree, above: str | None, is_main: bool) -> bool:
    """Whether its own verb has tense or is a modal, an imperative or a subjunctive."""
    verbs = _own_verbs(clause)
    if any(v.label in _FINITE_TAGS or _has_finite_features(v.morph or "") for v in verbs):
        return True
    if not verbs or verbs[0].label != "VB":
        return False
    has_subject = any(child.label == "NP" for child in clause.children)
    return is_main or (above == "SBAR" and has_subject)


def _has_finite_features(morph: str) -> bool:
    return "VerbForm=Fin" in morph or ("Mood=" in morph and "VerbForm=" not in morph)


def _own_verbs(clause: Tree) -> list[Tree]:
    """List the verbs of the clause and of its chain of VPs, in sentence order."""
    verbs: list[Tree] = []
    stack = [clause]
    while stack:
        children = stack.pop().children
        verbs += filter(_is_verb, children)
        stack += [child for child in children if child.label == "VP"]
    return sorted(verbs, key=lambda verb: verb.index)
