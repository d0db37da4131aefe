import sys
import threading

import pytest

from spacy_depconst.util import notices


@pytest.mark.parametrize(
    ("short", "is_terminal", "said"),
    [(0, True, "depconst: reading.\n"), (0, False, ""), (600, True, "")],
)
def test_only_a_long_wait_is_explained_and_only_on_a_terminal(
    short, is_terminal, said, capsys, monkeypatch
):
    monkeypatch.setattr(notices, "_SHORT", short)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: is_terminal)
    before = set(threading.enumerate())
    with notices.waiting("reading."):
        timers = set(threading.enumerate()) - before
        for timer in timers if short == 0 else ():
            timer.join()
    for timer in timers:
        timer.join()
    assert capsys.readouterr().err == said
