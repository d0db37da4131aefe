"""How long a new process takes to give its first tree."""

import os
import subprocess
import sys
import tempfile
import time

from ..pipeline.loading import find_pipeline
from .texts import warm_up_texts

_SENTENCE = "The ferry left at dawn."
_PARSE = ["-m", "spacy_depconst", "parse"]
_PLAIN = "import sys, spacy; spacy.load(sys.argv[1])(sys.stdin.read())"
_ADD_PIPE = """
import sys, time, spacy
nlp = spacy.load(sys.argv[1])
start = time.perf_counter()
nlp.add_pipe("depconst")
nlp(sys.stdin.read())
print(time.perf_counter() - start)
"""


def start_up(
    model: str | None, takes_component: bool, cold: bool, repeats: int
) -> dict[str, float | None]:
    """Time `depconst parse` on one sentence, beside `model`, and `add_pipe` behind that model."""
    name = model and find_pipeline(model)
    times: dict[str, float] = {}
    commands = {"plain": ["-c", _PLAIN, name], "warm": _PARSE, "cold": _PARSE} if name else {}
    for kind in [kind for kind in commands if cold or kind != "cold"] * repeats:
        seconds = _run(commands[kind], cold=kind == "cold")[0]
        times[kind] = min(times.get(kind, seconds), seconds)
    ratios = {kind: seconds / times["plain"] for kind, seconds in times.items()}
    add_pipe = ["-c", _ADD_PIPE, name] if name and takes_component else None
    return {
        "upstream_start_seconds": times.get("plain"),
        "parse_start_ratio": ratios.get("warm"),
        "parse_cold_start_ratio": ratios.get("cold"),
        "warm_start_seconds": float(_run(add_pipe)[1]) if add_pipe else None,
        "cold_start_seconds": float(_run(add_pipe, cold=True)[1]) if add_pipe and cold else None,
        "compile_seconds": _run(_PARSE, "\n".join(warm_up_texts()), True)[0] if cold else None,
    }


def _run(arguments: list[str], text: str = _SENTENCE, cold: bool = False) -> tuple[float, str]:
    """Return a Python process's seconds and its output. A cold one has no numba cache."""
    with tempfile.TemporaryDirectory() as empty:
        env = {**os.environ, "NUMBA_CACHE_DIR": empty} if cold else None
        start = time.perf_counter()
        done = subprocess.run(
            [sys.executable, *arguments],
            input=text.encode(),
            env=env,
            capture_output=True,
            check=True,
        )
        return time.perf_counter() - start, done.stdout.decode()
