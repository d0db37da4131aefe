"""Mix the raw English text that the bundled models are distilled over."""

import sys
from argparse import SUPPRESS, ArgumentParser, Namespace
from pathlib import Path

from .common import add_folders, positive


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="FOLDER")
    add_folders(parser, "the text's archives, masc and mctb")
    parser.add_argument("--words", type=positive, default=sys.maxsize, help="default: all")
    parser.add_argument(
        "--tagged", type=Path, metavar="FILE", help="write GUM's sentences here too"
    )
    # Scripts may still pass it, though the text is among the assets.
    parser.add_argument("--downloads", help=SUPPRESS)


def run(args: Namespace) -> None:
    from ..bundling.overlap import held_out_english
    from ..bundling.text_files import write_tagged, write_texts

    held_out = held_out_english(args.assets, args.configs)
    for name, count in write_texts(args.assets, held_out, args.words, args.output).items():
        print(f"{name}: {count:,} words", file=sys.stderr)
    if args.tagged:
        write_tagged(args.assets, args.tagged)
