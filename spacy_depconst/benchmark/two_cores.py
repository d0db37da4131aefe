"""What a second core adds to the bundled pipeline's rate, in a thread or in a process."""

import multiprocessing
import time
from collections import deque
from concurrent.futures import Executor, ProcessPoolExecutor, ThreadPoolExecutor
from functools import cache

from spacy.language import Language

from ..pipeline.loading import BUNDLED, load_pipeline

_ROUNDS = 3


def in_threads(texts: list[str]) -> float:
    """The threads share one pipeline."""
    _parse(texts)
    return _gain(ThreadPoolExecutor(2), texts)


def in_processes(texts: list[str]) -> float:
    """Each process has its own pipeline, as in `depconst parse`. Loading is left out."""
    context = multiprocessing.get_context("spawn")
    return _gain(ProcessPoolExecutor(2, context, _parse, (texts,)), texts)


def _gain(pool: Executor, texts: list[str]) -> float:
    def seconds(n_jobs: int) -> float:
        start = time.perf_counter()
        deque(pool.map(_parse, [texts] * n_jobs))
        return time.perf_counter() - start

    with pool:
        both, one = zip(*((seconds(2), seconds(1)) for _ in range(_ROUNDS)))
    return 2 * min(one) / min(both)


@cache
def _pipeline() -> Language:
    return load_pipeline(BUNDLED)


def _parse(texts: list[str]) -> None:
    deque(_pipeline().pipe(texts), maxlen=0)
