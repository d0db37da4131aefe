"""Universal part-of-speech tags, from Penn's tags and a parse with Collins's heads.

In such a parse an auxiliary heads the verb after it, and "that" or "because" heads its clause.
The conventions are those of the English treebanks of Universal Dependencies.
"""

from bisect import bisect
from collections.abc import Sequence
from itertools import accumulate, compress, count, repeat

import numpy as np
from spacy.attrs import HEAD, NORM, POS, TAG
from spacy.parts_of_speech import IDS
from spacy.strings import get_string_id
from spacy.tokens import Doc

_BY_TAG = {
    "ADJ": "JJ JJR JJS AFX",
    "ADP": "IN RP",
    "ADV": "RB RBR RBS WRB",
    "AUX": "MD",
    "CCONJ": "CC",
    "DET": "DT PDT WDT",
    "INTJ": "UH",
    "NOUN": "NN NNS",
    "NUM": "CD",
    "PART": "TO POS",
    "PRON": "PRP PRP$ WP WP$ EX",
    "PROPN": "NNP NNPS ADD",
    "PUNCT": ". , : `` '' -LRB- -RRB- -LSB- -RSB- HYPH NFP",
    "SPACE": "_SP",
    "SYM": "$ SYM",
    "VERB": "VB VBD VBG VBN VBP VBZ",
}
_VERBS = _BY_TAG["VERB"]
_PRONOUNS = " ".join(
    a + b for a in ("any", "every", "no", "some") for b in ("body", "one", "thing")
)
#: Words, their Penn tags, and their coarse tag or the name of the rule that chooses it.
_BY_WORD = [
    ("be am is are was were been being 'm 're m r ai", _VERBS, "be"),
    ("'s s", _VERBS, "be"),
    ("have has had having 've 'd ve", _VERBS, "have"),
    ("do does did", _VERBS, "do"),
    ("get gets got getting gotten", _VERBS, "get"),
    ("this that these those which whichever what whatever", "DT WDT", "determiner"),
    ("not n't nt", "RB", "PART"),
    (f"{_PRONOUNS} none", "NN", "PRON"),
    ("%", "NN", "SYM"),
    (":) :-) ;) ;-) :( :-( :d :p", "NFP", "SYM"),
]


def _ids(names: str) -> frozenset[int]:
    return frozenset(map(get_string_id, names.replace("'", "’").split() + names.split()))


_PLAIN = {0: 0} | {tag: int(IDS[name]) for name, tags in _BY_TAG.items() for tag in _ids(tags)}
_SPECIAL = {
    (word, tag): name
    for words, tags, name in _BY_WORD
    for word in _ids(words)
    for tag in _ids(tags)
}
_SPECIAL_WORDS = frozenset(word for word, _ in _SPECIAL)
_AUX, _VERB, _PRON, _SCONJ, _X = (int(IDS[n]) for n in ("AUX", "VERB", "PRON", "SCONJ", "X"))
_IN, _EX, _NOT = get_string_id("IN"), get_string_id("EX"), _ids("not n't nt")
_CLAUSE_HEADS, _NOMINALS = _ids(f"{_VERBS} MD TO"), _ids("NN NNS NNP NNPS JJ CD")
_TELLING = _CLAUSE_HEADS | {_EX}
#: The tags of the verb that makes each of these an auxiliary.
_MAIN_VERBS = {"have": _ids("VBN VBD"), "do": _ids("VB VBP"), "get": _ids("VBN")}


def set_coarse_tags(docs: Sequence[Doc]) -> None:
    """Set `pos` on each token that has a fine tag."""
    table = np.concatenate([doc.to_array([TAG, NORM, HEAD]) for doc in docs])
    # Views, as lists would raise the peak memory for a huge Doc.
    tags, words = table[:, 0].data, table[:, 1].data
    heads = (table[:, 2].view(np.int64) + np.arange(len(table))).data
    coarse = list(map(_PLAIN.get, tags, repeat(_X)))
    # The tags of each word's dependents that are verbs after it, or "there".
    below: dict[int, list[int]] = {}
    for i in compress(count(), map(_TELLING.__contains__, tags)):
        if heads[i] < i or tags[i] == _EX:
            below.setdefault(heads[i], []).append(tags[i])
            if tags[heads[i]] == _IN:
                coarse[heads[i]] = _SCONJ
    ends = list(accumulate(map(len, docs)))
    for i in compress(count(), map(_SPECIAL_WORDS.__contains__, words)):
        if name := _SPECIAL.get((words[i], tags[i])):
            following = words[i + 1] if i + 1 < ends[bisect(ends, i)] else 0
            coarse[i] = _choose(name, i, tags, following, heads, below) or coarse[i]
    for doc, end in zip(docs, ends):
        doc.from_array([POS], np.array(coarse[end - len(doc) : end], np.uint64))


def _choose(
    name: str,
    i: int,
    tags: Sequence[int],
    following: int,
    heads: Sequence[int],
    below: dict[int, list[int]],
) -> int | None:
    """Return the coarse tag of a word that `_BY_WORD` lists, or None for that of its fine tag."""
    if name == "be":
        is_existential = _EX in below.get(i, ()) or _EX in below.get(heads[i], ())
        has_verb = any(tag != _EX for tag in below.get(i, ()))
        return _VERB if is_existential and not has_verb else _AUX
    if name == "determiner":
        return None if heads[i] > i and tags[heads[i]] in _NOMINALS else _PRON
    if name in _MAIN_VERBS:
        is_negated = name != "get" and following in _NOT
        return _AUX if is_negated or not _MAIN_VERBS[name].isdisjoint(below.get(i, ())) else None
    return int(IDS[name])
