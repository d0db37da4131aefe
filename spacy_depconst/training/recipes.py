"""Recipes: YAML files that say how to read, split and train on one treebank."""

from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any

import srsly

from ..errors import DepconstError


@dataclass
class Recipe:
    """The keys of a recipe file. docs/training.md explains them."""

    source: str = "sample"
    folder: str = ""
    lang: str = "en"
    heads: str = ""
    split: dict[str, Any] = field(default_factory=dict)
    silver: str = ""
    config: str = "pipeline"
    upstream: str = ""
    encoder: str = ""
    labels: str = "dependencies"
    scheme: str = "direct"
    penn_tags: bool = False
    continuous: bool = False
    epochs: float = 30
    encoder_epochs: float = 0
    params: str = "default"
    settings: dict[str, Any] = field(default_factory=dict)
    license: str = ""
    credit: list[dict[str, str]] = field(default_factory=list)
    start: str = ""
    also: list[str] = field(default_factory=list)
    copies: int = 0


def load_recipe(path: Path, **overrides: Any) -> Recipe:
    """Read a recipe. Its key `like` names another to start from. Empty overrides do not count."""
    values = {key: value for key, value in overrides.items() if value}
    if "epochs" in values:
        values["encoder_epochs"] = values["epochs"]
    settings: dict[str, Any] = {}
    seen = []
    while path not in seen:
        seen.append(path)
        given = _read(path)
        base = given.pop("like", None)
        settings = {**given.pop("settings", {}), **settings}
        values = {**given, **values}
        path = path.with_name(f"{base}.yml") if base else path
    return Recipe(**values, settings=settings)


def _read(path: Path) -> dict[str, Any]:
    if not path.is_file():
        known = ", ".join(sorted(other.stem for other in path.parent.glob("*.yml")))
        raise DepconstError(f"{path}: no such recipe; its folder has {known or 'none'}")
    try:
        given = srsly.read_yaml(path) or {}
    except ValueError as error:
        raise DepconstError(f"{path}: {' '.join(str(error).split())}") from None
    if not isinstance(given, dict):
        raise DepconstError(f"{path}: a recipe is a mapping of keys to values")
    unknown = set(given) - {"like", *(key.name for key in fields(Recipe))}
    if unknown:
        raise DepconstError(f"{path}: unknown keys: {', '.join(sorted(map(str, unknown)))}")
    return given
