"""Where a run's time goes: each stage's share, and the rate of its matrix products."""

import gc
import sys
import time
import timeit
from collections.abc import Callable, Sequence
from functools import partial
from types import FrameType
from typing import Any

import numpy as np
from spacy.language import Language

from ..chart import cky, earley
from ..chart.near_misses import near_misses
from ..doc import annotate, spans, words
from ..layers import embed, gather, lstm
from ..layers.products import Packed, product
from ..models import decoding
from ..models.features import FeatureExtractor

_STAGES: dict[str, list[Callable]] = {
    "reading the Docs": [words.Words.__init__, words.Words.heads, words.make_parses],
    "embeddings": [embed._embed_words],
    "BiLSTM": [lstm._stack],
    "classifiers": [
        gather._classify,
        gather._gather,
        FeatureExtractor.phrases,
        FeatureExtractor.arcs,
        FeatureExtractor.functions,
    ],
    "search": [cky.parse, decoding.derived_trees, earley.search, near_misses],
    "storing the trees": [annotate.store_trees],
    "Spans": [spans.set_spans],
}
_STAGE_OF = {f.__code__: stage for stage, functions in _STAGES.items() for f in functions}
_REST = "the rest"


class _Tracer:
    """Charges time to the innermost stage that is running, and counts the BiLSTM's operations."""

    def __init__(self) -> None:
        self.seconds: dict[str, float] = dict.fromkeys([*_STAGES, _REST], 0.0)
        self.operations = 0
        self._running, self._since = [_REST], time.perf_counter()

    def on_call(self, frame: FrameType, event: str, arg: Any) -> Callable | None:
        if frame.f_code not in _STAGE_OF:
            return None
        if frame.f_code is lstm._stack.__code__:
            layers, (vectors, _) = frame.f_locals["model"].layers, frame.f_locals["inputs"]
            n_weights = sum(layer.get_param(name).size for layer in layers for name in "WU")
            self.operations += 2 * n_weights * len(vectors)
        frame.f_trace_lines = False
        self.charge()
        self._running.append(_STAGE_OF[frame.f_code])
        return self._on_return

    def _on_return(self, frame: FrameType, event: str, result: Any) -> Callable:
        if event == "return":
            self.charge()
            self._running.pop()
        return self._on_return

    def charge(self) -> None:
        before, self._since = self._since, time.perf_counter()
        self.seconds[self._running[-1]] += self._since - before


def profile(work: Callable[[], object]) -> dict[str, Any]:
    """Run the component's work under a tracer, which adds a little to the stages in Python."""
    gc.collect()
    tracer, previous = _Tracer(), sys.gettrace()
    sys.settrace(tracer.on_call)
    try:
        work()
    finally:
        sys.settrace(previous)
    tracer.charge()
    shares, operations = _percent(tracer.seconds), tracer.operations
    return {
        "stage_percent": shares,
        "products_percent": shares["BiLSTM"] + shares["classifiers"],
        "products_gops": operations / tracer.seconds["BiLSTM"] / 1e9 if operations else None,
    }


def pipe_percent(nlp: Language, texts: Sequence[str], batch_size: int) -> dict[str, float]:
    """Return the share of a pipeline's time that its tokeniser and each component take."""
    gc.collect()  # A full collection that fell due would be charged to one stage.
    seconds, items = {}, list[Any](texts)
    for name, pipe in [("tokenizer", nlp.tokenizer), *nlp.pipeline]:
        start = time.perf_counter()
        batched = getattr(pipe, "pipe", None)
        items = list(batched(items, batch_size=batch_size) if batched else map(pipe, items))
        seconds[name] = time.perf_counter() - start
    return _percent(seconds)


def peaks(size: int = 1024, repeats: int = 8) -> dict[str, float]:
    """Stand in for the core's peak with the best rates of a large square product."""
    square, rates = np.ones((size, size), np.float32), {}
    for key, right in (("peak_gops", Packed(square[None], 7)), ("numpy_gflops", square[None])):
        seconds = min(timeit.repeat(partial(product, square, right), number=1, repeat=repeats))
        rates[key] = 2 * size**3 / seconds / 1e9
    return rates


def _percent(seconds: dict[str, float]) -> dict[str, float]:
    return {name: 100 * part / sum(seconds.values()) for name, part in seconds.items()}
