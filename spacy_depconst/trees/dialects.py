"""Rewriting the parses of spaCy's pipelines as the Universal Dependencies that the weights know.

Treebanks read UD in their own ways, Chinese has Stanford's relations, and Macedonian its own.
"""

from collections.abc import Callable, Iterable
from functools import cached_property

_LABELS = (
    "acl advcl advmod amod appos att aux cc det dobj iobj mwe neg nsubj num number pobj poss pozk "
    "pozm pozn pozv ppdo ppio prep quantmod relcl"
)
#: Those of the corpus of spaCy's Macedonian pipelines.
MACEDONIAN_RELATIONS = frozenset(_LABELS.split())
_NOMINALS, _VERBS = ("NOUN", "PROPN", "PRON", "NUM"), ("VERB", "AUX")
#: Of the Chinese Treebank's scheme: what stays beside its verb, and the names of UD.
_VERB_PARTICLES = ("aux:asp", "aux:prtmod", "advmod:rcomp", "compound:vc")
_STANFORD = {
    "advmod:loc": "obl",
    "amod:ordmod": "nummod",
    "nmod:range": "obl",
    "nmod:topic": "dislocated",
}
#: What a Macedonian word of each tag is to a noun, and to any other head.
_MACEDONIAN = {
    **{"NOUN": ("nmod", "obl"), "PROPN": ("flat", "obl"), "PRON": ("det", "obj")},
    **{"NUM": ("nummod", "obl"), "ADJ": ("amod", "xcomp"), "VERB": ("acl:relcl", "ccomp")},
    **{"AUX": ("cop", "aux"), "SCONJ": ("mark", "mark"), "CCONJ": ("cc", "cc")},
    **{"ADP": ("case", "advmod"), "PUNCT": ("punct", "punct"), "INTJ": ("discourse",) * 2},
}


class Parse:
    """Some sentences, with -1 as the head of a root. `changed` collects the rewritten words."""

    def __init__(
        self,
        heads: list[int],
        words: list[str],
        fine: list[str],
        coarse: list[str],
        relations: list[str],
    ) -> None:
        self.heads, self.words, self.relations = heads, words, relations
        self.fine, self.coarse = fine, coarse
        self.changed: set[int] = set()

    @cached_property
    def dependents(self) -> list[list[int]]:
        """Of each word, in no order after a change. The last list has the roots."""
        found: list[list[int]] = [[] for _ in range(len(self.heads) + 1)]
        for word, head in enumerate(self.heads):
            found[head].append(word)
        return found

    def having(self, head: int, *relations: str) -> list[int]:
        return [
            w for w in self.dependents[head] if self.relations[w].partition(":")[0] in relations
        ]

    def relabel(self, word: int, relation: str = "", coarse: str = "") -> None:
        self.relations[word] = relation or self.relations[word]
        self.coarse[word] = coarse or self.coarse[word]
        self.changed.add(word)

    def move(self, words: Iterable[int], head: int) -> None:
        for word in list(words):
            self.dependents[self.heads[word]].remove(word)
            self.dependents[head].append(word)
            self.heads[word] = head
            self.changed.add(word)

    def promote(self, word: int, relation: str) -> None:
        """Let a word take its head's place, and make that its dependent with this relation."""
        head = self.heads[word]
        self.move([word], self.heads[head])
        self.move([head], word)
        self.relabel(word, self.relations[head])
        self.relabel(head, relation)


def normalise(parse: Parse) -> None:
    """Rewrite what the weights would misread. A tag, a relation or a word sets off each rule."""
    for column, rules in ((parse.fine, _BY_TAG), (parse.relations, _BY_RELATION)):
        for word in [word for word, key in enumerate(column) if key in rules]:
            if parse.heads[word] >= 0 and (rule := rules.get(column[word])):
                rule(parse, word)
    for word, text in enumerate(parse.words):
        if text == "-" and parse.coarse[word] in ("PROPN", "NOUN", "ADV", "ADJ"):
            parse.relabel(word, "punct", "PUNCT")
        elif "+" in parse.fine[word] and parse.coarse[word] in ("ADJ", "ADV", "CCONJ", "SCONJ"):
            _korean_stem(parse, word)


