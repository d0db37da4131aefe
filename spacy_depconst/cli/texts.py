"""Fetch the raw English text that the bundled models are distilled over."""

import sys
from argparse import ArgumentParser, Namespace
from collections import Counter
from pathlib import Path

from .common import write_text


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="FOLDER")
    parser.add_argument(
        "--packages", type=Path, default="assets/packages", help="where the downloads are kept"
    )
    parser.add_argument(
        "--held-out",
        type=Path,
        nargs="+",
        required=True,
        metavar="TREEBANK",
        help="paragraphs that overlap with these are left out",
    )


def run(args: Namespace) -> None:
    from ..project.overlap import HeldOut
    from ..project.texts import SOURCES, paragraphs
    from ..tasks.conversion import read_clean

    held_out = HeldOut(t for path in args.held_out for t in read_clean(path, None, Counter()))
    for name, source in SOURCES.items():
        found = paragraphs(source, args.packages / name)
        kept = [text for text in found if not held_out.overlaps(text)]
        write_text("".join(f"{text}\n\n" for text in kept), args.output / f"{name}.txt")
        print(
            f"{name}: {len(kept):,} paragraphs, {len(found) - len(kept)} held out", file=sys.stderr
        )
