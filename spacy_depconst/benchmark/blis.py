"""Making sure that spaCy's matrix products have their vector kernels, for a fair comparison."""

import os
import subprocess
import sys

#: On a processor that BLIS does not know it runs plain C, unless it is told to take it for Haswell.
_HASWELL = {"BLIS_ARCH_TYPE": "3"}
_PROBE = """
import timeit, numpy, blis.py
square = numpy.ones((384, 384), "float32")
print(2 * 384**3 / min(timeit.repeat(lambda: blis.py.gemm(square, square), number=1, repeat=20)))
"""


def use_vector_kernels() -> float | None:
    """Take the faster setting, and return its GFLOPS. Call this before spaCy is imported."""
    own, told = _rate({}), _rate(_HASWELL)
    if told > 1.3 * own and "blis" not in sys.modules:
        os.environ.update(_HASWELL)
        return told / 1e9
    return own / 1e9 or None


def _rate(settings: dict[str, str]) -> float:
    """BLIS aborts if it lacks the kernels, and so does a processor that cannot run them."""
    command, env = [sys.executable, "-c", _PROBE], {**os.environ, **settings}
    done = subprocess.run(command, env=env, capture_output=True)
    return 0.0 if done.returncode else float(done.stdout)
