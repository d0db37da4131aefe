"""Keeping held-out sentences out of raw text."""

import re
from collections.abc import Iterable, Iterator

from ..trees.tree import Tree

#: Texts overlap if they share this many letters in a row, about nine words,
_RUN = 40
#: or a whole sentence of at least this many. Shorter ones, such as "Thank you", are anybody's.
_SENTENCE = 12


class HeldOut:
    """Sentences that no training text may hold. Only letters count, whatever their case."""

    def __init__(self, trees: Iterable[Tree]) -> None:
        sentences = {_letters("".join(str(leaf.word) for leaf in t.leaves())) for t in trees}
        self._sentences = {sentence for sentence in sentences if len(sentence) >= _SENTENCE}
        self._runs = {run for sentence in sentences for run in _runs(sentence)}

    def overlaps(self, text: str) -> bool:
        sentences = map(_letters, [text, *re.split(r"[.?!:]", text)])
        return not (
            self._sentences.isdisjoint(sentences) and self._runs.isdisjoint(_runs(_letters(text)))
        )


def _letters(text: str) -> str:
    return re.sub(r"[\W\d_]+", "", text.lower())


def _runs(letters: str) -> Iterator[str]:
    return (letters[i : i + _RUN] for i in range(len(letters) - _RUN + 1))
