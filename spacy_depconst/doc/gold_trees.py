"""Training targets: the gold trees of Examples, aligned with their predicted words and heads."""

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

import numpy as np
from spacy.tokens import Doc

from ..chart.cells import FIRST, LAST, SIZE, describe
from ..chart.dependencies import bottom_up
from ..chart.oracle import Gold, best_trees
from ..models.batch import Targets
from ..models.inventory import Names
from ..trees.spines import NO_LABEL, Spines
from . import storage
from .alignment import align
from .words import Words, number_strings


class GoldTrees:
    """The trees stored in some Docs, as one batch."""

    def __init__(self, docs: Sequence[Doc]) -> None:
        self.words = words = Words(docs)
        head: list[int] = []
        attach: list[int] = []
        self.labels: list[str] = []
        self.word_functions: list[str] = []
        self.functions: list[str] = []
        doc_of = np.searchsorted(words.doc_words, words.starts, "right") - 1
        for doc, (start, end) in zip(doc_of.tolist(), pairwise(words.starts.tolist())):
            record = storage.fetch(docs[doc], int(words.idx[start]), words.orth[start:end])
            attach += [node + len(head) if node >= 0 else -1 for node in record.attach]
            head += [word + start for word in record.head]
            self.labels += record.label
            self.word_functions += record.word_function or [""] * (end - start)
            self.functions += record.function
        nodes = np.array(head, np.int32)
        self.spines = Spines(nodes, np.zeros_like(nodes), np.array(attach, np.int32))

    @cached_property
    def phrases(self) -> np.ndarray:
        """The table of phrases for the nodes."""
        return describe(self.spines, bottom_up(self.spines.heads()))[len(self.words) :]

    def is_continuous(self) -> bool:
        table = self.phrases
        return bool((table[:, LAST] - table[:, FIRST] + 1 == table[:, SIZE]).all())

    def targets(self, predicted: Words, heads: np.ndarray, names: Names) -> Targets:
        """Find the best trees that these heads of the predicted words allow."""
        word = align(predicted, self.words)
        above, parent = self.spines.parents()
        symbols = number_strings(self.labels, names.symbols, 0)
        gold = Gold(above[word], parent, symbols, self.words.are_punctuation()[word])
        spines, source = best_trees(heads, gold, continuous=names.continuous)
        functions = np.append(number_strings(self.functions, names.functions, -1), np.int32(-1))
        of_words = number_strings(self.word_functions, names.functions, -1)[word]
        is_missed = np.append(gold.symbol != NO_LABEL, False)
        is_missed[source] = False
        (missed,) = is_missed.nonzero()
        spans = _trim(self.phrases[missed], word, gold.is_punctuation)
        return Targets(
            spines,
            np.concatenate((of_words, functions[source])),
            np.column_stack((*spans, gold.symbol[missed])),
        )


def _trim(
    phrases: np.ndarray, word: np.ndarray, is_punctuation: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Return the first and the last predicted word of gold phrases, punctuation aside.

    `word` is the gold word of each predicted one.
    """
    (kept,) = (~is_punctuation).nonzero()
    first = word[kept].searchsorted(phrases[:, FIRST])
    last = word[kept].searchsorted(phrases[:, LAST], "right") - 1
    kept = np.append(kept, -1)
    return kept[first], kept[last]
