"""Cutting the input of `depconst parse` into jobs."""

import io
import re
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any, NamedTuple

from ..errors import DepconstError
from ..formats import limits
from ..formats.base import LineError, Report
from ..formats.conllu import detect, read_sentences
from ..formats.records import Records, layout_of, read_records
from ..formats.text import STDIN, list_files, scan_lines, source_name
from ..formats.titles import skip_title
from ..trees.brackets import unescape

#: A job has about so many characters, and a longer paragraph is parsed in pieces.
JOB_SIZE = 20_000
_BREAKS = (re.compile(r"(?s).*[.!?]\W?\s"), re.compile(r"(?s).*\s"))
_CONLLU_NAME = re.compile(r"\.conll[ux]?(\.gz)?$", re.IGNORECASE)
_CONLLU_ROW = re.compile(r"1\t([^\t]*\t){5}[0-9]+\t[^\t]*\t[^\t]*\t")
_ODD_SPACE = re.compile(r"\s{2,}|[^\S ]")

_Lines = Iterator[str | LineError]
#: Takes the name of a file, and what is wrong in it.
_OnFault = Callable[[str, LineError], None]


@dataclass
class Name:
    """The id of a record or a sentence, which its trees take in turn."""

    id: str
    #: Whether there may be several trees, so that they are numbered.
    is_numbered: bool = False
    count: int = 0

    def take(self) -> str:
        self.count += 1
        return f"{self.id}-{self.count}" if self.is_numbered else self.id


class Job(NamedTuple):
    source: str
    #: Paragraphs, lines, lists of words or CoNLL-U sentences.
    items: list[Any]
    #: One for each item.
    names: Sequence[Name | None] = ()


class _Item(NamedTuple):
    content: Any
    size: int
    name: Name | None = None


def read_jobs(
    sources: Sequence[str],
    kind: str,
    encoding: str | None,
    dropped: Counter[str],
    *,
    text_key: str | None = None,
    on_fault: _OnFault | None = None,
    strict: bool = True,
    is_guess: bool = False,
) -> Iterator[Job]:
    """Yield the jobs of files, folders or "-", which `text_key` marks as records.

    With `on_fault`, a bad record is passed over, and its fault goes there. Unless
    `strict`, so is a bad line or sentence of any other file. If the `kind` is only a guess, a
    line of CoNLL-U in what is taken for text is an error.
    """
    for file in list_files(sources, dropped):
        source, lines = source_name(file), scan_lines(file, encoding)
        report = _reporter(source, None if strict else on_fault)
        if kind == "conllu":
            items = _from_conllu(lines, report, dropped)
        elif _holds_records(file, kind, text_key):
            records = read_records(lines, file, text_key or "text", dropped)
            items = _from_records(records, kind, _reporter(source, on_fault), dropped)
        else:
            rows = enumerate(lines, 1)
            items = _from_text(_without_conllu(rows, source) if is_guess else rows, kind, report)
        is_typed = file == STDIN and sys.stdin.isatty()
        try:
            yield from _group(source, items, 1 if is_typed else JOB_SIZE)
        except LineError as error:  # One after which no reading is possible.
            raise DepconstError(f"{source}, {error}") from None


def _holds_records(file: str, kind: str, text_key: str | None) -> bool:
    layout = layout_of(file)
    if file == STDIN or (layout, kind) == ("tsv", "tokens"):  # Tabs may be between the tokens.
        return bool(text_key)
    return bool(layout)


def guess_kind(sources: Sequence[str]) -> str:
    """Tell by their names whether files or folders hold CoNLL-U or text."""
    files = list(list_files(sources, Counter()))
    parses = [file for file in files if _CONLLU_NAME.search(file)]
    if 0 < len(parses) < len(files):
        other = next(file for file in files if file not in parses)
        raise DepconstError(
            f"{parses[0]} is CoNLL-U, and {source_name(other)} is not named so. Name the files of "
            "one kind, or say with --input what they all are."
        )
    return "conllu" if parses else "text"


