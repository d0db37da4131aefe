"""Variants of training sentences, as people type them."""

import random

from .tree import Tree

#: How often a sentence gets each change.
_LOWER, _UNFINISHED, _CURLY = 0.06, 0.1, 0.25
_QUOTES = {"``": {'"': "“", "'": "‘"}, "''": {'"': "”", "'": "’"}}


def augment(tree: Tree, rng: random.Random) -> Tree:
    """Return the tree, at times in lower case, with curly quotes or without final punctuation."""
    for change, share in ((lower_case, _LOWER), (unfinished, _UNFINISHED), (curly, _CURLY)):
        if rng.random() < share:
            tree = change(tree)
    return tree


def lower_case(tree: Tree) -> Tree:
    tree = tree.copy()
    for leaf in tree.leaves():
        leaf.word = str(leaf.word).lower()
    return tree


def curly(tree: Tree) -> Tree:
    tree = tree.copy()
    for leaf in tree.leaves():
        word = str(leaf.word)
        leaf.word = _QUOTES.get(leaf.label, {}).get(word) or word.replace("'", "’")
    return tree


def unfinished(tree: Tree) -> Tree:
    """Drop a final stop, question or exclamation mark that hangs from the root."""
    last = tree.leaves()[-1]
    if last.label != "." or last not in tree.children[1:]:
        return tree
    tree = tree.copy()
    tree.children.pop()
    return tree
