"""`depconst parse --scheduler`, on a cluster of processes that listens only on 127.0.0.1."""

import gzip
import hashlib
import json
import os
import signal
import socket
import sys
import threading
import time
from contextlib import suppress
from dataclasses import replace
from importlib.metadata import version

import pytest

from spacy_depconst.cli import main
from spacy_depconst.corpora import shards
from spacy_depconst.corpora.cluster import left_over, list_shards
from spacy_depconst.corpora.parsing import Task
from spacy_depconst.corpora.shards import Settings, parse_shard
from spacy_depconst.errors import DepconstError

SETTINGS = Settings(Task(format="json"))


def run(capsys, *arguments):
    status = 0
    try:
        main(["parse", *map(str, arguments)])
    except SystemExit as exit:
        status = exit.code
    return status, capsys.readouterr().err


@pytest.fixture
def folder(tmp_path):
    folder = tmp_path / "in"
    (folder / "sub").mkdir(parents=True)
    for n in range(5):
        (folder / f"{n}.txt").write_text(f"The ferry left at {n}. It rained.\n\nWe waited.\n" * 5)
    records = [json.dumps({"id": n, "text": f"Bus {n} is late. We walk."}) for n in range(9)]
    (folder / "sub" / "a.jsonl.gz").write_bytes(gzip.compress("\n".join(records).encode()))
    records[2:2] = ['{"text": ', '{"id": 3}']
    (folder / "sub" / "bad.jsonl").write_text("\n".join(records))
    return folder


@pytest.fixture
def cluster():
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(
        host="127.0.0.1",
        n_workers=2,
        threads_per_worker=2,
        processes=True,
        dashboard_address=None,
        # Even without a dashboard, the scheduler has a port for HTTP.
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    ) as cluster:
        yield cluster


def watch_workers(cluster, notes):
    """Have workers note what they do. The first one to begin its second job is killed in it."""

    def watch():
        from spacy_depconst.corpora import parsing
        from spacy_depconst.pipeline import loading

        load_parser, run_job = loading.load_parser, parsing.run_job
        busy, jobs = threading.Lock(), []

        def load(*arguments, **options):
            with (notes / f"loads {os.getpid()}").open("a") as stream:
                stream.write("x")
            return load_parser(*arguments, **options)

        def run(task, job):
            jobs.append(job)
            with suppress(FileExistsError):
                if len(jobs) == 2:
                    (notes / "killed").touch(exist_ok=False)
                    os.kill(os.getpid(), getattr(signal, "SIGKILL", signal.SIGTERM))
            assert busy.acquire(blocking=False), "two threads use the pipeline at once"
            time.sleep(0.05)
            result = run_job(task, job)
            busy.release()
            return result

        loading.load_parser, parsing.run_job = load, run

    with cluster.get_client() as client:
        client.run(watch)


def stamps(folder):
    return {path: (path.stat().st_ino, path.stat().st_mtime_ns) for path in folder.rglob("*.json")}


def test_a_cluster_that_loses_a_worker_gives_the_output_of_one_process(
    cluster, folder, tmp_path, capsys
):
    out, notes = tmp_path / "out", tmp_path / "notes"
    notes.mkdir()
    watch_workers(cluster, notes)
    command = (folder, "--scheduler", cluster.scheduler_address, "-o", out, "--format", "json")
    status, messages = run(capsys, *command)
    assert (notes / "killed").exists()
    assert [path.read_text() for path in notes.glob("loads *")] in (["x"], ["x", "x"])
    assert status == 1 and ", 0 failed" in messages
    faults = [line for line in messages.splitlines() if "bad.jsonl, line" in line]
    assert len(faults) == 2 and "line 3: bad JSON" in faults[0] and "line 4: the rec" in faults[1]
    assert [path.name for path in (out / ".depconst").iterdir()] == ["receipts"]
    for shard in filter(os.path.isfile, folder.rglob("*")):
        run(capsys, shard, "--format", "json", "-o", tmp_path / "alone")
        written = (out / f"{shard.relative_to(folder)}.json").read_bytes()
        assert written == (tmp_path / "alone").read_bytes() and written.count(b"\n") >= 9

    # As after a crash: one shard has no output yet. The bad records are reported again.
    lost = (out / "1.txt.json").read_bytes()
    (out / "1.txt.json").unlink()
    before = {path: stamp for path, stamp in stamps(out).items() if path.name != "1.txt.json"}
    status, messages = run(capsys, *command)
    assert status == 1 and "1 parsed, 6 already done" in messages
    assert all(fault in messages for fault in faults)
    assert before.items() <= stamps(out).items() and (out / "1.txt.json").read_bytes() == lost

    (folder / "sub" / "bad.jsonl").write_text('{"text": "It is mended."}')
    (folder / "0.txt").unlink()
    status, messages = run(capsys, *command)
    assert status == 0 and "1 parsed, 5 already done" in messages
    assert "0.txt.json: left from an earlier run" in messages

    status, messages = run(capsys, *command, "--model", "no_such_model")
    assert status == 1 and "'no_such_model' is neither" in messages


