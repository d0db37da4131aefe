"""What is scored: the built-in conventions and EVALB's parameter files."""

from __future__ import annotations

import warnings
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from ..errors import DepconstError
from ..trees.brackets import unescape
from ..trees.punctuation import PUNCTUATION_TAGS
from ..trees.transforms import WRAPPERS
from ..trees.tree import WRAPPER
from ..util.files import read_settings

_TRACE = frozenset(["-NONE-"])
#: Talbanken's tag for a full stop labels clauses in Chinese and in the historical treebanks.
_ONLY_AS_TAGS = frozenset(["IP"])
_DELETED = WRAPPERS | _TRACE | PUNCTUATION_TAGS - _ONLY_AS_TAGS


@dataclass(frozen=True)
class Params:
    """A scoring convention. The default leaves out punctuation and equates PRT with ADVP."""

    #: A phrase with such a label is not scored. A word with such a gold tag is taken out.
    delete_labels: frozenset[str] = _DELETED
    #: Gold words that are taken out whatever their tag.
    delete_words: frozenset[str] = frozenset()
    #: Gold tags that do not count towards a sentence's length.
    delete_labels_for_length: frozenset[str] = _TRACE
    equal_labels: tuple[tuple[str, str], ...] = (("ADVP", "PRT"),)
    equal_words: tuple[tuple[str, str], ...] = ()
    labelled: bool = True
    #: Sentences of at most this length are also scored apart.
    max_length: int | None = 40
    discontinuous_only: bool = False
    #: Whether to take out the words that hang from the gold tree's wrapper.
    delete_root_words: bool = False

    @cached_property
    def delete_tags(self) -> frozenset[str]:
        """The gold tags whose words are taken out."""
        has_all_punctuation = self.delete_labels >= _DELETED
        return self.delete_labels | _ONLY_AS_TAGS if has_all_punctuation else self.delete_labels

    def is_punctuation(self, tag: str) -> bool:
        """Whether this convention leaves out words with this tag as punctuation."""
        return tag in self.delete_tags and tag not in WRAPPERS and tag not in _TRACE

    @cached_property
    def label_names(self) -> dict[str, str]:
        """Map labels that count as equal to one of them."""
        return _representatives(self.equal_labels)

    @cached_property
    def word_names(self) -> dict[str, str]:
        """Map words that count as equal to one of them."""
        return _representatives(self.equal_words)


def _representatives(pairs: Iterable[tuple[str, str]]) -> dict[str, str]:
    names: dict[str, str] = {}
    for first, second in pairs:
        kept, merged = names.setdefault(first, first), names.setdefault(second, second)
        names = {item: kept if name == merged else name for item, name in names.items()}
    return names


_BUILT_IN = {
    "default": Params(),
    "collins": Params(delete_labels=_TRACE | {WRAPPER, ",", ":", "``", "''", "."}),
    "spmrl": Params(delete_labels=WRAPPERS | _TRACE, equal_labels=(), max_length=70),
    "discontinuous": Params(
        delete_labels=_DELETED | {"NOPARSE"},  # disco-dop's root of a sentence that it failed on
        delete_words=frozenset(
            [*".,:;'`\"-()/&$!?«»", "``", "''", "..", "...", "??", "???", "!!!"]
        ),
    ),
}

#: disco-dop's switches for measures that are not computed here.
_OTHER_MEASURES = {"TED": "tree-edit distance", "LA": "leaf-ancestor", "DEP": "dependency"}
_NUMERIC = {"LABELED", "DISC_ONLY", "DELETE_ROOT_PRETERMS", "CUTOFF_LEN", "DEBUG", "MAX_ERROR"}
_NUMERIC |= _OTHER_MEASURES.keys()
#: How many values each keyword of a parameter file takes. DEBUG, MAX_ERROR and QUOTE_LABEL
#: have no effect: no sentence is skipped, and gold tags alone say which words are taken out.
_KEYWORDS = {
    **dict.fromkeys(["DELETE_LABEL", "DELETE_WORD", "DELETE_LABEL_FOR_LENGTH", "QUOTE_LABEL"], 1),
    **dict.fromkeys(_NUMERIC, 1),
    **dict.fromkeys(["EQ_LABEL", "EQ_WORD"], 2),
}


def load_params(name_or_path: str | Path) -> Params:
    """Get a built-in convention by name, or read an EVALB parameter file."""
    if isinstance(name_or_path, str) and name_or_path in _BUILT_IN:
        return _BUILT_IN[name_or_path]
    values = _read_values(Path(name_or_path))
    labels, words = list(map(_label, values["EQ_LABEL"])), list(map(unescape, values["EQ_WORD"]))

    def number(keyword: str, default: int) -> int:
        return int(values[keyword][-1]) if values[keyword] else default

    for keyword, measure in _OTHER_MEASURES.items():
        if number(keyword, 0):
            notice = f"{name_or_path}: {keyword} has no effect, and adds no {measure} scores"
            warnings.warn(notice, stacklevel=2)
    return Params(
        delete_labels=frozenset(map(_label, values["DELETE_LABEL"])),
        delete_words=frozenset(map(unescape, values["DELETE_WORD"])),
        delete_labels_for_length=frozenset(map(_label, values["DELETE_LABEL_FOR_LENGTH"])),
        equal_labels=tuple(zip(labels[::2], labels[1::2])),
        equal_words=tuple(zip(words[::2], words[1::2])),
        labelled=bool(number("LABELED", 1)),
        max_length=number("CUTOFF_LEN", 40),
        discontinuous_only=bool(number("DISC_ONLY", 0)),
        delete_root_words=bool(number("DELETE_ROOT_PRETERMS", 0)),
    )


def _label(symbol: str) -> str:
    """Spell a label as the readers do: `$-LRB-` is `$(`, but the tag `-LRB-` stays."""
    return symbol if symbol.startswith("-") else unescape(symbol)


def _read_values(path: Path) -> dict[str, list[str]]:
    """Collect the values of each keyword, in the order of the file."""
    values: dict[str, list[str]] = defaultdict(list)
    for number, line in enumerate(read_settings(path, _BUILT_IN).splitlines(), 1):
        keyword, *given = line.split() or ["#"]
        if keyword.startswith("#"):
            continue
        where = f"{path}, line {number}"
        if keyword not in _KEYWORDS:
            raise DepconstError(f"{where}: {keyword!r} is no keyword of an EVALB parameter file")
        wanted = _KEYWORDS[keyword]
        if len(given) > wanted and given[wanted].startswith("#"):
            del given[wanted:]
        if len(given) != wanted:
            raise DepconstError(f"{where}: {keyword} takes {wanted} value(s), not {len(given)}")
        digits = given[0].removeprefix("-") if keyword == "DEBUG" else given[0]
        if keyword in _NUMERIC and not digits.isdecimal():
            raise DepconstError(f"{where}: {keyword} takes a whole number, not {given[0]!r}")
        values[keyword] += given
    return values
