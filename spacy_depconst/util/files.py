"""Writing a file so that it appears only once it is whole, and reading a small one of settings."""

import codecs
import os
import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from ..errors import DepconstError


@contextmanager
def replacing(path: Path, scratch: Path | None = None) -> Iterator[BinaryIO]:
    """Write beside `path`, or in a scratch folder on the same disk, and rename at the end."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = (scratch or path.parent) / f".{uuid.uuid4().hex}.partial"
    try:
        with partial.open("wb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def read_settings(path: Path, built_in: Iterable[str]) -> str:
    """Read a file given in place of a built-in name: UTF-8, marked UTF-16, or else Latin-1."""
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
