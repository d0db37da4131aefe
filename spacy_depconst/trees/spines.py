"""Lexicalised trees as flat arrays, for one sentence or many at once."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..errors import DepconstError
from .tree import Tree

#: The symbol of a node that is no constituent: its children belong to its parent. It lets a
#: dependency subtree be no phrase. Symbol tables start with "" to keep this number free.
NO_LABEL = 0


class Spines(NamedTuple):
    """Trees as one spine a word: the phrases that the word heads, from the bottom up.

    Words are numbered through the whole batch. Nodes are sorted by head, then by height, so
    the parent of a node is the next node if that has the same head, and else `attach[head]`.
    All arrays are int32.
    """

    #: (nodes,) the head word.
    head: np.ndarray
    #: (nodes,) the label, as a position in a table of symbols.
    symbol: np.ndarray
    #: (words,) the node of another word's spine that this word's spine hangs from; -1 at a root.
    attach: np.ndarray

    def heads(self) -> np.ndarray:
        """Return each word's head word, -1 at a root."""
        return np.append(self.head, np.int32(-1))[self.attach]

    def parents(self) -> tuple[np.ndarray, np.ndarray]:
        """Return the parent node of each word and of each node, -1 at a root."""
        nodes = np.arange(len(self.head), dtype=np.int32)
        is_bottom = np.diff(self.head, prepend=-1) != 0
        is_top = np.diff(self.head, append=-1) != 0
        of_words = self.attach.copy()
        of_words[self.head[is_bottom]] = nodes[is_bottom]
        return of_words, np.where(is_top, self.attach[self.head], nodes + 1)

    def is_branching(self) -> np.ndarray:
        """Tell for each node whether it has a modifier; the others are unary."""
        return np.bincount(self.attach + 1, minlength=len(self.head) + 1)[1:] > 0

    def select(self, keep: np.ndarray) -> Spines:
        """Keep the nodes of a mask. No word may hang from any other."""
        numbers = np.concatenate((keep.cumsum() - 1, [-1]), dtype=np.int32)
        return Spines(self.head[keep], self.symbol[keep], numbers[self.attach])

    def with_unlabelled_on_top(self) -> Spines:
        """Merge each unlabelled node that is not its spine's top into the node above it."""
        keep = (self.symbol != NO_LABEL) | (np.diff(self.head, append=-1) != 0)
        kept = np.flatnonzero(keep)
        target = np.append(kept[np.searchsorted(kept, np.arange(len(keep)))], -1)
        return self._replace(attach=target[self.attach]).select(keep)

    def with_labelled_roots(self) -> Spines:
        """Give symbol 1 to the roots that have none, where a gold sentence is a row of phrases."""
        return self._replace(symbol=np.maximum(self.symbol, self.attach[self.head] < 0))

    def without_unlabelled(self) -> Spines:
        """Splice out the unlabelled nodes, which are tops of spines, though of no root's."""
        labelled = self.symbol != NO_LABEL
        if np.count_nonzero(labelled) == len(labelled):
            return self
        target = np.where(labelled, np.arange(len(labelled)), self.attach[self.head])
        target = np.append(target, -1)
        while not np.array_equal(target, further := target[target]):
            target = further
        return self._replace(attach=target[self.attach]).select(labelled)


def merge_spines(one: Spines, other: Spines, take_other: np.ndarray) -> Spines:
    """Take from `other` the sentences whose words a mask marks, and the rest from `one`."""
    head = np.concatenate((one.head, other.head))
    kept = np.flatnonzero(np.concatenate((~take_other[one.head], take_other[other.head])))
    kept = kept[np.argsort(head[kept], kind="stable")]
    number = np.full(len(head) + 1, -1, np.int32)
    number[kept] = np.arange(len(kept))
    shifted = np.where(other.attach >= 0, other.attach + len(one.head), -1)
    symbol = np.concatenate((one.symbol, other.symbol))
    return Spines(head[kept], symbol[kept], number[np.where(take_other, shifted, one.attach)])


def to_spines(tree: Tree, symbols: dict[str, int]) -> tuple[Spines, list[Tree]]:
    """Flatten a tree whose phrases each have one head child. New labels join `symbols`.

    Also returns the phrases, in the order of the nodes.
    """
    head_of: dict[Tree, int] = {}
    phrases = []
    for node in tree.postorder():
        if node.word is not None:
            head_of[node] = node.index
            continue
        marked = [child for child in node.children if child.is_head]
        if len(marked) != 1:
            raise DepconstError(f"the phrase {node!r} has {len(marked)} head children, not one")
        head_of[node] = head_of[marked[0]]
        phrases.append(node)
    phrases.sort(key=head_of.__getitem__)
    attach = [-1] * (len(head_of) - len(phrases))
    for number, phrase in enumerate(phrases):
        for child in phrase.children:
            if not child.is_head:
                attach[head_of[child]] = number
    head = np.array([head_of[phrase] for phrase in phrases], np.int32)
    symbol = np.array([symbols.setdefault(p.label, len(symbols)) for p in phrases], np.int32)
    return Spines(head, symbol, np.array(attach, np.int32)), phrases


def join_spines(
    head: Sequence[int], attach: Sequence[int], phrases: Sequence[Tree], words: Sequence[Tree]
) -> Tree:
    """Link one sentence's childless phrases and its words into a tree: `to_spines` undone."""
    tops = list(words)
    for word, phrase in zip(head, phrases):
        tops[word].is_head = True
        phrase.children.append(tops[word])
        tops[word] = phrase
    for top, node in zip(tops, attach):
        if node >= 0:
            phrases[node].children.append(top)
    root = tops[list(attach).index(-1)]
    root.sort_children()
    return root
