"""A hash of all that a kernel is made from, so that stale machine code is never found."""

import hashlib
from collections.abc import Iterable, Iterator
from inspect import unwrap
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

_PACKAGE = __name__.partition(".")[0]


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:20]


def fingerprint(*roots: Any) -> str:
    """Hash functions' bytecode, and the functions and constants that it names, in any module.

    Neither a file's place nor its time counts, so machine code can be made elsewhere.
    """
    return digest(*facts(*roots))


def facts(*roots: Any) -> Iterator[str]:
    ours = {_PACKAGE, *(_package_of(root) for root in roots if isinstance(root, FunctionType))}
    waiting, seen = list(roots), dict[Any, int]()
    while waiting:
        value = waiting.pop()
        value = unwrap(value) if callable(value) else value
        if isinstance(value, FunctionType | type):
            yield f"{value.__module__}.{value.__qualname__} {seen.get(value)}"
            if value not in seen and _package_of(value) in ours:
                seen[value] = len(seen)
                waiting.extend(_parts(value))
        elif isinstance(value, CodeType):
            handlers = getattr(value, "co_exceptiontable", b"")
            yield repr((value.co_code, value.co_names, value.co_argcount, handlers))
            waiting.append(value.co_consts)
        elif isinstance(value, tuple | list | set | frozenset):
            yield repr((len(value), getattr(value, "_fields", None)))
            waiting.extend(value if isinstance(value, tuple | list) else sorted(value, key=repr))
        elif isinstance(value, np.ndarray | np.generic):
            yield repr((value.dtype.str, value.shape, value.tobytes()))
        else:
            yield value.__name__ if isinstance(value, ModuleType) else repr(value)


def _package_of(value: Any) -> str:
    return (value.__module__ or "").partition(".")[0]


def _parts(owner: Any) -> Iterable[Any]:
    if isinstance(owner, type) and hasattr(owner, "_fields"):
        return owner._fields, list(owner._field_defaults.items())  # type: ignore[attr-defined]
    if isinstance(owner, type):
        return [pair for pair in vars(owner).items() if pair[0][:2] != "__" or callable(pair[1])]
    names = list(_names(owner.__code__))
    named = [owner.__globals__[name] for name in names if name in owner.__globals__]
    named += [cell.cell_contents for cell in owner.__closure__ or ()]
    for value in named:  # It grows, for an attribute of a module may be another.
        if isinstance(value, ModuleType) and value.__name__.partition(".")[0] == _PACKAGE:
            named += [vars(value)[name] for name in names if name in vars(value)]
    return owner.__code__, owner.__defaults__, named


def _names(code: CodeType) -> Iterator[str]:
    codes = [code]
    for code in codes:
        yield from code.co_names
        codes += [inner for inner in code.co_consts if isinstance(inner, CodeType)]