def _marker(parse: Parse, word: int) -> None:
    """Dutch "te" is no preposition, and Japanese "te iru" no conjunction."""
    text, head = parse.words[word], parse.heads[word]
    if text in ("te", "att", "at", "å") and parse.coarse[word] == "ADP" and head == word + 1:
        parse.relabel(word, coarse="PART")
    elif text in ("て", "で"):
        verbs = [w for w in parse.having(word, "fixed") if parse.coarse[w] == "VERB"]
        parse.move(verbs, head)
        for verb in (word, *verbs) if verbs else ():
            parse.relabel(verb, "aux", "AUX")


def _fixed(parse: Parse, word: int) -> None:
    """The rest of a Japanese auxiliary or postposition is one too. A verb's idiom holds a PP."""
    first, after = parse.heads[word], word + 1
    is_pair = parse.coarse[word : after + 1] == ["ADP", "NOUN"] and parse.heads[after] == first
    if parse.relations[first] in ("aux", "cop", "case") and 0 <= parse.heads[first] < first:
        parse.move([word], parse.heads[first])
        parse.relabel(word, "case" if parse.relations[first] == "case" else "aux")
    elif parse.coarse[first] in _VERBS and is_pair:
        parse.move([word], after)
        parse.relabel(word, "case")
        parse.relabel(after, "obl")


def _conjunction(parse: Parse, word: int) -> None:
    """Spanish "tener que" takes a complement, and joins nothing."""
    verb = parse.heads[word]
    is_between = parse.relations[verb] == "conj" and parse.heads[verb] == word - 1
    if is_between and parse.words[word] == "que" and parse.coarse[verb] in _VERBS:
        parse.relabel(word, "mark", "PART")
        parse.relabel(verb, "xcomp")


def _particle(parse: Parse, word: int) -> None:
    """A Chinese aspect marker or result is a PRT beside its verb, and no auxiliary above it."""
    if parse.having(word, "dobj", "nsubj", "ccomp"):
        parse.relabel(word, "xcomp")
    else:
        parse.move(parse.dependents[word], parse.heads[word])
        parse.relabel(word, "compound:prt", "PART")


def _korean_stem(parse: Parse, word: int) -> None:
    """The coarse tag is that of the ending. The fine one, as "pvg+ecs", starts with the stem's."""
    parts = parse.fine[word].split("+")
    if parts[-1][:1] == "e" and parse.relations[word] != "amod":
        parse.relabel(word, coarse="VERB")
    elif parts[0][:1] == "n" and parts[-1][:1] == "j":
        parse.relabel(word, "obl" if parse.relations[word] == "advcl" else "", "NOUN")


def _coverb(parse: Parse, word: int) -> None:
    """Chinese "ba", and "bei" with an agent, make a PP with the noun phrase after them."""
    verb = parse.heads[word]
    between = sorted(other for other in parse.dependents[verb] if word < other < verb)
    nouns = [w for w in between if parse.coarse[w] in _NOMINALS and not parse.having(w, "case")]
    if nouns:
        parse.move([word], nouns[0])
        parse.relabel(word, "case", "ADP")
        parse.relabel(nouns[0], "obl")


def _localiser(parse: Parse, word: int) -> None:
    """It is a postposition, which the parser may hang beside its noun."""
    is_beside = word > 0 and parse.heads[word - 1] == parse.heads[word]
    if is_beside and parse.relations[word - 1] == "advmod:loc":
        parse.move([word], word - 1)
    if parse.relations[word] == "case":
        parse.relabel(word, "mark" if parse.coarse[parse.heads[word]] == "VERB" else "", "ADP")
        for other in parse.having(parse.heads[word], "case"):
            if other < parse.heads[word]:  # A preposition goes above it, as a marker does.
                parse.relabel(other, "mark")


def _de(parse: Parse, word: int) -> None:
    """Chinese "de" ends a relative clause, a possessor or an adjective phrase."""
    head = parse.heads[word]
    if parse.coarse[head] == "VERB" and parse.relations[word] in ("mark", "case"):
        parse.relabel(word, "mark:rel", "SCONJ")
        parse.relabel(head, "csubj" if parse.relations[head] == "nsubj" else "")
    elif parse.fine[word] == "DEG" and (copulas := parse.having(head, "cop")):
        _raise(parse, copulas[0], "obj")
    elif parse.coarse[head] in _NOMINALS and parse.relations[head] in ("amod", "compound:nn"):
        parse.relabel(head, "nmod")


