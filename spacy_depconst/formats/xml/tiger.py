"""TIGER-XML: each sentence lists its words, then its phrases with edges to their children."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import lru_cache
from xml.sax.saxutils import escape

from ...trees.tree import Tree
from .. import bracketed, graph
from ..base import LineError, Located, quote
from .elements import Element, records

_FIRST_PHRASE = 500
_NOT_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_IN_ATTRIBUTES = {'"': "&quot;", "\t": "&#9;", "\n": "&#10;", "\r": "&#13;"}
#: TIGER 2 spreads `morph` over these attributes as well.
_FEATURES = ("case", "number", "gender", "person", "degree", "tense", "mood")
_KNOWN = {"id", "word", "form", "pos", "postag", "cat", "lemma", "morph", *_FEATURES}
_HEADER = """\
<?xml version="1.0" encoding="UTF-8"?>
<corpus id="corpus">
<head>
  <annotation>
    <feature name="word" domain="T"/>
    <feature name="lemma" domain="T"/>
    <feature name="pos" domain="T"/>
    <feature name="morph" domain="T"/>
    <feature name="cat" domain="NT"/>
    <edgelabel/>
  </annotation>
</head>
<body>
"""


def detect(start: str) -> bool:
    if not start.startswith("<"):
        return False
    if re.search(r"<(\w+:)?terminals\b", start):
        return True
    return bool(re.search(r"<(sub)?corpus\b", start)) and not bracketed.first_tree(start)


def read(lines: Iterable[str], dropped: Counter[str]) -> Located:
    for record in records(lines, "s"):
        nodes: dict[str, Tree] = {}
        for element in record:
            if element.name in ("t", "nt"):
                id = element.require("id", "xml:id")
                if id in nodes:
                    raise LineError(element.line, f"two nodes have the id {quote(id)}")
                nodes[id] = _node(element, dropped)
        parent = _link(record, nodes, dropped)
        name = record[0].attributes.get("id") or None
        yield from graph.assemble(list(nodes.values()), parent, name, record[0].line, dropped)


def _node(element: Element, dropped: Counter[str]) -> Tree:
    get = element.attributes.get
    if element.name == "nt":
        node = Tree(element.require("cat").strip() or graph.NO_VALUE)
    else:
        node = Tree((get("pos") or get("postag") or "").strip() or graph.NO_VALUE)
        node.word = element.require("word", "form")
    features = "|".join(f"{name}={get(name)}" for name in _FEATURES if graph.value(get(name)))
    node.lemma = graph.value(get("lemma"))
    node.morph = graph.value(get("morph")) or features or None
    for name in element.attributes.keys() - _KNOWN - {"xml:id"}:
        if graph.value(get(name)):
            dropped[f"{name!r} attributes"] += 1
    return node


def _link(record: list[Element], nodes: dict[str, Tree], dropped: Counter[str]) -> dict[Tree, Tree]:
    parent: dict[Tree, Tree] = {}
    for element in record:
        if element.name == "secedge":
            dropped["secondary edges"] += 1
        elif element.name == "edge":
            owner, target = record[element.parent], element.require("idref")
            if owner.name != "nt":
                raise LineError(element.line, "an <edge> stands outside <nt>")
            if target not in nodes:
                raise LineError(element.line, f"the sentence has no node {quote(target)}")
            if nodes[target] in parent:
                dropped["edges to a second parent"] += 1
                continue
            parent[nodes[target]] = nodes[owner.require("id", "xml:id")]
            nodes[target].function = graph.value(element.attributes.get("label", "").strip())
    return parent


def write(trees: Iterable[Tree], dropped: Counter[str]) -> Iterator[str]:
    yield _HEADER
    for number, tree in enumerate(trees, 1):
        text, n_changed = _NOT_XML.subn("\ufffd", "\n".join(_lines(tree, f"s{number}", dropped)))
        if n_changed:
            dropped["characters that XML forbids (written as U+FFFD)"] += n_changed
        yield text + "\n"
    yield "</body>\n</corpus>\n"


def _lines(tree: Tree, name: str, dropped: Counter[str]) -> Iterator[str]:
    root = graph.under_wrapper(tree)
    words = root.leaves()
    phrases = [node for node in root.postorder() if not node.is_word]
    ids = {word: f"{name}_{n}" for n, word in enumerate(words, 1)}
    first = max(_FIRST_PHRASE, len(words) + 1)
    ids |= {phrase: f"{name}_{n}" for n, phrase in enumerate(phrases, first)}
    yield f"<s {_attributes(id=tree.id or name)}>"
    yield f'  <graph root="{ids[root]}">'
    yield "    <terminals>"
    for word in words:
        lemma, morph = graph.field(word.lemma, dropped), graph.field(word.morph, dropped)
        shown = _attributes(word=word.word, lemma=lemma, pos=word.label, morph=morph)
        yield f'      <t id="{ids[word]}" {shown}/>'
    yield "    </terminals>"
    yield "    <nonterminals>"
    for phrase in phrases:
        label = "VROOT" if phrase is root else phrase.label
        shown = _attributes(cat=label, lemma=phrase.lemma, morph=phrase.morph)
        yield f'      <nt id="{ids[phrase]}" {shown}>'
        for child in phrase.children:
            shown = _attributes(label=graph.field(child.function, dropped))
            yield f'        <edge {shown} idref="{ids[child]}"/>'
        yield "      </nt>"
    yield "    </nonterminals>"
    yield "  </graph>"
    yield "</s>"


@lru_cache(maxsize=4096)
def _attributes(**values: str | None) -> str:
    return " ".join(
        f'{name}="{escape(value, _IN_ATTRIBUTES)}"'
        for name, value in values.items()
        if value is not None
    )
