"""Ready the machine code of every shipped model, as for a container image."""

from argparse import ArgumentParser, Namespace


def add_arguments(parser: ArgumentParser) -> None:
    """It has none."""


def run(args: Namespace) -> None:
    from ..jit import compile_all

    print(compile_all())
