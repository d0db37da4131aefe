"""Writing silver trees as a folder of .spacy files. A run that was stopped keeps what it wrote."""

import hashlib
import json
import random
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import asdict
from functools import partial
from itertools import count
from pathlib import Path

from spacy.util import minibatch

from ... import formats
from ...corpora.receipts import Notes, once
from ...formats.text import list_files
from ...trees.tree import Tree
from ..prepare import write_trees
from ..recipes import Recipe
from ..rewriting.steps import variants

#: The trees that are read for one file.
_SHARD = 10_000
#: The keys of a recipe that shape the files.
_KEYS = ("lang", "heads", "labels", "scheme", "penn_tags", "continuous")


def write_silver(
    recipe: Recipe,
    derived: Iterable[Tree],
    folder: Path,
    encoding: str | None,
    dropped: Counter[str],
) -> Iterator[int]:
    """Make the folder hold just the recipe's silver trees and these. Yield each file's size."""
    folder.mkdir(exist_ok=True)
    names = set()
    for source in list_files([recipe.silver], dropped):
        digest = hashlib.sha256(json.dumps([encoding, *map(asdict(recipe).get, _KEYS)]).encode())
        digest.update(Path(source).read_bytes())
        name = digest.hexdigest()[:16]
        while name in names:  # A file that is there twice counts twice.
            name += "+"
        names.add(name)
        yield from _write_source(recipe, Path(source), folder / name, encoding, dropped)
    for stale in folder.glob("derived.*"):
        stale.unlink()
    for number, batch in enumerate(minibatch(derived, _SHARD)):
        names.add("derived")
        yield write_trees(recipe, batch, folder / f"derived.{number}.spacy")
    for path in [*folder.glob("*.spacy"), *folder.glob("*.json")]:
        if path.name.partition(".")[0] not in names:
            path.unlink()


def _write_source(
    recipe: Recipe, source: Path, stem: Path, encoding: str | None, dropped: Counter[str]
) -> Iterator[int]:
    """Write the shards of one file. It is read only if one of them is missing."""
    unread = Counter[str]()
    batches = enumerate(
        minibatch(formats.read([source], encoding=encoding, dropped=unread), _SHARD)
    )

    def write(number: int, path: Path) -> Notes:
        batch = next((batch for n, batch in batches if n == number), None)
        if batch is None:  # The receipt after the last shard's marks the end.
            return {"dropped": unread}
        lost = Counter[str]()
        trees = variants(recipe, batch, random.Random(f"{stem.name}{number}"), lost)
        return {"size": write_trees(recipe, trees, path), "dropped": lost}

    for number in count():
        path = stem.with_suffix(f".{number}.spacy")
        notes, _ = once(partial(write, number, path), path.with_suffix(".json"), output=path)
        dropped.update(notes["dropped"])
        if "size" not in notes:
            return
        yield notes["size"]
