"""Reading the Spans that the setting `keep_spans` makes phrases of."""

import warnings
from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np
from spacy.tokens import Doc, Span

from ...chart.earley import MAX_CHAIN
from ...doc.words import Words
from ...errors import DepconstError
from ...trees.spines import NO_LABEL
from .given_heads import implied_phrases

ENTS = "ents"


def spans_to_keep(doc: Doc, key: str | None) -> list[Span]:
    """List those of the setting, and those that the Doc's given heads imply."""
    spans = _read(doc, key) if key else ()
    return [*spans, *implied_phrases(doc, spans)]


def _read(doc: Doc, key: str) -> Sequence[Span]:
    if doc.has_annotation("ENT_IOB") if key == ENTS else key in doc.spans:
        return doc.ents if key == ENTS else list(doc.spans[key])
    if len(doc):
        name = "doc.ents" if key == ENTS else f"doc.spans[{key!r}]"
        warnings.warn(
            f"depconst has keep_spans={key!r}, but nothing has set {name}. A component that "
            'does must run first: nlp.add_pipe(..., before="depconst").',
            stacklevel=1,
        )
    return ()


def number_spans(
    words: Words, spans: Iterable[tuple[int, Span]], symbols: Sequence[str]
) -> np.ndarray:
    """Return sorted rows of a first word, a last word and a symbol, which may be NO_LABEL.

    Each Span comes with the place of its Doc's first token among those that `words` were read
    from. Whitespace is in no phrase, so a Span of nothing else is passed over.
    """
    numbers, rows = {label: number for number, label in enumerate(symbols)}, {}
    for offset, span in spans:
        first, end = words.tokens.searchsorted((offset + span.start, offset + span.end)).tolist()
        if first < end:
            if words.starts[words.starts.searchsorted(first, "right")] < end:
                raise DepconstError(
                    f"keep_spans: {_name(span)} crosses a sentence boundary, so it cannot be a "
                    "phrase. Leave it out, or set is_sent_start = False inside it before parsing."
                )
            rows[first, end - 1, numbers.get(span.label_, NO_LABEL)] = span
    ordered = sorted(rows, key=lambda row: (row[0], -row[1], row[2]))
    n_labels = Counter(row[:2] for row in ordered if row[2] != NO_LABEL)
    around: list[tuple[int, int, int]] = []
    for row in ordered:
        while around and around[-1][1] < row[0]:
            around.pop()
        if around and around[-1][1] < row[1]:
            raise DepconstError(
                f"keep_spans: {_name(rows[around[-1]])} and {_name(rows[row])} cross, so no tree "
                "has both as phrases. Leave one out, as spacy.util.filter_spans does."
            )
        if n_labels[row[:2]] > MAX_CHAIN:
            raise DepconstError(
                f"keep_spans: {_name(rows[row])} comes with {n_labels[row[:2]]} labels of phrases, "
                f"and a tree has at most {MAX_CHAIN} over the same words."
            )
        around.append(row)
    return np.array(ordered, np.int32).reshape(-1, 3)


def _name(span: Span) -> str:
    text = span.text if len(span.text) <= 60 else f"{span.text[:28]} … {span.text[-28:]}"
    return f"doc[{span.start}:{span.end}] ({text!r})"
