"""Reading Docs with Universal Dependencies, so that all treebanks and parsers look alike."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from itertools import product

import numpy as np
from spacy.attrs import MORPH, POS
from spacy.strings import get_string_id
from spacy.tokens import Doc

from ..chart.dependencies import make_dependencies
from ..errors import DepconstError
from ..jit import kernel
from ..trees import dialects
from ..trees import universal as ud
from .words import Words

Rewrite = Callable[[dialects.Parse], None]

#: All tags that a word can get. "" is none.
TAGS = ("", *ud.MARK_TAGS, *dict.fromkeys((*ud.UPOS, *ud.PENN_TAGS)))
_TAG = {tag: number for number, tag in enumerate(TAGS)}
_RELATION = {relation: number for number, relation in enumerate(ud.RELATIONS)}
#: Each relation with each subtype that it can have.
_LABELS = [
    (relation, subtype)
    for relation, subtype in product(ud.RELATIONS, ud.SUBTYPES)
    if subtype.partition(":")[0] in ("", relation)
]
_FEATURES = list(product(ud.VERB_FORMS, ud.PRONOUN_TYPES))
_COARSE = ("", *ud.UPOS)

_RELATION_OF = np.array([_RELATION[relation] for relation, _ in _LABELS], np.int32)
_SUBTYPE_OF = np.array([ud.SUBTYPES.index(subtype) for _, subtype in _LABELS], np.int32)
_TAG_IDS, _RELATION_IDS = (
    np.array([get_string_id(name) for name in names], np.uint64) for names in (TAGS, ud.RELATIONS)
)
#: What is known of the strings met so far, for each function that numbers them.
_known: dict[Callable, dict[int, int]] = {}


class UniversalWords(Words):
    """Words whose `tag`, `relation` and `heads` are those that the converters are trained on.

    Relations lose their subtypes. Tags are coarse ones, or with `penn_tags` English fine ones,
    which are guessed where the Doc has none. `rewrite` may change the parse first. The Docs stay
    as they are.
    """

    def __init__(
        self, docs: Sequence[Doc], penn_tags: bool = False, rewrite: Rewrite | None = None
    ) -> None:
        super().__init__(docs)
        columns = [doc.to_array([POS, MORPH]) for doc in docs] or [np.zeros((0, 2), np.uint64)]
        pos, morph = np.concatenate(columns)[self.tokens].T
        heads, label = super().heads(), self._number(self.relation, _label_number)
        fine, coarse = self._number(self.tag, _penn_number), self._number(pos, _coarse_number)
        coarse = np.where(coarse, coarse, self._number(self.tag, _coarse_number))
        if not penn_tags:
            self._require(coarse)
        if rewrite and len(self):
            self._rewrite(rewrite, heads, coarse, label)
        features = self._number(morph, _features_number)
        #: Positions in ("", *UPOS), VERB_FORMS, PRONOUN_TYPES, SUBTYPES and RELATIONS.
        self.coarse, self.subtype, self.base = coarse, _SUBTYPE_OF[label], _RELATION_OF[label]
        self.verb_form, self.pronoun_type = np.divmod(features, len(ud.PRONOUN_TYPES))
        #: Whether the Doc has a Penn tag for the word.
        self.has_fine_tag = fine > 0

        # Version 1 has `nmod` under verbs too.
        is_oblique = self._is("nmod") & (coarse[heads] == _COARSE.index("VERB")) & (heads >= 0)
        self.base[is_oblique] = _RELATION["obl"]
        self.base[heads < 0] = _RELATION["root"]
        tag = _coarse_tags()[coarse, label, (np.arange(len(self)) > heads).astype(np.intp)]
        if penn_tags:
            tag = _penn_tags()[tag, self.base, features]
        (marks,) = (self._is("punct") | (coarse == _COARSE.index("PUNCT"))).nonzero()
        tag[marks] = self._number(self.orth[marks], _mark_number)
        is_loose = self._is("punct") & (tag != _TAG["-LRB-"]) & (tag != _TAG["-RRB-"])
        tag = np.where(self.has_fine_tag, fine, tag) if penn_tags else tag

        self._new_heads = self._reattach(heads, is_loose) if len(self) else heads
        if not penn_tags:  # An adposition that is cut off from its noun makes no PP.
            is_stranded = self._is("case") & (self._new_heads != heads)
            tag[is_stranded], self.base[is_stranded] = _TAG["ADV"], _RELATION["advmod"]
        self.tag = _TAG_IDS[tag]
        self.relation = np.where(self.relation, _RELATION_IDS[self.base], self.relation)
        for doc in docs[:1]:
            for names, used in ((TAGS, tag), (ud.RELATIONS, self.base)):
                for number in set(used.tolist()):
                    doc.vocab.strings.add(names[number])

    def heads(self) -> np.ndarray:
        return self._new_heads

    def _require(self, coarse: np.ndarray) -> None:
        n_tagged = np.diff(np.append(0, np.cumsum(coarse > 0))[self.doc_words])
        if ((n_tagged == 0) & (np.diff(self.doc_words) > 0)).any() and self.have_parse():
            raise DepconstError(
                "These weights read coarse tags, and this parse has none. Set token.pos_, for "
                "instance with a morphologizer, or fill in CoNLL-U's column UPOS."
            )

    def _rewrite(
        self, rewrite: Rewrite, heads: np.ndarray, coarse: np.ndarray, label: np.ndarray
    ) -> None:
        words, fine, relations = (
            self._texts(self.lower),
            self._texts(self.tag),
            self._texts(self.relation),
        )
        tags = list(map(_COARSE.__getitem__, coarse.tolist()))
        parse = dialects.Parse(heads.tolist(), words, fine, tags, relations)
        rewrite(parse)
        for word in parse.changed:
            heads[word], coarse[word] = parse.heads[word], _COARSE.index(tags[word])
            label[word] = _label_number(relations[word])

    def _texts(self, hashes: np.ndarray) -> list[str]:
        strings, positions = self.strings(hashes)
        return list(map(strings.__getitem__, positions.tolist()))

    def _is(self, relation: str) -> np.ndarray:
        return self.base == _RELATION[relation]

    def _number(self, hashes: np.ndarray, find: Callable[[str], int]) -> np.ndarray:
        known = _known.setdefault(find, {})
        if len(known) > 100_000:
            known.clear()
        return self.number(hashes, known, lambda new: np.array([find(string) for string in new]))

    def _reattach(self, heads: np.ndarray, is_loose: np.ndarray) -> np.ndarray:
        """Move the words that make a subtree no phrase: "and" leaves "and the dogs".

        A conjunction goes to the first conjunct, and the rest of a fixed preposition to the noun.
        Punctuation, which each treebank attaches in its own way, goes between whole subtrees.
        """
        word, above = np.arange(len(heads)), heads[heads]
        joins = self._is("cc") & self._is("conj")[heads] & (above < word) & (word < heads)
        goes_on = self._is("fixed") & (self._is("case") | self._is("mark"))[heads]
        heads = np.where(joins | goes_on, above, heads)
        is_loose &= np.bincount(heads + 1, minlength=len(heads) + 1)[1:] == 0
        (kept,) = (~is_loose).nonzero()
        position = np.append(np.cumsum(~is_loose) - 1, -1).astype(np.int32)
        starts = kept.searchsorted(self.starts).astype(np.int32)
        trees = make_dependencies(starts, position[heads[kept]], projective=True)
        return _place_marks(trees.heads, trees.order, kept, self.starts)


@kernel
def _place_marks(
    heads: np.ndarray, order: np.ndarray, kept: np.ndarray, starts: np.ndarray
) -> np.ndarray:
    """Return the heads of all words, given projective trees over the `kept` ones.

    Any other word hangs from the lowest word above both its neighbours; at an edge, from the root.
    """
    depth = np.zeros(len(heads), np.int32)
    for i in range(len(order) - 1, -1, -1):
        if heads[order[i]] >= 0:
            depth[order[i]] = depth[heads[order[i]]] + 1
    result = np.empty(starts[-1], np.int32)
    k = 0
    for sentence in range(len(starts) - 1):
        start, end = starts[sentence], starts[sentence + 1]
        root = k
        while heads[root] >= 0:
            root = heads[root]
        for word in range(start, end):
            if k < len(kept) and kept[k] == word:
                result[word] = kept[heads[k]] if heads[k] >= 0 else -1
                k += 1
            elif k == 0 or k == len(kept) or kept[k - 1] < start or kept[k] >= end:
                result[word] = kept[root]
            elif kept[k - 1] < word - 1:
                result[word] = result[word - 1]
            else:
                left, right = k - 1, k
                while left != right:
                    if depth[left] > depth[right]:
                        left = heads[left]
                    else:
                        right = heads[right]
                result[word] = kept[left]
    return result


@lru_cache(maxsize=1000)
def _label_number(label: str) -> int:
    return _LABELS.index(ud.split_relation(label))


def _features_number(features: str) -> int:
    return _FEATURES.index(ud.read_features(features))


def _coarse_number(tag: str) -> int:
    tag = "CCONJ" if tag == "CONJ" else tag
    return _COARSE.index(tag) if tag in _COARSE else 0


def _penn_number(tag: str) -> int:
    return _TAG[tag] if tag in ud.PENN_TAGS or tag in ud.MARK_TAGS else 0


def _mark_number(text: str) -> int:
    return _TAG[ud.mark_tag(text)]


@cache
def _coarse_tags() -> np.ndarray:
    """The tag for each UPOS, label and side of the head."""
    cases = product(_COARSE, _LABELS, (False, True))
    tags = [_TAG[ud.coarse_tag(upos, *label, follows)] for upos, label, follows in cases]
    return np.array(tags, np.int32).reshape(len(_COARSE), len(_LABELS), 2)


@cache
def _penn_tags() -> np.ndarray:
    """The Penn tag for each coarse tag, relation and pair of features."""
    table = np.zeros((len(TAGS), len(ud.RELATIONS), len(_FEATURES)), np.int32)
    for upos, relation in product(ud.UPOS, ud.RELATIONS):
        table[_TAG[upos], _RELATION[relation]] = [
            _TAG[ud.penn_tag(upos, relation, form if upos in ("VERB", "AUX") else pronoun)]
            for form, pronoun in _FEATURES
        ]
    return table
