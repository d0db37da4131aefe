"""The folders that hold machine code. A file's name says all that it depends on."""

import os
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from tempfile import TemporaryFile

from ..util.files import replacing

#: A wheel brings this folder filled.
BUILT = Path(__file__).with_name("built")


def _chosen() -> list[Path]:
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    return [Path(chosen, "depconst").absolute()] if chosen else []


@cache
def writable() -> Path | None:
    """Return the first folder that can be written: numba's setting, the package's or the user's."""
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    for folder in filter(Path.is_absolute, (*_chosen(), BUILT, Path(home, "depconst"))):
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            with TemporaryFile(dir=folder):
                return folder
    return None


def read(names: Iterable[str]) -> Iterator[bytes]:
    """Yield the files that exist, also from folders that are another user's or read-only."""
    folders = dict.fromkeys(filter(None, (*_chosen(), BUILT, writable())))
    for path in (folder / name for name in names for folder in folders):
        try:
            content = path.read_bytes()
        except OSError:
            continue
        yield content


def write(name: str, content: bytes) -> None:
    """Keep a file if there is room. Processes may race for it."""
    if folder := writable():
        with suppress(OSError), replacing(folder / name) as stream:
            stream.write(content)
