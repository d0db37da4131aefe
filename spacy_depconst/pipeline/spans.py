"""Writing predicted phrases into `doc.spans`."""

from collections.abc import Iterable, Sequence
from itertools import islice, pairwise

import numpy as np
from spacy.tokens import Doc, SpanGroup

from ..chart.cells import FIRST, LAST, SIZE
from ..models.batch import Prediction
from .words import Words


def set_spans(
    words: Words, parts: Sequence[tuple[slice, Prediction]], symbols: Sequence[str], key: str
) -> None:
    """Give each Doc a labelled Span for each phrase, or for each block of a discontinuous one."""
    found = [_in_preorder(prediction, part.start) for part, prediction in parts]
    symbol, first, last = np.concatenate([np.zeros((3, 0), np.int64), *found], axis=1)
    hashes = np.zeros(len(symbols), np.uint64)
    for vocab in words.vocabs():
        for number in set(symbol.tolist()):
            hashes[number] = vocab.strings.add(symbols[number])
    cuts = first.searchsorted(words.doc_words)
    offset = words.doc_tokens[:-1].repeat(cuts[1:] - cuts[:-1])
    columns = (
        hashes[symbol],
        words.tokens[first] - offset,
        words.tokens[last] + 1 - offset,
        words.idx[first],
        words.idx[last] + words.length[last],
    )
    rows = zip(*(column.tolist() for column in columns))
    for doc, (a, b) in zip(words.docs, pairwise(cuts.tolist())):
        doc.spans[key] = _group(doc, key, islice(rows, b - a))


def _group(doc: Doc, key: str, rows: Iterable[tuple[int, ...]]) -> SpanGroup:
    """A group copies what it is given, so one Span serves for all: making them is slow."""
    group, span = SpanGroup(doc, name=key), doc[0:0]
    for span.label, span.start, span.end, span.start_char, span.end_char in rows:  # type: ignore[misc]
        group.append(span)
    return group


def _in_preorder(prediction: Prediction, offset: int) -> np.ndarray:
    """Return the rows symbol, first word and last word, with a column for each block."""
    n_words = len(prediction.spines.attach)
    phrases = prediction.phrases[n_words:]
    node, first, last = np.arange(len(phrases)), phrases[:, FIRST], phrases[:, LAST]
    if (last - first >= phrases[:, SIZE]).any():
        node, first, last = _blocks(prediction).T
    table = np.array((prediction.spines.symbol[node], first + offset, last + offset))
    return table.take(np.lexsort((-node, -last, first)), axis=1)


def _blocks(prediction: Prediction) -> np.ndarray:
    """List the node, the first and the last word of each run of adjacent words in a node."""
    n_words = len(prediction.spines.attach)
    # Between two neighbours, blocks end and start in all nodes that do not hold both.
    above, parent = (nodes.tolist() for nodes in prediction.spines.parents())
    sizes = [*prediction.phrases[n_words:, SIZE].tolist(), n_words + 1]
    begun: dict[int, int] = {}
    blocks = []
    for word, (closing, opening) in enumerate(pairwise([-1, *above, -1])):
        while closing != opening:
            if (sizes[closing], closing) < (sizes[opening], opening):
                blocks.append((closing, begun[closing], word - 1))
                closing = parent[closing]
            else:
                begun[opening], opening = word, parent[opening]
    return np.array(blocks)
