"""Reading a small text file that a user gives in place of a built-in name."""

import codecs
from collections.abc import Iterable
from pathlib import Path

from .errors import DepconstError


def read_settings(path: Path, built_in: Iterable[str]) -> str:
    """Read UTF-8, UTF-16 with its byte order mark, or else Latin-1."""
    try:
        data = path.read_bytes()
    except OSError as error:
        raise DepconstError(
            f"{path}: {error.strerror}; give a file or one of {', '.join(built_in)}"
        ) from None
    is_wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        return data.decode("utf-16" if is_wide else "utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("latin-1")