def _manner(parse: Parse, word: int) -> None:
    """The "de" before a verb ends an adverb phrase."""
    if parse.relations[head := parse.heads[word]] == "advmod:dvp":
        parse.promote(word, "advmod")
        parse.relabel(word, coarse="ADV")
        parse.relabel(head, coarse="ADV")


def _result(parse: Parse, word: int) -> None:
    """The "de" after a verb opens its complement, which the parser takes for the head."""
    verb, head = word - 1, parse.heads[word]
    if word and parse.coarse[verb] == "VERB" and parse.heads[verb] == head > word:
        _raise(parse, verb, "xcomp")
        parse.move([word], verb)
    _particle(parse, word)


def _raise(parse: Parse, word: int, relation: str) -> None:
    """Promote a verb, and give it all that its head has before it."""
    head = parse.heads[word]
    parse.promote(word, relation)
    parse.move((other for other in parse.dependents[head] if other < word), word)


def _etcetera(parse: Parse, word: int) -> None:
    """The examples before "deng" are a phrase of their own."""
    if parse.relations[head := parse.heads[word]] == "compound:nn":
        parse.relabel(head, "nmod")
        parse.relabel(word, "case", "PART")


def _subordinator(parse: Parse, word: int) -> None:
    """A Chinese one hangs from its verb as an adverb does, or as a preposition."""
    head = parse.heads[word]
    is_clause = parse.fine[word] == "CS" or parse.fine[head] in ("VV", "VA", "VE", "VC")
    is_below = parse.relations[head] in ("dep", "conj", "advcl", "nmod:prep")
    if is_clause and is_below and parse.relations[word] in ("advmod", "case"):
        parse.relabel(word, "mark", "SCONJ")
        parse.relabel(head, "advcl")


def _verb(parse: Parse, word: int) -> None:
    """Stanford's `ccomp` covers `xcomp` too, and its `xcomp` is a verb before the main one."""
    relation, follows = parse.relations[word], parse.heads[word] < word
    if relation == "ccomp" and follows and not parse.having(word, "nsubj", "nsubjpass", "mark"):
        parse.relabel(word, "xcomp")
    elif relation == "xcomp" and not follows and not parse.dependents[word]:
        parse.relabel(word, "aux")


def _copula(parse: Parse, word: int) -> None:
    """In "shi ... de" it takes a whole clause, which has a subject of its own."""
    verb, relation = parse.heads[word], parse.relations[word]
    if parse.coarse[verb] != "VERB":
        return
    if relation == "dep" and verb == word - 1:
        _particle(parse, word)
    elif relation == "cop" and any(word < other < verb for other in parse.having(verb, "nsubj")):
        _raise(parse, word, "ccomp")
        for other in parse.dependents[verb]:
            if parse.words[other] == "的":
                parse.relabel(other, "mark:rel", "SCONJ")


def _classifier(parse: Parse, word: int) -> None:
    """With its number or demonstrative it makes a QP."""
    head = parse.heads[word]
    above = parse.heads[head]
    if above == head - 1 >= 0 and parse.relations[above] == "det" and parse.heads[above] > word:
        parse.move([head], parse.heads[above])
        parse.relabel(head, "nummod")
    if parse.relations[head] in ("nummod", "det", "amod:ordmod") and head < word:
        parse.promote(word, "advmod")  # The weights know a QP by an adverb before a number.
        parse.relabel(head, coarse="ADV")
        parse.relabel(word, "nummod", "NUM")


def _rename(parse: Parse, word: int) -> None:
    parse.relabel(word, _STANFORD[parse.relations[word]])


