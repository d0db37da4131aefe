"""Processes that compile every shipped model's kernels, and never outlive the one that waits."""

import os
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO, Any

from ..errors import DepconstError

#: The thread sees the standard input close, as it does however the parent ends.
_COMMAND = """
import sys; sys.path[:] = sys.argv[1:]
import os, threading
threading.Thread(target=lambda: (os.read(0, 1), os._exit(3)), daemon=True).start()
from spacy_depconst.benchmark.workload import main
main()
"""


class Worker:
    """Compiles for a family of processors, given as LLVM's name and features."""

    def __init__(self, family: tuple[str, str], errors: IO[Any] | int = subprocess.DEVNULL) -> None:
        self._owner = os.getpid()
        self.process = subprocess.Popen(
            [sys.executable, "-c", _COMMAND, *sys.path],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=errors,
            env={**os.environ, "NUMBA_CPU_NAME": family[0], "NUMBA_CPU_FEATURES": family[1]},
        )

    def stop(self) -> None:
        """Keep the kernels that it has finished. A forked process leaves its parent's alone."""
        if os.getpid() == self._owner:
            with self.process:
                self.process.kill()


def compile_all(families: list[tuple[str, str]]) -> None:
    """Compile for all families at once, and wait."""
    with TemporaryFile() as errors, ExitStack() as stack:
        workers = [Worker(family, errors) for family in families]
        for worker in workers:
            stack.callback(worker.stop)
        if any(worker.process.wait() for worker in workers):
            errors.seek(0)
            raise DepconstError(f"compiling failed:\n{errors.read().decode(errors='replace')}")


def can_start() -> bool:
    """An application that embeds Python may name itself as the interpreter."""
    return Path(sys.executable or "").name.lower().startswith("python")
