"""Speed and memory of depconst, beside the pipeline that feeds it and the bundled pipeline."""

import gc
import io
import tempfile
import time
import tracemalloc
from collections import Counter, deque
from collections.abc import Callable
from functools import partial
from itertools import chain, islice
from pathlib import Path
from typing import Any

from spacy.language import Language
from spacy.util import minibatch

from .. import jit
from ..corpora.jobs import read_jobs
from ..corpora.parsing import Task, pipeline_for, run_jobs, write_results
from ..pipeline.apply import find_component
from ..pipeline.loading import BUNDLED, find_pipeline, load_parser, load_pipeline
from .profiling import peaks, pipe_percent, profile
from .start_up import cold_start, start_up
from .texts import warm_up_texts
from .two_cores import in_processes, in_threads

#: The pipeline that feeds depconst gets the fastest of these, as so many texts show it.
_BATCHES, _SAMPLE = (8, 16, 32, 64, 128), 128
#: The stages take turns after so many texts, or calls, so that a busy machine slows them alike.
_TURN, _CALL_TURN, _CALLS = 256, 25, 200
_OUTPUTS = {
    "ptb": Task(),
    "--functions": Task(functions=True),
    **{name: Task(format=name) for name in ("json", "discbracket", "export", "tiger", "conllu")},
}


def benchmark(
    model: str | None, decoder: str | None, texts: list[str], *, cold: bool
) -> dict[str, Any]:
    """Time each stage on the same texts, which ours see for the first time."""
    model = model or ("en_core_web_sm" if find_pipeline("en_core_web_sm") else BUNDLED)
    jit.start_compiling()
    nlp = load_parser(model, decoder)
    component = find_component(nlp)
    bundled = load_parser(BUNDLED) if nlp.lang == "en" else None
    nlp.disable_pipe(component.name)
    batch_size, sample = _best_batch_size(load_pipeline(model), texts), texts[:_SAMPLE]

    def feed(some: list[str]) -> list[Any]:
        return list(nlp.pipe(some, batch_size=batch_size))

    def convert(parsed: list[Any]) -> list[Any]:
        return list(component.pipe(parsed, batch_size=batch_size))

    def take_turns(some: list[str], seconds: Counter[str]) -> list[Any]:
        parsed = _timed(seconds, "upstream", partial(feed, some))
        _timed(seconds, "depconst", partial(convert, parsed))
        if bundled:
            _timed(seconds, "bundled", partial(deque, bundled.pipe(some), maxlen=0))
            _time_command(seconds, "ptb", some)
        return parsed

    take_turns(warm_up_texts(), Counter())
    gc.collect()  # A full collection that fell due would be charged to one stage.
    seconds: Counter[str] = Counter()
    docs = [doc for some in minibatch(texts, _TURN) for doc in take_turns(some, seconds)]
    n_tokens = sum(map(len, docs))
    sentences = [sent.text for sent in islice(chain(*(doc.sents for doc in docs)), _CALLS)]
    for some in minibatch(sentences, _CALL_TURN):
        for text in some:
            doc = _timed(seconds, "upstream_call", partial(nlp, text))
            _timed(seconds, "depconst_call", partial(component, doc))
        for stage, pipeline in (("alone_call", nlp), ("bundled_call", bundled)) if bundled else ():
            _timed(seconds, stage, partial(list, map(pipeline, some)))
    peer = None if model == BUNDLED else model
    takes_component = bool(component._pretrained) and decoder is None
    result = dict.fromkeys(_LINES) | {
        "model": model,
        "tokens": n_tokens,
        "products": next(filter(jit.has_feature, ("vnni", "avx2")), "numpy"),
        "batch_size": batch_size,
        "upstream_tokens_per_second": n_tokens / seconds["upstream"],
        "depconst_tokens_per_second": n_tokens / seconds["depconst"],
        "added_percent": 100 * seconds["depconst"] / seconds["upstream"],
        "added_percent_one_sentence": 100 * seconds["depconst_call"] / seconds["upstream_call"],
        **profile(partial(convert, docs)),
        **peaks(),
        "upstream_peak_mb": _peak(partial(feed, sample)),
        "depconst_peak_mb": _peak(partial(convert, docs[:_SAMPLE])),
        **start_up(peer, takes_component, batch_size),
    }
    if bundled:
        result |= {
            "bundled_tokens_per_second": n_tokens / seconds["bundled"],
            "bundled_speedup": seconds["upstream"] / seconds["bundled"],
            "bundled_speedup_one_sentence": seconds["alone_call"] / seconds["bundled_call"],
            "bundled_pipe_percent": pipe_percent(bundled, texts, bundled.batch_size),
            "two_threads": in_threads(texts[: 2 * _TURN]),
            "parse_share": seconds["bundled"] / seconds["ptb"],
            "format_percent": _format_percent(sample),
        }
    if bundled and cold:
        result |= cold_start(peer, takes_component, batch_size, texts, n_tokens)
        result["two_processes"] = in_processes(texts[: 2 * _TURN])
    return result


