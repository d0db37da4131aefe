"""The spaces of running text: known where a tree was made from it, guessed for a treebank."""

import re
from collections.abc import Sequence
from itertools import pairwise

from .tree import Tree

_CLINGS_LEFT = re.compile(r"[.,;:!?%)\]}”»…]+|''|n['’]t|['’](s|d|m|ll|re|ve)", re.IGNORECASE)
_CLINGS_RIGHT = re.compile(r"[(\[{“«$£€#]|``?|[a-z]{1,6}['’]", re.IGNORECASE)
_SPLIT_WORDS = {("gon", "na"), ("wan", "na"), ("got", "ta"), ("can", "not")}


def guess_spaces(leaves: Sequence[Tree]) -> list[bool]:
    """Tell for each word of a sentence whether a space follows it."""
    spaces = [True] * len(leaves)
    for i, (leaf, following) in enumerate(pairwise(leaves)):
        word, next_word = str(leaf.word), str(following.word)
        spaces[i] = not (
            leaf.label in ("``", "HYPH")
            or following.label in ("''", "HYPH", "POS")
            or _CLINGS_RIGHT.fullmatch(word)
            or _CLINGS_LEFT.fullmatch(next_word)
            or (word.lower(), next_word.lower()) in _SPLIT_WORDS
        )
    return spaces


def spaces_after(leaves: Sequence[Tree]) -> list[bool]:
    """Like `guess_spaces`, but from the words' offsets if they have any."""
    offsets = [leaf.offset for leaf in leaves if leaf.offset is not None]
    if len(offsets) < len(leaves):
        return guess_spaces(leaves)
    ends = (start + len(str(leaf.word)) for leaf, start in zip(leaves, offsets))
    return [*(end != start for end, start in zip(ends, offsets[1:])), not leaves[-1].is_joined]


def join_words(leaves: Sequence[Tree], spaces: Sequence[bool], gap: str = " ") -> str:
    """Put words together, with `gap` where others of the sentence are left out."""
    parts = [str(leaves[0].word)]
    for (before, leaf), has_space in zip(pairwise(leaves), spaces):
        parts += [gap if leaf.index > before.index + 1 else " " * has_space, str(leaf.word)]
    return "".join(parts)
