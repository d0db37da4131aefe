"""Building TIGER's phrases. They are flat: a word with its dependents is mostly one phrase."""

from itertools import compress, count, groupby

import numpy as np

from ..spines import Spines
from ..tree import WRAPPER
from .parse import LINKS, RELATIONS, Parse, names, table

_LABELS = "AA AP AVP CAC CAP CAVP CH CNP CO CPP CS CVP CVZ DL MTA NM NP PN PP S TOP VP VZ"
#: Both start with "", for none.
SYMBOLS, FUNCTIONS = ("", *_LABELS.split()), ("", "HD", *sorted(map(str.upper, RELATIONS)))
_SYMBOL = {label: number for number, label in enumerate(SYMBOLS)}
_FUNCTION = {function.lower(): number for number, function in enumerate(FUNCTIONS)}

#: The phrases that a word can head, from the bottom: an NP inside a name, a word of several tokens,
#: the phrase proper, a clause without its finite verb, a coordination, that with what the conjuncts
#: share, and a quotation with its frame. A node's number is `word * _LEVELS + level`.
_NAME, _UNIT, _PHRASE, _CLAUSE, _COORDINATION, _SHARED, _DISCOURSE, _LEVELS = range(8)
#: The level of a dependent that goes beside its head, into the phrase above.
_BESIDE = -1
_UNITS = {"pnc": "PN", "nmc": "NM", "adc": "MTA", "avc": "AVP", "uc": "CH", "pm": "VZ"}
_COORDINATIONS = table(
    CS="S DL", CVP="VP", CVZ="VZ", CNP="NP PN", CPP="PP", CAP="AP AA NM MTA", CAVP="AVP", CAC="AC"
)
#: The function of the head in each phrase. In any other it is HD.
_HEADS = table(nk="NP", ac="PP", pnc="PN", nmc="NM", adc="MTA", uc="CH")
#: Dependents that show a finite verb, a clause, a clause under any word but a verb, and a noun.
_SUBJECTS, _OF_CLAUSES = names("sb ep"), names("sb ep cp ju")
_OF_VERBS, _OF_NOUNS = _OF_CLAUSES | names("pd oa svp"), names("nk mnr pg")
#: Those that stay in the phrase of a word that stands for a whole clause.
_OF_PHRASES = _OF_NOUNS | names("ag app rc re ac cc ams")
#: The functions in which an attribute stands for its noun, as in "als andere".
_AS_NOUN = names("sb oa da ag app cc")
_DETERMINERS = names("ART PDAT PIAT PPOSAT")
#: Each opening bracket or quotation mark, with those that close it.
_PAIRS = {"(": ")", "[": "]", "„": '“”"', "“": "”", "‚": "‘", "»": "«", "«": "»", '"': '"'}

#: A level, its label, and the function of the head there.
_Step = tuple[int, str, str]


def to_phrases(parse: Parse) -> tuple[Spines, np.ndarray]:
    """Return the trees, and the functions of their words and then of their nodes."""
    trees = _Trees(parse)
    waiting = [word for word, head in enumerate(parse.heads) if head < 0]
    for word in waiting:
        if parse.dependents[word] or parse.heads[word] < 0 or parse.relations[word] == "cj":
            trees.add_phrases(word)
            waiting += parse.dependents[word]
    trees.place_marks()
    return trees.to_spines()


