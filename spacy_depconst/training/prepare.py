"""From a recipe and a treebank to the corpus and the config that `spacy train` takes."""

import tempfile
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from spacy.util import dot_to_object, load_config, logger, set_dot_to_object

from ..doc.docbin import write_docs
from ..errors import DepconstError
from ..trees.cleaning import clean
from ..trees.encodings import Encoding
from ..trees.heads import guess_head_rules, load_head_rules
from ..trees.transforms import make_continuous
from ..trees.tree import Tree
from ..util.files import replacing
from .punctuation import for_training
from .recipes import Recipe, load_recipe
from .rewriting.steps import to_guidelines
from .splits import find_treebank, read_splits

_CHECKPOINTS = 8
#: By default, a pretrained encoder sees about so many words, in 6 to 20 epochs.
_ENCODER_WORDS = 600_000
_SILVER = "silver-docs"
_RATE, _SHARE = "training.optimizer.learn_rate.initial_rate", "components.tok2vec.model.rate"
_MIXED_BATCHES = {
    "@batchers": "spacy_depconst.mixed_batches.v1",
    "size": 0,
    "steps": 0,
    "first_share": 0.2,
    "last_share": 0.5,
}


def load_splits(
    recipe: Recipe, source: Path, dev: Path | None, encoding: str | None, dropped: Counter[str]
) -> dict[str, list[Tree]]:
    """Read and divide a treebank. Its trees come cleaned, ready to learn, and with head marks."""
    with tempfile.TemporaryDirectory() as scratch:
        found = find_treebank(source, recipe.folder, Path(scratch))
        splits = read_splits(found, dev, recipe.split, encoding, dropped)
    for name, raw in splits.items():
        trees: Iterable[Tree] = filter(None, (clean(tree, dropped) for tree in raw))
        if recipe.penn_tags and name == "train":
            trees = map(to_guidelines, trees)
        splits[name] = list(_ready(recipe, trees))
    return splits


def masc_splits(assets: Path, configs: Path) -> dict[str, list[Tree]]:
    masc = load_recipe(configs / "recipes" / "masc.yml")
    return load_splits(masc, assets / masc.source, None, None, Counter())


def load_others(
    recipe: Recipe, folder: Path, assets: Path, dropped: Counter[str]
) -> Iterator[tuple[Recipe, list[Tree]]]:
    """Yield the recipes in the folder that a recipe's `also` names, with their training sets."""
    for name in recipe.also:
        other = load_recipe(folder / f"{name}.yml", heads=recipe.heads)
        if other.lang != recipe.lang:
            raise DepconstError(f"The recipe {name} is for {other.lang!r}, not {recipe.lang!r}.")
        yield other, load_splits(other, assets / other.source, None, None, dropped)["train"]


def _ready(recipe: Recipe, trees: Iterable[Tree]) -> Iterator[Tree]:
    rules = load_head_rules(recipe.heads or guess_head_rules(recipe.lang))
    for tree in map(for_training, trees):
        rules.mark(tree)
        yield make_continuous(tree) if recipe.continuous else tree


def write_corpus(
    recipe: Recipe, splits: dict[str, list[Tree]], name: str, configs: Path, output: Path
) -> None:
    """Write a .spacy file for each split, and config.cfg, for a named treebank."""
    output.mkdir(parents=True, exist_ok=True)
    _write_config(recipe, name, configs / f"{recipe.config}.cfg", splits["train"], output)
    for optional in ("test", "silver"):
        (output / f"{optional}.spacy").unlink(missing_ok=True)
    for split, trees in splits.items():
        _write_split(recipe, trees, output / f"{split}.spacy")


def write_trees(recipe: Recipe, trees: Iterable[Tree], path: Path) -> int:
    """Write cleaned trees without head marks as a .spacy file, and count them."""
    ready = list(_ready(recipe, trees))
    _write_split(recipe, ready, path)
    return len(ready)


