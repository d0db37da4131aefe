"""JSON Lines, a tree a line. Nodes point to their parents, so a deep tree is no deep JSON."""

import json
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import chain, repeat
from operator import attrgetter, itemgetter
from typing import Any

from ..errors import DepconstError, check_format
from ..trees.tree import Tree
from . import graph, limits
from .base import LineError, Located

VERSION = 1
#: Stands for an empty line among values.
BLANK = object()

#: What any node may have, and its type.
_OPTIONAL = {
    "function": str,
    "is_head": bool,
    "lemma": str,
    "morph": str,
    "upos": str,
    "confidence": float,
}
_get_optional = attrgetter(*_OPTIONAL)
_TYPE_NAMES = {
    str: "text",
    bool: "true or false",
    int: "a whole number",
    list: "a list",
    float: "a number from 0 to 1",
}
_NO_TEXT = re.compile("[\ud800-\udfff]")
_START = re.compile(r"\{|\[\s*(\{|\]\s*$)")
#: The first line of an array, or of an object that is laid out over several lines.
_DOCUMENT = re.compile(r'\s*(\[\s*([{"\]]|$)|\{\s*$)')
_SPACE = re.compile(r"\s*")
_encode = json.JSONEncoder(ensure_ascii=False, check_circular=False).encode


def detect(start: str) -> bool:
    return bool(_START.match(start))


def read(lines: Iterable[str], dropped: Counter[str]) -> Located:
    for number, value in load_values(lines):
        if isinstance(value, LineError):
            raise value
        if value is not BLANK:
            yield from _tree(_Fields(value, number), dropped)


def load_values(lines: Iterable[str | LineError]) -> Iterator[tuple[int, object]]:
    """Yield the values of JSON Lines, of an array or of indented objects, each with its line.

    A bad line of JSON Lines gives its `LineError`, and an empty one `BLANK`.
    """
    rows, is_first = enumerate(lines, 1), True
    for number, line in rows:
        if isinstance(line, LineError) or line.isspace():
            yield number, line if isinstance(line, LineError) else BLANK
            continue
        if is_first and _DOCUMENT.match(line):
            yield from _load_document(_join(chain([(number, line)], rows)), number)
            return
        value: object
        try:
            limits.JSON_PARTS.check(line.count("{") + line.count("["), number)
            value = json.loads(line.rstrip("\n"))
        except LineError as error:
            value = error
        except (ValueError, RecursionError) as error:
            value = LineError(number, f"{_describe(error)}; each line must be one object")
        is_first = False
        yield number, value


def _join(rows: Iterable[tuple[int, str | LineError]]) -> str:
    lines, size = [], 0
    for number, line in rows:
        if isinstance(line, LineError):
            raise line
        size += len(line)
        limits.JSON_FILE.check(size, number)
        lines.append(line)
    return "".join(lines)


def _load_document(text: str, first_line: int) -> Iterator[tuple[int, object]]:
    """Decode a value at a time, to know its line. An array's items count, and not the array."""

    def skip(position: int) -> int:
        return _SPACE.match(text, position).end()  # type: ignore[union-attr]

    decode, line, counted, in_array = json.JSONDecoder().raw_decode, first_line, 0, False
    position = skip(0)
    try:
        while position < len(text) or in_array:
            if text.startswith("]" if in_array else "[", position):
                position, in_array = skip(position + 1), not in_array
                continue
            line, counted = line + text.count("\n", counted, position), position
            value, end = decode(text, position)
            yield line, value
            position = skip(end)
            if in_array and text.startswith(",", position):
                position = skip(position + 1)
    except (ValueError, RecursionError) as error:
        at = first_line + error.lineno - 1 if isinstance(error, json.JSONDecodeError) else line
        raise LineError(at, _describe(error)) from None


