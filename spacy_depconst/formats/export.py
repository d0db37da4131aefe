"""The NEGRA export format: a line for each word and phrase. Version 4 adds lemmas to version 3."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import takewhile
from urllib import parse

from ..trees.tree import Tree
from . import graph, limits
from .base import LineError, Located, quote, without_spaces

_FIRST_PHRASE = 500
_START = re.compile(r"(?:%%.*\n\s*)*#(?:FORMAT|BOT|BOS)\s")
_FIELD = re.compile(r"\S+", re.ASCII)
_PHRASE = re.compile(r"#([5-9][0-9]{2}|[1-9][0-9]{3,})")
#: A field that would be taken for syntax gets one more backslash in front.
_RESERVED = re.compile(rf"\\*(%%|(#BOS|#EOS|{_PHRASE.pattern})$)")
_NUMBER = re.compile("[0-9]+")
#: Sentences can only be numbered, so any other id is written as a comment.
_ID = re.compile(r"%% id=(\S+)$")

_Rows = list[tuple[int, list[str]]]


def detect(start: str) -> bool:
    return bool(_START.match(start))


def read(lines: Iterable[str], dropped: Counter[str]) -> Located:
    version = None
    numbered = enumerate(lines, 1)
    for number, line in numbered:
        fields = _fields(line, number, dropped)
        if not fields:
            continue
        if fields[0] == "#FORMAT":
            if fields[1:] not in (["3"], ["4"]):
                raise LineError(number, f"{quote(line.strip())}: only versions 3 and 4 are known")
            version = int(fields[1])
        elif fields[0] == "#BOT":
            if not any(line.split(maxsplit=1)[:1] == ["#EOT"] for _, line in numbered):
                raise LineError(number, "this table lacks its #EOT")
            dropped["header tables"] += 1
        elif fields[0] == "#BOS":
            named = _ID.search(line.rstrip())
            id = parse.unquote(named[1]) if named else "".join(fields[1:2]) or None
            nodes, parent = _nodes(_rows(numbered, number, dropped), version, dropped)
            yield from graph.assemble(nodes, parent, id, number, dropped)
        else:
            raise LineError(number, f"{quote(fields[0])} stands outside #BOS and #EOS")


def _fields(line: str, number: int, dropped: Counter[str]) -> list[str]:
    limits.ROW.check(len(line), number)
    fields = _FIELD.findall(line)
    if "%%" in line:
        kept = list(takewhile(lambda field: not field.startswith("%%"), fields))
        if len(kept) < len(fields) and not _ID.search(line.rstrip()):
            dropped["comments"] += 1
        return kept
    return fields


def _rows(numbered: Iterator[tuple[int, str]], first_line: int, dropped: Counter[str]) -> _Rows:
    rows: _Rows = []
    for number, line in numbered:
        fields = _fields(line, number, dropped)
        is_word = len(fields) >= 5 and not _NUMBER.fullmatch(fields[1])  # A hashtag, perhaps.
        if fields[:1] == ["#EOS"] and not is_word:
            return rows
        if fields[:1] == ["#BOS"] and not is_word:
            break
        if fields:
            rows.append((number, fields))
            limits.NODES.check(len(rows), number)
    raise LineError(first_line, "this sentence lacks its #EOS")


def _nodes(
    rows: _Rows, version: int | None, dropped: Counter[str]
) -> tuple[list[Tree], dict[Tree, Tree]]:
    links = [(*_node(fields, version, number, dropped), number) for number, fields in rows]
    names = [fields[0] for _, fields in rows]
    n_words = _count_words(names, {f"#{parent_name}" for _, parent_name, _ in links})
    phrases: dict[str, Tree] = {}
    for name, (node, _, number) in zip(names[n_words:], links[n_words:]):
        node.word = None
        if phrases.setdefault(name[1:], node) is not node:
            raise LineError(number, f"the sentence has two phrases {name}")
    parent = {}
    for node, parent_name, number in links:
        if parent_name in phrases:
            parent[node] = phrases[parent_name]
        elif parent_name != "0":
            raise LineError(number, f"the parent {quote(parent_name)} is no phrase of the sentence")
    return [node for node, _, _ in links], parent


def _count_words(names: list[str], parents: set[str]) -> int:
    """Find where the phrases start. They follow the words, of which the last may be "#2024"."""
    start = len(names)
    while start and _PHRASE.fullmatch(names[start - 1]):
        start -= 1
    last = {name: position for position, name in enumerate(names)}
    for position in range(start, len(names)):
        name = names[position]
        is_empty_phrase = names[position : position + 2] == ["#500", "#501"]
        if last[name] == position and (name in parents or is_empty_phrase):
            return position
    return len(names)


def _node(
    fields: list[str], version: int | None, number: int, dropped: Counter[str]
) -> tuple[Tree, str]:
    # Secondary edges add two fields each, so an odd number means version 3.
    version = version or (3 if len(fields) % 2 else 4)
    if len(fields) < version + 2:
        raise LineError(number, f"{len(fields)} fields, where version {version} has {version + 2}")
    fields = [f[1:] if f[0] == "\\" and _RESERVED.match(f) else f for f in fields]
    if version == 3:
        fields.insert(1, graph.NO_VALUE)
    word, lemma, label, morph, function, parent, *secondary = fields
    if secondary:
        dropped["secondary edges"] += (len(secondary) + 1) // 2
    node = Tree(label, word=word, function=graph.value(function))
    node.lemma, node.morph = graph.value(lemma), graph.value(morph)
    return node, parent


def write(trees: Iterable[Tree], dropped: Counter[str]) -> Iterator[str]:
    yield "#FORMAT 4\n"
    for number, tree in enumerate(trees, 1):
        name, comment = str(number), ""
        if tree.id and _NUMBER.fullmatch(tree.id):
            name = tree.id
        elif tree.id:
            comment = f" %% id={parse.quote(tree.id, safe='/:,;@+=')}"
        yield f"#BOS {name} 0 0 0{comment}\n{''.join(_lines(tree, dropped))}#EOS {name}\n"


def _lines(tree: Tree, dropped: Counter[str]) -> Iterator[str]:
    root = graph.under_wrapper(tree)
    phrases = [node for node in root.postorder()[:-1] if not node.is_word]
    numbers = {root: 0} | {node: n for n, node in enumerate(phrases, _FIRST_PHRASE)}
    parent = {child: number for node, number in numbers.items() for child in node.children}
    for node in [*root.leaves(), *phrases]:
        lemma, morph, function = [
            _protect(graph.field(value, dropped), dropped) if value else graph.NO_VALUE
            for value in (node.lemma, node.morph, node.function)
        ]
        name = f"#{numbers[node]}" if node.word is None else _protect(node.word, dropped)
        label = _protect(node.label, dropped)
        yield f"{name}\t{lemma}\t{label}\t{morph}\t{function}\t{parent[node]}\n"


def _protect(text: str, dropped: Counter[str]) -> str:
    if text.isalnum():
        return text
    text = without_spaces(text, dropped)
    return "\\" + text if _RESERVED.match(text) else text
