"""Which corrections and variants a recipe's gold and silver trees get."""

import random
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from ...trees.cleaning import clean
from ...trees.tree import Tree
from ..punctuation import for_training
from ..recipes import Recipe
from .augmentation import augment, derive_sentences
from .penn_brackets import correct_brackets
from .penn_tags import correct_tags
from .substitution import Substitutes

#: The shares of gold and of silver trees that imperatives, questions and headlines are made from.
_DERIVED_FROM_GOLD, _DERIVED_FROM_SILVER = 1.0, 0.25


def to_guidelines(tree: Tree) -> Tree:
    """Correct the tags and brackets of a cleaned English tree."""
    tree = for_training(correct_tags(tree))
    return correct_brackets(tree) if tree.is_continuous() else tree


def variants(
    recipe: Recipe, silver: Iterable[Tree], rng: random.Random, dropped: Counter[str]
) -> Iterator[Tree]:
    """Yield cleaned trees without head marks."""
    lang = "en" if recipe.penn_tags else ""
    for tree in filter(None, (clean(read, dropped) for read in silver)):
        if recipe.penn_tags:
            tree = to_guidelines(tree)
            yield from derive_sentences([tree], rng, _DERIVED_FROM_SILVER)
        yield augment(tree, rng, lang)


def derived_from_gold(treebanks: Sequence[tuple[Recipe, Sequence[Tree]]]) -> Iterator[Tree]:
    """Yield sentences of other types, and the copies that each treebank's recipe asks for."""
    rng = random.Random(0)
    for recipe, gold in treebanks:
        yield from derive_sentences(gold if recipe.penn_tags else (), rng, _DERIVED_FROM_GOLD)
        if recipe.copies:
            substitutes = Substitutes([*treebanks[0][1], *gold])
            for tree in rng.sample([*gold] * recipe.copies, len(gold) * recipe.copies):
                yield augment(substitutes.vary(tree, rng), rng, recipe.lang)
