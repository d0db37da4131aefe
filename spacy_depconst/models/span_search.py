"""The decoder `earley`: which spans and labels it tries, and the trees that it makes of them."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..chart import earley
from ..chart.cells import FIRST, LAST, describe
from ..chart.dependencies import bottom_up
from ..chart.derivations import lexicalise
from ..chart.earley_items import Candidates, Found
from ..chart.ranking import ranked
from .batch import Prediction
from .candidates import Sieve, choose
from .neural_scorer import THRESHOLD
from .scorer import Scorer

#: What a tag's probability counts in the search, against that of a label.
TAG_WEIGHT = 1.0
#: Log-odds beyond this count for no more.
_SURE = 10


class Settings(NamedTuple):
    sieve: Sieve = Sieve()
    limits: earley.Limits = earley.Limits()
    #: The share of its log-odds that is added to a label's gain, which has no floor then.
    odds_weight: float = 0.0


USUAL = Settings()


class SpanSearch:
    """Finds the best trees under the gold treebank's grammar, with their tags if those are open."""

    def __init__(self, scorer: Scorer, settings: Settings = USUAL) -> None:
        sieve, limits, odds_weight = settings
        self.scorer, parse = scorer, scorer.parse
        self._phrases, self._logits = self._span_logits()
        roots = scorer.cells.top[parse.trees.heads < 0]
        rows, gains = choose(self._phrases, self._logits, roots, len(parse.tags), sieve, THRESHOLD)
        if odds_weight:
            gains += odds_weight * np.nan_to_num(self._logits[rows]).clip(-_SURE, _SURE)
        first, last = self._phrases[:, FIRST][rows], self._phrases[:, LAST][rows]
        tags, chances = parse.tag_choices or (parse.tags[:, None], np.ones((len(parse.tags), 1)))
        tag_gains = np.where(chances > 0, TAG_WEIGHT * chances, -np.inf).astype(np.float32)
        bonus = np.zeros(len(rows), np.float32)
        self._rows, self._automaton = rows, scorer.inventory.automaton
        self._candidates = Candidates(first, last, gains, tags.copy(), tag_gains, bonus)
        self._search(limits)

    def _span_logits(self) -> tuple[np.ndarray, np.ndarray]:
        return self.scorer.span_logits()

    def _search(self, limits: earley.Limits) -> None:
        starts = self.scorer.parse.trees.starts
        self.best, self._chart = earley.search(starts, self._candidates, self._automaton, limits)

    def ranked(self) -> Iterator[tuple[float, Found]]:
        """Of a single sentence, yield each tree with what it loses against the best."""
        return ranked(self._chart, self._candidates, self._automaton)

    def brackets(self, found: Found) -> np.ndarray:
        """Return (nodes, 3) each node's first word, last word and symbol."""
        first, last = self._candidates[:2]
        return np.column_stack((first[found.span], last[found.span], found.symbol))

    def words_before(self) -> np.ndarray:
        """Return (words + 1,) how many words before each are no punctuation."""
        is_punctuation = self.scorer.inventory.is_punctuation[self.scorer.parse.tags]
        return np.append(0, np.cumsum(~is_punctuation))

    def predict(self, found: Found) -> Prediction:
        """Give trees their heads, functions and tags."""
        rows, tags = self._rows[found.span], self._candidates.tags
        spines, nodes = lexicalise(found, self._phrases[rows])
        table = describe(spines, bottom_up(spines.heads()))
        is_open = self.scorer.parse.tag_choices is not None
        return Prediction(
            spines,
            table,
            self.scorer.choose_functions(spines, table),
            logits=self._logits[rows[nodes], spines.symbol],
            tags=tags[np.arange(len(tags)), found.choice] * (found.choice > 0) if is_open else None,
        )
