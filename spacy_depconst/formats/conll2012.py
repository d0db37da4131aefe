"""CoNLL-2012, the columns of OntoNotes: a word a line, with the brackets around it as `(NP*)`."""

import re
from collections import Counter, deque
from collections.abc import Iterable, Iterator

from ..trees.transforms import is_wrapper, unwrap
from ..trees.tree import WRAPPER, Tree
from . import bracketed, limits
from .base import LineError, Located, quote

_START = re.compile(
    r"#\s*begin document\b|(?:#.*\n\s*)*\S+(\s+[0-9]+){2}(\s+\S+){2}\s+\(\S+\*\)*\s"
)
_FIELD = re.compile(r"\S+", re.ASCII)
_BIT = re.compile(r"((?:\([^()]+)*)\*(\)*)")
_BOUNDARY = re.compile(r"#\s*(begin|end) document\b")
#: A tree's id is its document, its part unless that is 0, and its number there: `wsj_0001:2-7`.
_ID = re.compile(r"(\w[^\s()]*?)(?::([1-9][0-9]*))?-[0-9]+")
_NO_VALUES = frozenset("-*_")


def detect(start: str) -> bool:
    return bool(_START.match(f"{start}\n"))


def read(lines: Iterable[str], dropped: Counter[str]) -> Located:
    documents: deque[tuple[str, str]] = deque()
    ids = _Ids()
    for tree, line, _ in bracketed.parse(_as_brackets(lines, documents, dropped), dropped):
        tree.id = ids.take(*documents.popleft())
        yield unwrap(tree), line


class _Ids:
    """Numbers the trees of each run that has the same document and part."""

    def __init__(self) -> None:
        self.name, self.count = "", 0

    def take(self, document: str, part: str) -> str:
        name = f"{document}:{part.lstrip('0')}" if part.lstrip("0") else document
        self.name, self.count = name, self.count + 1 if name == self.name else 1
        return f"{name}-{self.count}"


def _as_brackets(
    lines: Iterable[str], documents: deque[tuple[str, str]], dropped: Counter[str]
) -> Iterator[str]:
    """Turn each line into its piece of Penn brackets, and note each tree's document and part."""
    depth, first, is_new = 0, 0, True
    for number, line in enumerate(lines, 1):
        limits.ROW.check(len(line), number)
        text = line.strip()
        if not text or text.startswith("#"):
            if text and not _BOUNDARY.match(text):
                dropped["comments"] += 1
            elif depth:
                raise LineError(first, f"this tree lacks {depth} closing ')'")
            is_new = True
            yield "\n"
            continue
        columns = _FIELD.findall(line.lstrip())
        if len(columns) < 6:
            cause = f"CoNLL-2012 has 6 or more columns with spaces between, not {len(columns)}"
            raise LineError(number, cause)
        document, part, position, word, tag, bit, *others = columns
        if not (match := _BIT.fullmatch(bit)):
            raise LineError(number, f"column 6 holds {quote(bit)}, and no parse such as (NP*")
        if not depth:
            if not match[1] or not (is_new or position == "0"):
                raise LineError(number, f"the word {quote(word)} stands outside any tree")
            first = number
            documents.append((document, part))
        depth, is_new = depth + bit.count("(") - len(match[2]), False
        if depth < 0:
            raise LineError(number, f"a ')' too many after the tree that starts on line {first}")
        if not _NO_VALUES.issuperset(others):
            dropped["rows' speakers, entities, predicates and coreference"] += 1
        leaf = f"{tag} {word}".replace("(", "-LRB-").replace(")", "-RRB-")
        yield f"{match[1].replace('(', ' (')} ({leaf} ){match[2]}\n"


def write(trees: Iterable[Tree], dropped: Counter[str]) -> Iterator[str]:
    current, ids = None, _Ids()
    for tree in bracketed.continuous(trees, "conll2012"):
        match = _ID.fullmatch(tree.id or "")
        document, part = (match[1], match[2] or "0") if match else ("document", "0")
        if ids.take(document, part) != tree.id and tree.id:
            dropped["sentence ids"] += 1
        if current != (document, part):
            yield "#end document\n" * bool(current)
            yield f"#begin document ({document}); part {part:0>3}\n"
            current = document, part
        yield "".join(_rows(tree, f"{document}\t{part}", dropped)) + "\n"
    yield "#end document\n" * bool(current)


def _rows(tree: Tree, start: str, dropped: Counter[str]) -> Iterator[str]:
    line = bracketed.to_line(tree if is_wrapper(tree) else Tree(WRAPPER, [tree]), dropped)
    opened, position = "", 0
    for piece in line[1:-1].split(" ("):
        if piece[-1] != ")":
            opened += f"({piece}"
            continue
        leaf, _, closed = piece.partition(")")
        tag, word = leaf.split(" ")[:2]
        yield f"{start}\t{position}\t{word}\t{tag}\t{opened}*{closed}\t-\t-\t-\t-\t*\t-\n"
        opened, position = "", position + 1
