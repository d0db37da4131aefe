"""Build a trained pipeline's wheel, named for its language."""

from argparse import ArgumentParser, Namespace
from pathlib import Path


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("model", type=Path, help="a pipeline's folder")
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="FOLDER")
    parser.add_argument("--name", required=True, help="`news` or `de_news` gives `de_news`")
    parser.add_argument("--version", required=True)


def run(args: Namespace) -> None:
    from ..training.wheels import package

    package(args.model, args.output, args.name, args.version)
