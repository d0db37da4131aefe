"""Rules that turn spaCy's German dependencies back into TIGER's trees, with crossing branches.

The relations are TIGER's functions, and its phrases are flat: a word with its dependents is
mostly one phrase. A word heads at most one phrase on each of five levels.
"""

from collections.abc import Sequence
from itertools import groupby

import numpy as np

from .spines import Spines


def _names(text: str) -> tuple[str, ...]:
    return tuple(text.split())


def _table(**keys: str) -> dict[str, str]:
    return {key: value for value, names in keys.items() for key in names.split()}


RELATIONS = _names(
    "ac adc ag ams app avc cc cd cj cm cp cvc da dh dm ep ju mnr mo ng nk nmc oa oa2 oc og op par "
    "pd pg ph pm pnc rc re rs sb sbp sp svp uc vo"
)
LABELS = _names("AA AP AVP CAC CAP CAVP CCP CH CNP CO CPP CS CVP CVZ DL MTA NM NP PN PP S VP VZ")
#: Both start with "", for none.
SYMBOLS, FUNCTIONS = ("", *LABELS), ("", "HD", *map(str.upper, RELATIONS))
_SYMBOL = {label: number for number, label in enumerate(SYMBOLS)}
_FUNCTION = {function.lower(): number for number, function in enumerate(FUNCTIONS)}

#: A word of several tokens; the phrase proper; a clause that lacks its finite verb; a
#: coordination; a quotation with its frame. A node's number is `word * _LEVELS + level`.
_UNIT, _PHRASE, _CLAUSE, _COORDINATION, _DISCOURSE, _LEVELS = range(6)
_UNITS = {"pnc": "PN", "nmc": "NM", "adc": "MTA", "avc": "AVP", "uc": "CH", "pm": "VZ"}
#: The phrase that a tag heads. Any other heads an NP.
_CATEGORIES = _table(
    S="VVFIN VAFIN VMFIN VVIMP VAIMP",
    VP="VVINF VAINF VMINF VVIZU VVPP VAPP VMPP",
    PP="APPR APPRART APPO APZR PROAV PAV",
    AP="ADJA ADJD CARD PIAT PIDAT",
    AVP="ADV PWAV PTKNEG PTKVZ PTKA PTKANT ITJ KOUS KOUI KOKOM KON",
)
_COORDINATIONS = _table(
    CS="S DL", CVP="VP", CVZ="VZ", CNP="NP PN", CPP="PP", CAP="AP AA NM MTA", CAVP="AVP"
)
#: The function of a head in each phrase. In any other it is HD.
_HEADS = _table(nk="NP", ac="PP", pnc="PN", nmc="NM", adc="MTA", uc="CH", dh="DL")
#: The dependents that stay in a word's own phrase where it stands for a whole clause.
_OF_NOUNS = frozenset(_names("nk ag pg mnr app rc re ac cc ams"))
_OF_CLAUSES = frozenset(_names("sb ep cp ju"))


def to_phrases(
    heads: Sequence[int], order: Sequence[int], tags: Sequence[str], relations: Sequence[str]
) -> tuple[Spines, np.ndarray]:
    """Return the trees of some sentences, and the functions of their words and then their nodes.

    A root has the head -1, `order` is bottom-up, and tags are those of STTS.
    """
    trees = _Trees(heads, tags, relations)
    top_down = trees.set_marks_aside(order[::-1])
    for word in top_down:
        trees.add(word)
    trees.place_marks()
    return trees.to_spines()


