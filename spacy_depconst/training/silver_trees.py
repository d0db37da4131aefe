"""The trees that training mixes with a treebank's own: labelled text, and variants of both."""

import random
from collections import Counter
from collections.abc import Iterable, Iterator

from ..trees.augmentation import augment, derive_sentences
from ..trees.cleaning import clean
from ..trees.penn_tags import correct_tags
from ..trees.tree import Tree
from .recipes import Recipe

#: The shares of gold and of silver trees that imperatives, questions and headlines are made from.
_DERIVED_FROM_GOLD, _DERIVED_FROM_SILVER = 1.0, 0.25


def variants(
    recipe: Recipe, silver: Iterable[Tree], rng: random.Random, dropped: Counter[str]
) -> Iterator[Tree]:
    """Yield cleaned trees without head marks."""
    lang = "en" if recipe.penn_tags else ""
    for tree in filter(None, (clean(read, dropped) for read in silver)):
        if recipe.penn_tags:
            tree = correct_tags(tree)
            yield from derive_sentences([tree], rng, _DERIVED_FROM_SILVER)
        yield augment(tree, rng, lang)


def derived_from_gold(recipe: Recipe, gold: Iterable[Tree]) -> Iterator[Tree]:
    return derive_sentences(gold if recipe.penn_tags else (), random.Random(0), _DERIVED_FROM_GOLD)
