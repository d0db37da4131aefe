"""Score pipelines on raw text: the paragraphs of a CoNLL-U file, or a suite of checks."""

import json
from argparse import ArgumentParser, Namespace

from .common import add_encoding, add_output, use_one_thread, write_text


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "gold",
        metavar="GOLD",
        help="a CoNLL-U file with `# newpar` comments, or a .tsv table of checks",
    )
    parser.add_argument(
        "--model",
        action="append",
        metavar="NAME",
        help="a pipeline's name or folder; repeat it to compare several; default: bundled",
    )
    parser.add_argument("--json", action="store_true", help="print JSON instead of a table")
    add_encoding(parser)
    add_output(parser)


def run(args: Namespace) -> None:
    use_one_thread()
    from ..corpora import suite, text_evaluation
    from ..pipeline.loading import BUNDLED, load_parser, load_pipeline
    from ..text.paragraphs import read_paragraphs

    names = args.model or [BUNDLED]
    if args.gold.lower().removesuffix(".gz").endswith(".tsv"):
        cases = suite.read_suite(args.gold, args.encoding)
        results = {name: suite.check_suite(load_parser(name), cases) for name in names}
        report = suite.report(results)
    else:
        gold = read_paragraphs(args.gold, args.encoding)
        results = {name: text_evaluation.evaluate_text(load_pipeline(name), gold) for name in names}
        report = text_evaluation.report(results)
    write_text((json.dumps(results, indent=2) if args.json else report) + "\n", args.output)
