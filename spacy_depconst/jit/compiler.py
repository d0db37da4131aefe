"""numba, as the kernels use it. Importing it takes a while, so `jit` puts that off."""

from collections.abc import Callable
from typing import Any

import numba
from numba.core import config, event
from numba.core.codegen import get_host_cpu_features
from numba.extending import register_jitable

from ..notices import tell
from . import vectors  # noqa: F401  # It registers its functions with numba.

_OPTIONS: dict[str, Any] = {"nogil": True, "no_cfunc_wrapper": True, "error_model": "numpy"}
#: Sums may be reordered, so that loops vectorise, but infinities and NaNs keep their meaning.
_INEXACT = {"contract", "reassoc", "nsz", "arcp"}
_PACKAGE = __name__.partition(".")[0] + "."
_CHOSEN = config.CPU_FEATURES  # type: ignore[attr-defined]
_FLAGS = (get_host_cpu_features() if _CHOSEN is None else _CHOSEN).split(",")
#: Of the processor that kernels are compiled for, in LLVM's spelling. With "vnni", its widest
#: vectors can multiply and add bytes.
FEATURES = {flag[1:] for flag in _FLAGS if flag.startswith("+")}
FEATURES |= (
    {"vnni"} if ("avx512vnni" if "avx512bw" in FEATURES else "avxvnni") in FEATURES else set()
)


class _Notice(event.Listener):
    """Says why the wait is long, when the first of our kernels is compiled."""

    is_due = True

    def on_start(self, started: event.Event) -> None:
        module = started.data["dispatcher"].py_func.__module__ or ""
        if self.is_due and module.startswith(_PACKAGE):
            self.is_due = False
            tell("compiling for this processor; later runs skip this.")

    def on_end(self, ended: event.Event) -> None:
        pass


_NOTICE = _Notice()
event.register("numba:compile", _NOTICE)


def dispatcher(function: Callable, is_cached: bool, is_exact: bool) -> Any:
    """Compile at the first call, and cache on disk if asked and any folder can be written."""
    options = {**_OPTIONS, "fastmath": not is_exact and _INEXACT}
    try:
        return numba.njit(cache=is_cached, **options)(function)
    except RuntimeError:
        return numba.njit(**options)(function)


def register(function: Callable) -> None:
    """With no entry from Python and no reference counts, a function compiles and runs faster."""
    register_jitable(_nrt=False, fastmath=False, forceinline=True, **_OPTIONS)(function)
