"""Regular expressions as patterns hold them: Python's, or Java's where they come from Tregex."""

import re
import warnings
from typing import cast

#: What the `regex` library spells otherwise. An escaped backslash is listed to be passed over.
_JAVA_ONLY = re.compile(
    r"\\(?:\\|Q(?P<quoted>.*?)(?:\\E|\Z)|x\{(?P<code>[0-9a-fA-F]{1,6})\}|k<(?P<group>\w+)>"
    r"|c(?P<control>[A-Z])|[pP]\{(?P<property>Punct|java\w+)\}|[eHV])",
    re.DOTALL,
)
#: Java's Punct takes in symbols such as $ and `.
_PROPERTIES = {"Punct": "posix_punct", "javaDigit": "Nd"}
_ESCAPES = {r"\e": r"\x1b", r"\H": r"\P{blank}", r"\V": r"[^\n-\r\x85\u2028\u2029]"}
#: An escape, or a class up to its end or to what Python would not read as Java does.
_CLASS = re.compile(r"\\.|\[\^?\]?(?:\\.|[^\\\[\]&]|&(?!&))*(\[|&&)?", re.DOTALL)


def compile_regex(source: str, ignore_case: bool) -> re.Pattern[str]:
    r"""Compile with `re`, or with the `regex` library what only Java reads. Raises as `re` does.

    A `[` inside a class opens another, as in Java, unless that leaves a class open.

    >>> bool(compile_regex(r"^\p{Lu}(?i)he$", False).search("THE"))
    True
    """
    flags = re.IGNORECASE if ignore_case else 0
    if any(_CLASS.findall(source)) and (compiled := _as_java(source, flags, nests=True)):
        return compiled
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", FutureWarning)  # Of a [ inside a class.
            return re.compile(source, flags)
    except re.error:
        if compiled := _as_java(source, flags, nests=False):
            return compiled
        raise


def _as_java(source: str, flags: int, nests: bool) -> re.Pattern[str] | None:
    import regex

    version = regex.VERSION1 if nests else regex.VERSION0
    try:
        compiled = regex.compile(_JAVA_ONLY.sub(_from_java, source), flags | version)
    except regex.error:
        return None
    return cast("re.Pattern[str]", compiled)


def _from_java(match: re.Match[str]) -> str:
    kind = match.lastgroup
    if kind is None:
        return _ESCAPES.get(match[0], match[0])
    text = match[kind]
    if kind == "code":
        return re.escape(chr(int(text, 16)))
    if kind == "control":
        return re.escape(chr(ord(text) ^ 64))
    if kind == "group":
        return f"(?P={text})"
    if kind == "property":
        return f"{match[0][:2]}{{{_PROPERTIES.get(text, text.removeprefix('java'))}}}"
    return re.escape(text)
