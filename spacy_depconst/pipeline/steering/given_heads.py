"""Honouring the heads of a Doc that has only some. One that has them all is parsed anew."""

import warnings
from collections.abc import Sequence
from itertools import pairwise
from weakref import WeakKeyDictionary

import numpy as np
from spacy.attrs import DEP, HEAD, SENT_START
from spacy.tokens import Doc, Span

from ...chart.spanning import block_offsets
from ...doc.words import Words

#: In place of a head: none is given, or the given one is whitespace.
FREE, _NO_WORD = -2, -3

#: Beside a Doc and not in it: its length, and the bounds of the phrases that its given heads imply.
_phrases: WeakKeyDictionary[Doc, tuple[int, set[tuple[int, int]]]] = WeakKeyDictionary()


def given_heads(words: Words) -> np.ndarray | None:
    """Return each word's given head, -1 for a root, or FREE. None stands for all FREE."""
    heads = words.own_heads()
    is_given = (words.relation != 0) | (heads >= 0)
    if not is_given.any():
        return None
    n_given = np.diff(np.append(0, is_given.cumsum())[words.doc_words])
    is_given &= np.repeat(n_given < np.diff(words.doc_words), np.diff(words.doc_words))
    word_of = np.full(words.doc_tokens[-1] + 1, _NO_WORD, np.int32)
    word_of[words.tokens], word_of[-1] = np.arange(len(words)), -1
    return np.where(is_given, word_of[heads], FREE) if is_given.any() else None


def favour(scores: np.ndarray, starts: np.ndarray, given: np.ndarray) -> None:
    """Let each given arc outweigh all others, in blocks of probabilities. Heads count from 0."""
    (word,) = (given >= -1).nonzero()
    head = np.where(given[word] == -1, word, given[word])
    piece = starts.searchsorted(word, "right") - 1
    first, size = starts[piece], np.diff(starts)[piece]
    places = block_offsets(starts)[piece] + (word - first) * size + head - first
    is_inside = (first <= head) & (head < first + size)
    scores[places[is_inside]] += 1 + size[is_inside]


def note_phrases(words: Words, is_given: np.ndarray | None) -> None:
    """Note what makes a tree show a given arc, which `depconst` might else take for a mistake.

    That is the subtrees of its two words, and of the sibling that it could go into.
    """
    for doc in words.docs if _phrases else ():
        _phrases.pop(doc, None)
    for place in () if is_given is None else words.tokens[is_given].tolist():
        token = words.token(place)
        between = range(*sorted((token.i, token.head.i)))
        siblings = [other for other in token.head.children if other.i in between[1:]]
        bounds = _phrases.setdefault(token.doc, (len(token.doc), set()))[1]
        for word in (token, token.head, *(siblings[:1] if token < token.head else siblings[-1:])):
            if any(not other.is_space for other in word.children):
                bounds.add((word.left_edge.i, word.right_edge.i + 1))


def any_noted() -> bool:
    return bool(_phrases)


def implied_phrases(doc: Doc, others: Sequence[Span]) -> list[Span]:
    """List those that were noted for a Doc, unless they cross one of some other Spans."""
    length, bounds = _phrases.get(doc, (0, ()))
    return [
        doc[a:b]
        for a, b in (bounds if length == len(doc) else ())
        if not any(a < s.start < b < s.end or s.start < a < s.end < b for s in others)
    ]


def warn_of_lost(words: Words, given: np.ndarray, heads: np.ndarray) -> None:
    for word in np.flatnonzero((given != FREE) & (given != heads))[:1].tolist():
        token = words.token(words.tokens[word])
        warnings.warn(
            f"The parser could not keep the given head of token {token.i} ({token.text!r}). Given "
            "arcs must form no cycle, give a sentence one root, stay among its words (or those of "
            "a piece of `max_length`), and not cross unless `projective` is off.",
            stacklevel=1,
        )


def warn_of_missing(words: Words) -> None:
    """Say so if a parse is incomplete, and no parser has filled it in."""
    if np.count_nonzero(words.relation) < len(words):
        is_loose = words.own_heads() < 0
        counts = np.add.reduceat(is_loose, words.starts[:-1])
        if (is_loose & (words.relation == 0) & np.repeat(counts > 1, np.diff(words.starts))).any():
            warnings.warn(
                "depconst got a Doc in which some words have no head, and hangs them from their "
                "sentence's root. spacy_depconst.load() has a parser that fills in missing heads.",
                stacklevel=1,
            )


def fit_boundaries(doc: Doc, starts: np.ndarray) -> None:
    """Make guessed sentence starts agree with some given heads, and drop those that spaCy set.

    spaCy starts a sentence at the first word that is known to hang from a root, and nowhere else.
    """
    if not doc.has_annotation("DEP") or given_heads(Words([doc])) is None:
        return
    offset, relation, is_start = doc.to_array([HEAD, DEP, SENT_START]).view(np.int64).T
    tokens, crossing = np.arange(len(doc)), np.zeros(len(doc) + 1, np.int64)
    np.add.at(crossing, np.minimum(tokens, tokens + offset) + 1, 1)
    np.add.at(crossing, np.maximum(tokens, tokens + offset) + 1, -1)
    roots = np.flatnonzero((offset == 0) & (relation != 0)).tolist()
    is_start[[doc[root].left_edge.i for root in roots]] = 0
    starts[is_start == 1] = 1
    starts[crossing.cumsum()[:-1] > 0] = 0
    for root, following in pairwise(roots):
        if not starts[root + 1 : following + 1].any():
            starts[doc[following].left_edge.i] = 1
    doc.from_array([SENT_START], np.zeros(len(doc), np.uint64))
