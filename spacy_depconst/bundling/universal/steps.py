"""The steps of the workflow `universal`, from the treebanks to the corpora of both converters."""

import random
from collections import Counter
from collections.abc import Iterator
from itertools import accumulate, chain
from pathlib import Path

import spacy
from spacy.util import minibatch

from ...corpora.conversion import read_clean, read_dependencies
from ...corpora.given_parses import convert_sentences
from ...doc.storage import load_trees
from ...pipeline.loading import load_parser
from ...training.prepare import load_splits
from ...training.recipes import load_recipe
from ...training.rewriting.penn_tags import correct_tags
from . import measures, sources, teacher
from .languages import draw_language
from .noise import thin_out
from .plain_style import plain_sentences
from .sources import Pair, read_pairs, write_pairs
from .translation import translate
from .words import Word

_EPOCHS, _NEUTRAL_WORDS = 3, 300_000


def parse_treebanks(assets: Path, configs: Path, folder: Path) -> Iterator[str]:
    """Write the trees and parses of GUM and MASC, and report on the way.

    MASC's parses come from a parser that is trained here, unless the folder has it already.
    """
    gum = sources.read_gum(assets / "gum")
    for split, pairs in gum.items():
        kept = [pair for pair in pairs if split != "train" or sources.may_ship(pair[1])]
        write_pairs(kept, folder / f"gum-{split}")
    if not (folder / "parser").exists():
        gold = [parse for _, parse in gum["train"]] + sources.read_ewt(assets / "ewt")
        teacher.train_parser(gold, _EPOCHS).to_disk(folder / "parser")
    nlp = spacy.load(folder / "parser")
    uas, las = teacher.attachment_scores(nlp, [parse for _, parse in gum["dev"]])
    yield f"The parser on GUM dev: UAS {uas:.1f}, LAS {las:.1f}"
    recipe = load_recipe(configs / "recipes" / "masc.yml")
    for split, trees in load_splits(recipe, assets / recipe.source, None, None, Counter()).items():
        trees = list(map(correct_tags, trees)) if split == "train" else trees
        write_pairs(zip(trees, teacher.parse_trees(nlp, trees)), folder / f"masc-{split}")
        yield f"MASC {split}: {len(trees):,} sentences"


def write_english(folder: Path) -> Iterator[str]:
    """Write the English converter's corpora: MASC once and GUM twice, and then GUM alone."""
    masc, gum = (list(read_pairs(folder / f"{name}-train")) for name in ("masc", "gum"))
    for name, pairs in (("en_ud-train", masc + gum * 2), ("en_ud-tune", gum)):
        rng = random.Random(0)
        write_pairs(((tree, thin_out(parse, rng)) for tree, parse in pairs), folder / name)
        yield f"{name}: {len(pairs):,} sentences"


def write_neutral(folder: Path, n_words: int = _NEUTRAL_WORDS) -> Iterator[str]:
    """Write the neutral converter's corpus, in made-up languages. A twentieth as much is dev."""
    rng = random.Random(0)
    for split, size in (("train", n_words), ("dev", n_words // 20)):
        pairs = chain.from_iterable(read_pairs(folder / f"{x}-{split}") for x in ("masc", "gum"))
        roots = [root for batch in minibatch(pairs, 500) for root in plain_sentences(batch)]
        write_pairs(_translations(roots, size, rng), folder / f"universal-{split}")
        yield f"universal-{split}: from {len(roots):,} sentences whose tree and parse agree"


def _translations(roots: list[Word], n_words: int, rng: random.Random) -> Iterator[Pair]:
    """Long sentences are drawn more often, since few of them have no mistake in their parse."""
    weights = list(accumulate(len(root.subtree()) for root in roots))
    while n_words > 0:
        (root,) = rng.choices(roots, cum_weights=weights)
        tree, parse = translate(root, draw_language(rng), rng)
        n_words -= len(parse.leaves)
        yield tree, thin_out(parse, rng)


def measure(
    file: str, lang: str, treebank: str | None, model: str | None, decoder: str | None
) -> Iterator[str]:
    """Report how well-formed a file's trees are, and how they agree with a treebank's."""
    parses = list(read_dependencies(file, None, Counter()))
    nlp = load_parser(model, decoder, given_parse=True, lang=lang)
    pairs = [(load_trees(d)[0], p) for d, p in zip(convert_sentences(nlp, parses), parses)]
    rows = {"trees": {"sentences": len(pairs), **measures.well_formedness(pairs)}}
    if treebank:
        gold = list(read_clean(treebank, None, Counter()))
        for name, brackets in {
            "trees, against the treebank": [measures.tree_brackets(*pair) for pair in pairs],
            "subtrees": [measures.subtree_brackets(parse) for parse in parses],
            "subtrees, also without markers": [measures.subtree_brackets(p, True) for p in parses],
        }.items():
            rows[name] = measures.agreement(gold, parses, brackets)
    for name, row in rows.items():
        yield f"{name}: " + ", ".join(f"{key} {round(value, 2):,}" for key, value in row.items())
