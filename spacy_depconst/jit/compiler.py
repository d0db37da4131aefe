"""numba, as the kernels use it. Importing it takes a while, so `jit` puts that off."""

import pickle
import sys
import zlib
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import llvmlite.binding as llvm
import numba
from numba.core import caching, compiler, config, runtime, serialize
from numba.core.codegen import get_host_cpu_features
from numba.extending import register_jitable

from ..util.notices import tell
from . import store, vectors  # `vectors` registers its functions with numba.
from .fingerprints import digest, fingerprint

_OPTIONS: dict[str, Any] = {"nogil": True, "no_cfunc_wrapper": True, "error_model": "numpy"}
#: With no entry from Python and no reference counts, a function compiles and runs faster.
_SUBKERNEL = {**_OPTIONS, "_nrt": False, "fastmath": False, "forceinline": True}
#: Sums may be reordered, so that loops vectorise, but infinities and NaNs keep their meaning.
_INEXACT = ("contract", "reassoc", "nsz", "arcp")
SETTINGS: Any = config
#: The processor that this process compiles for, and its features, in LLVM's spelling.
PROCESSOR: tuple[str, str] = (
    llvm.get_host_cpu_name() if SETTINGS.CPU_NAME is None else SETTINGS.CPU_NAME,
    get_host_cpu_features() if SETTINGS.CPU_FEATURES is None else SETTINGS.CPU_FEATURES,
)
#: With "vnni", its widest vectors can multiply and add bytes.
FEATURES = {flag[1:] for flag in PROCESSOR[1].split(",") if flag.startswith("+")}
FEATURES |= (
    {"vnni"} if ("avx512vnni" if "avx512bw" in FEATURES else "avxvnni") in FEATURES else set()
)
_V3 = "+avx,+avx2,+bmi,+bmi2,+cx16,+f16c,+fma,+lzcnt,+movbe,+popcnt,+sahf,+sse4.2,+xsave"
_V4 = f"{_V3},+avx512bw,+avx512cd,+avx512dq,+avx512f,+avx512vl"
#: The families of processors whose code this one runs, the fastest first.
FAMILIES = [
    (name, flags)
    for name, flags in (("x86-64-v4", _V4), ("x86-64-v3", _V3))
    if FEATURES.issuperset(flags[1:].split(",+"))
] or [("generic", "+avx2" if "avx2" in FEATURES else "")]
_TOOLS = digest(
    (sys.implementation.cache_tag, getattr(sys, "abiflags", ""), llvm.get_process_triple()),
    (numba.__version__, llvm.llvm_version_info, SETTINGS.BOUNDSCHECK, int(SETTINGS.OPT)),
    fingerprint(vectors.__loader__.get_code(vectors.__name__)),  # type: ignore[union-attr]
)
#: The store's folders whose code runs here, first the one to write. A worker fills just its own.
_FOLDERS = [
    digest(_TOOLS, target)[:10] for target in (PROCESSOR, *FAMILIES * (PROCESSOR not in FAMILIES))
]


def is_ready() -> bool:
    """Whether kernels have been compiled that run here. An edit may have outdated a few."""
    return next(store.read(f"{folder}/ready" for folder in _FOLDERS), None) is not None


def set_ready() -> None:
    if not is_ready():
        store.write(f"{_FOLDERS[0]}/ready", b"")


class _Cache(caching.NullCache):
    """numba's own knows only a kernel's own file, and reads only a folder that it can write."""

    has_told = False

    def __init__(self, function: Callable, options: dict[str, Any]) -> None:
        self._function, self._options = function, options

    def _name(self, kinds: Any) -> str:
        function, layouts = self._function, list(kinds)
        for kind in layouts:  # A type's name leaves out the fields of a named tuple.
            layouts += getattr(kind, "types", ())
        described = [(str(kind), getattr(kind, "fields", None)) for kind in layouts]
        key = digest(fingerprint(function), self._options, _SUBKERNEL, described)
        return f"{function.__module__.rpartition('.')[2]}.{function.__name__}/{key}"

    def load_overload(self, kinds: Any, context: Any) -> Any:
        name = self._name(kinds)
        runtime.rtsys.initialize(context)
        for content in store.read(f"{folder}/{name}" for folder in _FOLDERS):
            with suppress(Exception):  # A damaged file is compiled anew.
                parts = pickle.loads(zlib.decompress(content))
                return compiler.CompileResult._rebuild(context, *parts)
        if not _Cache.has_told:
            _Cache.has_told = True
            tell(
                "compiling for this processor; later runs skip this."
                if store.writable()
                else "compiling, as every run will until NUMBA_CACHE_DIR names a writable folder."
            )
        return None

    def save_overload(self, kinds: Any, result: Any) -> None:
        if not result.library.has_dynamic_globals:
            content = zlib.compress(serialize.dumps(result._reduce()), 1)
            store.write(f"{_FOLDERS[0]}/{self._name(kinds)}", content)


def dispatcher(function: Callable, is_cached: bool, is_exact: bool) -> Any:
    """Find or compile the machine code for each type of arguments, at the first such call."""
    inexact = () if is_exact else _INEXACT
    compiled = numba.njit(fastmath=set(inexact) or False, **_OPTIONS)(function)
    if is_cached:
        compiled._cache = _Cache(function, {**_OPTIONS, "fastmath": inexact})
    return compiled


def register(function: Callable) -> None:
    register_jitable(**_SUBKERNEL)(function)