class _Trees:
    """Trees that grow from the top: a word is told where it hangs before it makes its phrases."""

    def __init__(self, heads: Sequence[int], tags: Sequence[str], relations: Sequence[str]) -> None:
        self.heads, self.tags, self.relations = list(heads), tags, relations
        self.is_mark = [tag[:1] == "$" and head >= 0 for tag, head in zip(tags, heads)]
        self.dependents: list[list[int]] = [[] for _ in heads]
        #: For each word: the node that its spine hangs from, the one right above it, its function.
        self.attach, self.above = [-1] * len(heads), [-1] * len(heads)
        self.function = [""] * len(heads)
        #: For each node, parents first: its label, function and parent.
        self.nodes: dict[int, tuple[str, str, int]] = {}
        self.conjuncts: dict[int, list[str]] = {}

    def set_marks_aside(self, top_down: Sequence[int]) -> list[int]:
        """List the other words. What hangs from punctuation goes to the word above that."""
        heads, is_mark = self.heads, self.is_mark
        for word in top_down:
            if (head := heads[word]) >= 0:
                if is_mark[head]:
                    head = heads[word] = heads[head]
                if not is_mark[word]:
                    self.dependents[head].append(word)
        return [word for word in top_down if not is_mark[word]]

    def add(self, word: int) -> None:
        """Make a word's phrases, and share out its dependents among them."""
        parent, function = self.attach[word], self.relations[word]
        kind = _CATEGORIES.get(self.tags[word], "NP")
        if self.dependents[word] or parent < 0:
            for level, label, head_function in self._plan(word, kind):
                self.nodes[word * _LEVELS + level] = label, function, parent
                if function == "cj" and parent in self.conjuncts:
                    self.conjuncts[parent].append(label)
                parent, function = word * _LEVELS + level, head_function
        if function == "cj" and parent in self.conjuncts:
            self.conjuncts[parent].append(kind)
        self.above[word], self.function[word] = parent, function

    def _plan(self, word: int, kind: str) -> list[tuple[int, str, str]]:
        """List a word's phrases from the top: the level, the label and the function of the head."""
        relations, attach, base = self.relations, self.attach, word * _LEVELS
        own, parent, dependents = relations[word], attach[word], self.dependents[word]
        found = {relations[other] for other in dependents}
        is_conjunct = own in ("cj", "cd") and parent in self.conjuncts
        is_first = not is_conjunct and ("cj" in found or ("cd" in found and self._goes_on(word)))
        is_clause = kind != "S" and not found.isdisjoint(
            _OF_CLAUSES if kind != "VP" else ("sb", "ep")
        )
        is_flat = own == "nk" and kind == "NP" and parent >= 0 and self.nodes[parent][0] == "PP"
        is_flat = is_flat and not is_first and not is_clause and "rs" not in found
        levels, unit = set(), ""
        for other in dependents:
            relation = relations[other]
            if relation in _UNITS:
                level, unit = _UNIT, _UNITS[relation]
            elif relation in ("cj", "cd") and (is_conjunct or is_first):
                level = _COORDINATION if is_first else -1
            elif relation == "rs":
                level = _DISCOURSE
            elif is_clause and (
                relation in _OF_CLAUSES if kind == "VP" else relation not in _OF_NOUNS
            ):
                level = _CLAUSE
            else:
                level = -1 if is_flat else _PHRASE
            attach[other] = parent if level < 0 else base + level
            levels.add(level)
        plan = []
        if _DISCOURSE in levels:
            plan.append((_DISCOURSE, "DL", "dh"))
        if is_first:
            self.conjuncts[base + _COORDINATION] = []
            plan.append((_COORDINATION, "CO", "cj"))
        if is_clause:
            plan.append((_CLAUSE, "S", "oc" if kind == "VP" else "pd"))
        if _PHRASE in levels or not dependents:
            plan.append((_PHRASE, kind, "ph" if "re" in found else _HEADS.get(kind, "hd")))
        if unit:
            unit = "AA" if unit == "VZ" and kind == "AP" else unit
            plan.append((_UNIT, unit, _HEADS.get(unit, "hd")))
        return plan

    def _goes_on(self, word: int) -> bool:
        """Whether a conjunction of this word has a conjunct."""
        relations, dependents = self.relations, self.dependents
        conjunctions = (other for other in dependents[word] if relations[other] == "cd")
        return any(relations[last] == "cj" for other in conjunctions for last in dependents[other])

    def place_marks(self) -> None:
        """Hang punctuation from the lowest phrase over both its neighbours, so it makes no gap."""
        nodes, above = self.nodes, self.above
        rank = {node: number for number, node in enumerate(nodes)}
        rank[-1] = -1
        for is_mark, run in groupby(range(len(above)), self.is_mark.__getitem__):
            if not is_mark:
                continue
            marks = list(run)
            left = above[marks[0] - 1] if marks[0] else -1
            right = above[marks[-1] + 1] if marks[-1] + 1 < len(above) else -1
            while left != right:
                if rank[left] > rank[right]:
                    left = nodes[left][2]
                else:
                    right = nodes[right][2]
            for mark in marks:
                self.attach[mark] = left if left >= 0 else self._top(self.heads[mark])

    def _top(self, word: int) -> int:
        node = self.above[word]
        while (parent := self.nodes[node][2]) >= 0:
            node = parent
        return node

    def to_spines(self) -> tuple[Spines, np.ndarray]:
        labels = {node: row[0] for node, row in self.nodes.items()}
        for node, conjuncts in self.conjuncts.items():
            kinds = {_COORDINATIONS.get(kind, "CO") for kind in conjuncts}
            labels[node] = kinds.pop() if len(kinds) == 1 else "CO"
        nodes = sorted(labels)
        keys, attach = np.array(nodes, np.int32), np.array(self.attach, np.int32)
        attach = np.where(attach < 0, -1, keys.searchsorted(attach)).astype(np.int32)
        symbols = np.array([_SYMBOL[labels[node]] for node in nodes], np.int32)
        names = self.function + [self.nodes[node][1] for node in nodes]
        functions = np.array([_FUNCTION.get(name, 0) for name in names], np.int32)
        return Spines(keys // _LEVELS, symbols, attach), functions
