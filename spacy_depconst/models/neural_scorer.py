"""Scoring and training with the neural architecture.

Its three classifiers learn probabilities, each decision on its own, because the decoders
maximise the expected number of right brackets. The weights of label transitions, which only
matter to a whole sequence, learn by the structured perceptron on top of those.
"""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from ..chart import cky
from ..chart.cells import FIRST, LAST, SIZE, describe, label_spans
from ..chart.near_misses import near_misses
from ..chart.viterbi import count_transitions, label_arcs
from ..layers.gather import Queries
from ..layers.numerics import cross_entropy, sigmoid, softmax
from ..trees.ordering import HeadOrdered, from_delta, from_head_ordered
from ..trees.spines import NO_LABEL, Spines
from ..trees.unaries import split_unaries
from . import DECODERS
from .batch import Targets
from .candidates import row_maxima
from .features import FeatureExtractor
from .scorer import Scorer
from .single_functions import settle

#: A label earns its probability less this. Expected F1 is highest near half the F1 reached.
THRESHOLD = 0.47
#: What a subtree pays for having no label. Without it, a preposition that may have the wrong
#: modifiers is left with no PP: that scores a little better, but is no tree that anyone draws.
UNLABELLED_COST = 0.15
#: A label below this, one chance in a thousand, stays out of the chart. That halves the search.
LEAST_LOGIT = -7.0
#: What the probability of an arc's symbol counts in `combined`, against that of a label.
ARC_WEIGHT = 0.1
#: The pull of the transition weights towards zero, which keeps their updates from being noise.
TRANSITION_DECAY = 20.0
#: Few labels hold over any phrase, so their logits start from here.
_PRIOR = np.float32(-4)
#: A near miss is scored if the cells that it crosses leave it this chance; in training, less.
NEAR_MISS_CHANCE, _TRAINING_CHANCE = 0.2, 0.05


