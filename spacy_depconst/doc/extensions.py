"""The `._` attributes. Those that benepar has too mean what they mean there."""

from bisect import bisect_left
from collections.abc import Iterator
from typing import Any

from spacy.tokens import Doc, Span, Token

from ..errors import NonConstituentException
from ..layers.typography import is_blank
from ..trees.tree import Tree
from .constituent import Constituent
from .retokenizing import follow_retokenizer
from .sentence import Sentence
from .storage import export_records, import_records, sentence_of, words_of
from .tree_list import trees_of


def register_extensions() -> None:
    """Set up the `._` attributes. Making the component does so too.

    Call this to read trees from saved Docs in a program that loads no pipeline.
    """
    Doc.set_extension("constituents", getter=trees_of, force=True)
    Doc.set_extension("depconst_trees", getter=export_records, setter=import_records, force=True)
    Span.set_extension("constituents", getter=_constituents, force=True)
    Span.set_extension("children", getter=_children, force=True)
    for kind in (Span, Token):
        kind.set_extension("labels", getter=_labels, force=True)
        kind.set_extension("parse_string", getter=_parse_string, force=True)
        kind.set_extension("parent", getter=_parent, force=True)
    Span.set_extension("covering", getter=_covering, force=True)
    Token.set_extension("node", getter=_node, force=True)
    Doc.set_extension("set_tree", method=_set_tree, force=True)
    Span.set_extension("set_tree", method=_set_tree, force=True)
    follow_retokenizer()


def _set_tree(item: Doc | Span, tree: Any) -> None:
    from .editing import set_tree

    set_tree(item, tree)


def _covering(span: Span) -> Constituent | None:
    """Find the smallest node over the words. None if there are none, or in several sentences."""
    inside = words_of(span)
    words = words_of(sentence_of(inside[0])) if inside else []
    if not words or inside[-1].i > words[-1].i:
        return None
    sentence, first = Sentence(words), bisect_left(words, inside[0].i, key=lambda word: word.i)
    return Constituent(sentence, sentence.tree_index.lowest_over(first, first + len(inside) - 1))


def _node(token: Token) -> Constituent | None:
    return _covering(token.doc[token.i : token.i + 1])


def _locate(item: Span | Token) -> tuple[Sentence, Tree] | None:
    """Find the highest node over exactly these words. None for a sentence of whitespace."""
    doc = item.doc
    start, end = (item.i, item.i + 1) if isinstance(item, Token) else (item.start, item.end)
    first = next((i for i in range(start, end) if not is_blank(doc[i].text)), start)
    if start < end:
        whole = sentence_of(doc[first])
        words = words_of(whole)
        if not words and (whole.start, whole.end) == (start, end):
            return None
        positions = [word.i for word in words]
        extent = bisect_left(positions, start), bisect_left(positions, end) - 1
        if extent[0] <= extent[1] and not words_of(doc[min(whole.end, end) : end]):
            sentence = Sentence(words)
            if extent in sentence.tree_index.tops:
                return sentence, sentence.tree_index.tops[extent]
    raise NonConstituentException(f"Span is not a constituent: {item.text!r}")


class _NoSpans(tuple[()]):
    """The constituents of a sentence of whitespace. `next` finds it used up."""

    def __next__(self) -> Span:
        raise StopIteration


def _constituents(span: Span) -> Constituent | tuple[()]:
    found = _locate(span)
    return Constituent(*found) if found else _NoSpans()


def _parse_string(item: Span | Token) -> str:
    found = _locate(item)
    return str(Constituent(*found)) if found else ""


def _labels(item: Span | Token) -> tuple[str, ...]:
    found = _locate(item)
    labels, node = [], found[1] if found else None
    while node is not None and not node.is_word:
        labels.append(node.label)
        node = node.children[0] if len(node.children) == 1 else None
    return tuple(labels)


def _children(span: Span) -> Iterator[Span]:
    found = _locate(span)
    if found is None:
        return iter(())
    sentence, node = found
    return map(sentence.span_of, sentence.tree_index.below(node))


def _parent(item: Span | Token) -> Span | None:
    found = _locate(item)
    if found is None:
        return None
    sentence, node = found
    parent = sentence.tree_index.above(node)
    return None if parent is None else sentence.span_of(parent)
