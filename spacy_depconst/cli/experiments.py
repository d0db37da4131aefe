"""Run the papers' experiments on MASC, and write their tables and plots into one page."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from .common import add_folders, use_one_thread, write_text


def add_arguments(parser: ArgumentParser) -> None:
    add_folders(parser, "masc")
    parser.add_argument(
        "--work", type=Path, default="training/experiments", help="keeps what is finished"
    )
    parser.add_argument("--train", nargs="+", metavar="RUN", help="only train these models")
    parser.add_argument("-o", "--output", type=Path, default="docs/experiments.md", metavar="FILE")


def run(args: Namespace) -> None:
    use_one_thread()
    from ..experiments.page import make_page
    from ..experiments.workspace import Workspace

    workspace = Workspace(args.assets, args.configs, args.work)
    if args.train:
        for name in args.train:
            workspace.model(name)
    else:
        write_text(make_page(workspace, args.output.parent), args.output)
