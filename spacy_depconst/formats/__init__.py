"""Reading and writing treebanks.

`dropped` counts, under plural phrases such as "secondary edges", whatever could not be kept.
Without it, one warning at the end says the same.
"""

import warnings
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import closing
from operator import attrgetter
from typing import Any, TextIO

from ..errors import DepconstError
from ..trees.tree import Tree
from . import conll2012, discbracket, export, jsonl, latex, limits, psd, ptb
from .base import Format, LineError, Located, Reader, quote
from .conllu import conllu
from .text import Source, list_files, read_lines, source_name
from .titles import skip_title
from .xml import alpino, tiger

__all__ = ["FORMATS", "count_extras", "describe", "read", "read_lines", "read_located", "write"]

#: What a tree may hold that not every format has room for.
_EXTRAS = {
    "id": "sentence ids",
    "lemma": "lemmas",
    "morph": "morphological tags",
    "upos": "universal tags",
    "is_head": "head marks",
    "confidence": "confidences",
}

#: A file is in the first format that detects it. For other CoNLL-U labels than the default ones,
#: pass a `table` with another `conllu(...)` row.
FORMATS: dict[str, Format] = {
    "alpino": Format(alpino.detect, alpino.read),
    "tiger": Format(tiger.detect, tiger.read, tiger.write, ("id", "lemma", "morph")),
    "export": Format(export.detect, export.read, export.write, ("id", "lemma", "morph")),
    "conll2012": Format(conll2012.detect, conll2012.read, conll2012.write, ("id",)),
    "conllu": conllu(),
    "json": Format(jsonl.detect, jsonl.read, jsonl.write, tuple(_EXTRAS)),
    "discbracket": Format(discbracket.detect, discbracket.read, discbracket.write),
    "psd": Format(psd.detect, psd.read),
    "ptb": Format(ptb.detect, ptb.read, ptb.write),
    "indented": Format(None, ptb.read, ptb.write_indented),
    "latex": Format(None, None, latex.write),
}


def read(
    sources: Source | Iterable[Source],
    format: str | None = None,
    *,
    encoding: str | None = None,
    dropped: Counter[str] | None = None,
    table: Mapping[str, Format] = FORMATS,
) -> Iterator[Tree]:
    """Yield the trees of files, folders or "-". Without `format`, each file's is detected."""
    for tree, _, _ in read_located(
        sources, format, encoding=encoding, dropped=dropped, table=table
    ):
        yield tree


def read_located(
    sources: Source | Iterable[Source],
    format: str | None = None,
    *,
    encoding: str | None = None,
    dropped: Counter[str] | None = None,
    table: Mapping[str, Format] = FORMATS,
) -> Iterator[tuple[Tree, str, int]]:
    """Like `read`, but yield each tree with the name of its file and its first line."""
    chosen = None if format is None else _look_up(format, table, "read")
    counts: Counter[str] = Counter() if dropped is None else dropped
    for path in list_files(sources, counts):
        name = source_name(path)
        is_empty = True
        try:
            with closing(read_lines(path, encoding)) as lines:
                for tree, line in _read_file(lines, chosen, table, counts):
                    is_empty = False
                    yield tree, name, line
        except LineError as error:
            raise DepconstError(f"{name}, {error}") from None
        if is_empty:
            counts["files without trees"] += 1
    if dropped is None and counts:
        warnings.warn(f"reading dropped {describe(counts)}", stacklevel=2)


def write(
    trees: Iterable[Tree],
    stream: TextIO,
    format: str,
    *,
    dropped: Counter[str] | None = None,
    table: Mapping[str, Format] = FORMATS,
) -> None:
    """Write trees to a text stream, which should encode as UTF-8."""
    chosen = _look_up(format, table, "write")
    counts: Counter[str] = Counter() if dropped is None else dropped
    for text in chosen(_counted(trees, table[format].keeps, counts), counts):
        stream.write(text)
    if dropped is None and counts:
        warnings.warn(f"writing {format} dropped {describe(counts)}", stacklevel=2)


def describe(dropped: Counter[str]) -> str:
    """Put the counts on one line: "lemmas: 12; secondary edges: 1"."""
    return "; ".join(f"{what}: {count:,}" for what, count in dropped.most_common())


def _look_up(format: str, table: Mapping[str, Format], action: str) -> Any:
    """Find a format's function to "read" or to "write"."""
    if format not in table:
        raise DepconstError(f"unknown format {format!r}; choose from {_able(action)}")
    if (function := getattr(table[format], action)) is None:
        done = "read" if action == "write" else "written"
        raise DepconstError(f"{format} can only be {done}; {action} one of {_able(action)}")
    return function


def _able(action: str) -> str:
    return ", ".join(name for name, row in FORMATS.items() if getattr(row, action))


def _read_file(
    lines: Iterator[str], reader: Reader | None, table: Mapping[str, Format], dropped: Counter[str]
) -> Located:
    start, data = skip_title(lines, lambda text: bool(_detect(text, table)), dropped)
    if not start.text:
        return
    if not (reader := reader or _detect(start.text, table)):
        shown = quote(start.text.partition("\n")[0])
        cause = f"{shown} starts no known format; name one with --from: {_able('read')}"
        raise LineError(start.line, cause)
    size = 0  # Of what was read since the last tree.

    def measured() -> Iterator[str]:
        nonlocal size
        for number, line in enumerate(data, 1):
            size += len(line)
            limits.TREE.check(size, number)
            yield line

    for located in reader(measured(), dropped):
        size = 0
        yield located


def _detect(start: str, table: Mapping[str, Format]) -> Reader | None:
    return next((row.read for row in table.values() if row.detect and row.detect(start)), None)


def _counted(trees: Iterable[Tree], kept: Collection[str], dropped: Counter[str]) -> Iterator[Tree]:
    for tree in trees:
        if len(kept) < len(_EXTRAS):
            count_extras(tree.postorder(), kept, dropped)
        yield tree


def count_extras(nodes: list[Tree], kept: Collection[str], dropped: Counter[str]) -> None:
    """Count the lemmas, ids and so on of some nodes, but for the fields that are `kept`."""
    for field, what in _EXTRAS.items():
        if field not in kept and any(map(attrgetter(field), nodes)):
            dropped[what] += sum(map(bool, map(attrgetter(field), nodes)))
