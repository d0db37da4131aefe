"""Kernels: functions that Python runs while the work is small, and that are compiled after that.

Importing numba and reading the machine code takes half a second, so a few sentences are parsed
sooner without. Where there is no such code yet, Python goes on while another process compiles.
Both ways give the same trees: kernels of prediction round each operation as NumPy does.
"""

import atexit
import os
from collections.abc import Callable
from contextlib import suppress
from functools import cache, cached_property, update_wrapper
from importlib import import_module
from threading import Lock
from time import perf_counter
from typing import Any, TypeVar, cast

import numpy as np

from ..errors import DepconstError
from . import store, workers

_Function = TypeVar("_Function", bound=Callable[..., Any])

#: The seconds that kernels may take in Python, all told, and about what a word costs there.
_PATIENCE, _PER_WORD = 0.25, 0.004
#: The same while they have yet to be compiled, which takes about twice as long.
_LONG_PATIENCE = 12.0


class _State:
    is_compiling = False
    seconds = 0.0
    #: Subkernels that numba has not been told of.
    waiting: list[Callable] = []  # noqa: RUF012
    #: Held for good by the thread that starts the worker, so that there is at most one.
    first_try = Lock()
    worker: workers.Worker | None = None


def may_compile() -> bool:
    """Whether numba's DISABLE_JIT allows it. Asking the environment first spares an import."""
    is_forbidden = os.environ.get("NUMBA_DISABLE_JIT", "0") not in ("", "0")
    return not is_forbidden and not _compiler().SETTINGS.DISABLE_JIT


def start_compiling(*, others_too: bool = True) -> None:
    """From now on run machine code, and wait for any that has to be compiled.

    others_too: whether other processes may count on finding that code.
    """
    if _State.worker:
        _State.worker.stop()
    if may_compile():
        _State.is_compiling = True
        if others_too:
            _compiler().set_ready()


def expect(n_words: int) -> None:
    """Turn to machine code if so many more words would be too slow in Python."""
    if _State.is_compiling:
        _State.is_compiling = not _compiler().SETTINGS.DISABLE_JIT
        return
    seconds = _State.seconds + n_words * _PER_WORD
    if seconds <= _PATIENCE or not may_compile():
        return
    if seconds > _LONG_PATIENCE or _compiler().is_ready():
        start_compiling()
    elif _State.first_try.acquire(blocking=False) and store.writable() and workers.can_start():
        with suppress(OSError):
            _State.worker = workers.Worker(_compiler().FAMILIES[0])
            atexit.register(_State.worker.stop)


def compile_all() -> str:
    """Ready the kernels of every shipped model, and say where and for what."""
    if not may_compile():
        raise DepconstError("NUMBA_DISABLE_JIT forbids compiling")
    if not store.writable():
        raise DepconstError("no folder for the kernels can be written; set NUMBA_CACHE_DIR to one")
    families = _compiler().FAMILIES
    workers.compile_all(families)
    return f"Kernels for {' and '.join(dict(families))} processors are ready in {store.writable()}"


@cache
def _compiler() -> Any:
    return import_module(f"{__name__}.compiler")


def has_feature(name: str) -> bool:
    """Whether kernels are compiled by now, for a processor with "avx2" or with "vnni"."""
    return _State.is_compiling and name in _compiler().FEATURES


class _Kernel:
    def __init__(self, function: Callable, is_cached: bool = True, is_exact: bool = True) -> None:
        self.py_func = self.plain = function
        self._options = is_cached, is_exact
        update_wrapper(self, function)

    @cached_property
    def compiled(self) -> Any:
        for function in tuple(_State.waiting):
            _compiler().register(function)
        _State.waiting.clear()
        return _compiler().dispatcher(self.py_func, *self._options)

    @property
    def _numba_type_(self) -> Any:
        """Lets one kernel call another."""
        return self.compiled._numba_type_

    def __call__(self, *arguments: Any) -> Any:
        if _State.is_compiling:
            return self.compiled(*arguments)
        before, start = _State.seconds, perf_counter()
        with np.errstate(all="ignore"):
            result = self.plain(*arguments)
        _State.seconds = before + perf_counter() - start
        if before <= _PATIENCE < _State.seconds or _State.seconds > _LONG_PATIENCE:
            expect(0)
        return result


def kernel(function: _Function) -> _Function:
    """Mark a function to compile, and to keep on disk. It may call those of any module."""
    return cast(_Function, _Kernel(function))


def training_kernel(function: _Function) -> _Function:
    """Mark a kernel that no tree depends on. It is always compiled, and may reorder its sums."""
    return cast(_Function, _Eager(function, is_exact=False))


def uncached_kernel(function: _Function) -> _Function:
    """Compile anew in each process."""
    return cast(_Function, _Eager(function, is_cached=False))


class _Eager(_Kernel):
    def __call__(self, *arguments: Any) -> Any:
        if not _State.is_compiling:
            start_compiling()
        return super().__call__(*arguments)


def subkernel(function: _Function) -> _Function:
    """Mark a function that only kernels call, and that makes no new array."""
    _State.waiting.append(function)
    return function


def in_numpy(slow: Callable) -> Callable[[_Function], _Function]:
    """Give a kernel of long loops a twin in NumPy, which Python runs in its place."""

    def adopt(twin: _Function) -> _Function:
        cast(_Kernel, slow).plain = twin
        return twin

    return adopt
