"""From a treebank's tree to the one that is scored, and attaching its loose punctuation."""

import re
from bisect import bisect
from collections import Counter
from itertools import cycle

from .punctuation import PUNCTUATION_TAGS
from .transforms import is_wrapper, unwrap
from .tree import Tree

_NO_WORDS = {"-NONE-": "traces", "CODE": "CODE leaves", "SU": "SU leaves", "-DFL-": "-DFL- leaves"}
#: Switchboard marks a turn with (CODE (SYM SpeakerA1) (. .)).
_SPEAKER = re.compile("Speaker[AB][0-9]+")
_BRACKET_TAGS = {"(": "-LRB-", ")": "-RRB-"}
_COINDEX = re.compile(r"(?:^|[-=])[0-9]+(?=$|[-=])")


def clean(tree: Tree, dropped: Counter[str] | None = None) -> Tree | None:
    """Remove traces, markup and co-indices, and mend MASC's brackets, quotes and apostrophes.

    Returns a new tree with its words numbered anew, or None if no word is left.
    """
    counts: Counter[str] = Counter() if dropped is None else dropped

    def make(node: Tree, children: list[Tree]) -> list[Tree]:
        label = node.label
        if label == "CODE" and node.word in _BRACKET_TAGS:
            label = _BRACKET_TAGS[node.word]
        if node.is_word and label in _NO_WORDS:
            counts[_NO_WORDS[label]] += 1
            return []
        if label == "CODE" and children and _SPEAKER.fullmatch(children[0].word or ""):
            counts[_NO_WORDS[label]] += len(children)
            return []
        if not node.is_word and not children:
            return []
        word = node.word and node.word.replace("RSQUO", "'")
        function = node.function and _plain_function(node.function, counts)
        new = node.over(children)
        new.label, new.word, new.function = label, word, function
        return [new]

    roots = tree.rebuild(make)
    if not roots:
        counts["trees without words"] += 1
        return None
    quote_tags = cycle(["``", "''"])
    for index, leaf in enumerate(roots[0].leaves()):
        leaf.index = index
        if leaf.label == '"':
            leaf.label = next(quote_tags)
    roots[0].sort_children()
    return unwrap(roots[0])


def _plain_function(function: str, dropped: Counter[str]) -> str | None:
    function, n_indices = _COINDEX.subn("", function)
    if n_indices:
        dropped["co-indices"] += n_indices
    return "-".join(dict.fromkeys(filter(None, function.split("-")))) or None


class Frame:
    """What is left of a tree without some of its words, for finding them a new parent."""

    def __init__(self, tree: Tree, without: set[Tree]) -> None:
        def make(node: Tree, children: list[Tree]) -> list[Tree]:
            is_left = node not in without if node.is_word else bool(children)
            return [node.over(children)] if is_left else []

        root = tree.rebuild(make)[0]
        self.root = unwrap(root)
        if self.root.is_word:
            self.root = root
        self.words = self.root.leaves()
        self.parent = self.root.parents()
        self.extent = self.root.extents()

    def neighbours(self, word: Tree) -> list[Tree]:
        """List the words just before and just after one that was taken out."""
        after = bisect(self.words, word.index, key=lambda leaf: leaf.index)
        return self.words[max(after - 1, 0) : after + 1]

    def size(self, node: Tree) -> int:
        return self.extent[node][2]

    def lowest_over(self, left: Tree, right: Tree) -> Tree:
        while left is not right:
            if right is self.root or (left is not self.root and self.size(left) < self.size(right)):
                left = self.parent[left]
            else:
                right = self.parent[right]
        return left

    def phrase_around(self, word: Tree) -> Tree:
        """Find the one phrase that holds both neighbours of `word` in different children."""
        neighbours = self.neighbours(word)
        return self.lowest_over(*neighbours) if len(neighbours) == 2 else self.root


def attach_punctuation(tree: Tree) -> Tree:
    """Move punctuation from the wrapper to the lowest phrase over both its neighbours.

    There it causes no gap. At either end of the sentence it goes to the top phrase.
    """
    tree = tree.copy()
    loose = {node for node in tree.children if node.is_word and node.label in PUNCTUATION_TAGS}
    if not is_wrapper(tree) or len(loose) in (0, len(tree.children)):
        return tree
    frame = Frame(tree, loose)
    for word in loose:
        frame.phrase_around(word).children.append(word)
    frame.root.sort_children()
    return frame.root
