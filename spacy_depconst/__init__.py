"""Constituency parsing for spaCy: `nlp.add_pipe("depconst")`, or `spacy_depconst.load()`.

The names here, the registered names and the command line are the public interface. Every
`Language()` imports this package, so it imports the rest only on demand.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from .errors import DepconstError, NonConstituentException, StaleTreeError
from .util import moved

if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator
    from pathlib import Path

    from spacy.language import Language
    from spacy.tokens import Doc

    from .doc.constituent import Constituent

__all__ = [
    "Constituent",
    "DepconstError",
    "NonConstituentException",
    "StaleTreeError",
    "evaluate",
    "explain",
    "from_tree",
    "load",
    "read",
    "records",
    "register_extensions",
]

moved.install()


def load(*, line_breaks: bool = False, keep_spans: str | None = None) -> Language:
    """Load the bundled English pipeline, which takes raw text and needs no other model.

    line_breaks: whether every line break ends a sentence.
    keep_spans: "ents" or a key of `doc.spans`, whose Spans each become a phrase.
    """
    from .pretrained import english

    nlp = english.load_pipeline(line_breaks)
    if keep_spans is not None:
        if not isinstance(keep_spans, str):
            raise DepconstError(f'keep_spans is "ents" or a key of doc.spans, not {keep_spans!r}')
        # Also in the config, so that the pipeline is saved with it.
        nlp.get_pipe_config("depconst")["keep_spans"] = keep_spans
        nlp.get_pipe("depconst").keep_spans = keep_spans  # type: ignore[attr-defined]
    return nlp


def read(
    path: str | Path,
    *,
    lang: str = "en",
    heads: str | Path | None = None,
    format: str | None = None,
    encoding: str | None = None,
) -> Iterator[Doc]:
    """Yield a Doc for each tree of a treebank, which is a file or a folder. Traces are left out.

    lang: the Docs' language, whose head rules serve where the treebank marks no head.
    heads: head rules to use throughout, such as "collins" or a file.
    format, encoding: detected unless given.
    """
    from .corpora.docs import read

    return read(path, format, encoding, lang, heads)


def from_tree(tree: Any, *, lang: str = "en", heads: str | Path | None = None) -> Doc:
    """Make a Doc from a string of brackets, an `nltk.Tree` or a node, as `read` does."""
    from .corpora.docs import from_tree

    return from_tree(tree, lang, heads)


def evaluate(
    gold: Doc | Iterable[Doc],
    predicted: Doc | Iterable[Doc],
    *,
    params: str | Path = "default",
    heads: str | Path | None = None,
    max_length: int | None = None,
    retokenized: bool = False,
) -> dict[str, Any]:
    """Score the trees of Docs. The options and the result are `depconst evaluate --json`'s."""
    from .corpora.docs import evaluate

    return evaluate(gold, predicted, params, heads, max_length, retokenized)


def explain(name: str, lang: str | None = None) -> str | None:
    """Say what a label, a function or a tag stands for; None if it is unknown."""
    from .trees import glossary

    if meaning := glossary.explain(name, lang):
        return meaning
    from spacy.glossary import GLOSSARY  # not spacy.explain, which warns of unknown names

    return GLOSSARY.get(name)


def records(
    docs: Doc | Iterable[Doc],
    pattern: str | None = None,
    *,
    which: str = "all",
    heads: str | None = None,
) -> list[dict[str, Any]]:
    """List every phrase, or a pattern's matches, as dicts: `pandas.DataFrame(records(docs))`."""
    from .corpora.docs import records

    return records(docs, pattern, which, heads)


def register_extensions() -> None:
    """Set up the `._` attributes, to read trees from saved Docs without loading a pipeline."""
    from .doc import extensions

    extensions.register_extensions()


def __getattr__(name: str) -> Any:
    if name == "Constituent":
        from .doc.constituent import Constituent

        return Constituent
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
