"""Writing predicted trees into Docs, a run of sentences at a time."""

from itertools import pairwise

import numpy as np

from ..models.batch import Prediction
from ..models.inventory import Names
from . import storage
from .words import Words


def store_trees(words: Words, part: slice, prediction: Prediction, names: Names) -> None:
    """Store one record for each sentence in a slice of the words."""
    spines, n_words = prediction.spines, part.stop - part.start
    first, last = words.starts.searchsorted((part.start, part.stop))
    firsts = words.starts[first : last + 1]
    starts = firsts - part.start
    bottoms = spines.head.searchsorted(starts)
    head = spines.head - starts[:-1].repeat(bottoms[1:] - bottoms[:-1])
    attach = np.maximum(spines.attach - bottoms[:-1].repeat(starts[1:] - starts[:-1]), -1)
    head, attach = tuple(head.tolist()), tuple(attach.tolist())
    label = tuple(map(names.symbols.__getitem__, spines.symbol.tolist()))
    function = tuple(map(names.functions.__getitem__, prediction.function.tolist()))
    confidence = () if prediction.confidence is None else tuple(prediction.confidence.tolist())
    orth = words.orth[part]
    for doc, idx, (a, b), (i, j) in zip(
        words.doc_words.searchsorted(firsts[:-1], "right").tolist(),
        words.idx[firsts[:-1]].tolist(),
        pairwise(starts.tolist()),
        pairwise(bottoms.tolist()),
    ):
        record = storage.Record(
            storage.VERSION,
            storage.checksum(orth[a:b]),
            head[i:j],
            label[i:j],
            attach[a:b],
            function[a:b] if any(function[a:b]) else (),
            function[n_words + i : n_words + j],
            confidence[i:j],
        )
        words.docs[doc - 1].user_data[storage.key(idx)] = tuple(record)
