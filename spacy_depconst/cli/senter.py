"""Train the bundled pipeline's sentence splitter, and save it with the English tokeniser."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from .common import add_folders, positive, use_one_thread


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="FOLDER")
    add_folders(parser, "gum and masc")
    parser.add_argument("--epochs", type=positive, default=10, metavar="N", help="default: 10")


def run(args: Namespace) -> None:
    use_one_thread()
    from ..bundling.senter import train_senter
    from ..bundling.senter_data import gum_passages, rebuild_passages
    from ..training.prepare import masc_splits

    def report(epoch: int, loss: float) -> None:
        print(f"epoch {epoch} of {args.epochs}: loss {loss:.0f}", file=sys.stderr)

    real = gum_passages(args.assets)
    rebuilt = rebuild_passages(masc_splits(args.assets, args.configs)["train"])
    train_senter(real, rebuilt, args.epochs, report).to_disk(args.output)