def _without_conllu(
    rows: Iterable[tuple[int, str | LineError]], source: str
) -> Iterator[tuple[int, str | LineError]]:
    for number, line in rows:
        if isinstance(line, str) and _CONLLU_ROW.match(line):
            raise DepconstError(
                f"{source}, line {number}: this looks like CoNLL-U. Add --input conllu to convert "
                "its parses, or --input text to parse it as prose."
            )
        yield number, line


def _reporter(source: str, on_fault: _OnFault | None) -> Report:
    def report(error: LineError) -> None:
        if on_fault is None:
            raise DepconstError(f"{source}, {error}") from None
        on_fault(source, error)

    return report


def _group(source: str, items: Iterable[_Item], size: int) -> Iterator[Job]:
    contents, names, total = [], [], 0
    for item in items:
        contents.append(item.content)
        names.append(item.name)
        total += item.size + 1
        if total >= size:
            yield Job(source, contents, names)
            contents, names, total = [], [], 0
    if contents:
        yield Job(source, contents, names)


def _from_conllu(lines: _Lines, report: Report, dropped: Counter[str]) -> Iterator[_Item]:
    _, data = skip_title(lines, detect, dropped)
    for sentence in read_sentences(data, dropped, report):
        size = sum(len(str(leaf.word)) + 1 for leaf in sentence.leaves)
        id = sentence.comments.get("sent_id")
        if size - 1 > limits.SENTENCE.most:
            report(limits.SENTENCE.error(sentence.line))
        else:
            yield _Item(sentence, size, Name(id) if id else None)


def _from_records(
    records: Records, kind: str, report: Report, dropped: Counter[str]
) -> Iterator[_Item]:
    """Read the text of each record as a file of its own. Other lines count as blank ones."""
    for number, record in records:
        text, name = "", None
        if isinstance(record, LineError):
            report(record)
        elif record:
            text, id = record.text.lstrip("\ufeff").strip(), record.id
            name = Name(id, kind == "text" or "\n" in text or "\r" in text) if id else None
            dropped.update([] if text else ["records with a blank text"])
        rows = ((number, row) for row in io.StringIO(text or "\n", newline=None))
        yield from (item._replace(name=name) for item in _from_text(rows, kind, report))


def _from_text(
    rows: Iterable[tuple[int, str | LineError]], kind: str, report: Report
) -> Iterator[_Item]:
    """Make items of numbered lines. A bad line counts as a blank one."""
    lines = (_checked(line, number, kind, report) for number, line in rows)
    if kind == "text":
        return (_Item(text, len(text)) for text in paragraphs(lines, joiner="\n"))
    if kind == "lines":
        return (_Item(" ".join(line.split()), len(line)) for line in lines)
    return (_Item(_words(line), len(line)) for line in lines)


def _checked(line: str | LineError, number: int, kind: str, report: Report) -> str:
    if isinstance(line, LineError):
        report(line)
    elif kind != "text" and len(line := line.rstrip("\n")) > limits.SENTENCE.most:
        report(limits.SENTENCE.error(number))
    else:
        return line
    return ""


def _words(line: str) -> list[str]:
    """Split at spaces and tabs only: a word may hold a no-break space."""
    return [unescape(word.strip()) for word in re.split("[ \t]", line) if word.strip()]


def paragraphs(lines: Iterable[str], limit: int = JOB_SIZE, joiner: str = " ") -> Iterator[str]:
    """Yield the text between blank lines, with single spaces, in pieces of at most `limit`.

    A piece ends at the last full stop that it can, or else at a space. `joiner` is the one
    character between two lines.
    """
    for is_blank, group in groupby(lines, lambda line: not line.strip()):
        text = ""
        for line in () if is_blank else group:
            text += _ODD_SPACE.sub(" ", line.strip()) + joiner
            start = 0
            while len(text) - start > limit:
                matches = (pattern.match(text, start, start + limit) for pattern in _BREAKS)
                end = next((match.end() for match in matches if match), start + limit)
                yield from filter(None, [text[start:end].strip()])
                start = end
            text = text[start:]
        yield from filter(None, [text.strip()])
