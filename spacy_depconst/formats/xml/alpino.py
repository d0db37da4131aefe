"""Alpino XML, the format of the Dutch Alpino and Lassy treebanks: nested <node> elements."""

import re
from collections import Counter
from collections.abc import Iterable

from ...trees.tree import Tree
from .. import graph
from ..base import LineError, Located, quote
from .elements import Element, records

#: The word classes of the CGN tag set whose first feature matters to the syntax around them.
_SUBDIVIDED = re.compile(r"(N|WW|VG|VNW|VZ)\((\w+)")


def detect(start: str) -> bool:
    return start.startswith("<") and bool(re.search(r"<(\w+:)?alpino_ds\b", start))


def read(lines: Iterable[str], dropped: Counter[str]) -> Located:
    for record in records(lines, "alpino_ds"):
        id = record[0].attributes.get("id")
        nodes: dict[int, Tree] = {}
        parent: dict[Tree, Tree] = {}
        for position, element in enumerate(record):
            if element.name == "node":
                node = nodes[position] = _node(element)
                if element.parent in nodes:
                    parent[node] = nodes[element.parent]
                    if parent[node].is_word:
                        raise LineError(element.line, "a <node> stands inside a word")
            elif element.name == "sentence":
                id = element.attributes.get("sentid", id)
            elif element.name in ("comment", "meta"):
                dropped["comments and metadata"] += 1
        ordered = sorted(nodes.values(), key=lambda node: node.index)
        begins = [node.index for node in ordered if node.is_word]
        if len(set(begins)) < len(begins):
            raise LineError(record[0].line, "two words of this sentence have the same 'begin'")
        yield from graph.assemble(ordered, parent, id or None, record[0].line, dropped)


def _node(element: Element) -> Tree:
    get = element.attributes.get
    function = None if get("rel") == "top" else graph.value(get("rel"))
    if "word" not in element.attributes:
        return Tree(get("cat") or graph.NO_VALUE, function=function)
    begin = element.require("begin").strip()
    if not re.fullmatch("[0-9]{1,9}", begin):
        raise LineError(element.line, f"begin={quote(begin)} is no position")
    node = Tree(_tag(element), word=get("word"), index=int(begin), function=function)
    node.lemma, node.morph = graph.value(get("lemma") or get("root")), graph.value(get("postag"))
    return node


def _tag(element: Element) -> str:
    """Shorten `WW(pv,verl,ev)` to `WW_pv` and `LID(bep,stan)` to `LID`; else use `pt` or `pos`."""
    get = element.attributes.get
    postag = get("postag", "")
    if match := _SUBDIVIDED.match(postag):
        return f"{match[1]}_{match[2]}"
    return postag.partition("(")[0] or get("pt", "").upper() or get("pos") or graph.NO_VALUE
