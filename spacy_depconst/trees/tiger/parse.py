"""A parse in spaCy's German scheme, mended where it breaks a regularity of TIGER."""

from collections.abc import Sequence
from itertools import product


def names(text: str) -> frozenset[str]:
    return frozenset(text.split())


def table(**keys: str) -> dict[str, str]:
    return {key: value for value, text in keys.items() for key in text.split()}


#: TIGER's functions, in lower case.
RELATIONS = names(
    "ac adc ag ams app avc cc cd cj cm cp cvc da dh dm ep ju mnr mo ng nk nmc oa oa2 oc og op par "
    "pd pg ph pm pnc rc re rs sb sbp sp svp uc vo"
)
LINKS = names("cj cd")
#: The phrase that a tag heads. Any other heads an NP.
_CATEGORIES = table(
    S="VVFIN VAFIN VMFIN VVIMP VAIMP",
    VP="VVINF VAINF VMINF VVIZU VVPP VAPP VMPP",
    PP="APPR APPRART APPO APZR PROAV PAV",
    AP="ADJA ADJD CARD PIAT PIDAT",
    AVP="ADV PWAV PTKNEG PTKVZ PTKA PTKANT ITJ KOUS KOUI KOKOM KON",
)
_ADVERBS = names("ADV PTKNEG")
#: Adverbs that make one phrase. "" is any adverb.
_ADVERB_PAIRS = frozenset(
    [("", "einmal"), ("", "mal"), ("erst", ""), ("gar", ""), ("noch", "immer")]
    + [("nur", "noch"), ("kaum", "noch"), ("wohl", "kaum"), ("nicht", "gerade")]
    + [("immer", second) for second in ("mehr", "noch", "wieder")]
)
_NOMINATIVES, _COPULAS = names("ich du er wir man"), names("bin bist ist sind war warst waren")
_NOUNS, _PLACES = names("NN NE"), names("allee chaussee heide platz see straße tor weg")
#: How many words back a finite conjunct looks for another.
_REACH = 40


