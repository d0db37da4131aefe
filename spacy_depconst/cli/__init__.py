"""The `depconst` command. Each module declares one command and imports its work when it runs."""

import argparse
import gc
import os
import sys
import textwrap
import warnings
from collections.abc import Sequence
from contextlib import nullcontext

from ..errors import DepconstError
from ..util.notices import waiting
from . import (
    benchmark,
    bundle,
    calibrate,
    compile,
    convert,
    distil,
    evaluate,
    evaluate_text,
    experiments,
    head_rules,
    package,
    parse,
    prepare,
    search,
    senter,
    texts,
    train,
    universal,
)

_GROUPS = {
    "commands": {
        "parse": parse,
        "convert": convert,
        "evaluate": evaluate,
        "evaluate-text": evaluate_text,
        "search": search,
        "benchmark": benchmark,
        "compile": compile,
    },
    "steps of training your own model (`spacy project run` calls most of them)": {
        "prepare": prepare,
        "train": train,
        "calibrate": calibrate,
        "package": package,
        "head-rules": head_rules,
        "distil": distil,
    },
    "maintainers' steps": {
        "texts": texts,
        "universal": universal,
        "senter": senter,
        "bundle": bundle,
        "experiments": experiments,
    },
}
_COMMANDS = {name: module for group in _GROUPS.values() for name, module in group.items()}
#: What a command does before it shows anything. `parse` and the like may be waiting for input.
_WAITS = {
    "evaluate": "reading and scoring the trees.",
    "evaluate-text": "parsing and scoring the text.",
    "benchmark": "timing each stage, for a minute or two.",
    "compile": "compiling the kernels, for a minute or so.",
    "prepare": "reading the treebank and writing the corpus.",
    "train": "reading the corpus.",
    "calibrate": "parsing the dev set.",
    "head-rules": "reading the trees.",
    "distil": "loading the teachers and labelling the text.",
    "texts": "reading and mixing the texts.",
    "universal": "reading the treebanks.",
    "senter": "reading the treebanks.",
    "bundle": "packing the weights.",
    "experiments": "reading the treebank.",
}


def _list_commands() -> str:
    """List the commands under their headings, which argparse cannot do."""
    lines = []
    for heading, group in _GROUPS.items():
        lines += ["", f"{heading}:"]
        for name, module in group.items():
            lines += textwrap.wrap(
                module.__doc__ or "", 79, initial_indent=f"  {name:15}", subsequent_indent=" " * 17
            )
    return "\n".join(lines)


def main(argv: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(
        "depconst",
        description=f"Constituency parsing for spaCy.\n{_list_commands()}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    commands = parser.add_subparsers(
        dest="command", required=True, metavar="COMMAND", help="add --help to see its options"
    )
    for name, module in _COMMANDS.items():
        command = commands.add_parser(name, description=module.__doc__, allow_abbrev=False)
        module.add_arguments(command)
    args = parser.parse_args(argv)
    # Imports, trees and corpora are millions of objects, with few cycles.
    gc.set_threshold(100_000)

    def show(message: Warning | str, *_: object, **__: object) -> None:
        print(f"depconst {args.command}: warning: {message}", file=sys.stderr)

    try:
        wait = _WAITS.get(args.command)
        with warnings.catch_warnings(), waiting(wait) if wait else nullcontext():
            warnings.showwarning = show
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
