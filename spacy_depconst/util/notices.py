"""Telling a person at a terminal what a wait is for."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Timer

#: A shorter wait, in seconds, needs no word.
_SHORT = 2.0


def tell(message: str) -> None:
    if sys.stderr and sys.stderr.isatty():
        print(f"depconst: {message}", file=sys.stderr, flush=True)


@contextmanager
def waiting(message: str) -> Iterator[None]:
    """Tell the message if the work inside takes long."""
    timer = Timer(_SHORT, tell, [message])
    timer.daemon = True
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
