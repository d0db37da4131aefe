"""Kernels: functions that Python runs while the work is small, and that are compiled after that.

Importing numba and reading its cache takes half a second, and compiling half a minute, so a few
sentences are parsed sooner without. Both ways give the same trees: kernels of prediction round
each operation as NumPy does.
"""

import os
from collections.abc import Callable
from functools import cache, cached_property, update_wrapper
from importlib import import_module
from time import perf_counter
from typing import Any, TypeVar, cast

import numpy as np

_Function = TypeVar("_Function", bound=Callable[..., Any])

#: The seconds that kernels may take in Python, all told, and about what a word costs there.
_PATIENCE, _PER_WORD = 0.25, 0.002


class _State:
    is_compiling = False
    seconds = 0.0
    #: Subkernels that numba has not been told of.
    waiting: list[Callable] = []  # noqa: RUF012


def start_compiling() -> None:
    """Compile every kernel from now on, unless NUMBA_DISABLE_JIT forbids it."""
    _State.is_compiling = os.environ.get("NUMBA_DISABLE_JIT", "0") in ("", "0")


def expect(n_words: int) -> None:
    """Start compiling if so many more words would be too slow in Python."""
    if not _State.is_compiling and _State.seconds + n_words * _PER_WORD > _PATIENCE:
        start_compiling()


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
        expect(0)
        return result


def kernel(function: _Function) -> _Function:
    """Mark a function to compile, and to cache on disk.

    Numba checks its cache against one source file, so a kernel calls only kernels of its own
    module. CONTRIBUTING.md names the exceptions.
    """
    return cast(_Function, _Kernel(function))


def training_kernel(function: _Function) -> _Function:
    """Mark a kernel that no tree depends on. It is always compiled, and may reorder its sums."""
    return cast(_Function, _Eager(function, is_exact=False))


def uncached_kernel(function: _Function) -> _Function:
    """Compile anew in each process. Such a kernel may call those of other modules."""
    return cast(_Function, _Eager(function, is_cached=False))


class _Eager(_Kernel):
    def __call__(self, *arguments: Any) -> Any:
        if not _State.is_compiling:
            start_compiling()
        return self.compiled(*arguments)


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
