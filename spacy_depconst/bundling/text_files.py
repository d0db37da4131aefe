"""Choosing the raw text to label: so many words of the mix, without held-out sentences."""

from collections import Counter
from pathlib import Path

from ..formats.conllu import write_sentence
from ..util.files import replacing
from .overlap import HeldOut
from .raw_texts import SOURCES, mix, paragraphs
from .universal.sources import may_ship, read_gum

#: A file has about so many words.
_FILE_SIZE = 100_000


def write_texts(assets: Path, held_out: HeldOut, most: int, output: Path) -> Counter[str]:
    """Write numbered files of paragraphs. Return the words of each source, and the overlaps.

    Asking for more words adds files, and leaves the earlier ones as they were.
    """
    counts: Counter[str] = Counter()
    files: dict[int, list[str]] = {}
    n_words = 0
    for name, text in mix({name: paragraphs(source, assets) for name, source in SOURCES.items()}):
        if n_words >= most:
            break
        size = len(text.split())
        if held_out.overlaps(text):
            counts["left out as overlaps"] += size
        else:
            files.setdefault(n_words // _FILE_SIZE, []).append(f"{text}\n\n")
            counts[name] += size
            n_words += size
    for stale in output.glob("[0-9][0-9][0-9].txt"):
        stale.unlink()
    for number, texts in files.items():
        with replacing(output / f"{number:03}.txt") as stream:
            stream.write("".join(texts).encode())
    return counts


def write_tagged(assets: Path, path: Path) -> None:
    """Write the open genres of GUM's training set, whose tokens and tags people labelled."""
    parses = (parse for _, parse in read_gum(assets / "gum")["train"] if may_ship(parse))
    with replacing(path) as stream:
        stream.write("".join(map(write_sentence, parses)).encode())
