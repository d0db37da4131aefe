"""Penn Treebank brackets."""

from collections import Counter
from collections.abc import Iterable, Iterator

from ..trees.transforms import unwrap
from ..trees.tree import Tree
from . import bracketed, leaves
from .base import Located

#: How CESS and AnCora, whose leaves have lemmas, write the words ( and ).
_CESS_BRACKETS = {"-Fpa-": "(", "-Fpt-": ")"}


def detect(start: str) -> bool:
    # A file of the Chinese Treebank may be all markup.
    return bool(bracketed.first_tree(start)) or start.startswith("<DOC>")


def read(lines: Iterable[str], dropped: Counter[str]) -> Located:
    start, lines = leaves.peek(lines)
    has_lemmas = leaves.has_lemmas(start, " ")
    for tree, line, note in bracketed.parse(lines, dropped, has_lemmas=has_lemmas):
        if note:
            dropped["comments and markup between trees"] += 1
        if has_lemmas:
            leaves.mark_traces(tree)
            for leaf in tree.leaves():
                if leaf.word in _CESS_BRACKETS:
                    leaf.word = leaf.lemma = _CESS_BRACKETS[leaf.word]
        yield unwrap(tree), line


def write(trees: Iterable[Tree], dropped: Counter[str]) -> Iterator[str]:
    return (bracketed.to_line(tree, dropped) for tree in bracketed.continuous(trees, "ptb"))


def write_indented(trees: Iterable[Tree], dropped: Counter[str]) -> Iterator[str]:
    for tree in bracketed.continuous(trees, "indented"):
        yield bracketed.to_line(tree, dropped, indents=True) + "\n"
