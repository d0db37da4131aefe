"""The runner-up tags that our tagger leaves for `depconst`, which chooses them with the tree.

They are kept beside a Doc and not in it, so they are never saved or copied.
"""

from weakref import WeakKeyDictionary

import numpy as np
from spacy.tokens import Doc

from ..jit import kernel
from ..models.batch import Prediction
from ..models.inventory import Names
from .words import Words, number_strings

#: How many tags a token may choose among.
N_CHOICES = 3

_offers: WeakKeyDictionary[Doc, tuple[np.ndarray, np.ndarray]] = WeakKeyDictionary()


def offer(doc: Doc, tags: np.ndarray, chances: np.ndarray) -> None:
    """Keep (tokens, choices) hashes of tags, the best first, and their probabilities or 0."""
    _offers[doc] = tags, chances


def read(words: Words, names: Names) -> tuple[np.ndarray, np.ndarray] | None:
    """Return the words' choices as `Parse.tag_choices`, or None if no Doc has any.

    A word whose tag is no longer the tagger's has no other. Nor does a word become punctuation, or
    the reverse: the grammar passes over punctuation, so it would always prefer that.
    """
    offers = [_offers.get(doc) for doc in words.docs] if _offers else []
    if not any(offers):
        return None
    kept = [
        found if found and len(found[0]) == len(doc) else _no_offer(len(doc))
        for doc, found in zip(words.docs, offers)
    ]
    hashes, chances = kept[0] if len(kept) == 1 else map(np.concatenate, zip(*kept))
    hashes, chances = _of_words(hashes, chances, words.tokens, np.ascontiguousarray(words.tag))
    tags = words.number(
        hashes.ravel(), names.known_hashes[0], lambda new: number_strings(new, names.tags, 0)
    ).reshape(hashes.shape)
    _keep_kinds(tags, chances, names.is_punctuation)
    return tags, chances


def _no_offer(n_tokens: int) -> tuple[np.ndarray, np.ndarray]:
    return np.zeros((n_tokens, N_CHOICES), np.uint64), np.zeros((n_tokens, N_CHOICES), np.float32)


@kernel
def _of_words(
    offered: np.ndarray, offered_chances: np.ndarray, tokens: np.ndarray, tags: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """A choice that is not offered has the word's own tag, and no chance."""
    hashes = np.empty((len(tokens), N_CHOICES), np.uint64)
    chances = np.zeros((len(tokens), N_CHOICES), np.float32)
    for word, token in enumerate(tokens):
        for k in range(N_CHOICES):
            hashes[word, k] = tags[word]
            if offered[token, 0] == tags[word] and offered_chances[token, k] > 0:
                hashes[word, k], chances[word, k] = offered[token, k], offered_chances[token, k]
        chances[word, 0] = chances[word, 0] if chances[word, 0] > 0 else 1
    return hashes, chances


@kernel
def _keep_kinds(tags: np.ndarray, chances: np.ndarray, is_punctuation: np.ndarray) -> None:
    for word in range(len(tags)):
        for k in range(1, N_CHOICES):
            tag = tags[word, k] = tags[word, k] if chances[word, k] > 0 else 0
            if not tag or is_punctuation[tag] != is_punctuation[tags[word, 0]]:
                chances[word, k] = 0


def settle(words: Words, parts: list[tuple[slice, Prediction]], names: Names) -> None:
    """Give the words the tags that were chosen, and let no tag of these Docs change again."""
    for part, prediction in parts:
        if prediction.tags is not None:
            for word in prediction.tags.nonzero()[0].tolist():
                token = words.token(words.tokens[part.start + word])
                token.tag_ = names.tags[prediction.tags[word]]
    for doc in words.docs if _offers else ():
        _offers.pop(doc, None)
