"""Parse text, and print one tree a sentence."""

import sys
from argparse import ArgumentParser, Namespace
from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import DepconstError
from .common import (
    FORMATS,
    add_binarise,
    add_encoding,
    add_model,
    add_output,
    add_root,
    binary_output,
    format_of,
    positive,
    progress,
    reporting_dropped,
    use_one_thread,
)

if TYPE_CHECKING:
    from ..corpora.parsing import Task


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("files", nargs="*", metavar="FILE", help="default: standard input")
    add_model(parser, "default: the bundled English pipeline")
    parser.add_argument(
        "--input",
        choices=("text", "lines", "tokens", "conllu"),
        help="running text, a sentence a line, the same tokenised, or a dependency parse; "
        "default: conllu for files that are named so, else text",
    )
    parser.add_argument(
        "--line-breaks", action="store_true", help="end a sentence at every line break of the text"
    )
    parser.add_argument("--lang", metavar="CODE", help="of CoNLL-U input; default: en")
    parser.add_argument(
        "--weights", metavar="NAME", help="the bundled set; default: by the language and the parse"
    )
    parser.add_argument(
        "--text-key",
        metavar="KEY",
        help="the key or column of the text in JSON or CSV; default: text",
    )
    parser.add_argument(
        "--format", metavar="F", help=f"{FORMATS}; default: by the name given with -o, or ptb"
    )
    parser.add_argument("--functions", action="store_true", help="write NP-SBJ in bracket formats")
    parser.add_argument("--continuous", action="store_true", help="close gaps by raising nodes")
    add_binarise(parser)
    add_root(parser)
    parser.add_argument("--confidence", action="store_true", help="add it to json and spacy output")
    parser.add_argument(
        "--best", type=positive, metavar="K", help="write each sentence's K best trees, with scores"
    )
    parser.add_argument("--n-process", type=positive, default=1, metavar="N", help="default: 1")
    parser.add_argument(
        "--scheduler",
        metavar="ADDRESS",
        help="parse a folder's files on this Dask cluster, into the folder given with -o",
    )
    add_encoding(parser)
    add_output(parser)


def run(args: Namespace) -> None:
    use_one_thread()
    from ..corpora.conversion import WRITABLE, Shape
    from ..corpora.jobs import guess_kind
    from ..corpora.parsing import Task, with_room_for_gaps

    file = args.output if args.scheduler is None else None  # A cluster's output is a folder.
    given = args.format or format_of(file, WRITABLE)
    args.format = given or "ptb"
    task = Task(
        args.model,
        args.decoder,
        args.input or guess_kind(args.files or ["-"]),
        args.format,
        args.functions,
        args.continuous,
        args.confidence,
        shape=Shape(args.binarise, args.root),
        lang=args.lang,
        weights=args.weights,
        line_breaks=args.line_breaks,
        best=args.best,
    )
    if args.scheduler is None:
        _run_here(args, task if given else with_room_for_gaps(task))
    else:
        _run_on_cluster(args, task)


def _run_here(args: Namespace, task: "Task") -> None:
    from ..corpora.jobs import read_jobs
    from ..corpora.parsing import parse_jobs

    n_bad = 0

    def on_fault(source: str, error: DepconstError) -> None:
        nonlocal n_bad
        n_bad += 1
        _say(f"{source}, {error}")

    with reporting_dropped() as dropped, binary_output(args.output) as stream:
        files, key = args.files or ["-"], args.text_key
        jobs = read_jobs(
            files,
            task.input,
            args.encoding,
            dropped,
            text_key=key,
            on_fault=on_fault,
            is_guess=not args.input,
        )
        unit = "paragraphs" if task.input == "text" else "sentences"
        jobs = progress(jobs, unit, args.output, lambda job: len(job.items))
        parse_jobs(task, jobs, stream, args.n_process, dropped)
    _check_nothing_lost(n_bad)


def _run_on_cluster(args: Namespace, task: "Task") -> None:
    from ..corpora.cluster import left_over, list_shards, run_shards
    from ..corpora.shards import Settings

    if len(args.files) != 1 or args.output is None or str(args.output) == "-":
        raise DepconstError("--scheduler takes one folder of shards, and an output folder with -o")
    if args.n_process != 1:
        raise DepconstError("the cluster's workers are the processes: leave out --n-process")
    settings = Settings(task, args.encoding, args.text_key)
    statuses, n_faults = Counter({"parsed": 0, "already done": 0, "failed": 0}), 0
    with reporting_dropped() as dropped:
        shards = list_shards(Path(args.files[0]), args.output, args.format, dropped)
        outcomes = run_shards(shards, settings, args.output, args.scheduler, _say)
        for outcome in progress(outcomes, "shards", args.output):
            statuses[outcome.status] += 1
            dropped.update(outcome.dropped)
            n_faults += len(outcome.faults)
            for fault in outcome.faults:
                _say(fault)
    for path in left_over(shards, args.output):
        _say(f"{path}: left from an earlier run, in another format or of a shard that is gone")
    _say("Shards: " + ", ".join(f"{count:,} {status}" for status, count in statuses.items()))
    _check_nothing_lost(n_faults - statuses["failed"], statuses["failed"])


def _check_nothing_lost(n_bad: int, n_failed: int = 0) -> None:
    lost = {"bad records left out": n_bad, "shards without output": n_failed}
    if any(lost.values()):
        raise DepconstError("; ".join(f"{what}: {n:,}" for what, n in lost.items() if n))


def _say(message: str) -> None:
    print(message, file=sys.stderr)
