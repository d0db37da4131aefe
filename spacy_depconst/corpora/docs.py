"""The phrases of Docs as plain records, for a DataFrame."""

from collections.abc import Iterable, Iterator
from typing import Any

from spacy.tokens import Doc

from ..errors import DepconstError
from ..search import compile_pattern
from ..search.records import name_columns
from .constituent import Constituent
from .tree_list import trees_of


def records(
    docs: Doc | Iterable[Doc], pattern: str | None, which: str, heads: str | None
) -> list[dict[str, Any]]:
    rows = []
    for number, doc in enumerate(docs if _holds_docs(docs) else [docs]):
        if not isinstance(doc, Doc):
            raise DepconstError(
                f"records takes a Doc or several, not {type(doc).__name__}; "
                "for single nodes, use node.to_record()"
            )
        for tree in trees_of(doc):
            rows += [{"doc": number, **row} for row in _rows(tree, pattern, which, heads)]
    return rows


def _holds_docs(docs: object) -> bool:
    return isinstance(docs, Iterable) and not isinstance(docs, Doc | str | Constituent)


def _rows(
    tree: Constituent, pattern: str | None, which: str, heads: str | None
) -> Iterator[dict[str, Any]]:
    compiled = compile_pattern("__ < (__ < __)" if pattern is None else pattern)
    columns = name_columns(compiled.names, compiled.variables)
    for match in tree.matches(compiled.text, which=which, heads=heads):
        texts = [node and node.text for node in match.named.values()]
        texts += [match.variables.get(name) for name in compiled.variables]
        yield {**match.node.to_record(), **dict(zip(columns, texts))}
