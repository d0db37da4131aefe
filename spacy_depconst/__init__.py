"""Constituency parsing for spaCy: `nlp.add_pipe("depconst")`, or `spacy_depconst.load()`.

The names here, the registered names and the command line are the public interface. Every
`Language()` imports this package, so it imports the rest only on demand.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from . import moved
from .errors import DepconstError, NonConstituentException, StaleTreeError

if TYPE_CHECKING:
    from collections.abc import Iterable

    from spacy.language import Language
    from spacy.tokens import Doc

    from .doc.constituent import Constituent

__all__ = [
    "Constituent",
    "DepconstError",
    "NonConstituentException",
    "StaleTreeError",
    "explain",
    "load",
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


def explain(name: str, lang: str | None = None) -> str | None:
    """Say what a label, a function or a tag stands for; None if it is unknown."""
    from . import glossary

    return glossary.explain(name, lang)


def records(
    docs: Doc | Iterable[Doc],
    pattern: str | None = None,
    *,
    which: str = "all",
    heads: str | None = None,
) -> list[dict[str, Any]]:
    """List every phrase, or a pattern's matches, as dicts: `pandas.DataFrame(records(docs))`."""
    from .doc.records import records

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
