"""Texts to parse, as records: JSON objects, or the rows of a CSV file."""

import csv
import re
from collections import Counter, deque
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple

from . import limits
from .base import LineError, quote
from .jsonl import BLANK, load_values
from .text import NO_TEXT, STDIN

_NAME = re.compile(r"\.(jsonl|ndjson|json|csv|tsv)(\.gz)?$", re.IGNORECASE)
#: The lines among which a table's header is sought.
_TOP = 10

_Lines = Iterator[str | LineError]


class Record(NamedTuple):
    text: str
    id: str | None


#: Each record with its line. A bad record gives its fault, and an empty line of JSON gives None.
Records = Iterator[tuple[int, Record | LineError | None]]


def layout_of(file: str) -> str | None:
    """Tell by a file's name whether it holds records: "csv", "tsv", or a name for JSON."""
    match = _NAME.search(file)
    return match[1].lower() if match else None


def read_records(lines: _Lines, file: str, key: str, dropped: Counter[str]) -> Records:
    """Read the text under `key`. Standard input is a table if it has a header with that name."""
    if file == STDIN or layout_of(file) in ("csv", "tsv"):
        top = list(islice(lines, 1 if file == STDIN else _TOP))
        if file == STDIN and top and not str(top[0]).lstrip().startswith(("{", "[")):
            top += islice(lines, _TOP - 1)
        header, lines = _find_header(top, key), chain(top, lines)
        if header:
            yield from _from_table(lines, *header, key, dropped)
            return
        if file != STDIN and any(str(line).strip() for line in top):
            raise _no_column(top, key)
    for number, value in load_values(lines):
        yield number, None if value is BLANK else _record(value, number, key)


def _record(value: object, line: int, key: str) -> Record | LineError:
    if isinstance(value, LineError):
        return value
    if not isinstance(value, dict):
        return LineError(line, "a record must be a JSON object")
    text, id = value.get(key), value.get("id")
    if key not in value:
        cause = f"the record has no {key!r}; --text-key names another key: {_list(value)}"
        return LineError(line, cause)
    if not isinstance(text, str):
        return LineError(line, f"the record's {key!r} is no string")
    if isinstance(id, list | dict):
        return LineError(line, "the record's 'id' is neither a string nor a number")
    if found := NO_TEXT.search(text) or NO_TEXT.search(str(id)):
        return LineError(line, f"the record holds U+{ord(found[0]):04X}, which is no text")
    return Record(text, None if id in (None, "") else str(id))


def _list(names: Iterable[str]) -> str:
    return ", ".join(map(quote, islice(names, 20))) or "it has none"


def _splits(line: str | LineError) -> list[tuple[str, list[str]]]:
    """Cut a line at each kind of delimiter, with the most cells first. One cell is cut at none."""
    text = line[:100_000].rstrip("\n") if isinstance(line, str) else ""
    rows = [(d, next(csv.reader([text], delimiter=d, skipinitialspace=True))) for d in "\t,;|"]
    return sorted(((d, [c.strip() for c in row]) for d, row in rows), key=lambda s: -len(s[1]))


def _column(names: list[str], key: str) -> int | None:
    """Find a name as it is spelt, or else in any case."""
    folded = [name.casefold() for name in names]
    if key in names:
        return names.index(key)
    return folded.index(key.casefold()) if key.casefold() in folded else None


def _find_header(top: list[str | LineError], key: str) -> tuple[int, str, list[str]] | None:
    """Give the line, the delimiter and the names of the first row that has the key."""
    for number, line in enumerate(top, 1):
        for delimiter, names in () if str(line).lstrip().startswith(("{", "[")) else _splits(line):
            if _column(names, key) is not None:
                return number, delimiter, names
    return None


def _no_column(top: list[str | LineError], key: str) -> LineError:
    if fault := next((line for line in top if isinstance(line, LineError)), None):
        return fault
    rows = [[cell for cell in _splits(line)[0][1] if cell] for line in top]
    number = next((n for n, row in enumerate(rows) if len(row) > 1), 0)
    return LineError(
        number + 1,
        f"no column is named {key!r}; name that of the texts with --text-key: "
        f"{_list(rows[number])}. To parse the file as plain text, give it on standard input.",
    )


def _from_table(
    lines: _Lines, header: int, delimiter: str, names: list[str], key: str, dropped: Counter[str]
) -> Records:
    numbered = enumerate(lines, 1)
    *titles, _ = islice(numbered, header)
    dropped.update("title lines" for _, line in titles if str(line).strip(f" \n{delimiter}"))
    text, id = _column(names, key) or 0, _column(names, "id")
    for number, row in _rows(numbered, delimiter):
        if isinstance(row, LineError):
            yield number, row
        elif not "".join(row).strip():
            continue
        elif len(row) <= text or "".join(row[len(names) :]).strip():
            cause = f"the header has {len(names)} columns, and this row {len(row)}"
            yield number, LineError(number, cause)
        else:
            name = row[id].strip() if id is not None and id < len(row) else ""
            yield number, Record(row[text], name or None)


def _rows(
    numbered: Iterator[tuple[int, str | LineError]], delimiter: str
) -> Iterator[tuple[int, list[str] | LineError]]:
    """A quote that is not closed costs one row. Between tabs it is text, as few quote there."""
    csv.field_size_limit(max(csv.field_size_limit(), limits.LINE.most))
    padded = re.compile(rf'"(?: +(?={re.escape(delimiter)})|[ \t]+$)')
    ahead: deque[tuple[int, str | LineError]] = deque()
    taken: list[tuple[int, str | LineError]] = []

    def lines() -> Iterator[str]:
        while item := ahead.popleft() if ahead else next(numbered, None):
            taken.append(item)
            yield padded.sub('"', item[1]) if isinstance(item[1], str) else "\n"

    while True:
        taken.clear()
        row: list[str] | LineError
        try:
            row = next(csv.reader(lines(), delimiter=delimiter, skipinitialspace=True, strict=True))
        except StopIteration:
            return
        except csv.Error:
            ahead.extendleft(reversed(taken[1:]))
            del taken[1:]
            row = str(taken[0][1]).rstrip("\n").split("\t")
            if delimiter != "\t":
                row = LineError(taken[0][0], 'a quoted cell does not end; write " in it as ""')
        yield taken[0][0], next((line for _, line in taken if isinstance(line, LineError)), row)
