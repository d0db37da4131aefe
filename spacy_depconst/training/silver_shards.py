"""Writing silver trees as a folder of .spacy files. A run that was stopped keeps what it wrote."""

import hashlib
import json
import random
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict
from pathlib import Path

from spacy.util import minibatch

from .. import formats
from ..formats.text import list_files
from ..trees.tree import Tree
from ..writing import replacing
from .prepare import write_trees
from .recipes import Recipe
from .silver_trees import derived_from_gold, variants

#: The trees that are read for one file.
_SHARD = 10_000
#: The keys of a recipe that shape the files.
_KEYS = ("lang", "heads", "labels", "scheme", "penn_tags", "continuous")


def write_silver(
    recipe: Recipe, gold: Sequence[Tree], folder: Path, encoding: str | None, dropped: Counter[str]
) -> Iterator[int]:
    """Make the folder hold the recipe's silver trees and no others. Yield each file's number."""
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
    if derived := list(derived_from_gold(recipe, gold)):
        names.add("derived")
        yield write_trees(recipe, derived, folder / "derived.0.spacy")
    for path in [*folder.glob("*.spacy"), *folder.glob("*.json")]:
        if path.name.partition(".")[0] not in names:
            path.unlink()


def _write_source(
    recipe: Recipe, source: Path, stem: Path, encoding: str | None, dropped: Counter[str]
) -> Iterator[int]:
    """Write the shards of one file, and after each a receipt of how far the work has come."""
    receipt = stem.with_suffix(".json")
    done = json.loads(receipt.read_bytes()) if receipt.exists() else {"sizes": [], "dropped": {}}
    sizes = [n for i, n in enumerate(done["sizes"]) if stem.with_suffix(f".{i}.spacy").exists()]
    if sizes != done["sizes"]:
        done = {"sizes": [], "dropped": {}}
    yield from done["sizes"]
    if "unread" not in done:
        unread, lost = Counter[str](), Counter[str](done["dropped"])
        batches = minibatch(formats.read([source], encoding=encoding, dropped=unread), _SHARD)
        for number, batch in enumerate(batches):
            if number == len(done["sizes"]):
                trees = variants(recipe, batch, random.Random(f"{stem.name}{number}"), lost)
                size = write_trees(recipe, trees, stem.with_suffix(f".{number}.spacy"))
                done = {"sizes": [*done["sizes"], size], "dropped": lost}
                _note(receipt, done)
                yield size
        _note(receipt, done := {**done, "unread": unread})
    dropped.update(Counter(done["dropped"]) + Counter(done["unread"]))


def _note(receipt: Path, done: Iterable) -> None:
    with replacing(receipt) as stream:
        stream.write(json.dumps(done).encode())
