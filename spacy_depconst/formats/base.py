"""What all readers and writers have in common."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple, NoReturn

from ..errors import DepconstError
from ..trees.tree import Tree

#: Trees, each with the number of the line on which it starts.
Located = Iterator[tuple[Tree, int]]

#: From lines, with their line ends, to trees. Raises `LineError`.
Reader = Callable[[Iterable[str], Counter[str]], Located]

#: What becomes of a fault after which reading could go on.
Report = Callable[["LineError"], None]

_SPACE = re.compile(r"\s", re.ASCII)


class Format(NamedTuple):
    """One row of the table of formats. Both functions count what they cannot keep."""

    #: Whether a file that starts with this text is in the format. None if it is never detected.
    detect: Callable[[str], bool] | None
    #: None if the format is only written.
    read: Reader | None
    #: From trees to pieces of text. None if the format is only read.
    write: Callable[[Iterable[Tree], Counter[str]], Iterator[str]] | None = None
    #: Which of `id`, `lemma`, `morph`, `upos`, `is_head` and `confidence` the writer keeps.
    keeps: tuple[str, ...] = ()


class LineError(DepconstError):
    """A fault in a file, raised by a reader that knows the line but not the file's name."""

    def __init__(self, line: int, cause: str) -> None:
        super().__init__(line, cause)
        self.line = line
        self.cause = cause

    def __str__(self) -> str:
        return f"line {self.line}: {self.cause}"


def refuse(error: LineError) -> NoReturn:
    """The `Report` that stops at the first fault."""
    raise error


def quote(text: str) -> str:
    """Show a piece of a file in a one-line message."""
    return repr(text if len(text) <= 40 else text[:40] + "…")


def without_spaces(text: str, dropped: Counter[str]) -> str:
    """Make text one field of a format in which spaces separate. Other than ASCII spaces stay."""
    if text.isalnum():
        return text
    changed = _SPACE.sub("_", text) or "_"
    if changed != text:
        dropped["spaces in words and labels (written as _)"] += 1
    return changed
