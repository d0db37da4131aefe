"""More English trees of one shape, with other words and noun phrases of the same kind."""

import random
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace
from itertools import pairwise

from ...trees.tree import Tree
from .sentence_types import numbered

#: So many of the commonest words stay: constructions are told by them.
_N_COMMON = 120
#: A kind with fewer members is likely an idiom's.
_FEWEST = 8
#: How often a word, and a whole noun phrase, is exchanged.
_WORD_SHARE, _PHRASE_SHARE = 0.33, 0.25
_LONGEST_PHRASE = 7
#: A word or a phrase is offered at most so many times, so that rare ones get their turn.
_MOST_COPIES = 4


class Substitutes:
    """The nouns, verbs, adjectives and plain noun phrases of some trees, by kind."""

    def __init__(self, trees: Iterable[Tree]) -> None:
        trees = list(trees)
        words = Counter(str(leaf.word).lower() for tree in trees for leaf in tree.leaves())
        self._common = {word for word, _ in words.most_common(_N_COMMON)}
        self._pools: dict[Hashable, list[Tree]] = defaultdict(list)
        copies: Counter[Hashable] = Counter()
        for tree in trees:
            for node, kind in self._kinds(tree):
                leaves = node.leaves()
                text = " ".join(str(leaf.word) for leaf in leaves)
                copies[kind, text] += 1
                is_usual = all(
                    words[word.lower()] > 1 and word.istitle() == leaf.label.startswith("NNP")
                    for leaf, word in zip(leaves, text.split())
                )
                if is_usual and not text.isupper() and copies[kind, text] <= _MOST_COPIES:
                    self._pools[kind].append(node)

    def vary(self, tree: Tree, rng: random.Random) -> Tree:
        """Copy a continuous tree with some parts exchanged. Mark heads afterwards."""
        chosen = {
            node: rng.choice(self._pools[kind])
            for node, kind in self._kinds(tree)
            if rng.random() < (_WORD_SHARE if node.is_word else _PHRASE_SHARE)
            if len(self._pools[kind]) >= _FEWEST
        }

        def make(node: Tree, children: list[Tree]) -> list[Tree]:
            return [_in_place_of(node, chosen[node]) if node in chosen else node.over(children)]

        tree = numbered(tree.rebuild(make)[0])
        for leaf, following in pairwise(tree.leaves()):
            if leaf.label == "DT" and leaf.word in ("a", "an", "A", "An"):
                leaf.word = leaf.word[0] + "n" * (str(following.word)[0] in "aeiouAEIOU")
        return tree

    def _kinds(self, tree: Tree) -> Iterator[tuple[Tree, Hashable]]:
        """Yield the parts that may be exchanged, each with what its substitute must share."""
        for parent in tree.preorder():
            labels = [child.label for child in parent.children]
            for i, node in enumerate(parent.children):
                if not node.is_word:
                    if node.label == "NP" and self._is_plain(node):
                        first, last = node.children[0], node.children[-1]
                        opens = first.label in ("DT", "PRP$")
                        yield node, (node.function, parent.label, opens, last.label)
                elif not self._is_open(node):
                    continue
                elif node.label.startswith("NN"):
                    is_last = i + 1 == len(labels) or not labels[i + 1].startswith("NN")
                    yield node, (node.label, parent.function, is_last, *labels[i + 1 :][-1:])
                elif node.label.startswith("VB") or node.label == "JJ":
                    complements = filter(None, map(_complement, parent.children[i + 1 :]))
                    yield node, (node.label, parent.label, *complements)

    def _is_open(self, leaf: Tree) -> bool:
        return str(leaf.word).isalpha() and str(leaf.word).lower() not in self._common

    def _is_plain(self, phrase: Tree) -> bool:
        """Whether an NP is a noun after other nouns and adjectives, and at most an article."""
        first, *rest = words = phrase.children
        if first.label == "PRP$" or str(first.word).lower() in ("the", "a", "an"):
            words = rest
        is_plain = all(
            w.label[:2] in ("NN", "JJ") and w.is_word and self._is_open(w) for w in words
        )
        return is_plain and 0 < len(words) < _LONGEST_PHRASE and words[-1].label[:2] == "NN"


def _complement(node: Tree) -> tuple[str, ...] | None:
    """Describe what a verb or an adjective selects. Words and adverbials are None."""
    if node.is_word or node.label in ("ADVP", "PRN") or node.function not in (None, "CLR", "PRD"):
        return None
    first = node.leaves()[0]
    if node.label in ("PP", "PRT", "SBAR"):
        return node.label, str(first.word).lower() if first.label in ("IN", "RP") else ""
    return node.label, *(child.label for child in node.children if node.label == "S")


def _in_place_of(old: Tree, new: Tree) -> Tree:
    """Copy `new`, with the function and the capitals of `old`."""
    new = replace(new.copy(), function=old.function)
    words = [str(leaf.word) for leaf in old.leaves()]
    is_name = any(leaf.label.startswith("NNP") for leaf in old.leaves())
    for i, leaf in enumerate(new.leaves()):
        word = str(leaf.word)
        if all(map(str.isupper, words)) and len(words[-1]) > 1:
            leaf.word = word.upper()
        elif words[0].istitle() if i == 0 else words[-1].istitle() and not is_name:
            leaf.word = word[0].upper() + word[1:]
    return new
