"""Finding a treebank, and dividing it into train, dev and test."""

import re
import zipfile
from collections import Counter
from fnmatch import fnmatch
from pathlib import Path
from typing import Any

from .. import formats
from ..errors import DepconstError
from ..formats.text import list_files
from ..trees.tree import Tree

_NAMED = re.compile(r"(?:.*[-_.])?(train|dev|valid|test)(?:ing|elopment|el|ation)?(?:\..*)?")
#: Without a dev set, one run of this many sentences in ten is held out.
_RUN = 5


def find_treebank(path: Path, folder: str, scratch: Path) -> Path:
    """Return the path, or else unpack `folder` from the .zip archive of that name."""
    archive = path if path.suffix == ".zip" else path.with_name(path.name + ".zip")
    if path.exists() and path != archive:
        return path
    if not archive.exists():
        raise DepconstError(
            f"{path}: there is no treebank here. Put it there, fetch the open ones with `spacy "
            "project assets --extra`, or name another place with --vars.treebank."
        )
    try:
        with zipfile.ZipFile(archive) as opened:
            members = [name for name in opened.namelist() if f"/{folder}/" in f"//{name}"]
            opened.extractall(scratch, members)
    except zipfile.BadZipFile:
        raise DepconstError(f"{archive}: this is no zip archive; did its download fail?") from None
    if not members:
        raise DepconstError(f"{archive}: the archive has no folder {folder}")
    inside = members[0][: members[0].index(folder) + len(folder)] if folder else ""
    return scratch / inside


def read_splits(
    source: Path,
    dev: Path | None,
    rules: dict[str, Any],
    encoding: str | None,
    dropped: Counter[str],
) -> dict[str, list[Tree]]:
    """Divide a treebank by the first of these that applies.

    A dev set given apart; entries named train, dev and test; the recipe's rules. If that leaves
    no dev set, a tenth of train becomes one, unless the rules say `dev: null`.
    """
    named = {"train": [source], "dev": [dev]} if dev else _named_entries(source, dropped)
    if named or not rules:
        splits = {
            name: list(formats.read(paths, encoding=encoding, dropped=dropped))
            for name, paths in (named or {"train": [source]}).items()
        }
    else:
        splits = _by_rules(source, rules, encoding, dropped)
    if not splits.get("dev") and rules.get("dev", True):
        trees = splits.get("train", [])
        run = _RUN if len(trees) >= 20 * _RUN else 1
        last = min(9, len(trees) - 1)
        splits["dev"] = [tree for i, tree in enumerate(trees) if i // run % 10 == last]
        splits["train"] = [tree for i, tree in enumerate(trees) if i // run % 10 != last]
    if not splits.get("train"):
        raise DepconstError(f"{source}: found too few trees to train on")
    return splits


def _named_entries(source: Path, dropped: Counter[str]) -> dict[str, list[Path]]:
    named: dict[str, list[Path]] = {}
    entries = sorted(source.iterdir()) if source.is_dir() else []
    for entry in entries:
        match = _NAMED.fullmatch(entry.name.lower())
        if match and not entry.name.startswith("."):
            named.setdefault(match[1].replace("valid", "dev"), []).append(entry)
    if "train" not in named:
        return {}
    others = len(entries) - sum(map(len, named.values()))
    dropped.update({"entries beside train, dev and test": others} if others else {})
    return named


def _by_rules(
    source: Path, rules: dict[str, Any], encoding: str | None, dropped: Counter[str]
) -> dict[str, list[Tree]]:
    """The first rule that a tree meets names its split. `only` and `skip` choose the files."""
    rules = dict(rules)
    only, skip = rules.pop("only", {"files": ["*"]}), rules.pop("skip", {})
    found = list(list_files(source, dropped))
    files = [f for f in found if _meets(only, source, f) and not _meets(skip, source, f)]
    if not files:
        wanted = ", ".join(only.get("files", ()))
        raise DepconstError(
            f"{source}: the recipe's split leaves out all {len(found):,} files; it takes {wanted}"
        )
    dropped.update(["files that the recipe leaves out"] * (len(found) - len(files)))
    trees = list(formats.read_located(files, encoding=encoding, dropped=dropped))
    splits: dict[str, list[Tree]] = {}
    for number, (tree, file, _) in enumerate(trees):
        place = number + 1, number / len(trees)
        name = next((n for n, rule in rules.items() if _meets(rule, source, file, place)), None)
        if name is None:
            dropped["trees outside the split"] += 1
        else:
            splits.setdefault(name, []).append(tree)
    return splits


def _is_named(path: Path, source: Path, pattern: str) -> bool:
    """Match the end of a path, in any case. Only a pattern with a / sees above the treebank."""
    if "/" not in pattern:
        path = path.relative_to(source.parent if path == source else source)
    return fnmatch(f"/{path.as_posix()}".lower(), f"*/{pattern}".lower())


def _meets(
    rule: dict[str, Any] | None, source: Path, file: str, place: tuple[int, float] | None = None
) -> bool:
    rule, path = rule or {}, Path(file)
    digits = re.findall("[0-9]+", path.name)
    return (
        any(_is_named(path, source, pattern) for pattern in rule.get("files", ()))
        or any(digits and a <= int(digits[-1]) <= b for a, b in rule.get("numbers", ()))
        or any(place and a <= place[0] <= b for a, b in rule.get("sentences", ()))
        or any(place and a <= place[1] < b for a, b in rule.get("shares", ()))
    )
