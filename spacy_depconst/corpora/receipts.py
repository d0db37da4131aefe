"""Keeping finished work, so that a run that was stopped goes on where it was."""

import hashlib
import json
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..util.files import replacing

Notes = dict[str, Any]


def once(
    work: Callable[[], Notes],
    receipt: Path,
    *,
    origin: Any = None,
    output: Path | None = None,
    scratch: Path | None = None,
) -> tuple[Notes, bool]:
    """Do some work unless its receipt holds. Return its notes, and whether they were kept ones.

    The receipt is the notes as JSON, with `origin`, which is whatever the work depends on and
    the receipt's name does not tell, and a checksum of `output`, the file that the work may
    write. It holds while both are the same. `scratch` is as for `replacing`.
    """
    with suppress(OSError, ValueError, AttributeError):
        notes = json.loads(receipt.read_bytes())
        if notes.get("origin") == origin and notes.get("output") == _checksum(output):
            return notes, True
    if output:
        output.unlink(missing_ok=True)  # It is stale, even if no new one can be made.
    notes = {**work(), "origin": origin, "output": _checksum(output)}
    with replacing(receipt, scratch) as stream:
        stream.write(json.dumps(notes).encode())
    return notes, False


def _checksum(output: Path | None) -> str | None:
    return file_digest(output) if output and output.exists() else None


def file_digest(path: Path) -> str:
    digest = hashlib.sha256()
    with path.open("rb") as stream:
        while block := stream.read(1 << 20):
            digest.update(block)
    return digest.hexdigest()