class _Trees:
    """Trees that grow from the top: a word is told where it hangs before it makes its phrases."""

    def __init__(self, parse: Parse) -> None:
        self.parse, self.tags, self.relations = parse, parse.tags, parse.relations
        #: For each word: the node that its spine hangs from, the one right above it, its function.
        self.attach, self.above = [-1] * len(self.tags), [-1] * len(self.tags)
        self.function = list(parse.relations)
        #: For each node, parents first: its label, function and parent.
        self.nodes: dict[int, tuple[str, str, int]] = {}
        #: The categories in each coordination.
        self.conjuncts: dict[int, list[str]] = {}

    def add_phrases(self, word: int) -> None:
        parent, function = self.attach[word], self.relations[word]
        category, steps = self._plan(word)
        for level, label, head_function in steps:
            if function == "cj" and parent in self.conjuncts:
                self.conjuncts[parent].append(label)
            self.nodes[word * _LEVELS + level] = label, function, parent
            parent, function = word * _LEVELS + level, head_function
        if function == "cj" and parent in self.conjuncts and self.tags[word] != "TRUNC":
            self.conjuncts[parent].append("AC" if self.tags[word] == "APPR" else category)
        self.above[word], self.function[word] = parent, function

    def _plan(self, word: int) -> tuple[str, list[_Step]]:
        """Share out a word's dependents, and return its category and its phrases from the top."""
        relations, dependents = self.relations, self.parse.dependents[word]
        own, parent, found = relations[word], self.attach[word], {relations[d] for d in dependents}
        is_linked = own in LINKS and parent in self.conjuncts
        others = [] if is_linked or found.isdisjoint(LINKS) else self.parse.other_conjuncts(word)
        first = "".join(self.conjuncts[parent][:1]) if is_linked and own == "cj" else ""
        category = self._category(word, found, first)
        is_clause = category != "S" and self._lacks_verb(word, category, found, first)
        # The noun of a PP has no NP of its own.
        is_flat = own == "nk" and category == "NP" and parent >= 0 and self.nodes[parent][0] == "PP"
        levels, unit, name = set(), "", self.parse.name_around(word)
        for other in dependents:
            relation = relations[other]
            if other in name:
                level, unit = _NAME, "PN"
            elif relation in _UNITS:
                is_superlative = relation == "pm" and self.parse.words[other] == "am"
                level, unit = _UNIT, "AA" if is_superlative else _UNITS[relation]
            elif relation in LINKS and (is_linked or others):
                level = _COORDINATION if others else _BESIDE
            elif relation == "rs":
                level = _DISCOURSE
            elif is_clause:
                stays = relation not in _OF_CLAUSES if category == "VP" else relation in _OF_PHRASES
                level = _PHRASE if stays else _CLAUSE
            elif others and self._is_shared(other, word, category, others):
                level = _BESIDE if is_flat else _SHARED
            else:
                level = _BESIDE if is_flat and not others else _PHRASE
            node = parent if level == _BESIDE else word * _LEVELS + level
            self.attach[other] = self.above[other] = node
            levels.add(level)

        steps, function = [], "ph" if "re" in found else _HEADS.get(category, "hd")
        if _DISCOURSE in levels:
            steps.append((_DISCOURSE, "DL", "dh"))
        if _SHARED in levels:
            steps.append((_SHARED, category, function))
        if others:
            self.conjuncts[word * _LEVELS + _COORDINATION] = []
            steps.append((_COORDINATION, "CO", "cj"))
        if is_clause:
            steps.append((_CLAUSE, "S", "oc" if category == "VP" else "pd"))
        if _PHRASE in levels or (category == "S" and (others or first or parent < 0)):
            steps.append((_PHRASE, category, function))
        if unit:
            steps.append((_UNIT, unit, _HEADS.get(unit, "hd")))
        if name:
            steps.append((_NAME, "NP", "nk"))
        return category, steps if steps or parent >= 0 else [(_PHRASE, WRAPPER, "")]

    def _category(self, word: int, found: set[str], first: str) -> str:
        """Go by the tag, unless the relations gainsay it: "kommen" is finite or an infinitive.

        `found` has the relations of the word's dependents, and `first` is the category of the
        first conjunct if this is a later one.
        """
        own, tag, category = self.relations[word], self.tags[word], self.parse.categories[word]
        has_auxiliary = own == "oc" and self.tags[self.parse.heads[word]][:2] in ("VA", "VM")
        if tag[:1] != "V" and ("svp" in found or (has_auxiliary and "oa" in found)):
            return "VP" if has_auxiliary else "S"
        if tag in ("ADJA", "PIAT") and own in _AS_NOUN:
            return "NP"
        if category == "NP":
            if "nmc" in found and found.isdisjoint(_OF_NOUNS):
                is_attribute = own == "nk" and self.tags[self.parse.heads[word]] == "NN"
                return "AP" if is_attribute or "cm" in found else category
            return "AP" if tag in ("ART", "PDAT") and own == "nk" and "mo" in found else category
        if category == "VP" and "pm" not in found and tag != "VVIZU":
            is_finite = own == "rc" or not found.isdisjoint(_SUBJECTS)
            if tag.endswith("PP"):
                return "S" if is_finite and own != "cj" else category
            return "S" if is_finite or "cp" in found or first == "S" else category
        if category == "S" and found.isdisjoint(_OF_CLAUSES):
            return "VP" if has_auxiliary or "pm" in found else category
        if category in ("AP", "AVP") and (tag, own) != ("ADJD", "pd"):
            is_lone_number = tag == "CARD" and own not in ("nk", "cj") and "cm" not in found
            return "NP" if is_lone_number or not found.isdisjoint(_OF_NOUNS) else category
        return category

    def _lacks_verb(self, word: int, category: str, found: set[str], first: str) -> bool:
        """Whether a word that is no finite verb stands for a clause, as in "und Jan Tee"."""
        if category == "VP":
            return first == "S" or "ju" in found or not found.isdisjoint(_SUBJECTS)
        if not found.isdisjoint(_OF_CLAUSES if category == "AP" else _OF_VERBS):
            return True
        if self.parse.heads[word] >= 0:
            return first == "S" and not found <= _OF_PHRASES
        if not found.isdisjoint(LINKS):
            return any(self.parse.categories[w] == "S" for w in self.parse.other_conjuncts(word))
        if category in ("AP", "AVP"):
            kinds = [self.parse.categories[other] for other in self.parse.dependents[word]]
            return len(kinds) > 1 or not set(kinds) <= {"AP", "AVP"}
        return category == "NP" and "mo" in found

    def _is_shared(self, dependent: int, word: int, category: str, others: list[int]) -> bool:
        """Whether all conjuncts share a dependent of one, as "die" in "die Äpfel und Birnen"."""
        if category in ("S", "VP"):
            return False
        tags, relations, relation = self.tags, self.relations, self.relations[dependent]
        if relation == "cm" or min(word, dependent) < others[0] < max(word, dependent):
            return True
        of_first, of_last = self.parse.dependents[word], self.parse.dependents[others[-1]]
        if tags[word] == "TRUNC":
            return all(tags[other] != "ART" for other in of_last)
        if category in ("AP", "AVP") and tags[dependent] in ("ADV", "PTKA"):
            return dependent < word and not of_last
        if category != "NP" or dependent > word:
            return False
        if relation == "mo" and relations[word] != "nk":
            return all(relations[other] not in ("mo", "ng") for other in of_last)
        is_fused = relations[word] == "nk" and tags[self.parse.heads[word]] == "APPRART"
        return (
            tags[word] == tags[others[-1]] == "NN"
            and (is_fused or any(tags[other] in _DETERMINERS for other in of_first))
            and all(other > others[-1] for other in of_last)
            and all(tags[d] not in _DETERMINERS for w in others for d in self.parse.dependents[w])
            and all(not word < other < others[0] or relations[other] in LINKS for other in of_first)
        )

    def place_marks(self) -> None:
        """Hang punctuation from the lowest phrase over both its neighbours, so it makes no gap."""
        nodes, above = self.nodes, [*self.above, -1]
        rank = {-1: -1, **{node: number for number, node in enumerate(nodes)}}
        roots = self.parse.roots
        tops = {node // _LEVELS: node for node, (_, _, parent) in nodes.items() if parent < 0}
        for is_mark, run in groupby(range(len(self.tags)), self.parse.is_mark.__getitem__):
            if is_mark:
                marks = list(run)
                before, after = marks[0] - 1, marks[-1] + 1
                left, right = (
                    (above[before], above[after]) if roots[before] == roots[after] else (-1, -1)
                )
                while left != right:
                    if rank[left] > rank[right]:
                        left = nodes[left][2]
                    else:
                        right = nodes[right][2]
                for mark in marks:
                    self.attach[mark] = left if left >= 0 else tops[roots[mark]]
                    self.function[mark] = ""
        self._balance_marks()

    def _balance_marks(self) -> None:
        """Take a bracket or a quote into the phrase beside it that holds the other of its pair."""
        words, roots = self.parse.words, self.parse.roots
        opened: list[int] = []
        for mark in compress(count(), self.parse.is_mark):
            if opened and roots[opened[-1]] != roots[mark]:
                opened.clear()
            if opened and words[mark] in _PAIRS[words[opened[-1]]]:
                first = opened.pop()
                self._draw_in(mark, -1, self.attach[first])
                self._draw_in(first, 1, self.attach[mark])
            elif words[mark] in _PAIRS:
                opened.append(mark)

    def _draw_in(self, mark: int, step: int, phrase: int) -> None:
        """Move the marks up to the next word in one direction, if that word is in the phrase."""
        word = mark
        while 0 <= word < len(self.tags) and self.parse.is_mark[word]:
            word += step
        node = self.above[word] if 0 <= word < len(self.tags) else -1
        while node not in (-1, phrase, self.attach[mark]):
            node = self.nodes[node][2]
        if node == phrase:
            outside = self.attach[mark]
            for other in range(mark, word, step):
                self.attach[other] = phrase if self.attach[other] == outside else self.attach[other]

    def to_spines(self) -> tuple[Spines, np.ndarray]:
        labels = {node: row[0] for node, row in self.nodes.items()}
        for node, conjuncts in self.conjuncts.items():
            kinds = [_COORDINATIONS.get(category, "CO") for category in conjuncts] or ["CNP"]
            labels[node] = kinds[0] if kinds[0] in ("CS", "CVP") or len(set(kinds)) == 1 else "CO"
        nodes = sorted(labels)
        keys, attach = np.array(nodes, np.int32), np.array(self.attach, np.int32)
        attach = np.where(attach < 0, -1, keys.searchsorted(attach)).astype(np.int32)
        symbols = np.array([_SYMBOL[labels[node]] for node in nodes], np.int32)
        functions = self.function + [self.nodes[node][1] for node in nodes]
        numbers = np.array([_FUNCTION.get(function, 0) for function in functions], np.int32)
        return Spines(keys // _LEVELS, symbols, attach), numbers
