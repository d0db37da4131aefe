"""The options and the output that the commands share."""

import gzip
import os
import re
import sys
from argparse import ArgumentParser, ArgumentTypeError, _ActionsContainer
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO, TypeVar, cast

from ..errors import DepconstError
from ..models import DECODERS
from ..util.files import replacing

#: What can be written. The table of formats would cost every `--help` the import of NumPy.
FORMATS = (
    "ptb, indented, discbracket, export, tiger, json, conllu, conll2012, spacy, latex, text, svg "
    "or html"
)
_BY_SUFFIX = {
    **{f".{name}": name for name in [*re.split(", | or ", FORMATS), "csv"] if name != "text"},
    **{".mrg": "ptb", ".dbr": "discbracket", ".xml": "tiger", ".conll": "conllu", ".htm": "html"},
    **dict.fromkeys([".jsonl", ".ndjson"], "json"),
    ".tex": "latex",
}

_Item = TypeVar("_Item")


def positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise ArgumentTypeError(f"{text!r} is no whole number above 0")
    return int(text)


def use_one_thread() -> None:
    """Our matrices are too small to gain from more. Call this before NumPy is imported."""
    for library in ("OPENBLAS", "OMP", "MKL", "BLIS"):
        os.environ[f"{library}_NUM_THREADS"] = "1"
    os.environ["VECLIB_MAXIMUM_THREADS"] = "1"


def progress(
    items: Iterable[_Item],
    unit: str,
    output: Path | None,
    size: Callable[[_Item], int] = lambda _: 1,
) -> Iterator[_Item]:
    """Count the items on a terminal, unless the results are going there too."""
    if not sys.stderr.isatty() or (output is None and sys.stdout.isatty()):
        yield from items
        return
    from tqdm import tqdm

    with tqdm(unit=f" {unit}", leave=False) as bar:
        for item in items:
            yield item
            bar.update(size(item))


def add_output(parser: ArgumentParser) -> None:
    parser.add_argument(
        "-o", "--output", type=Path, metavar="FILE", help="instead of standard output"
    )


def format_of(output: Path | None, offered: Collection[str]) -> str | None:
    """Tell which of a command's formats the name of its output file asks for, if any."""
    name = output.name.lower().removesuffix(".gz") if output else ""
    found = _BY_SUFFIX.get(Path(name).suffix)
    return found if found in offered else None


def add_root(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--root", action="store_true", help="write (ROOT ...) around each tree, as CoreNLP does"
    )


def add_binarise(parser: _ActionsContainer) -> None:
    parser.add_argument(
        "--binarise", "--binarize", action="store_true", help="binarise from the head outwards"
    )


def add_model(parser: ArgumentParser, help: str) -> None:
    parser.add_argument("--model", metavar="NAME", help=help)
    parser.add_argument("--decoder", choices=DECODERS, help="instead of the model's")


def add_bits(parser: ArgumentParser, what: str) -> None:
    parser.add_argument(
        "--bits", type=int, choices=(8, 16), default=16, help=f"{what}; 8 is faster; default: 16"
    )


def add_folders(parser: ArgumentParser, assets: str) -> None:
    """Add the places of the project's files. `assets` says what is read from that one."""
    parser.add_argument("--assets", type=Path, default="assets", help=f"holds {assets}")
    parser.add_argument("--configs", type=Path, default="configs", help="holds configs and recipes")


def add_encoding(parser: ArgumentParser) -> None:
    parser.add_argument("--encoding", help="of input that is neither Unicode nor Windows-1252")


@contextmanager
def binary_output(path: Path | None) -> Iterator[BinaryIO]:
    """Open the output. A file appears only once it is whole, and gzipped if it is named so."""
    if path is None or str(path) == "-":
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
    elif path.is_dir():
        raise DepconstError(f"{path}: this is a folder; name a file")
    elif path.exists() and not path.is_file():
        with path.open("wb") as device:
            yield device
    else:
        with replacing(path.resolve()) as stream:
            if path.suffix.lower() == ".gz":
                with gzip.GzipFile("", "wb", fileobj=stream, mtime=0) as zipped:
                    yield cast(BinaryIO, zipped)
            else:
                yield stream


def write_text(text: str, path: Path | None) -> None:
    with binary_output(path) as stream:
        stream.write(text.encode())


@contextmanager
def reporting_dropped() -> Iterator[Counter[str]]:
    """Count what cannot be kept, and say so at the end."""
    from ..formats import describe

    dropped: Counter[str] = Counter()
    yield dropped
    if dropped:
        print(f"Dropped: {describe(dropped)}", file=sys.stderr)
