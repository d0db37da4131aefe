"""The interface between an architecture, neural or linear, and the decoders."""

from abc import ABC, abstractmethod
from functools import cached_property

import numpy as np
from thinc.api import Model

from ..chart import cky
from ..chart.cells import Cells, describe, label_cells, make_cells
from ..trees.spines import NO_LABEL, Spines
from .batch import Parse, Targets
from .inventory import Inventory


class Scorer(ABC):
    """Scores one batch with a model. `words` are the vectors of its `tok2vec`, if it has one."""

    #: The decoders that the scores can serve, the default first.
    decoders: tuple[str, ...]

    def __init__(
        self, model: Model, inventory: Inventory, parse: Parse, words: np.ndarray, is_train: bool
    ) -> None:
        self.model, self.inventory, self.parse = model, inventory, parse
        self.words, self.is_train = words, is_train

    def over(self, parse: Parse, part: slice = slice(None)) -> "Scorer":
        """Make a scorer of another parse of these words, or of a slice of them."""
        return type(self)(self.model, self.inventory, parse, self.words[part], self.is_train)

    @cached_property
    def cells(self) -> Cells:
        return make_cells(self.parse.trees)

    def gold_cells(self, spines: Spines) -> np.ndarray:
        """Return (cells, symbols), with 1 for the labels of the given trees."""
        phrases = describe(spines, self.parse.trees.order)[len(spines.attach) :]
        labels = label_cells(self.cells, phrases, spines.symbol, len(self.inventory.symbols))
        labels[:, NO_LABEL] = 0
        return labels

    @abstractmethod
    def label_logits(self, phrases: np.ndarray) -> np.ndarray:
        """Return (phrases, symbols), the score of each label over each of a table of phrases."""

    def gains(self, logits: np.ndarray) -> np.ndarray:
        """Return what labels with these scores earn in the search."""
        return logits

    @abstractmethod
    def chart_scores(self, with_arcs: bool) -> cky.Scores:
        """Score the chart for the search of the best tree."""

    def span_logits(self) -> tuple[np.ndarray, np.ndarray]:
        """Return a table of the phrases that `earley` may use, and their labels' scores."""
        raise NotImplementedError

    @abstractmethod
    def log_potentials(self) -> cky.Scores:
        """Score the chart so that exp(score) is about in proportion to a tree's probability."""

    @abstractmethod
    def label_tree(self) -> Spines:
        """Make unaryless trees with no grammar. Nodes may lack a label."""

    @abstractmethod
    def choose_functions(self, spines: Spines, phrases: np.ndarray) -> np.ndarray:
        """Return the function of each word and then of each node."""

    @abstractmethod
    def learn(self, targets: Targets) -> tuple[float, np.ndarray]:
        """Add to the model's gradients. Return the loss and the gradient of `words`."""
