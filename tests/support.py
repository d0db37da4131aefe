"""Helpers that several test files share. Every tree written in the tests is model-labelled."""

import importlib.util
import itertools
import os
import re
from collections import Counter
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import pytest

from spacy_depconst.chart.dependencies import bottom_up, make_dependencies
from spacy_depconst.formats import ptb
from spacy_depconst.trees.tree import Tree

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]
TREEBANKS = Path(os.environ.get("DEPCONST_TREEBANKS", ROOT.parent / "shared" / "treebanks"))
needs_treebanks = pytest.mark.skipif(
    not TREEBANKS.is_dir(), reason="needs real treebanks: set DEPCONST_TREEBANKS to their folder"
)


def need_pipelines(text):
    """Skip unless spaCy's own build is installed of each of its pipelines that a text names."""
    for name in re.findall(r"\b[a-z]{2}_core_(?:web|news)_[a-z]+", text):
        if not importlib.util.find_spec(name):
            pytest.skip(f"needs {name}: python -m spacy download {name}")


def random_tree(rng, n_words, *, continuous=True, unaries=True, labels="ABC", tags="xyz"):
    """Make a tree with a phrase at its root and one head child in each phrase."""
    nodes = [Tree(rng.choice(tags), word=f"w{i}", index=i) for i in range(n_words)]
    if not continuous:
        rng.shuffle(nodes)
    while len(nodes) > 1 or nodes[0].is_word:
        size = min(len(nodes), rng.choice([1, 2, 2, 3, 4] if unaries else [2, 2, 3, 4]))
        start = rng.randrange(len(nodes) - size + 1)
        children = nodes[start : start + size]
        rng.choice(children).is_head = True
        nodes[start : start + size] = [Tree(rng.choice(labels), children)]
    nodes[0].sort_children()
    return nodes[0]


def remove_unaries(tree):
    """Keep only the lowest node of each unary chain, which may be a word.

    That node takes over the function and head mark of the chain's top, since these describe
    the edge to the parent.
    """

    def make(node, children):
        if len(children) == 1:
            return [replace(children[0], function=node.function, is_head=node.is_head, id=node.id)]
        return [replace(node, children=children)]

    return tree.rebuild(make)[0]


def random_heads(rng, n_words):
    """Make any dependency tree, with -1 at its root."""
    order = rng.sample(range(n_words), n_words)
    heads = [-1] * n_words
    for position, word in enumerate(order[1:], 1):
        heads[word] = rng.choice(order[:position])
    return heads


def descendants(heads, word):
    def leads_to(other):
        while other not in (word, -1):
            other = heads[other]
        return other == word

    return {other for other in range(len(heads)) if leads_to(other)}


def is_projective(heads):
    yields = (descendants(heads, word) for word in range(len(heads)))
    return all(max(words) - min(words) + 1 == len(words) for words in yields)


def dependencies(sentences, *, projective=True):
    """Index the head lists of several sentences as one batch."""
    starts = np.cumsum([0, *map(len, sentences)]).astype(np.int32)
    heads = [h + start if h >= 0 else -1 for some, start in zip(sentences, starts) for h in some]
    return make_dependencies(starts, np.array(heads, np.int32), projective=projective)


def phrases_of(spines):
    """List the symbol and the set of words of each node, by walking up from every word."""
    above, parent = spines.parents()
    words = [set() for _ in parent]
    for word, node in enumerate(above):
        while node >= 0:
            words[node].add(word)
            node = parent[node]
    return list(zip(spines.symbol.tolist(), map(frozenset, words)))


def read_trees(text):
    return [tree for tree, _ in ptb.read(text.splitlines(keepends=True), Counter())]


@cache
def all_dependency_trees(n, projective):
    choices = itertools.product(range(-1, n), repeat=n)
    trees = [h for h in choices if h.count(-1) == 1 and len(bottom_up(np.array(h, np.int32))) == n]
    return [heads for heads in trees if not projective or is_projective(heads)]
