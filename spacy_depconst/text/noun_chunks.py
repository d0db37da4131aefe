"""Noun chunks from English constituency trees."""

from collections.abc import Iterator

from spacy.tokens import Doc, Span

from ..doc import storage
from ..layers.typography import EMOTICON, plain
from ..trees.punctuation import is_punctuation
from ..trees.tree import Tree

_NOUN_PHRASES = ("NP", "WHNP")
#: What can be the noun of a noun phrase.
_NOUNS = ("NN", "NNS", "NNP", "NNPS", "PRP", "CD", "ADD", "FW", "WP", "NML", "NX", "QP", "POS")
#: What ends a chunk, unless it comes before the noun as "the king's" does.
_COMPLEMENTS = (*_NOUN_PHRASES, "PP", "WHPP", "SBAR", "SBARQ", "S", "SQ", "VP", "RRC")


def noun_chunks(doclike: Doc | Span) -> Iterator[tuple[int, int, int]]:
    """Yield the first token, the end and the label of each chunk, as `doc.noun_chunks` wants them.

    A chunk is a lowest noun phrase, up to its noun and with its possessor: "the king's horse".
    """
    doc = doclike.doc
    label = doc.vocab.strings.add("NP")
    start, end = (doclike.start, doclike.end) if isinstance(doclike, Span) else (0, len(doc))
    for words in storage.sentence_words(doc):
        if words[0].i < end and start <= words[-1].i:
            for first, last in find_chunks(storage.to_tree(storage.load(words), words)):
                if start <= words[first].i and words[last].i < end:
                    yield words[first].i, words[last].i + 1, label


def find_chunks(tree: Tree) -> Iterator[tuple[int, int]]:
    """Yield the first and last word of each chunk of a continuous tree, from left to right."""
    stack, tags = [tree], [leaf.label for leaf in tree.leaves()]
    while stack:
        node = stack.pop()
        size = _chunk_size(node) if node.label in _NOUN_PHRASES else 0
        parts = [child for child in node.children[:size] if child.label != "LST"]
        words = [w for part in parts for w in part.leaves() if not _is_mark(w)]
        if words and words[0].label != "EX":
            yield _balanced(tags, words[0].index, words[-1].index)
        stack += reversed(node.children[size:])


def _balanced(tags: list[str], first: int, last: int) -> tuple[int, int]:
    """Take in a bracket or a quote beside a chunk that holds the other of its pair."""
    for opening, closing in (("``", "''"), ("-LRB-", "-RRB-")):
        unclosed = tags[first:last].count(opening) - tags[first:last].count(closing)
        first -= unclosed < 0 and tags[first - 1 : first] == [opening]
        last += unclosed > 0 and tags[last + 1 : last + 2] == [closing]
    return first, last


def _is_mark(leaf: Tree) -> bool:
    word = plain(str(leaf.word))
    return word == EMOTICON or is_punctuation(Tree(leaf.label, word=word))


def _chunk_size(phrase: Tree) -> int:
    """Count the children of a noun phrase that belong to its chunk."""
    size = 0
    for position, child in enumerate(phrase.children):
        is_possessor = child.children and child.children[-1].label in ("POS", "WP$")
        if child.label in _COMPLEMENTS and not is_possessor:
            return size
        if child.label in _NOUNS:
            size = position + 1
    return size or len(phrase.children)
