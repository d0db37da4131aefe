"""What the models take and give: a batch of sentences as flat arrays."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..chart.dependencies import Dependencies, make_dependencies
from ..trees.spines import Spines


class Parse(NamedTuple):
    """Sentences with their dependency trees. Arrays have one row a word."""

    trees: Dependencies
    #: Positions in the inventory's lists, int32.
    tags: np.ndarray
    relations: np.ndarray
    #: A uint64 hash of the word in lower case.
    words: np.ndarray
    #: (words, choices) the tags that the search may choose among, the word's own first, and their
    #: probabilities. None if the tags are fixed.
    tag_choices: tuple[np.ndarray, np.ndarray] | None = None

    def cut(self, part: slice) -> Parse:
        """Keep the sentences that are a slice of the words."""
        starts, offset = self.trees.starts, np.int32(part.start)
        starts = starts[(starts >= part.start) & (starts <= part.stop)] - offset
        heads = np.maximum(self.trees.heads[part] - offset, -1)
        choices = self.tag_choices and (self.tag_choices[0][part], self.tag_choices[1][part])
        trees = make_dependencies(starts, heads, projective=False)
        return Parse(trees, self.tags[part], self.relations[part], self.words[part], choices)


class Targets(NamedTuple):
    """The best trees that a Parse allows."""

    spines: Spines
    #: The function of each word and then of each node; -1 where there is none to learn.
    function: np.ndarray
    #: (nodes, 3) the first word, the last word and the symbol of each gold phrase that the parse
    #: rules out, without the punctuation at its edges.
    missed: np.ndarray


class Prediction(NamedTuple):
    spines: Spines
    #: The table of phrases, and the functions, for the words and then the nodes.
    phrases: np.ndarray
    function: np.ndarray
    #: (nodes,) if asked for.
    confidence: np.ndarray | None = None
    #: (nodes,) the score of each node's label, where the decoder has it at hand.
    logits: np.ndarray | None = None
    #: (words,) the tag chosen with the tree, or 0 where the word keeps its own; None if all must.
    tags: np.ndarray | None = None
