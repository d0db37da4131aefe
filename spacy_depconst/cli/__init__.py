"""The `depconst` command. Each module declares one command and imports its work when it runs."""

import argparse
import os
import sys
from collections.abc import Sequence

from ..errors import DepconstError
from . import (
    benchmark,
    bundle,
    calibrate,
    convert,
    distil,
    evaluate,
    experiments,
    head_rules,
    parse,
    prepare,
    search,
    texts,
)

_COMMANDS = {
    "parse": parse,
    "convert": convert,
    "evaluate": evaluate,
    "search": search,
    "benchmark": benchmark,
    "prepare": prepare,
    "calibrate": calibrate,
    "head-rules": head_rules,
    "experiments": experiments,
    "texts": texts,
    "distil": distil,
    "bundle": bundle,
}


def main(argv: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser("depconst", description="Constituency parsing for spaCy.")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, module in _COMMANDS.items():
        command = commands.add_parser(
            name, help=module.__doc__, description=module.__doc__, allow_abbrev=False
        )
        module.add_arguments(command)
    args = parser.parse_args(argv)
    try:
        _COMMANDS[args.command].run(args)
    except BrokenPipeError:
        # The reader has had enough. Keep Python from complaining as it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(141)
    except KeyboardInterrupt:
        sys.exit(130)
    except (DepconstError, OSError) as error:
        print(f"depconst {args.command}: error: {error}", file=sys.stderr)
        sys.exit(1)
