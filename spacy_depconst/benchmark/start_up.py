"""What new processes take: the time to their first trees, and the memory for a huge Doc."""

import json
import os
import subprocess
import sys
import tempfile
import time
from typing import Any

from ..pipeline.loading import find_pipeline
from .texts import repeat_to

_SENTENCE = ["The ferry left at dawn."]
_PAGE, _HUGE = 1000, 1_000_000
_READ = "import json, sys; texts = json.load(sys.stdin)\n"
_PLAIN = """
import spacy
for doc in spacy.load(sys.argv[1]).pipe(texts, batch_size=int(sys.argv[2])): pass
"""
_BUNDLED = """
import spacy_depconst
for doc in spacy_depconst.load().pipe(texts): pass
"""
_ADD_PIPE = """
import time, spacy
nlp = spacy.load(sys.argv[1])
start = time.perf_counter()
nlp.add_pipe("depconst")
nlp(texts[0])
print(time.perf_counter() - start)
"""
#: Linux's ru_maxrss would include the parent's.
_MEMORY = _BUNDLED + "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
_COMMAND = "import runpy; runpy.run_module('spacy_depconst', run_name='__main__')"


def start_up(model: str | None, takes_component: bool, batch_size: int) -> dict[str, Any]:
    """Time `depconst parse` on one sentence, beside `model`, and `add_pipe` behind that model."""
    name = model and find_pipeline(model)
    plain = _run(_PLAIN, _SENTENCE, name, batch_size)[0] if name else None
    return {
        "upstream_start_seconds": plain,
        "parse_start_ratio": plain and _run(_COMMAND, _SENTENCE, "parse")[0] / plain,
        "warm_start_seconds": _add_pipe(name if takes_component else None, cold=False),
    }


def cold_start(
    model: str | None, takes_component: bool, batch_size: int, texts: list[str], n_tokens: int
) -> dict[str, Any]:
    """Time first texts with no cache: a sentence, a page, and a corpus of five times the text."""
    name = model and find_pipeline(model)

    def compare(code: str, some: list[str], repeats: int, *arguments: str) -> tuple[float, Any]:
        runs = [
            (_run(code, some, *arguments, cold=True), name and _run(_PLAIN, some, name, batch_size))
            for _ in range(repeats)
        ]
        seconds = min(ours[0] for ours, _ in runs)
        return seconds, name and seconds / min(plain[0] for _, plain in runs if plain)

    per_token = sum(map(len, texts)) / n_tokens
    page = compare(_BUNDLED, repeat_to(texts, _PAGE * per_token), 2)
    huge = ["\n\n".join(repeat_to(texts, _HUGE))[:_HUGE]]
    return {
        "parse_cold_start_ratio": compare(_COMMAND, _SENTENCE, 2, "parse")[1],
        "cold_start_seconds": _add_pipe(name if takes_component else None, cold=True),
        "compile_seconds": page[0],
        "first_page_ratio": page[1],
        "first_corpus_ratio": compare(_BUNDLED, 5 * texts, 1)[1],
        "huge_doc_mb": int(_run(_MEMORY, huge)[1]) / 1024 if sys.platform == "linux" else None,
    }


def _add_pipe(name: str | None, cold: bool) -> float | None:
    return float(_run(_ADD_PIPE, _SENTENCE, name, cold=cold)[1]) if name else None


def _run(code: str, texts: list[str], *arguments: object, cold: bool = False) -> tuple[float, str]:
    """Return a process's seconds and its output. A cold one has only the package's machine code."""
    code, text = (code, texts[0]) if code == _COMMAND else (_READ + code, json.dumps(texts))
    with tempfile.TemporaryDirectory() as empty:
        env = {**os.environ, "NUMBA_CACHE_DIR": empty} if cold else None
        command, start = [sys.executable, "-c", code, *map(str, arguments)], time.perf_counter()
        done = subprocess.run(
            command, input=text.encode(), env=env, capture_output=True, check=True
        )
        return time.perf_counter() - start, done.stdout.decode()
