"""Measure speed and memory on one core, side by side with the pipeline that feeds depconst."""

import json
from argparse import ArgumentParser, Namespace

from .common import add_encoding, add_model, add_output, positive, use_one_thread, write_text


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "files", nargs="*", metavar="FILE", help="plain text; default: Python's reference"
    )
    add_model(parser, "default: en_core_web_sm if it is installed, else the bundled pipeline")
    parser.add_argument(
        "--tokens", type=positive, default=40_000, metavar="N", help="the most to parse"
    )
    parser.add_argument(
        "--cold", action="store_true", help="also start processes with no cache, and two at once"
    )
    parser.add_argument("--json", action="store_true", help="print JSON instead of a table")
    add_encoding(parser)
    add_output(parser)


def run(args: Namespace) -> None:
    use_one_thread()
    from ..benchmark.blis import use_vector_kernels

    blis = {"blis_gflops": use_vector_kernels()}
    from ..benchmark.measurements import benchmark, report
    from ..benchmark.texts import read_texts

    texts = read_texts(args.files, args.encoding, args.tokens)
    result = benchmark(args.model, args.decoder, texts, cold=args.cold) | blis
    write_text((json.dumps(result, indent=2) if args.json else report(result)) + "\n", args.output)