def silver_path(recipe: Recipe, output: Path) -> Path:
    """Where training finds the silver trees: `prepare` may have made them for another recipe."""
    given = Path(recipe.silver)
    is_prepared = given.name == _SILVER and (given.parent / "config.cfg").exists()
    return given if is_prepared else output / _SILVER


def _write_split(recipe: Recipe, trees: Iterable[Tree], path: Path) -> None:
    with replacing(path) as stream:
        stream.write(write_docs(trees, Encoding(recipe.scheme, recipe.labels), Counter()))


def _write_config(
    recipe: Recipe, treebank: str, base: Path, train: list[Tree], output: Path
) -> None:
    """Fit a config to the corpus: its language, its paths, its size and its kind of trees."""
    if not base.is_file():
        raise DepconstError(f"{base}: no such config")
    config = load_config(base)
    n_words = sum(len(tree.leaves()) for tree in train)
    given = dict(recipe.settings)
    largest = given.pop("training.batcher.size", config["training"]["batcher"]["size"])
    batch = int(min(max(n_words / 100, 200), largest))
    has_encoder = "encoder" in config["paths"]
    epochs = recipe.epochs
    if has_encoder:
        epochs = recipe.encoder_epochs or min(max(_ENCODER_WORDS / n_words, 6), 20)
    every = max(round(epochs * n_words / batch / _CHECKPOINTS), 1)
    settings: dict[str, Any] = {
        "nlp.lang": recipe.lang,
        "paths.train": str(output / "train.spacy"),
        "paths.dev": str(output / "dev.spacy"),
        "training.batcher.size": batch,
        "training.max_steps": every * _CHECKPOINTS,
        "training.eval_frequency": every,
        "components.depconst.scorer.params": recipe.params,
        "components.depconst.scheme": None if recipe.labels == "dependencies" else recipe.scheme,
        "initialize.before_init.license": recipe.license,
        "initialize.before_init.sources": recipe.credit or [{"name": treebank}],
    }
    if recipe.start:
        config["paths"]["warm_start"] = recipe.start
    if recipe.silver:
        config["training"]["batcher"] = dict(_MIXED_BATCHES)
        config["corpora"]["train"]["silver"] = str(silver_path(recipe, output))
        settings["training.batcher.steps"] = every * _CHECKPOINTS
    if isinstance(config["training"]["optimizer"]["learn_rate"], dict):
        settings["training.optimizer.learn_rate.warmup_steps"] = min(every // 2 + 1, 200)
    if "projective" in config["components"].get("parser", {}):
        settings["components.parser.projective"] = all(tree.is_continuous() for tree in train)
    if "upstream" in config["paths"]:
        settings["paths.upstream"] = recipe.upstream or config["paths"]["upstream"]
        settings["paths.cache"] = str(output / "parses")
    elif recipe.upstream:
        raise DepconstError(f"{base} trains its own parser. For an upstream, use `component`.")
    if has_encoder != bool(recipe.encoder):
        raise DepconstError(
            "A pretrained encoder needs both --vars.config=transformer and --vars.encoder, its "
            "name on Hugging Face's hub or its folder."
        )
    if has_encoder:
        settings["paths.encoder"] = recipe.encoder
        settings["training.eval_frequency"] = every * _CHECKPOINTS // 2  # It parses slowly.
    if has_encoder and given.get(_RATE):
        # A recipe's learning rate is for the layers above. The encoder keeps the config's.
        with suppress(KeyError):  # A user's config may have another encoder or schedule.
            own = dot_to_object(config, _SHARE) * dot_to_object(config, _RATE)
            settings[_SHARE] = own / given[_RATE]
    for name, value in {**settings, **given}.items():
        try:
            dot_to_object(config, name)
        except KeyError:
            logger.warning("%s has no setting %s, so it is left out.", base, name)
        else:
            set_dot_to_object(config, name, value)
    config.to_disk(output / "config.cfg", interpolate=False)
