"""Writing predicted phrases into `doc.spans`."""

from collections.abc import Iterable, Sequence
from itertools import groupby, pairwise
from operator import itemgetter
from typing import Any

import numpy as np
from spacy.tokens import Span, SpanGroup

from ..chart.cells import FIRST, LAST, SIZE
from ..jit import kernel
from ..models.batch import Prediction
from .retokenizing import new_group
from .words import Words


def set_spans(
    words: Words, parts: Sequence[tuple[slice, Prediction]], symbols: Sequence[str], key: str
) -> None:
    """Give each Doc a labelled Span for each phrase, or for each block of a discontinuous one."""
    groups = [new_group(doc, key) for doc in words.docs]
    used = {number for _, prediction in parts for number in set(prediction.spines.symbol.tolist())}
    # Docs of one batch may have different vocabularies.
    for store in {id(doc.vocab): doc.vocab.strings for doc in words.docs}.values():
        labels = {number: store.add(symbols[number]) for number in used}
    places = words.tokens, words.idx, words.length, words.doc_tokens
    for part, prediction in parts:
        table = _locate(_in_preorder(prediction), part.start, prediction.spines.symbol, places)
        # A list for each row would keep the garbage collector busy.
        for number, rows in groupby(zip(*table.T.tolist()), itemgetter(0)):
            _extend(groups[number], rows, labels)
    for doc, group in zip(words.docs, groups):
        doc.spans[key] = group


def _extend(group: SpanGroup, rows: Iterable[tuple[int, ...]], labels: dict[int, int]) -> None:
    """A group copies what it is given, so one Span serves for all: making them is slow."""
    span: Any = Span(group.doc, 0, 0)
    append = group.append
    for _, symbol, span.start, span.end, span.start_char, span.end_char in rows:
        span.label = labels[symbol]
        append(span)


@kernel
def _locate(
    blocks: np.ndarray, offset: int, symbol: np.ndarray, places: tuple[np.ndarray, ...]
) -> np.ndarray:
    """Give each block its Doc, its symbol, and its bounds there in tokens and in characters."""
    tokens, idx, length, doc_tokens = places
    table, doc = np.empty((blocks.shape[1], 6), np.int32), 0
    for i in range(len(table)):
        row = table[i]
        first, last = offset + blocks[1, i], offset + blocks[2, i]
        while doc_tokens[doc + 1] <= tokens[first]:
            doc += 1
        row[0], row[1] = doc, symbol[blocks[0, i]]
        row[2], row[3] = tokens[first] - doc_tokens[doc], tokens[last] + 1 - doc_tokens[doc]
        row[4], row[5] = idx[first], idx[last] + length[last]
    return table


def _in_preorder(prediction: Prediction) -> np.ndarray:
    """Return the rows node, first word and last word, with a column for each block."""
    phrases = prediction.phrases[len(prediction.spines.attach) :]
    node, first, last = np.arange(len(phrases)), phrases[:, FIRST], phrases[:, LAST]
    if np.count_nonzero(last - first >= phrases[:, SIZE]):
        node, first, last = _blocks(prediction).T
    return np.array((node, first, last)).take(preorder(node, first, last), axis=1)


def preorder(node: np.ndarray, first: np.ndarray, last: np.ndarray) -> np.ndarray:
    """Sort runs of words into pre-order. In a unary chain, numbers rise towards the top."""
    return np.lexsort((-node, -last, first))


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
