"""Applying a pipeline, or a part of it, to text, to given tokens or to a given parse."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from spacy.language import Language
from spacy.pipeline import Tok2Vec
from spacy.tokens import Doc
from spacy.vocab import Vocab

from ..trees.tree import Tree
from .senter import Senter

Pipe = Callable[[Doc], Doc]
_BATCH = 256


def run_pipes(pipes: Sequence[Pipe], docs: Iterable[Doc]) -> Iterator[Doc]:
    for pipe in pipes:
        docs = pipe.pipe(docs, batch_size=_BATCH) if hasattr(pipe, "pipe") else map(pipe, docs)
    return iter(docs)


def upstream_of(nlp: Language | None, component: object) -> list[Pipe]:
    """List the components before this one that lead to its parse. Frozen ones count."""
    needed = {"token.dep", "token.head", "token.tag", "token.pos"}
    pipes, kept = [], 0
    for name, pipe in nlp.components if nlp else ():
        if pipe is component:
            break
        pipes.append(pipe)
        if nlp and needed & set(nlp.get_pipe_meta(name).assigns):
            kept = len(pipes)
    return pipes[:kept]


def component_name(nlp: Language) -> str | None:
    return next((n for n in nlp.pipe_names if nlp.get_pipe_meta(n).factory == "depconst"), None)


def find_component(nlp: Language) -> Any:
    """Return the depconst component of a pipeline that has one."""
    return nlp.get_pipe(str(component_name(nlp)))


def _around(nlp: Language) -> tuple[list[Pipe], list[Pipe]]:
    """Split a pipeline into what runs before depconst, and the rest."""
    pipes, at = [pipe for _, pipe in nlp.pipeline], nlp.pipe_names.index(str(component_name(nlp)))
    return pipes[:at], pipes[at:]


def from_parse(
    vocab: Vocab, leaves: Sequence[Tree], heads: Sequence[int], relations: Sequence[str]
) -> Doc:
    """Make a Doc of one parsed sentence, whose root has the head -1."""
    return Doc(
        vocab,
        words=[str(leaf.word) for leaf in leaves],
        tags=[leaf.label for leaf in leaves],
        heads=[i if head < 0 else head for i, head in enumerate(heads)],
        deps=["ROOT" if label == "root" else label for label in relations],
    )


def parse_texts(nlp: Language, texts: Iterable[str], line_breaks: bool = False) -> Iterator[Doc]:
    """Parse paragraphs. With `line_breaks`, each of their lines starts a sentence.

    A pipeline whose senter does not read line breaks gets spaces, as they would only mislead it.
    """
    if not any(isinstance(pipe, Senter) and pipe.reads_lines for _, pipe in nlp.pipeline):
        docs = ((text, nlp.make_doc(text.replace("\n", " "))) for text in texts)
    else:
        docs = ((text, nlp.make_doc(text)) for text in texts)
    marked = (_start_lines(doc, text) if line_breaks else doc for text, doc in docs)
    return nlp.pipe(marked, batch_size=_BATCH)


def _start_lines(doc: Doc, text: str) -> Doc:
    starts = {match.end() for match in re.finditer(r"\n\s*", text)}
    for token in doc:
        if token.idx in starts:
            token.is_sent_start = True
    return doc


def parse_sentences(nlp: Language, docs: Iterable[Doc]) -> Iterator[Doc]:
    """Parse each tokenised Doc as exactly one sentence."""
    before, rest = _around(nlp)
    return run_pipes([_forbid_boundaries, *before, _join_roots, *rest], docs)


def parse_given(nlp: Language, docs: Iterable[Doc]) -> Iterator[Doc]:
    """Convert the parses that the Docs have."""
    before, rest = _around(nlp)
    return run_pipes([*(pipe for pipe in before if isinstance(pipe, Tok2Vec)), rest[0]], docs)


def _forbid_boundaries(doc: Doc) -> Doc:
    for token in doc:
        token.is_sent_start = token.i == 0
    return doc


def _join_roots(doc: Doc) -> Doc:
    """spaCy's parser can leave several roots even where it may not split."""
    roots = [token for token in doc if token.dep and token.head.i == token.i]
    for root in roots[1:]:
        root.head, root.dep_ = roots[0], "dep"
    if roots[1:]:
        doc.from_array(["HEAD", "DEP"], doc.to_array(["HEAD", "DEP"]))  # Resets the boundaries.
    return doc
