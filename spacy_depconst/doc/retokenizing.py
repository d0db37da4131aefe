"""Keeping our groups in `doc.spans` true to the tokens after a merge or a split.

spaCy's retokeniser leaves span groups as they are, and a Doc whose group points past its last
token can be neither saved nor copied. Its public interface cannot mend that: there is no hook,
and a subclass of SpanGroup is lost when a Doc is loaded, joined or sent between processes.
So `doc.retokenize()` is made to return a subclass of spaCy's retokeniser. No method of spaCy's
changes, and a Doc that is not retokenised never runs this code.
"""

from collections.abc import Iterable
from contextlib import suppress
from typing import Any

import spacy.tokens.doc
from spacy.tokens import Doc, Span, SpanGroup

DEFAULT_KEY = "constituents"
#: In the `attrs` of our groups.
_MARK = "depconst_tokens"
#: The keys that this process has used, as `Doc.from_docs` and `Doc.from_json` drop `attrs`.
_keys = {DEFAULT_KEY}


def new_group(doc: Doc, key: str, spans: Iterable[Span] = ()) -> SpanGroup:
    """Make a group of phrases, which will follow the retokeniser."""
    _keys.add(key)
    return SpanGroup(doc, name=key, attrs={_MARK: None}, spans=list(spans))


def our_groups(doc: Doc) -> dict[str, SpanGroup]:
    return {key: group for key, group in doc.spans.items() if key in _keys or _MARK in group.attrs}


class _Retokenizer(spacy.tokens.doc.Retokenizer):  # type: ignore[name-defined]
    def __init__(self, doc: Doc) -> None:
        super().__init__(doc)
        self._doc = doc

    def __exit__(self, *error: Any) -> None:
        """Find each Span's characters again, and drop one that starts or ends inside a token."""
        doc, before = self._doc, []
        for key, group in our_groups(doc).items():
            with suppress(IndexError):  # It went stale before the extensions were registered.
                before.append((key, group, list(group)))
        try:
            super().__exit__(*error)
        finally:
            for key, group, spans in before:
                found = (
                    doc.char_span(s.start_char, s.end_char, s.label, s.kb_id, span_id=s.id)
                    for s in spans
                )
                kept = [span for span in found if span is not None]
                doc.spans[key] = SpanGroup(doc, name=group.name, attrs=group.attrs, spans=kept)


def follow_retokenizer() -> None:
    spacy.tokens.doc.Retokenizer = _Retokenizer  # type: ignore[attr-defined]
