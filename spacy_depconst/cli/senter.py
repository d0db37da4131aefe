"""Train the bundled pipeline's sentence splitter, and save it with the English tokeniser."""

import sys
from argparse import ArgumentParser, Namespace
from collections import Counter
from pathlib import Path

from .common import add_folders, positive, use_one_thread


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="FOLDER")
    add_folders(parser, "gum and masc")
    parser.add_argument("--epochs", type=positive, default=10, metavar="N", help="default: 10")
    parser.add_argument("--start", metavar="PIPELINE", help="tune its senter")
    parser.add_argument(
        "--also",
        action="append",
        default=[],
        metavar="RECIPE",
        help="learn from its training sentences too, those that end in a mark",
    )


def run(args: Namespace) -> None:
    use_one_thread()
    from ..bundling.senter import train_senter
    from ..bundling.senter_data import gum_passages, rebuild_passages, shuffled_passages
    from ..pipeline.loading import load_pipeline
    from ..training.prepare import load_others, masc_splits
    from ..training.recipes import load_recipe

    def report(epoch: int, loss: float) -> None:
        print(f"epoch {epoch} of {args.epochs}: loss {loss:.0f}", file=sys.stderr)

    real = gum_passages(args.assets)
    rebuilt = rebuild_passages(masc_splits(args.assets, args.configs)["train"])
    masc = load_recipe(args.configs / "recipes" / "masc.yml", also=args.also)
    for _, trees in load_others(masc, args.configs / "recipes", args.assets, Counter()):
        rebuilt += shuffled_passages(trees)
    start = load_pipeline(args.start) if args.start else None
    train_senter(real, rebuilt, args.epochs, report, start).to_disk(args.output)
