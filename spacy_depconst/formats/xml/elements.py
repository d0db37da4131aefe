"""Streaming XML, one sentence's element at a time. No entity is defined, expanded or fetched."""

import io
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple, NoReturn
from xml.parsers import expat

from .. import limits
from ..base import LineError, quote

_DECLARATION = re.compile(r"(?=<\?xml\s)")
_ELEMENT = re.compile(r"\s*<\w")
_ENTITY = re.compile(r"&(?!(?:amp|lt|gt|quot|apos);)[^\W\d][\w.-]*;")
#: The most characters parsed at once, so that a file of one line yields as it goes.
_PIECE = 1 << 16
#: Past so many characters, an unfinished tag or comment is not parsed anew with each line.
_LONG_TOKEN = 1 << 12


class Element(NamedTuple):
    name: str
    attributes: dict[str, str]
    line: int
    #: The position of the enclosing element in the record; -1 for the first.
    parent: int

    def require(self, *names: str) -> str:
        """Return the value of the first of these attributes that the element has."""
        for name in names:
            if name in self.attributes:
                return self.attributes[name]
        raise LineError(self.line, f"<{self.name}> lacks the attribute {names[0]!r}")


def records(lines: Iterable[str], name: str) -> Iterator[list[Element]]:
    """Yield each element called `name` with all inside it, flat and in document order.

    The file may be several documents, joined end to end.
    """
    document = None
    for number, line in enumerate(lines, 1):
        for part in _DECLARATION.split(line) if "<?xml" in line else [line]:
            if document and document.is_followed_by(part):
                yield from document.feed("", is_last=True)
                document = None
            if document is None and part.strip():
                document = _Document(name, number)
            if document:
                for start in range(0, len(part), _PIECE):
                    finished = document.feed(part[start : start + _PIECE])
                    if start == 0:
                        document.check_entities(part, number)
                    yield from finished
    if document:
        yield from document.feed("", is_last=True)


class _Document:
    def __init__(self, name: str, first_line: int) -> None:
        self.name = name
        self.lines_before = first_line - 1
        self.depth = 0
        self.is_complete = self.has_doctype = False
        self.finished: list[list[Element]] = []
        self.record: list[Element] = []
        #: The positions in `record` of the elements that have not ended yet.
        self.open: list[int] = []
        #: Text that is held back, and how much the parser took since it last moved on.
        self.held, self.stalled = io.StringIO(), 0
        self.parser = expat.ParserCreate()
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = self._end
        self.parser.StartDoctypeDeclHandler = self._doctype
        self.parser.EntityDeclHandler = self._refuse_entity

    def is_followed_by(self, text: str) -> bool:
        return bool(_DECLARATION.match(text) or (self.is_complete and _ELEMENT.match(text)))

    def feed(self, text: str, is_last: bool = False) -> list[list[Element]]:
        self.held.write(text)
        if not is_last and self.held.tell() < self.stalled - _LONG_TOKEN:
            return []
        text, self.held = self.held.getvalue(), io.StringIO()
        before = self.parser.CurrentByteIndex
        try:
            # Given a str, expat ignores the declared encoding, which has been applied already.
            self.parser.Parse(text, is_last)
        except expat.ExpatError as error:
            cause = "the file ends too early" if is_last else expat.ErrorString(error.code)
            raise LineError(self.lines_before + error.lineno, f"bad XML: {cause}") from None
        self.stalled = self.stalled + len(text) if self.parser.CurrentByteIndex == before else 0
        finished, self.finished = self.finished, []
        return finished

    def check_entities(self, text: str, line: int) -> None:
        """Refuse an entity that expat would leave out, supposing an unread DTD to define it."""
        if self.has_doctype and (entity := _ENTITY.search(text)):
            raise LineError(line, f"the entity {entity[0]} is not read; write its text instead")

    def _line(self) -> int:
        return self.lines_before + self.parser.CurrentLineNumber

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        name = name.rpartition(":")[2]
        self.depth += 1
        limits.DEPTH.check(self.depth, self._line())
        if self.open or name == self.name:
            parent = self.open[-1] if self.open else -1
            self.open.append(len(self.record))
            self.record.append(Element(name, attributes, self._line(), parent))
            limits.NODES.check(len(self.record), self._line())

    def _end(self, name: str) -> None:
        self.depth -= 1
        self.is_complete = self.depth == 0
        if self.open and self.open.pop() == 0:
            self.finished.append(self.record)
            self.record = []

    def _doctype(self, *_: object) -> None:
        self.has_doctype = True

    def _refuse_entity(self, name: str, *_: object) -> NoReturn:
        cause = f"the entity {quote(name)} is not read; write its text instead"
        raise LineError(self._line(), cause)