class NeuralScorer(Scorer):
    decoders = DECODERS

    @cached_property
    def _features(self) -> FeatureExtractor:
        attrs = self.model.attrs
        return FeatureExtractor(
            self.parse, self.inventory, attrs["use_tags"], attrs["use_relations"]
        )

    @cached_property
    def _context(self) -> tuple[np.ndarray, Callable]:
        return self.model((self.words, self._features), self.is_train)

    def _classify(self, name: str, queries: Queries) -> tuple[np.ndarray, Callable]:
        return self.model.get_ref(name)((self._context[0], queries), self.is_train)

    def _labels(self, phrases: np.ndarray) -> tuple[np.ndarray, Callable]:
        logits, backprop = self._classify("phrases", self._features.phrases(phrases))
        logits += _PRIOR
        return logits, backprop

    @cached_property
    def _cell_logits(self) -> np.ndarray:
        return self._labels(self.cells.phrases)[0]

    def _near_misses(self, cell_logits: np.ndarray, least: float) -> np.ndarray:
        """List the near misses, each with its size one short.

        That gives it the feature of a phrase with a gap, which in continuous trees none has.
        """
        chance, is_punctuation = sigmoid(row_maxima(cell_logits, 0)), self.inventory.is_punctuation
        trees, tags = self.parse.trees, self.parse.tags
        table = near_misses(trees, self.cells, chance, is_punctuation[tags], least)
        table[:, SIZE] -= 1
        return table

    def span_logits(self) -> tuple[np.ndarray, np.ndarray]:
        phrases, logits = self.cells.phrases, self._cell_logits
        if self.inventory.near_misses and len(near := self._near_misses(logits, NEAR_MISS_CHANCE)):
            return np.concatenate((phrases, near)), np.concatenate((logits, self._labels(near)[0]))
        return phrases, logits

    @cached_property
    def _arcs(self) -> tuple[np.ndarray, Callable]:
        logits, backprop = self._classify("arcs", self._features.arcs())
        return softmax(logits), backprop

    def _best_arcs(self) -> np.ndarray:
        transitions = np.asarray(self.model.get_param("transitions"))
        return label_arcs(self.parse.trees, np.log(self._arcs[0]), transitions)

    def _functions(
        self, spines: Spines, phrases: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray, Callable]:
        """Return the words and nodes that can have a function, their logits, and the backprop."""
        inventory = self.inventory
        symbol = np.concatenate((np.full(len(spines.attach), -1), spines.symbol))
        (rows,) = inventory.has_functions[symbol].nonzero()
        logits, backprop = self._classify(
            "functions", self._features.functions(spines, phrases, rows)
        )
        return rows, logits + inventory.function_mask[symbol[rows]], backprop

    def gains(self, logits: np.ndarray) -> np.ndarray:
        return sigmoid(logits) - np.float32(THRESHOLD)

    def label_logits(self, phrases: np.ndarray) -> np.ndarray:
        return self._labels(phrases)[0]

    def chart_scores(self, with_arcs: bool) -> cky.Scores:
        gains = self.gains(self._cell_logits)
        gains[self._cell_logits < LEAST_LOGIT] = -np.inf
        scores = self._cell_scores(gains, -UNLABELLED_COST)
        if not with_arcs:
            return scores
        return scores._replace(arc=ARC_WEIGHT * (self._arcs[0] @ self.inventory.arc_symbols))

    def log_potentials(self) -> cky.Scores:
        return self._cell_scores(self._cell_logits.copy(), 0)

    def _cell_scores(self, cell: np.ndarray, unlabelled: float) -> cky.Scores:
        cell[:, NO_LABEL] = unlabelled
        grammar = self.inventory.grammar
        return cky.label_scores(cell, len(self.words), grammar)._replace(chain=grammar.tie_breaks)

    def label_tree(self) -> Spines:
        """Label the arcs and run Algorithm 2. Delta events cannot break the nesting property."""
        heads = self.parse.trees.heads
        symbol, event = self.inventory.arc_table[self._best_arcs()].T
        if self.inventory.continuous:
            event = from_delta(heads, event)
        return from_head_ordered(HeadOrdered(heads, symbol, event))

    def choose_functions(self, spines: Spines, phrases: np.ndarray) -> np.ndarray:
        function = np.zeros(len(phrases), np.int32)
        if len(self.inventory.functions) > 1:
            rows, logits, _ = self._functions(spines, phrases)
            best = logits.argmax(axis=1)
            if self.inventory.single_functions.size:
                settle(spines, rows, logits, best, self.inventory.single_functions)
            function[rows] = best
        return function

    def learn(self, targets: Targets) -> tuple[float, np.ndarray]:
        steps = (self._learn_labels, self._learn_arcs, self._learn_functions)
        losses, gradients = zip(*(step(targets) for step in steps))
        return sum(losses), self._context[1](sum(gradients))

    def _learn_labels(self, targets: Targets) -> tuple[float, np.ndarray]:
        """Learn from every cell and near miss; without a chart, from the trees' nodes."""
        if self.inventory.continuous:
            phrases, truth = self.cells.phrases, self.gold_cells(targets.spines)
        else:
            bare, chains = split_unaries(targets.spines)
            phrases = describe(bare, self.parse.trees.order)
            truth = np.zeros((len(phrases), len(self.inventory.symbols)), np.float32)
            np.put_along_axis(truth, chains, 1, axis=1)
            truth[len(bare.attach) + np.arange(len(bare.symbol)), bare.symbol] = 1
            truth[:, NO_LABEL] = 0
        logits, loss, d_vectors = self._learn_phrases(phrases, truth)
        if self.inventory.near_misses and len(near := self._near_misses(logits, _TRAINING_CHANCE)):
            truth = label_spans(near[:, FIRST : LAST + 1], targets.missed, truth.shape[1])
            _, near_loss, d_near = self._learn_phrases(near, truth)
            return loss + near_loss, d_vectors + d_near
        return loss, d_vectors

    def _learn_phrases(
        self, phrases: np.ndarray, truth: np.ndarray
    ) -> tuple[np.ndarray, float, np.ndarray]:
        """Return the logits, the loss, and the gradient of the vectors in context."""
        logits, backprop = self._labels(phrases)
        gradient = sigmoid(logits) - truth
        return logits, -float(np.log(1 - np.abs(gradient) + 1e-7).sum()), backprop(gradient)

    def _learn_arcs(self, targets: Targets) -> tuple[float, np.ndarray]:
        truth, (probabilities, backprop) = self.inventory.number_arcs(targets.spines), self._arcs
        loss, gradient = cross_entropy(probabilities, truth)
        transitions, rival = np.asarray(self.model.get_param("transitions")), self._best_arcs()
        taken, wanted = (
            count_transitions(self.parse.trees, labels, len(transitions))
            for labels in (rival, np.where(truth >= 0, truth, rival))
        )
        mistakes = (taken - wanted).astype(np.float32)
        self.model.inc_grad("transitions", mistakes + TRANSITION_DECAY * transitions)
        return loss, backprop(gradient)

    def _learn_functions(self, targets: Targets) -> tuple[float, np.ndarray]:
        spines = targets.spines.with_labelled_roots()
        is_kept = np.append(np.ones(len(spines.attach), bool), spines.symbol != NO_LABEL)
        spines = spines.without_unlabelled()
        rows, logits, backprop = self._functions(spines, describe(spines, self.parse.trees.order))
        truth = targets.function[is_kept][rows]
        is_allowed = logits[np.arange(len(rows)), truth] > -1e3
        loss, gradient = cross_entropy(softmax(logits), np.where(is_allowed, truth, -1))
        return loss, backprop(gradient)
