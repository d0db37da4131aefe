"""What the nodes of one sentence's tree share: its words in the Doc, and the tree's index."""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy
from functools import cached_property

from spacy.tokens import Span, Token

from ..errors import StaleTreeError
from ..trees.tree import Tree
from . import storage
from .tree_index import TreeIndex, index_tree


class Sentence:
    """A sentence's words and the index of its tree, shared by its constituents."""

    # Also for pickles that lack them.
    alternative: storage.Record | None = None
    _tags: Sequence[str] = ()

    def __init__(
        self, words: Sequence[Token], record: storage.Record | None = None, tags: Sequence[str] = ()
    ) -> None:
        """Take the stored tree, or an alternative with its words' tags; "" is a token's own."""
        self.tree_index = index_tree(record or storage.load(words))
        self.doc, self._tags = words[0].doc, tags
        is_stored = record is None or record == self.doc.user_data.get(storage.key(words[0].idx))
        #: What tells this tree's nodes from those of the sentence's other trees.
        self.alternative = None if is_stored else record
        self._places = [(word.i, word.orth) for word in words]
        #: If the tree is a reshaped one: the sentence as it is stored, and its node for each here.
        self.origin: tuple[Sentence, dict[Tree, Tree]] | None = None

    def token(self, index: int) -> Token:
        i, orth = self._places[index]
        if i >= len(self.doc) or self.doc[i].orth != orth:
            raise StaleTreeError(
                "The Doc was retokenised after this constituent was taken from it. Ask for "
                "._.constituents again."
            )
        return self.doc[i]

    def tag(self, index: int) -> str:
        own = storage.tag_of(self.token(index))
        return self._tags[index] or own if self._tags else own

    def span(self, first: int, last: int, label: str = "") -> Span:
        return Span(self.doc, self.token(first).i, self.token(last).i + 1, label)

    def span_of(self, node: Tree) -> Span:
        """Give a node's Span with no label. That over all words equals spaCy's sentence."""
        first, last, size = self.tree_index.extents[node]
        if size == len(self._places):  # With any whitespace at its edges.
            return storage.sentence_of(self.token(first))
        return self.span(first, last)

    def filled(self, top: Tree) -> Tree:
        """Copy a node with its words and tags. Words keep their place in the sentence."""

        def fill(node: Tree, children: list[Tree]) -> list[Tree]:
            new = node.over(children)
            if node.is_word:
                token = self.token(node.index)
                new.label, new.word, new.offset = self.tag(node.index), token.text, token.idx
            return [new]

        return top.rebuild(fill)[0]

    def reshaped(self, root: Tree, originals: dict[Tree, Tree]) -> Sentence:
        """Give the same words under another tree. The Doc keeps its own."""
        sentence = copy(self)
        sentence.tree_index, sentence.origin = TreeIndex(root), (self, originals)
        return sentence

    @cached_property
    def number(self) -> int:
        """The place of its tree in `doc._.constituents`."""
        first = self.token(0).i
        return sum(words[0].i < first for words in storage.sentence_words(self.doc))
