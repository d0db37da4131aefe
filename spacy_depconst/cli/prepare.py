"""Make the corpus and the config for `spacy train` from a recipe and a treebank."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from .common import add_encoding, add_folders, progress, reporting_dropped

_KEYS = ("config", "lang", "heads", "upstream", "encoder", "labels", "scheme", "license", "silver")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("recipe", type=Path, help="a file such as configs/recipes/default.yml")
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="FOLDER")
    add_folders(parser, "the recipes' treebanks")
    parser.add_argument("--treebank", help="a file, folder or .zip, instead of the recipe's")
    parser.add_argument("--dev", help="a dev set that lies apart from it")
    for name in _KEYS:
        parser.add_argument(f"--{name}", help="instead of the recipe's")
    parser.add_argument("--epochs", type=float, help="instead of the recipe's")
    add_encoding(parser)


def run(args: Namespace) -> None:
    from ..training.prepare import load_others, load_splits, silver_path, write_corpus
    from ..training.recipes import load_recipe
    from ..training.rewriting.steps import derived_from_gold
    from ..training.silver.shards import write_silver

    recipe = load_recipe(args.recipe, **{name: getattr(args, name) for name in (*_KEYS, "epochs")})
    with reporting_dropped() as dropped:
        source = Path(args.treebank) if args.treebank else args.assets / recipe.source
        dev = Path(args.dev) if args.dev else None
        splits = load_splits(recipe, source, dev, args.encoding, dropped)
        others = load_others(recipe, args.recipe.parent, args.assets, dropped)
        treebanks = [(recipe, splits["train"]), *others]
        splits["train"] = [tree for _, trees in treebanks for tree in trees]
        write_corpus(recipe, splits, source.resolve().name, args.configs, args.output)
        names: list[str] = ["train", "dev", "test"]
        counts = {name: len(splits[name]) for name in names if name in splits}
        if recipe.silver and (folder := silver_path(recipe, args.output)) != Path(recipe.silver):
            sizes = write_silver(
                recipe, derived_from_gold(treebanks), folder, args.encoding, dropped
            )
            counts["silver"] = sum(progress(sizes, "silver trees", args.output, int))
    print("Trees:", ", ".join(f"{n:,} {name}" for name, n in counts.items()), file=sys.stderr)
