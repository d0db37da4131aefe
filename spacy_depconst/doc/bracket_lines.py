"""Penn brackets straight from the records that Docs store, a whole batch at once."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise, repeat

import numpy as np
from spacy.tokens import Doc

from ..chart.cells import FIRST, LAST
from ..formats.bracketed import to_line
from ..formats.labels import join_label
from ..trees.tree import NO_TAG, Tree
from .gold_trees import GoldTrees
from .spans import preorder
from .words import number_strings

#: The format changes whitespace inside a word or a label, and reports that.
_SPACE = re.compile(r"\s")


def bracket_lines(docs: Sequence[Doc], functions: bool = False) -> list[list[str]] | None:
    """Give each Doc the lines that the format ptb writes for its trees.

    Return None if a tree has a gap, or a word holds whitespace or has a function to write. Those
    are left to that format.
    """
    trees = GoldTrees(docs)
    words = trees.words
    symbols = list(map(join_label, trees.labels, trees.functions if functions else repeat(None)))
    labels = sorted(set(symbols))
    texts, text_of = words.strings(words.orth)
    tags, tag_of = words.strings(words.tag)
    if not len(words) or _SPACE.search("".join([*texts, *tags, *trees.labels, *trees.functions])):
        return None
    if not trees.is_continuous() or (functions and any(trees.word_functions)):
        return None
    first, last = trees.phrases[:, FIRST], trees.phrases[:, LAST]
    n_closed = np.bincount(last, minlength=len(words))
    is_end = np.zeros(len(words), bool)
    is_end[words.starts[1:] - 1] = True
    # A word is its tag, its text, and what closes after it. The phrases that it opens come first.
    kinds = [
        [f" ({join_label(tag or NO_TAG, None)}" for tag in tags],
        [f" {text})" if text.isalnum() else _word_end(text) for text in texts],
        [")" * n + end for n in range(n_closed.max() + 1) for end in ("", "\n")],
        [f" ({label}" for label in labels],
    ]
    bases = np.cumsum([0, *map(len, kinds)])
    order = preorder(np.arange(len(first)), first, last)
    opened = bases[3] + number_strings(symbols, labels, 0)[order]
    of_words = np.column_stack((tag_of, text_of, 2 * n_closed + is_end)) + bases[:3]
    pieces = np.array([piece for kind in kinds for piece in kind], object)
    text = "".join(pieces[np.insert(of_words.ravel(), 3 * first[order], opened)].tolist())
    lines = [f"{line[1:]}\n" for line in text.split("\n")]
    return [lines[a:b] for a, b in pairwise(words.starts.searchsorted(words.doc_words).tolist())]


@lru_cache(maxsize=4096)
def _word_end(word: str) -> str:
    """Let the format write what follows a word's tag."""
    return to_line(Tree("X", word=word), Counter(), indices=False)[2:-1]
