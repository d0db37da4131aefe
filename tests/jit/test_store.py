"""Machine code on disk is found wherever it is fit to run, and nowhere else."""

import sys
from collections import namedtuple
from pathlib import Path

import numpy as np
import pytest

from spacy_depconst import jit
from spacy_depconst.jit import compiler, store
from spacy_depconst.jit.fingerprints import facts, fingerprint

SOURCE = """
import numpy as np
from spacy_depconst.jit import kernel, subkernel
FACTOR, TABLE = 2, np.array([10, 20])
@subkernel
def inner(x):
    return FACTOR * x + TABLE[1]
@kernel
def outer(pair):
    return inner(pair.first)
"""
Pair = namedtuple("Pair", "first second")


@pytest.fixture
def folders(tmp_path, monkeypatch):
    """Give the package an empty store of its own, and the user an empty home."""
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "home"))
    monkeypatch.setattr(store, "BUILT", tmp_path / "built")
    monkeypatch.setattr(store, "writable", store.writable.__wrapped__)
    return tmp_path


def run(source=SOURCE, pair=None):
    """Return the kernel's result, and whether it had to be compiled."""
    names = {"__name__": "spacy_depconst.jit"}
    exec(source, names)
    return names["outer"](pair or Pair(1, 5)), bool(names["outer"].compiled.stats.cache_misses)


def test_a_change_in_anything_that_a_kernel_uses_makes_new_code(folders, monkeypatch):
    assert run() == (22, True)
    assert run(f"# A comment.\nUNUSED = 1\n{SOURCE}") == (22, False)
    assert run(SOURCE.replace("= 2,", "= 3,")) == (23, True)
    assert run(SOURCE.replace("20]", "30]")) == (32, True)
    assert run(SOURCE.replace("x + T", "x - T")) == (-18, True)
    monkeypatch.setitem(globals(), "Pair", namedtuple("Pair", "second first"))
    assert run() == (30, True)


def test_damaged_code_is_made_anew(folders):
    run()
    for path in filter(Path.is_file, folders.rglob("*")):
        path.write_bytes(path.read_bytes()[:-9])
    assert [run(), run()] == [(22, True), (22, False)]


def test_a_read_only_store_is_used_and_the_notice_is_true(folders, monkeypatch, capsys):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setattr(compiler._Cache, "has_told", False)
    run(), run(SOURCE.replace("= 2,", "= 3,"))
    assert capsys.readouterr().err.count("later runs skip this") == 1
    monkeypatch.setattr(compiler._Cache, "has_told", False)
    monkeypatch.setattr(store, "writable", lambda: None)
    assert run() == (22, False)
    assert not capsys.readouterr().err
    assert run(SOURCE.replace("= 2,", "= 4,")) == (24, True)
    assert "every run" in capsys.readouterr().err


def test_the_users_folder_serves_if_the_packages_cannot_be_written(folders):
    store.BUILT.write_text("A file is in the way, even of root.")
    assert [run(), run()] == [(22, True), (22, False)]
    assert list((folders / "home" / "depconst").iterdir())


@pytest.fixture
def afresh(folders, monkeypatch):
    """Be a process that has run no kernel, and list what happens to its workers."""
    events = []

    class Worker:
        def __init__(self, family):
            events.append("start")

        def stop(self):
            events.append("stop")

    monkeypatch.setattr(jit.workers, "Worker", Worker)
    for name, value in {"is_compiling": False, "seconds": 0.0, "worker": None}.items():
        monkeypatch.setattr(jit._State, name, value)
    monkeypatch.setattr(jit._State, "first_try", jit.Lock())
    return events


def test_python_serves_a_page_until_the_worker_is_done(afresh):
    jit.expect(20)
    assert afresh == []
    jit.expect(1000), jit.expect(1000)
    assert (afresh, jit._State.is_compiling) == (["start"], False)
    compiler.set_ready()
    jit.expect(1000)
    assert (afresh, jit._State.is_compiling) == (["start", "stop"], True)


def test_a_corpus_waits_for_the_compiler(afresh):
    jit.expect(100_000)
    assert (afresh, jit._State.is_compiling) == ([], True)


def test_a_worker_ends_when_its_parent_does(folders):
    worker = jit.workers.Worker(compiler.FAMILIES[0])
    worker.process.stdin.close()
    assert worker.process.wait() == 3


def test_numbas_setting_keeps_to_python(bundled, monkeypatch):
    text = "We left at dawn. " * 5
    wanted = list(map(str, bundled(text)._.constituents))
    monkeypatch.setattr(jit._State, "is_compiling", True)
    monkeypatch.setattr(compiler.SETTINGS, "DISABLE_JIT", True)
    assert list(map(str, bundled(text)._.constituents)) == wanted
    jit.expect(10**6)
    assert not jit._State.is_compiling


def test_every_kernel_has_the_same_key_in_any_process(bundled):
    """An object whose repr holds its address would have its kernel compiled in every run."""
    bundled("We left.")
    modules = [module for name, module in sys.modules.items() if name.startswith("spacy_depconst")]
    kernels = [k for m in modules for k in vars(m).values() if isinstance(k, jit._Kernel)]
    assert len(kernels) > 20
    assert not [fact for fact in facts(*kernels) if " at 0x" in fact]
    assert np.unique([*map(fingerprint, set(kernels))]).size == len(set(kernels))
