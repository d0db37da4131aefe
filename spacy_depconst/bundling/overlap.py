"""Keeping held-out sentences out of raw text."""

import re
import tempfile
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path

from .. import formats
from ..training.prepare import masc_splits
from ..training.splits import find_treebank
from ..trees.cleaning import clean
from ..trees.tree import Tree

#: Texts overlap if they share this many letters in a row, about nine words,
_RUN = 40
#: or a whole sentence of at least this many. Shorter ones, such as "Thank you", are anybody's.
_SENTENCE = 12


class HeldOut:
    """Sentences that no training text may hold. Only letters count, whatever their case."""

    def __init__(self, trees: Iterable[Tree], texts: Iterable[str] = ()) -> None:
        sentences = {_letters("".join(str(leaf.word) for leaf in t.leaves())) for t in trees}
        sentences.update(map(_letters, texts))
        self._sentences = {sentence for sentence in sentences if len(sentence) >= _SENTENCE}
        self._runs = {run for sentence in sentences for run in _runs(sentence)}

    def overlaps(self, text: str) -> bool:
        sentences = map(_letters, [text, *re.split(r"[.?!:]", text)])
        return not (
            self._sentences.isdisjoint(sentences) and self._runs.isdisjoint(_runs(_letters(text)))
        )


def held_out_english(assets: Path, configs: Path) -> HeldOut:
    """Hold out MASC's dev and test sets, all of MCTB, and the suite of constructions."""
    splits = masc_splits(assets, configs)
    suite = (configs.parent / "assets" / "suite" / "constructions.tsv").read_text("utf-8")
    texts = re.findall(r"(?m)^[^#\t]+\t([^\t]+)", suite)
    with tempfile.TemporaryDirectory() as scratch:
        mctb = find_treebank(assets / "mctb", "data/MCTB_en", Path(scratch))
        trees = filter(None, map(clean, formats.read(mctb, dropped=Counter())))
        return HeldOut([*splits["dev"], *splits["test"], *trees], texts)


def _letters(text: str) -> str:
    return re.sub(r"[\W\d_]+", "", text.lower())


def _runs(letters: str) -> Iterator[str]:
    return (letters[i : i + _RUN] for i in range(len(letters) - _RUN + 1))
