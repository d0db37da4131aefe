"""Ill-formed trees: shapes that the Penn guidelines forbid, and neighbours that a treebank lacks.

This is a judge of the grammar and no part of it, so it names labels, as the grammar does not.
"""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise
from typing import Any

from ..trees.punctuation import PUNCTUATION_TAGS, is_punctuation
from ..trees.tree import WRAPPER, Tree
from .measures import percent

#: Each kind's key in a result, and its title in a table.
KINDS = {
    "two_subjects": "two subjects",
    "two_predicates": "two finite VPs",
    "final_conjunction": "a conjunction last",
    "inverted_s": "an inverted clause as S",
    "bare_subject": "a bare word as subject",
    "no_pp": "a preposition with no PP",
    "no_vp": "a finite verb with no VP",
    "vp_in_sbar": "a VP right under an SBAR",
}
_FINITE = frozenset(["VBD", "VBP", "VBZ", "MD"])
_ONLY_PENN = frozenset(["VBD", "VBG", "VBN", "VBP", "VBZ", "NNS", "PRP$"])
_CLAUSES = frozenset(["S", "SINV", "SQ"])
_NOUNS = frozenset(["PRP", "EX", "NN", "NNS", "NNP", "NNPS"])
_CONJUNCTIONS = frozenset(["CC", "CONJP"])
#: The labels or tags of a parent, a child and the next child.
Neighbours = tuple[str, str, str]


class Shapes:
    """Counts the predicted trees that have each kind of fault."""

    def __init__(self) -> None:
        self._kinds: Counter[str] = Counter()
        self._n_trees = self._n_ill = 0
        self._is_penn = False

    def add(self, nodes: Sequence[Tree]) -> None:
        """Take all the nodes of a tree."""
        kinds = {kind for node in nodes if node.children for kind in faults(node)}
        self._kinds.update(kinds)
        self._n_trees, self._n_ill = self._n_trees + 1, self._n_ill + bool(kinds)
        self._is_penn = self._is_penn or any(node.label in _ONLY_PENN for node in nodes)

    def result(self) -> dict[str, Any] | None:
        """None unless the trees have Penn's tags, by which the kinds are defined."""
        if not self._is_penn:
            return None
        return {
            "percent": percent(self._n_ill, self._n_trees),
            "trees": self._n_ill,
            "kinds": {kind: self._kinds[kind] for kind in KINDS},
        }


def faults(node: Tree) -> Iterator[str]:
    """Yield the kinds of fault in a phrase's own row of children."""
    row = [child for child in node.children if not (child.is_word and is_punctuation(child))]
    labels = [child.label for child in row]
    pairs = set(pairwise(labels))
    if node.label in _CLAUSES:
        if sum("SBJ" in (child.function or "").split("-") for child in row) > 1:
            yield "two_subjects"
        if sum(map(_is_finite_vp, row)) > 1:
            yield "two_predicates"
        if any(one in _NOUNS and other == "VP" for one, other in pairs):
            yield "bare_subject"
    if len(row) > 1 and labels[-1] in _CONJUNCTIONS and node.label not in ("CONJP", "EDITED"):
        yield "final_conjunction"
    if node.label == "S" and _is_inverted(row):
        yield "inverted_s"
    if ("IN", "NP") in pairs and node.label not in ("PP", "WHPP"):
        yield "no_pp"
    if not _FINITE.isdisjoint(labels) and node.label not in ("VP", "SQ", "SINV"):
        yield "no_vp"
    if node.label == "SBAR" and "VP" in labels:
        yield "vp_in_sbar"


def _is_finite_vp(node: Tree) -> bool:
    """Whether it is a VP whose first verb, or that of its first conjunct, is finite."""
    while node.label == "VP":
        node = next((c for c in node.children if c.label.startswith(("V", "MD", "TO"))), Tree(""))
        if node.label in _FINITE:
            return True
    return False


def _is_inverted(row: list[Tree]) -> bool:
    """Whether a finite verb or VP has no subject before it, and an NP that may be one after."""
    for child, following in pairwise(row):
        if child.label == "NP" or "SBJ" in (child.function or ""):
            break
        if child.label in _FINITE or _is_finite_vp(child):
            return following.label == "NP" and following.function in (None, "SBJ")
    return False


def neighbours(tree: Tree) -> Iterator[Neighbours]:
    """Yield each two children of a phrase that have nothing but punctuation between them."""
    for node in tree.preorder():
        if node.label != WRAPPER:
            kept = (c for c in node.children if not (c.is_word and c.label in PUNCTUATION_TAGS))
            yield from ((node.label, one.label, other.label) for one, other in pairwise(kept))


def unattested_share(trees: Sequence[Tree], attested: Collection[Neighbours]) -> float:
    """Return the percentage of the trees that have any other neighbours than the attested ones."""
    count = sum(any(found not in attested for found in neighbours(tree)) for tree in trees)
    return percent(count, len(trees))