@pytest.fixture
def shard(folder, tmp_path):
    return list_shards(folder, tmp_path / "out", "json", None)[0]


def test_a_shard_is_parsed_again_whenever_its_output_would_be_stale(shard, tmp_path, monkeypatch):
    def statuses(settings=SETTINGS):
        return [parse_shard(shard, settings, tmp_path).status for _ in range(2)]

    once = ["parsed", "already done"]
    assert statuses() == once
    stat = shard.source.stat()
    shard.source.write_text(shard.source.read_text().replace("ferry", "plane"))
    os.utime(shard.source, ns=(stat.st_atime_ns, stat.st_mtime_ns))
    assert statuses() == once and "plane" in shard.output.read_text()
    assert statuses(replace(SETTINGS, task=Task(input="lines", format="json"))) == once
    assert statuses(replace(SETTINGS, encoding="latin-1")) == once
    assert statuses() == once
    shard.output.write_text("")
    assert statuses() == once
    shard.receipt.write_text("{")
    assert statuses() == once
    monkeypatch.setattr(shards, "_model_digest", lambda _: "trained again")
    assert statuses() == once


def test_a_receipt_in_the_first_layout_still_holds(shard, tmp_path, monkeypatch):
    monkeypatch.setattr(shards, "_model_digest", lambda _: "model")
    task = {
        **dict.fromkeys(["model", "decoder", "lang", "weights"]),
        **dict.fromkeys(["functions", "continuous", "confidence", "line_breaks"], False),
        **{"input": "text", "format": "json", "shape": {"binarised": False, "root": False}},
    }
    origin = {
        "settings": {"task": task, "encoding": None, "text_key": None},
        "version": version("spacy-depconst"),
        "model": "model",
        "source": hashlib.sha256(shard.source.read_bytes()).hexdigest(),
    }
    notes = {"output": hashlib.sha256(b"kept").hexdigest(), "faults": [], "dropped": {"ids": 1}}
    shard.receipt.parent.mkdir(parents=True)
    shard.receipt.write_text(json.dumps({"origin": origin, **notes}))
    shard.output.write_text("kept")
    assert parse_shard(shard, SETTINGS, tmp_path) == ("already done", [], {"ids": 1})


def test_an_undecodable_line_does_not_sink_a_text_shard(shard, tmp_path):
    shard.source.write_bytes(b"Go\n\xff\nStop\n")
    outcome = parse_shard(shard, SETTINGS, tmp_path)
    (fault,) = outcome.faults
    assert outcome.status == "parsed" and fault.startswith(f"{shard.source}, line 2: ")
    assert shard.output.read_text().count("\n") == 2


def test_a_shard_that_fails_keeps_neither_old_nor_partial_output(shard, tmp_path):
    parse_shard(shard, SETTINGS, tmp_path)
    shard.source.write_bytes(gzip.compress(b"Go\n" * 100)[:-9])
    outcome = parse_shard(shard, SETTINGS, tmp_path)
    assert outcome.status == "failed" and "0.txt: Compressed file ended" in outcome.faults[0]
    assert not shard.output.exists()


def test_output_in_another_format_is_pointed_out(shard, folder, tmp_path):
    parse_shard(shard, SETTINGS, tmp_path)
    out = tmp_path / "out"
    assert left_over(list_shards(folder, out, "json", None), out) == []
    assert left_over(list_shards(folder, out, "ptb", None), out) == [shard.output]


def test_a_worker_that_cannot_see_the_output_folder_says_so(shard, tmp_path):
    with pytest.raises(DepconstError, match="must share the input and output folders"):
        parse_shard(shard, SETTINGS, tmp_path / "elsewhere")


@pytest.fixture
def address():
    """A port of our own on which nothing listens."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield f"tcp://127.0.0.1:{held.getsockname()[1]}"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("in", "an output folder with -o"),
        ("in in -o out", "takes one folder"),
        ("in/0.txt -o out", "this is no folder"),
        ("in/sub -o in/0.txt", "this is a file"),
        ("in -o in/out", "would be taken for shards"),
        ("in -o out --n-process 2", "leave out --n-process"),
        ("in -o out", 'pip install "dask[distributed]"'),
    ],
)
def test_a_mistake_gets_one_line(folder, address, monkeypatch, capsys, arguments, cause):
    monkeypatch.chdir(folder.parent)
    monkeypatch.setitem(sys.modules, "distributed", None)
    status, messages = run(capsys, *arguments.split(), "--scheduler", address)
    assert status == 1 and cause in messages and messages.count("\n") == 1


def test_a_scheduler_that_does_not_answer_gets_one_line(folder, address, tmp_path, capsys):
    with pytest.importorskip("dask").config.set({"distributed.comm.timeouts.connect": "200ms"}):
        status, messages = run(capsys, folder, "--scheduler", address, "-o", tmp_path / "out")
    assert status == 1 and f"cannot reach a Dask scheduler at {address}" in messages
    assert messages.count("\n") == 1
