"""Make the corpora of the weights for Universal Dependencies, or measure a conversion."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from .common import add_folders, add_model, use_one_thread


def add_arguments(parser: ArgumentParser) -> None:
    steps = parser.add_subparsers(dest="step", required=True, metavar="STEP")
    for name, help in (
        ("parse", "write the trees and parses of GUM and MASC"),
        ("english", "make the English corpus of those"),
        ("neutral", "make the language-neutral corpus of those"),
    ):
        step = steps.add_parser(name, help=help)
        step.add_argument("folder", type=Path, metavar="FOLDER")
        if name == "parse":
            add_folders(step, "masc, gum and ewt")
    step = steps.add_parser("measure", help="check the trees of a CoNLL-U file")
    step.add_argument("file", metavar="FILE")
    step.add_argument("--lang", default="xx", metavar="CODE", help="default: any but English")
    step.add_argument("--treebank", help="trees of the same sentences, in any style")
    add_model(step, "default: the bundled weights")
    step = steps.add_parser("tiger", help="score the German rules on a treebank's own dependencies")
    step.add_argument("treebank", metavar="TREEBANK", help="trees in TIGER's style")


def run(args: Namespace) -> None:
    use_one_thread()
    from ..bundling.universal import steps, tiger_parses
    from ..evaluation import report

    if args.step == "tiger":
        print(report(tiger_parses.round_trip(args.treebank)))
        return
    if args.step == "measure":
        print(
            "\n".join(steps.measure(args.file, args.lang, args.treebank, args.model, args.decoder))
        )
        return
    if args.step == "parse":
        lines = steps.parse_treebanks(args.assets, args.configs, args.folder)
    else:
        lines = (steps.write_english if args.step == "english" else steps.write_neutral)(
            args.folder
        )
    for line in lines:
        print(line, file=sys.stderr)
