"""Treebanks as Docs, in Python: reading them, listing their phrases, and scoring them."""

import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from spacy.tokens import Doc
from spacy.util import get_lang_class
from spacy.vocab import Vocab, create_vocab

from .. import evaluation
from ..doc import storage
from ..doc.constituent import Constituent
from ..doc.docbin import count_losses, gold_doc
from ..doc.editing import complete_heads, given_tree, phrase_spans, warn_of
from ..doc.extensions import register_extensions
from ..doc.retokenizing import DEFAULT_KEY, new_group
from ..doc.tree_list import trees_of
from ..errors import DepconstError
from ..search import compile_pattern
from ..search.records import name_columns
from ..trees.cleaning import clean
from ..trees.encodings import Encoding
from ..trees.heads import guess_head_rules, load_head_rules
from ..trees.tree import Tree
from .conversion import Options, read_located


class _DocMaker:
    def __init__(self, lang: str, heads: str | Path | None) -> None:
        register_extensions()
        self._vocab, self._overrules = _vocab(lang), heads is not None
        self._rules = load_head_rules(guess_head_rules(lang) if heads is None else heads)

    def __call__(self, tree: Tree) -> Doc:
        if self._overrules:
            self._rules.mark(tree)
        else:
            complete_heads(tree, self._rules)
        doc = gold_doc(self._vocab, [tree], Encoding(), last_space=False)
        doc.spans[DEFAULT_KEY] = new_group(doc, DEFAULT_KEY, phrase_spans(list(doc)))
        return doc


@cache
def _vocab(lang: str) -> Vocab:
    """One for all Docs of a language, so that they can be joined. It needs no tokeniser."""
    try:
        return create_vocab(lang, get_lang_class(lang).Defaults)
    except ImportError:
        raise DepconstError(f"spaCy has no language {lang!r}; 'xx' stands for any") from None


def from_tree(tree: Any, lang: str, heads: str | Path | None) -> Doc:
    dropped: Counter[str] = Counter()
    doc = _DocMaker(lang, heads)(given_tree(tree, dropped))
    warn_of(dropped)
    return doc


def read(
    path: str | Path, format: str | None, encoding: str | None, lang: str, heads: str | Path | None
) -> Iterator[Doc]:
    if not isinstance(path, str | Path):
        raise DepconstError(f"read takes the path of a file or a folder, not {type(path).__name__}")
    if re.fullmatch(r"\s*\(.*\s.*\)\s*", str(path), re.DOTALL) and not os.path.exists(path):
        raise DepconstError("read takes the path of a file; for a string, use from_tree")
    return _read(str(path), format, Options(encoding), _DocMaker(lang, heads))


def _read(path: str, format: str | None, options: Options, make: _DocMaker) -> Iterator[Doc]:
    dropped: Counter[str] = Counter()
    for given, file, line in read_located([path], format, options, dropped):
        if tree := clean(given, dropped):
            count_losses(tree, dropped)
            try:
                doc = make(tree)
            except DepconstError as error:
                raise DepconstError(f"{file}, line {line}: {error}") from None
            yield doc
    warn_of(dropped, path, level=3)


def evaluate(
    gold: Doc | Iterable[Doc],
    predicted: Doc | Iterable[Doc],
    params: str | Path,
    heads: str | Path | None,
    max_length: int | None,
    retokenized: bool,
) -> dict[str, Any]:
    settings = evaluation.load_params(params)
    if max_length is not None:
        settings = replace(settings, max_length=max_length)
    wanted, found = _to_score(gold, "gold", heads), _to_score(predicted, "predicted", heads)
    if not wanted:
        raise DepconstError("there is no gold tree to score; is it an iterator that was used up?")
    try:
        return evaluation.evaluate(wanted, found, settings, retokenized=retokenized)
    except DepconstError as error:
        advice = "" if retokenized else "; retokenized=True allows other tokens and sentences"
        raise DepconstError(f"{error}{advice}") from None


def _to_score(docs: Doc | Iterable[Doc], name: str, heads: str | Path | None) -> list[Tree]:
    """Leave out the Docs' own heads: the two sides seldom have them by the same rules."""
    trees: list[Tree] = []
    for number, doc in enumerate(_each(docs, name), 1):
        try:
            trees += filter(None, map(clean, storage.load_trees(doc)))
        except DepconstError as error:
            raise type(error)(f"{name} Doc {number}: {error}") from None
    rules = None if heads is None else load_head_rules(heads)
    for tree in trees:
        for node in tree.postorder():
            node.is_head = False
        if rules:
            rules.mark(tree)
    return trees


def _each(docs: Doc | Iterable[Doc], name: str, advice: str = "") -> Iterator[Doc]:
    is_many = isinstance(docs, Iterable) and not isinstance(docs, Doc | str | Constituent)
    for doc in docs if is_many else [docs]:
        if not isinstance(doc, Doc):
            raise DepconstError(f"{name} takes a Doc or several, not {type(doc).__name__}{advice}")
        yield doc


def records(
    docs: Doc | Iterable[Doc], pattern: str | None, which: str, heads: str | None
) -> list[dict[str, Any]]:
    return [
        {"doc": number, **row}
        for number, doc in enumerate(
            _each(docs, "records", "; for single nodes, use node.to_record()")
        )
        for tree in trees_of(doc)
        for row in _rows(tree, pattern, which, heads)
    ]


def _rows(
    tree: Constituent, pattern: str | None, which: str, heads: str | None
) -> Iterator[dict[str, Any]]:
    compiled = compile_pattern("__ < (__ < __)" if pattern is None else pattern)
    columns = name_columns(compiled.names, compiled.variables)
    for match in tree.matches(compiled.text, which=which, heads=heads):
        texts = [node and node.text for node in match.named.values()]
        texts += [match.variables.get(name) for name in compiled.variables]
        yield {**match.node.to_record(), **dict(zip(columns, texts))}
