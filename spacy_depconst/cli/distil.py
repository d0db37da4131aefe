"""Label raw text with the trees that several pipelines agree on, as extra training data."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from .common import (
    add_bits,
    add_encoding,
    add_output,
    binary_output,
    progress,
    reporting_dropped,
    use_one_thread,
)


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("files", nargs="*", metavar="FILE", help="default: standard input")
    parser.add_argument(
        "--teacher",
        action="append",
        required=True,
        metavar="NAME",
        help="a pipeline with one vote",
    )
    parser.add_argument(
        "--sure",
        type=float,
        metavar="P",
        help="ask no others where the first teacher has this confidence in every phrase",
    )
    parser.add_argument(
        "--splitter", metavar="NAME", help="finds tokens and sentences; default: the first teacher"
    )
    parser.add_argument(
        "--cache", type=Path, metavar="FOLDER", help="keeps finished work, for a later run to reuse"
    )
    parser.add_argument(
        "--component", metavar="NAME", help="a pipeline whose depconst serves teachers with none"
    )
    add_bits(parser, "of the transformers' products on a CPU")
    parser.add_argument(
        "--input",
        choices=("text", "conllu"),
        default="text",
        help="conllu keeps the file's sentences, tokens and fine tags",
    )
    add_encoding(parser)
    add_output(parser)


def run(args: Namespace) -> None:
    use_one_thread()
    from ..corpora.jobs import read_jobs
    from ..training.silver.distillation import Ensemble, Labeller

    ensemble = Ensemble(args.teacher, args.component, args.splitter, args.bits == 8, args.sure)
    label = Labeller(ensemble, args.cache)
    with reporting_dropped() as dropped, binary_output(args.output) as stream:
        jobs = read_jobs(args.files or ["-"], args.input, args.encoding, dropped)
        parts = (label(job.items, dropped) for job in jobs)
        for part in progress(parts, "trees", args.output, lambda part: part.count(b"\n")):
            stream.write(part)
