"""The one tree type: continuous or discontinuous, gold or predicted."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, fields
from operator import attrgetter
from typing import Any

#: The label of a root that only holds a sentence's parts together and is no constituent.
WRAPPER = "TOP"
#: The wrapper that CoreNLP and Stanza put above every tree.
ROOT = "ROOT"
#: The tag of a word that was given none.
NO_TAG = "XX"


@dataclass(eq=False, repr=False, slots=True)
class Tree:
    """A phrase with children, or a word with its part-of-speech tag as `label`.

    Word order comes from `index`, so branches may cross. Children are kept in the order of
    their first words. No method recurses: a tree may be thousands of nodes deep.
    """

    label: str
    children: list[Tree] = field(default_factory=list)
    #: The word as it stands in text: "(" and not "-LRB-". None for a phrase.
    word: str | None = None
    #: The word's position in its sentence, from 0.
    index: int = -1
    #: The grammatical function towards the parent. Several are joined by "-": "LOC-PRD".
    function: str | None = None
    #: Whether this is its parent's head child.
    is_head: bool = False
    lemma: str | None = None
    morph: str | None = None
    #: The treebank's name for the sentence, on the root.
    id: str | None = None
    #: The probability that a predicted phrase is right, where that was asked for.
    confidence: float | None = None
    #: The character at which the word starts in its text, if the tree was made from a text.
    offset: int | None = None
    #: The word's universal part-of-speech tag, where it has one besides `label`.
    upos: str | None = None
    #: Of a sentence's last word: whether the next sentence follows it without a space.
    is_joined: bool = False

    @property
    def is_word(self) -> bool:
        return self.word is not None

    def head_child(self) -> Tree | None:
        """Find the child that is marked as the head, or else has the function HD."""
        marked = [child for child in self.children if child.is_head] or [
            child for child in self.children if "HD" in (child.function or "").upper().split("-")
        ]
        return marked[0] if marked else None

    def preorder(self) -> Iterator[Tree]:
        """Yield every node, parents first, left to right."""
        stack = [self]
        while stack:
            node = stack.pop()
            yield node
            stack.extend(reversed(node.children))

    def postorder(self) -> list[Tree]:
        """List every node, children first, left to right."""
        nodes, stack = [], [self]
        while stack:
            nodes.append(node := stack.pop())
            stack += node.children
        return nodes[::-1]

    def leaves(self) -> list[Tree]:
        """List the words in sentence order."""
        return sorted([n for n in self.postorder() if n.word is not None], key=attrgetter("index"))

    def parents(self) -> dict[Tree, Tree]:
        return {child: node for node in self.postorder() for child in node.children}

    def depths(self) -> dict[Tree, int]:
        """Map each node to the number of nodes above it."""
        depths = {self: 0}
        for node in self.preorder():
            depths.update(dict.fromkeys(node.children, depths[node] + 1))
        return depths

    def extents(self) -> dict[Tree, tuple[int, int, int]]:
        """Map each node to its first word, its last word and its number of words."""
        found: dict[Tree, tuple[int, int, int]] = {}
        for node in self.postorder():
            if node.is_word:
                found[node] = (node.index, node.index, 1)
            else:
                firsts, lasts, sizes = zip(*(found[child] for child in node.children))
                found[node] = (min(firsts), max(lasts), sum(sizes))
        return found

    def is_continuous(self) -> bool:
        """Whether no node, from this one down, has a gap."""
        indices = [node.index for node in self.postorder() if node.word is not None]
        if indices and indices == list(range(indices[0], indices[0] + len(indices))):
            return True  # Words in order show that more cheaply than extents.
        return all(last - first + 1 == size for first, last, size in self.extents().values())

    def sort_children(self) -> None:
        """Restore the order of children, after words have moved or nodes were put together."""
        first: dict[Tree, int] = {}
        for node in self.postorder():
            if len(node.children) > 1:
                node.children.sort(key=first.__getitem__)
            first[node] = first[node.children[0]] if node.children else node.index

    def rebuild(self, make: Callable[[Tree, list[Tree]], list[Tree]]) -> list[Tree]:
        """Map the tree bottom-up, leaving it as it is.

        `make` gets a node and what its children became, and returns what takes the node's
        place: nothing to delete it, the children to splice it out.
        """
        made: dict[Tree, list[Tree]] = {}
        for node in self.postorder():
            made[node] = make(node, [new for child in node.children for new in made.pop(child)])
        return made[self]

    def copy(self) -> Tree:
        return self.rebuild(lambda node, children: [node.over(children)])[0]

    def over(self, children: list[Tree]) -> Tree:
        """Copy this one node with other children, several times as fast as `replace` does."""
        label, _, *rest = _FIELDS(self)
        return Tree(label, children, *rest)

    def rows(self) -> list[tuple[Any, ...]]:
        """List all but the spacing and `upos`. Trees are alike if their rows are equal."""
        return [(len(node.children), *_COMPARED(node)) for node in self.postorder()]

    def __reduce__(self) -> tuple[Any, ...]:
        rows = zip(self.rows(), self.postorder())
        return _from_rows, ([(*row, n.offset, n.upos, n.is_joined) for row, n in rows],)

    def __repr__(self) -> str:
        return f"<Tree {self.label}: {' '.join(str(leaf.word) for leaf in self.leaves())}>"


_FIELDS = attrgetter(*(key.name for key in fields(Tree)))
_COMPARED = attrgetter(
    "label", "word", "index", "function", "is_head", "lemma", "morph", "id", "confidence"
)


def _from_rows(rows: list[tuple[Any, ...]]) -> Tree:
    stack: list[Tree] = []
    for n_children, label, *rest in rows:
        start = len(stack) - n_children
        stack[start:] = [Tree(label, stack[start:], *rest)]
    return stack[0]
