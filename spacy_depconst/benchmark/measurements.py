"""Speed and memory of depconst, beside the pipeline that feeds it and the bundled pipeline."""

import gc
import io
import tempfile
import time
import tracemalloc
from collections import Counter
from collections.abc import Callable
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any

from spacy.util import minibatch

from .. import jit
from ..corpora.jobs import read_jobs
from ..corpora.parsing import Task, run_jobs, write_results
from ..pipeline.apply import find_component
from ..pipeline.loading import BUNDLED, find_pipeline, load_parser
from .profiling import peaks, pipe_percent, profile
from .start_up import start_up
from .texts import warm_up_texts

_BATCH, _CALLS = 64, 100
#: The stages take turns after so many batches, so that a busy machine slows them alike.
_TURN = 2


def benchmark(
    model: str | None, decoder: str | None, texts: list[str], *, cold: bool
) -> dict[str, Any]:
    """Time each stage on the same texts, which it sees for the first time."""
    model = model or ("en_core_web_sm" if find_pipeline("en_core_web_sm") else BUNDLED)
    jit.start_compiling()
    nlp = load_parser(model, decoder)
    component = find_component(nlp)
    bundled = load_parser(BUNDLED) if nlp.lang == "en" else None
    nlp.disable_pipe(component.name)

    def feed(some: list[str]) -> list[Any]:
        return list(nlp.pipe(some, batch_size=_BATCH))

    def convert(parsed: list[Any]) -> list[Any]:
        return list(component.pipe(parsed, batch_size=_BATCH))

    def take_turns(some: list[str], seconds: Counter[str]) -> list[Any]:
        parsed = _timed(seconds, "upstream", partial(feed, some))
        _timed(seconds, "depconst", partial(convert, parsed))
        if bundled:
            _timed(seconds, "bundled", partial(list, bundled.pipe(some, batch_size=_BATCH)))
            _time_command(seconds, some)
        return parsed

    take_turns(warm_up_texts(), Counter())
    gc.collect()  # A full collection that fell due would be charged to one stage.
    seconds: Counter[str] = Counter()
    docs = [doc for some in minibatch(texts, _TURN * _BATCH) for doc in take_turns(some, seconds)]
    n_tokens = sum(map(len, docs))
    for sentence in list(chain(*(doc.sents for doc in docs)))[:_CALLS]:
        doc = _timed(seconds, "upstream_call", partial(nlp, sentence.text))
        _timed(seconds, "depconst_call", partial(component, doc))
    takes_component = bool(component._pretrained) and decoder is None
    return {
        "model": model,
        "tokens": n_tokens,
        "upstream_tokens_per_second": n_tokens / seconds["upstream"],
        "depconst_tokens_per_second": n_tokens / seconds["depconst"],
        "added_percent": 100 * seconds["depconst"] / seconds["upstream"],
        "added_percent_one_sentence": 100 * seconds["depconst_call"] / seconds["upstream_call"],
        **profile(partial(convert, docs)),
        **peaks(),
        "bundled_tokens_per_second": n_tokens / seconds["bundled"] if bundled else None,
        "bundled_speedup": seconds["upstream"] / seconds["bundled"] if bundled else None,
        "bundled_pipe_percent": pipe_percent(bundled, texts, _BATCH) if bundled else None,
        "parse_share": seconds["bundled"] / seconds["command"] if bundled else None,
        "upstream_peak_mb": _peak(partial(feed, texts[: _TURN * _BATCH])),
        "depconst_peak_mb": _peak(partial(convert, docs[: _TURN * _BATCH])),
        **start_up(None if model == BUNDLED else model, takes_component, cold, 3 if cold else 1),
    }


def _timed(seconds: Counter[str], stage: str, work: Callable[[], Any]) -> Any:
    start = time.perf_counter()
    result = work()
    seconds[stage] += time.perf_counter() - start  # type: ignore[assignment]
    return result


def _time_command(seconds: Counter[str], texts: list[str]) -> None:
    """Do the work of `depconst parse`, from a file to brackets, with a pipeline of its own."""
    dropped: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "text.txt")
        path.write_text("\n\n".join(texts), "utf-8")
        results = run_jobs(Task(), read_jobs([str(path)], "text", None, dropped), 1, dropped)
        _timed(seconds, "command", partial(write_results, results, io.BytesIO(), "ptb", dropped))


def _peak(work: Callable[[], Any]) -> float:
    """The most memory that some work allocates through Python and NumPy, in MB."""
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()


_LINES = {
    "tokens": "Tokens: {:,}",
    "upstream_tokens_per_second": "{model} without depconst: {:,.0f} tokens/s",
    "depconst_tokens_per_second": "depconst, Spans included: {:,.0f} tokens/s",
    "added_percent": "  it adds {:.1f}% to the time",
    "added_percent_one_sentence": "  and {:.1f}% for one sentence a call",
    "stage_percent": "  its stages: {}",
    "products_percent": "  the layers with matrix products take {:.0f}% of its time",
    "products_gops": "  the BiLSTM, with its gates, does {:.0f} billion operations a second",
    "peak_gops": "  of this core's peak of {:.0f}, as a large square product measures it",
    "numpy_gflops": "  where NumPy, in 32-bit floats, reaches {:.0f}",
    "bundled_tokens_per_second": "The bundled pipeline: {:,.0f} tokens/s",
    "bundled_speedup": "  {:.1f} times the rate of {model} without depconst",
    "bundled_pipe_percent": "  its stages: {}",
    "parse_share": "depconst parse: {:.2f} times that pipeline's rate",
    "upstream_peak_mb": "Peak allocation, {model}: {:.0f} MB",
    "depconst_peak_mb": "Peak allocation, depconst: {:.0f} MB",
    "upstream_start_seconds": "Starting Python, loading {model} and parsing a sentence: {:.2f} s",
    "parse_start_ratio": "  depconst parse takes {:.2f} times that",
    "parse_cold_start_ratio": "  and {:.2f} times with no numba cache",
    "warm_start_seconds": "add_pipe and the first Doc, warm cache: {:.2f} s",
    "cold_start_seconds": "add_pipe and the first Doc, no cache: {:.2f} s",
    "compile_seconds": "depconst parse on a longer text, which compiles the kernels: {:.0f} s",
}


def report(result: dict[str, Any]) -> str:
    def line(key: str) -> str:
        value = result[key]
        if isinstance(value, dict):
            value = ", ".join(f"{stage} {percent:.0f}%" for stage, percent in value.items())
        return _LINES[key].format(value, model=result["model"])

    return "\n".join(line(key) for key in _LINES if result[key] is not None)