def _describe(error: Exception) -> str:
    if isinstance(error, json.JSONDecodeError):
        return f"bad JSON ({error.msg.removesuffix(' at')} at column {error.colno})"
    cause = "nested too deeply" if isinstance(error, RecursionError) else "too long a number"
    return f"bad JSON ({cause})"


class _Fields:
    """A JSON object whose values are checked as they are taken."""

    def __init__(self, record: object, line: int) -> None:
        if not isinstance(record, dict):
            raise LineError(line, "each tree, word and phrase must be a JSON object")
        self.left = record
        self.line = line

    def take(self, key: str, kind: type, *, required: bool = False) -> Any:
        value = self.left.pop(key, None)
        if value is None and not required:
            return None
        if kind is float and type(value) is int and value in (0, 1):
            value = float(value)  # As jq and JavaScript write it.
        if type(value) is not kind or (isinstance(value, str) and _NO_TEXT.search(value)):
            raise LineError(self.line, f"{key!r} must be {_TYPE_NAMES[kind]}")
        return value

    def drop_rest(self, dropped: Counter[str]) -> None:
        dropped.update(f"{key!r} values" for key in self.left)


def _tree(record: _Fields, dropped: Counter[str]) -> Located:
    line = record.line
    if (version := record.take("version", int)) is None:
        raise LineError(line, f'a tree needs "version": {VERSION}; texts are for `depconst parse`')
    try:
        check_format("this tree", version, VERSION)
    except DepconstError as error:
        raise LineError(line, str(error)) from None
    id = record.take("id", str)
    words = [_node(_Fields(w, line), True, dropped) for w in record.take("words", list) or []]
    phrases = [_node(_Fields(p, line), False, dropped) for p in record.take("phrases", list) or []]
    record.drop_rest(dropped)
    parent = {}
    for node, position in words + phrases:
        if position is not None:
            if not 0 <= position < len(phrases):
                raise LineError(line, f"the parent {position} is none of {len(phrases)} phrases")
            parent[node] = phrases[position][0]
    return graph.assemble([node for node, _ in words + phrases], parent, id, line, dropped)


def _node(fields: _Fields, is_word: bool, dropped: Counter[str]) -> tuple[Tree, int | None]:
    node = Tree(fields.take("tag" if is_word else "label", str, required=True))
    if is_word:
        node.word = fields.take("word", str, required=True)
    for key, kind in _OPTIONAL.items():
        if _is_set(value := fields.take(key, kind)):
            setattr(node, key, value)
    if not 0 <= (node.confidence or 0) <= 1:
        raise LineError(fields.line, f"'confidence' must be {_TYPE_NAMES[float]}")
    parent = fields.take("parent", int)
    fields.drop_rest(dropped)
    return node, parent


def _is_set(value: object) -> bool:
    return bool(value) or isinstance(value, float)


def write(trees: Iterable[Tree], dropped: Counter[str]) -> Iterator[str]:
    return map(to_line, trees)


def to_line(tree: Tree, **more: object) -> str:
    """Write a tree, with `more` keys before its words."""
    words: list[tuple[int, dict[str, Any]]] = []
    phrases: list[dict[str, Any]] = []
    stack: list[tuple[Tree, int | None]] = [(tree, None)]
    while stack:
        node, parent = stack.pop()
        fields: dict[str, Any]
        if node.word is None:
            stack += zip(reversed(node.children), repeat(len(phrases)))
            phrases.append(fields := {"label": node.label, "parent": parent})
        else:
            fields = {"word": node.word, "tag": node.label, "parent": parent}
            words.append((node.index, fields))
        fields.update(_optional(*_get_optional(node)))
    words.sort(key=itemgetter(0))
    record = {"version": VERSION, **({"id": tree.id} if tree.id else {}), **more}
    return _encode({**record, "words": [word for _, word in words], "phrases": phrases}) + "\n"


@lru_cache(maxsize=1024, typed=True)
def _optional(*values: object) -> dict[str, object]:
    return {key: value for key, value in zip(_OPTIONAL, values) if _is_set(value)}
