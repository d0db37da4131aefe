"""How trees are kept in a Doc.

Each sentence has one record in `doc.user_data`, under the key that spaCy gives to an extension
of the sentence's first word. spaCy moves such keys along when Docs are joined or cut, and the
record holds only plain values that count from the start of the sentence.
"""

from __future__ import annotations

import zlib
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from spacy.tokens import Doc, Span, Token

from ..errors import DepconstError, StaleTreeError, check_format
from ..layers.typography import is_blank
from ..trees.spines import join_spines, to_spines
from ..trees.tree import NO_TAG, Tree

VERSION = 1
_NAME = "depconst_tree"


class Record(NamedTuple):
    """A sentence's tree as `Spines`. It is stored as a plain tuple."""

    version: int
    #: Of the words' texts, to notice new tokens or new sentence boundaries.
    checksum: int
    head: tuple[int, ...]
    label: tuple[str, ...]
    attach: tuple[int, ...]
    #: The functions of the words, empty if none has one, and of the nodes. "" is none.
    word_function: tuple[str, ...]
    function: tuple[str, ...]
    #: Of the nodes; empty unless it was asked for.
    confidence: tuple[float, ...] = ()


def key(idx: int) -> Any:
    """The key for the sentence whose first word is at this character."""
    return ("._.", _NAME, idx, None)


def checksum(orths: np.ndarray | Sequence[int]) -> int:
    return zlib.crc32(np.ascontiguousarray(orths, "<u8").data)


def _keys(doc: Doc) -> Iterator[Any]:
    return (k for k in doc.user_data if isinstance(k, tuple) and k[:2] == ("._.", _NAME))


def has_trees(doc: Doc) -> bool:
    return any(_keys(doc))


def clear(doc: Doc) -> None:
    for old in list(_keys(doc)):
        del doc.user_data[old]


def export_records(doc: Doc) -> list[Any]:
    """List each record with its sentence's first character, as JSON can hold them."""
    return sorted([k[2], doc.user_data[k]] for k in _keys(doc))


def import_records(doc: Doc, records: list[Any]) -> None:
    """Replace a Doc's trees with those of `export_records`."""
    try:
        found = {key(int(idx)): (int(version), *rest) for idx, (version, *rest) in records}
    except (TypeError, ValueError):
        raise DepconstError("._.depconst_trees takes only what it gave for another Doc.") from None
    clear(doc)
    doc.user_data.update(found)


def words_of(span: Span) -> list[Token]:
    """Go by the text: under a bare `Vocab()`, `is_space` is false for every token."""
    return [token for token in span if not is_blank(token.text)]


def sentence_of(token: Token) -> Span:
    return token.sent if token.doc.has_annotation("SENT_START") else token.doc[:]


def sentence_words(doc: Doc) -> list[list[Token]]:
    """List the words of each sentence that has any. A Doc without boundaries is one sentence."""
    sentences = doc.sents if doc.has_annotation("SENT_START") else [doc[:]]
    return [words for words in map(words_of, sentences) if words]


def load(words: Sequence[Token]) -> Record:
    """Fetch the record of the sentence that consists of these words."""
    return fetch(words[0].doc, words[0].idx, [word.orth for word in words])


def fetch(doc: Doc, idx: int, orths: np.ndarray | Sequence[int]) -> Record:
    """Fetch the record of the sentence that starts at a character and has these words."""
    stored = doc.user_data.get(key(idx))
    if stored is None and not has_trees(doc):
        raise DepconstError(
            'This Doc has no constituency trees. Run it through a pipeline with "depconst"; to '
            "keep trees, use DocBin(store_user_data=True), as_doc(copy_user_data=True) and "
            'to_json(underscore=["depconst_trees"]).'
        )
    if stored is not None:
        check_format("A tree of this Doc", stored[0], VERSION)
    if stored is None or stored[1] != checksum(orths):
        raise StaleTreeError(
            f"No tree was made for the sentence that starts {doc.text[idx : idx + 30]!r} as it "
            "is now: its tokens or boundaries have changed, or it was not parsed. Run the "
            'component again, with nlp.get_pipe("depconst")(doc).'
        )
    return Record(stored[0], stored[1], *map(tuple, stored[2:]))


def store(words: Sequence[Token], tree: Tree) -> None:
    """Keep a tree with head marks for the sentence that consists of these words."""
    spines, phrases = to_spines(tree, {})
    word_functions = tuple(leaf.function or "" for leaf in tree.leaves())
    confidence = tuple(phrase.confidence for phrase in phrases if phrase.confidence is not None)
    record = Record(
        VERSION,
        checksum([word.orth for word in words]),
        tuple(spines.head.tolist()),
        tuple(phrase.label for phrase in phrases),
        tuple(spines.attach.tolist()),
        word_functions if any(word_functions) else (),
        tuple(phrase.function or "" for phrase in phrases),
        confidence if len(confidence) == len(phrases) else (),
    )
    words[0].doc.user_data[key(words[0].idx)] = tuple(record)


def to_tree(record: Record, words: Sequence[Token] | None = None) -> Tree:
    """Build a record's tree. Without `words`, its leaves have no text and no tag."""
    functions = record.word_function or [""] * len(record.attach)
    leaves = [Tree("", word="", index=i, function=f or None) for i, f in enumerate(functions)]
    for leaf, word in zip(leaves, words or ()):
        leaf.label, leaf.word, leaf.offset = tag_of(word), word.text, word.idx
    phrases = [Tree(label, function=f or None) for label, f in zip(record.label, record.function)]
    for phrase, confidence in zip(phrases, record.confidence):
        phrase.confidence = confidence
    tree = join_spines(record.head, record.attach, phrases, leaves)
    if len(tree.postorder()) != len(leaves) + len(phrases) or len(phrases) != len(record.head):
        raise DepconstError("A tree that this Doc stores is damaged.")
    return tree


def tag_of(word: Token) -> str:
    return word.tag_ or word.pos_ or NO_TAG


def load_trees(doc: Doc) -> list[Tree]:
    """Build the tree of each sentence that has a word."""
    return [to_tree(load(words), words) for words in sentence_words(doc)]