_Rule = Callable[[Parse, int], None]
#: By the tags of the Chinese Treebank.
_BY_TAG: dict[str, _Rule] = {
    **dict.fromkeys(("BA", "LB"), _coverb),
    **dict.fromkeys(("DEC", "DEG"), _de),
    **dict.fromkeys(("CS", "P"), _subordinator),
    **{"AS": _particle, "DER": _result, "DEV": _manner, "ETC": _etcetera},
    **{"LC": _localiser, "VC": _copula, "VV": _verb},
}
_BY_RELATION: dict[str, _Rule] = {
    **dict.fromkeys(_VERB_PARTICLES, _particle),
    **dict.fromkeys(_STANFORD, _rename),
    **{"cc": _conjunction, "fixed": _fixed, "mark": _marker, "mark:clf": _classifier},
}


def from_macedonian(parse: Parse) -> None:
    """Its prepositions head their nouns, and most labels say less than the tags do."""
    coarse, relations, heads = parse.coarse, parse.relations, parse.heads
    for word in [word for word, head in enumerate(heads) if head >= 0]:
        _macedonian_clause(parse, word)
    for word in range(len(heads)):
        objects = [w for w in parse.dependents[word] if w > word and coarse[w] != "PUNCT"]
        if coarse[word] == "ADP" and objects:
            noun = min(objects, key=lambda w: (coarse[w] not in _NOMINALS, w))
            parse.promote(noun, "case")
            parse.move(parse.dependents[word], noun)
            parse.relabel(noun, "prep")
    for word, head in enumerate(heads):
        if head >= 0:
            parse.relabel(word, *_macedonian_relation(parse, word, head))
    for word in [word for word, head in enumerate(heads) if head >= 0 and relations[word] == "cc"]:
        head = heads[word]
        parse.move(parse.dependents[word], head)
        after = [w for w in parse.dependents[head] if w > word > head and coarse[w] != "PUNCT"]
        like = [w for w in after if (coarse[w] in _VERBS) == (coarse[head] in _VERBS)]
        twins = [w for w in parse.having(heads[head], relations[head]) if w == word + 1 > head]
        if like or (twins and heads[head] >= 0):
            parse.move([] if like else twins, head)
            parse.relabel(min(like or twins), "conj")


def _macedonian_clause(parse: Parse, word: int) -> None:
    """A subordinator or a verb's particle hangs above or beside the clause that it opens."""
    head, coarse = parse.heads[word], parse.coarse
    if (coarse[word] != "SCONJ" and parse.words[word] not in ("да", "ќе")) or not 0 <= head < word:
        return
    later = [w for w in (*parse.dependents[word], *parse.dependents[head]) if w > word]
    verb = min((w for w in later if coarse[w] in _VERBS), default=None)
    if verb is None:
        return
    for other in parse.dependents[word]:
        if other < verb and coarse[other] in _NOMINALS and parse.relations[other] != "ppdo":
            parse.relabel(other, "nsubj")
    parse.move([verb], head)
    parse.move([word, *parse.dependents[word]], verb)
    parse.move((w for w in later if w > verb and coarse[w] != "PUNCT"), verb)


def _macedonian_relation(parse: Parse, word: int, head: int) -> tuple[str, str]:
    relation, tag, text = parse.relations[word], parse.coarse[word], parse.words[word]
    is_attribute = parse.coarse[head] in _NOMINALS
    if text == "да":
        return "mark", "PART"
    if text in ("се", "си") and not parse.dependents[word] and not is_attribute:
        return "obj", "PRON"
    is_modal = relation == "aux" and word < head and tag in (*_VERBS, "PROPN")
    if text == "ќе" or (is_modal and not parse.dependents[word] and not is_attribute):
        return "aux", "AUX"
    if relation == "neg":
        return "advmod", "PART"
    if relation in ("case", "punct"):
        return relation, ""
    if relation == "prep" and parse.having(word, "case"):
        return "nmod" if is_attribute else "obl", ""
    if relation in ("nsubj", "dobj", "iobj") and tag in _NOMINALS and not is_attribute:
        return relation, ""
    if tag == "AUX" and parse.dependents[word]:
        tag = "VERB"
    if tag == "VERB" and any(parse.words[other] == "да" for other in parse.dependents[word]):
        return "acl" if is_attribute else "xcomp", ""
    return _MACEDONIAN.get(tag, ("advmod", "advmod"))[not is_attribute], ""