class Parse:
    """Some sentences, with STTS tags. A root has the head -1, and `order` is bottom-up.

    Punctuation is among no word's `dependents`: what hangs from it goes to the word above.
    """

    def __init__(
        self,
        heads: Sequence[int],
        order: Sequence[int],
        words: Sequence[str],
        tags: Sequence[str],
        relations: Sequence[str],
    ) -> None:
        self.spellings, self.tags = words, tags
        self.words = words = [word.lower() for word in words]
        self.relations = relations = [r if head >= 0 else "" for r, head in zip(relations, heads)]
        self.heads = heads = list(heads)
        self.categories = [_CATEGORIES.get(tag, "NP") for tag in tags]
        self.is_mark = is_mark = [
            head >= 0 and (relation == "punct" or tag[:1] == "$")
            for head, tag, relation in zip(heads, tags, relations)
        ]
        #: The root of each word's sentence, and -1 for the words before and after them all.
        self.roots = roots = [*range(len(heads)), -1]
        for word in reversed(order):
            if (head := heads[word]) >= 0:
                roots[word], heads[word] = roots[head], heads[head] if is_mark[head] else head
        self.dependents: list[list[int]] = [[] for _ in heads]
        attached = [word for word, head in enumerate(heads) if head >= 0 and not is_mark[word]]
        for word in attached:
            self.dependents[heads[word]].append(word)
        for word in attached:
            if relations[word] in ("mo", "ng"):
                self._mend_modifier(word)
            elif relations[word] in ("da", "op"):
                self._lower(word)
            elif relations[word] == "sb" and words[word] in _NOMINATIVES:
                self._mend_subject(word)
            elif relations[word] == "cj":
                self._mend_conjunct(word)
            elif relations[heads[word]] == "nk" and relations[word] in ("nk", "mnr", "ag", "rc"):
                self._mend_attribute(word)

    def other_conjuncts(self, word: int) -> list[int]:
        """List them. They hang in a chain from the word and its conjunctions."""
        chain = [word]
        for link in chain:
            chain += [other for other in self.dependents[link] if self.relations[other] in LINKS]
        return [other for other in chain[1:] if self.relations[other] == "cj"]

    def name_around(self, noun: int) -> range:
        """Find a name like "Deutsche Bahn AG": only there has an adjective a capital.

        One made from a place always has it, as in "Berliner Bär", and so has a sentence's first.
        """
        tags, start, end = self.tags, noun - 1, noun + 1
        kernel = [word for word in self.dependents[noun] if self.relations[word] == "nk"]
        while start in kernel and tags[start] in _NOUNS:
            start -= 1
        if tags[noun] not in _NOUNS or start not in kernel or tags[start] != "ADJA":
            return range(0)
        is_first = self.roots[start - 1] != self.roots[noun] or self.is_mark[start - 1]
        is_place = self.words[start].endswith("er") and self.words[start + 1] not in _PLACES
        if is_first or is_place or not self.spellings[start].istitle():
            return range(0)
        while end in kernel and tags[end] in _NOUNS:
            end += 1
        return range(start, end)

    def _mend_modifier(self, word: int) -> None:
        """An auxiliary leaves modifiers to its verb. A modal or a copula takes the negation."""
        tags, relations, head, after = self.tags, self.relations, self.heads[word], word + 1
        if (
            self.roots[after] == self.roots[word]
            and tags[after] in _ADVERBS
            and tags[word] in _ADVERBS
            and relations[after] in ("mo", "ng")
            and not _ADVERB_PAIRS.isdisjoint(
                product(("", self.words[word]), ("", self.words[after]))
            )
        ):
            self._move(word, after)
        elif relations[word] == "ng":
            is_under_modal = relations[head] == "oc" and tags[self.heads[head]][:2] == "VM"
            if is_under_modal or (relations[head], tags[head]) == ("pd", "ADJD"):
                self._move(word, self.heads[head])
        elif tags[head][:2] == "VA" and tags[word] != "PWAV":
            self._lower(word)

    def _mend_subject(self, word: int) -> None:
        """Beside a pronoun that can only be the subject, another is the object or the predicate."""
        verb = self.heads[word]
        for other in [other for other in self.dependents[verb] if self.relations[other] == "sb"]:
            if self.words[other] not in _NOMINATIVES:
                is_copula = self.words[verb] in _COPULAS and self._verb_of(verb) is None
                self.relations[other] = "pd" if is_copula else "oa"
                self._lower(other)

    def _lower(self, word: int) -> None:
        """Pass a dependent of an auxiliary or a modal on to its verb."""
        if (verb := self._verb_of(self.heads[word])) is not None:
            self._move(word, verb)

    def _verb_of(self, auxiliary: int) -> int | None:
        """One with "zu" is none: "ist zu tun" keeps its modifiers, as a modal does."""
        for verb in self.dependents[auxiliary] if self.tags[auxiliary][:2] in ("VA", "VM") else ():
            has_zu = self.tags[verb] == "VVIZU" or self._has(verb, "pm")
            if (self.relations[verb], self.categories[verb]) == ("oc", "VP") and not has_zu:
                return verb
        return None

    def _has(self, word: int, relation: str) -> bool:
        return any(self.relations[other] == relation for other in self.dependents[word])

    def _mend_conjunct(self, word: int) -> None:
        """A verb joins its like, and a verb's conjunct takes the dependents beyond it."""
        link = self.heads[word] if self.relations[self.heads[word]] == "cd" else word
        if (first := self.heads[link]) < 0:
            return
        is_clause = (
            self.categories[first] == "S" or self._has(first, "sb") or self._has(first, "cp")
        )
        if self.categories[word] == "S" and not is_clause:
            for other in range(link - 1, max(link - _REACH, -1), -1):
                if self.categories[other] == "S":
                    self._move(link, other)
                    break
        elif self.categories[word] == "VP" and (verb := self._verb_of(first)) is not None:
            if verb < word and self.tags[verb] == self.tags[word] and not self._has(word, "sb"):
                self._move(link, verb)
        elif self.tags[first][:1] == "V":
            for other in [other for other in self.dependents[first] if first < word < other]:
                if self.relations[other] not in LINKS:
                    self._move(other, word)

    def _mend_attribute(self, word: int) -> None:
        """Those of an article or an adjective belong to its noun."""
        head = self.heads[word]
        if self.tags[head] in ("ART", "ADJA") and self.categories[self.heads[head]] == "NP":
            self._move(word, self.heads[head])

    def _move(self, word: int, head: int) -> None:
        """Give a word another head, unless that is punctuation, below it or in another sentence."""
        above = head
        while above not in (-1, word):
            above = self.heads[above]
        if above < 0 and self.roots[head] == self.roots[word] and not self.is_mark[head]:
            self.dependents[self.heads[word]].remove(word)
            self.dependents[head].append(word)
            self.heads[word] = head
