"""Train from a config as `spacy train` does, and go on from where a stopped run was."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from .common import add_bits


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("config", type=Path, help="a config.cfg, such as `prepare` writes")
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="FOLDER")
    parser.add_argument("--seed", type=int, help="instead of the config's system.seed")
    parser.add_argument(
        "--start", metavar="NAME", help="a pipeline to start from, instead of the recipe's"
    )
    parser.add_argument(
        "--keep-labels", action="store_true", help="keep its labels and words, and so every weight"
    )
    add_bits(parser, "of the products, in training and in the trained pipeline")


def run(args: Namespace) -> None:
    from spacy.util import load_config

    from ..training.loop import train

    overrides = {} if args.seed is None else {"system.seed": args.seed}
    config = load_config(args.config, overrides)
    train(config, args.output, args.start, args.bits == 8, args.keep_labels)