def _best_batch_size(nlp: Language, texts: list[str]) -> int:
    """`nlp` is a copy of its own, so that the timed one has seen no word."""
    sample, seconds = texts[:_SAMPLE], Counter[Any]()
    deque(nlp.pipe(sample))
    for size in (*_BATCHES, *reversed(_BATCHES)):
        _timed(seconds, size, partial(deque, nlp.pipe(sample, batch_size=size)))
    return min(_BATCHES, key=seconds.__getitem__)


def _format_percent(texts: list[str]) -> dict[str, float]:
    """Return the rate of each other output, against plain brackets'."""
    seconds: Counter[str] = Counter()
    for output in (*_OUTPUTS, *reversed(_OUTPUTS)):
        _time_command(Counter(), output, texts)  # It may load a pipeline that has seen no word.
        _time_command(seconds, output, texts)
    return {name: 100 * seconds["ptb"] / seconds[name] for name in _OUTPUTS if name != "ptb"}


def _timed(seconds: Counter[Any], stage: Any, work: Callable[[], Any]) -> Any:
    """Count the processor's time, which other processes change least."""
    start = time.process_time()
    result = work()
    seconds[stage] += max(time.process_time() - start, 1e-9)  # type: ignore[assignment]
    return result


def _time_command(seconds: Counter[str], output: str, texts: list[str]) -> None:
    """Do the work of `depconst parse`, from a file to its output, with a pipeline of its own."""
    task, dropped = _OUTPUTS[output], Counter[str]()
    pipeline_for(task)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "text.txt")
        path.write_text("\n\n".join(texts), "utf-8")
        results = run_jobs(task, read_jobs([str(path)], "text", None, dropped), 1, dropped)
        _timed(seconds, output, partial(write_results, results, io.BytesIO(), task.format, dropped))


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
    "products": "Our products use: {}",
    "upstream_tokens_per_second": "{model} without depconst: {:,.0f} tokens/s",
    "batch_size": "  at its best batch size, {}",
    "blis_gflops": "  with BLIS at {:.0f} billion operations a second",
    "depconst_tokens_per_second": "depconst, Spans included: {:,.0f} tokens/s",
    "added_percent": "  it adds {:.1f}% to the time",
    "added_percent_one_sentence": "  and {:.1f}% for one sentence a call",
    "stage_percent": "  its stages: {}",
    "products_percent": "  the layers with matrix products take {:.0f}% of its time",
    "products_gops": "  the BiLSTM, with its gates, does {:.0f} billion operations a second",
    "peak_gops": "  of this core's peak of {:.0f}, as a large square product measures it",
    "numpy_gflops": "  where NumPy, in 32-bit floats, reaches {:.0f}",
    "bundled_tokens_per_second": "The bundled pipeline, with default settings: {:,.0f} tokens/s",
    "bundled_speedup": "  {:.1f} times the rate of {model} without depconst",
    "bundled_speedup_one_sentence": "  and {:.1f} times for one sentence a call",
    "bundled_pipe_percent": "  its stages: {}",
    "two_threads": "  two threads have {:.2f} times the rate of one",
    "two_processes": "  and two processes {:.2f} times",
    "parse_share": "depconst parse: {:.2f} times that pipeline's rate",
    "format_percent": "  and of that rate: {}",
    "upstream_peak_mb": "Peak allocation, {model}: {:.0f} MB",
    "depconst_peak_mb": "Peak allocation, depconst: {:.0f} MB",
    "huge_doc_mb": "Peak memory of a process with a Doc of a million characters: {:.0f} MB",
    "upstream_start_seconds": "Starting Python, loading {model} and parsing a sentence: {:.2f} s",
    "parse_start_ratio": "  depconst parse takes {:.2f} times that",
    "parse_cold_start_ratio": "  and {:.2f} times with no cache",
    "warm_start_seconds": "add_pipe and the first Doc, warm cache: {:.2f} s",
    "cold_start_seconds": "add_pipe and the first Doc, no cache: {:.2f} s",
    "compile_seconds": "The bundled pipeline's first 1,000 tokens, no cache: {:.1f} s",
    "first_page_ratio": "  {:.2f} times as long as {model} takes",
    "first_corpus_ratio": "  and {:.2f} times for a first corpus of five times the tokens",
}


def report(result: dict[str, Any]) -> str:
    def line(key: str) -> str:
        value = result[key]
        if isinstance(value, dict):
            value = ", ".join(f"{stage} {percent:.0f}%" for stage, percent in value.items())
        return _LINES[key].format(value, model=result["model"])

    return "\n".join(line(key) for key in _LINES if result[key] is not None)
