"""The best tree of a sentence among those that have some given phrases.

Such phrases are rows of a first word, a last word and a symbol, which is NO_LABEL if any will do.
No two of them cross.
"""

from collections.abc import Iterator
from itertools import pairwise, takewhile

import numpy as np

from ..chart import earley
from ..chart.cells import FIRST, LAST, SIZE
from ..chart.dependencies import make_dependencies
from ..chart.earley_items import Found
from ..layers.numerics import sigmoid
from ..trees.spines import NO_LABEL
from .confidence import log_odds
from .scorer import Scorer
from .span_search import USUAL, Settings, SpanSearch

#: What a given phrase earns: more than any tree could gain by leaving it out.
_BONUS = 256.0
#: The most dependency trees that are tried for a sentence.
_TRIES = 8


def are_among(kept: np.ndarray, brackets: np.ndarray) -> np.ndarray:
    """Tell for each given phrase whether it is one of some rows of the same form."""
    found = {(a, b, label) for a, b, symbol in brackets.tolist() for label in (symbol, NO_LABEL)}
    return np.array([tuple(row) in found for row in kept.tolist()], bool)


class SteeredSearch(SpanSearch):
    """The search of one sentence, in whose parse each given phrase has a single head."""

    def __init__(self, scorer: Scorer, kept: np.ndarray, settings: Settings) -> None:
        self._kept = kept
        super().__init__(scorer, settings)

    def _span_logits(self) -> tuple[np.ndarray, np.ndarray]:
        """Rule out what crosses a given phrase, and condition its own labels on its being one."""
        phrases, logits = self.scorer.span_logits()
        logits, heads = logits.copy(), self.scorer.parse.trees.heads
        before = self.words_before()
        for first, last in np.unique(self._kept[:, :2], axis=0).tolist():
            if not ((phrases[:, FIRST] == first) & (phrases[:, LAST] == last)).any():
                # A head with very many modifiers lacks some of its cells.
                extra = phrases[self.scorer.cells.top[_exits(heads, first, last)]]
                extra[:, [FIRST, LAST, SIZE]] = first, last, last - first + 1
                phrases = np.concatenate((phrases, extra))
                logits = np.concatenate((logits, self.scorer.label_logits(extra)))
            a, b = phrases[:, FIRST], phrases[:, LAST]
            logits[(a < first) & (first <= b) & (b < last)] = -np.inf
            logits[(first < a) & (a <= last) & (last < b)] = -np.inf
            (row,) = ((a == first) & (b == last)).nonzero()[0]
            # A phrase that is likelier with punctuation around it moves here, and is not doubled.
            is_twin = (before[a] == before[first]) & (before[b + 1] == before[last + 1])
            for twin in np.flatnonzero(is_twin & (a <= first) & (last <= b)).tolist():
                if logits[row].max() < 0 < logits[twin].max():
                    label = logits[twin].argmax()
                    logits[[row, twin], label] = logits[[twin, row], label]
            chance = sigmoid(np.nan_to_num(logits[row]).clip(-30, 30).astype(np.float64))
            chance[NO_LABEL] = 0
            if len(labels := self._labels_of(first, last)):
                chance *= chance[labels].max()
                chance[labels] = 1
            logits[row] = log_odds(chance / min(chance.sum(), 1))
        return phrases, logits

    def _labels_of(self, first: int, last: int) -> np.ndarray:
        a, b, symbol = self._kept.T
        return symbol[(a == first) & (b == last) & (symbol != NO_LABEL)]

    def _search(self, limits: earley.Limits) -> None:
        """Reward the given phrases, and widen the beam until it lets them all through."""
        first, last, gains, tags, _, bonus = self._candidates
        for a, b, symbol in self._kept.tolist():
            row = ((first == a) & (last == b)).argmax()
            if symbol == NO_LABEL:
                bonus[row] = _BONUS
            else:
                gains[row, symbol] = _BONUS
        machine, tops = self._automaton, self._labels_of(0, len(tags) - 1)
        if len(tops):
            is_other = ~np.isin(machine.parent - gains.shape[1], tops)
            is_other &= machine.category == machine.goal
            self._automaton = machine._replace(final=machine.final + np.float32(_BONUS) * is_other)
        while True:
            super()._search(limits)
            has_all = are_among(self._kept, self.brackets(self.best)).all()
            if has_all and (not len(tops) or self.best.symbol[0] in tops):
                return
            assert limits.beam < np.inf, "an exact search finds every given phrase"
            is_last = limits.starts >= len(tags) and limits.beam > _BONUS
            width = np.inf if is_last else 4 * limits.beam
            limits = earley.Limits(min(4 * limits.starts, len(tags)), width, width)

    @property
    def score(self) -> float:
        roots = self._chart.items[slice(*self._chart.bounds[-1, 1:])]
        return float(roots["score"][roots["key"] == self._automaton.goal][0])

    def ranked(self) -> Iterator[tuple[float, Found]]:
        return takewhile(lambda tree: tree[0] < _BONUS / 2, super().ranked())


def search_keeping(scorer: Scorer, kept: np.ndarray) -> Iterator[tuple[slice, SpanSearch]]:
    """Yield searches for runs of sentences. One whose usual tree has its given phrases keeps it."""
    parse, usual = scorer.parse, SpanSearch(scorer)
    starts, brackets = parse.trees.starts, usual.brackets(usual.best)
    sentence = starts.searchsorted(kept[:, 0], "right") - 1
    names_root = (kept[:, 0] == starts[sentence]) & (kept[:, 1] + 1 == starts[sentence + 1])
    names_root &= kept[:, 2] != NO_LABEL
    has_root = sentence[names_root & are_among(kept, brackets[usual.best.parent < 0])]
    is_lacking = ~are_among(kept, brackets) | (names_root & ~np.isin(sentence, has_root))
    if not is_lacking.any():
        yield slice(0, len(parse.tags)), usual
        return
    wrong = np.unique(sentence[is_lacking])
    firsts = set(starts[wrong].tolist())
    for start, end in pairwise(sorted({0, len(parse.tags), *firsts, *starts[wrong + 1].tolist()})):
        part = slice(start, end)
        some = scorer.over(parse.cut(part), part)
        yield part, steer(some, within(kept, part)) if start in firsts else SpanSearch(some)


def within(kept: np.ndarray, part: slice) -> np.ndarray:
    """Keep the sorted phrases that start in a slice of the words, and count from its start."""
    first, end = kept[:, 0].searchsorted((part.start, part.stop))
    return kept[first:end] - np.array((part.start, part.start, 0), np.int32)


def steer(scorer: Scorer, kept: np.ndarray, settings: Settings = USUAL) -> SteeredSearch:
    """Mend a sentence's parse to agree with the given phrases, and search it.

    Where several words of a phrase hang from outside it, each is tried as its head.
    """
    parse = scorer.parse
    spans = sorted(
        {(a, b) for a, b, _ in kept.tolist()}, key=lambda span: (span[1] - span[0], span)
    )

    def attempt(picks: dict[int, int]) -> tuple[SteeredSearch, list[int]]:
        heads = parse.trees.heads.copy()
        options = [_gather(heads, *span, picks.get(i, 0)) for i, span in enumerate(spans)]
        trees = make_dependencies(parse.trees.starts, heads, projective=True)
        return SteeredSearch(scorer.over(parse._replace(trees=trees)), kept, settings), options

    picks: dict[int, int] = {}
    best, options = attempt(picks)
    others = [(i, pick) for i, n in enumerate(options) for pick in range(1, n)]
    for i, pick in others[: _TRIES - 1]:
        if (search := attempt(picks | {i: pick})[0]).score > best.score:
            best, picks[i] = search, pick
    return best


def _exits(heads: np.ndarray, first: int, last: int) -> np.ndarray:
    """List the words of a span that hang from outside it."""
    inside = heads[first : last + 1]
    return first + np.flatnonzero((inside < first) | (inside > last))


def _gather(heads: np.ndarray, first: int, last: int, pick: int) -> int:
    """Let all arcs into and out of a span go through one word. Return how many could be that one.

    They are numbered from the highest down. Spans inside it that were gathered stay so.
    """
    exits = _exits(heads, first, last)
    if len(exits) > 1:
        depth, above = np.zeros(len(exits), int), exits
        while (above >= 0).any():
            depth, above = depth + (above >= 0), np.where(above >= 0, heads[above], -1)
        exits = exits[np.argsort(depth, kind="stable")]
    head, outer = exits[pick % len(exits)], heads[exits[0]]
    hangs_in = (heads >= first) & (heads <= last)
    hangs_in[first : last + 1] = False
    heads[hangs_in] = heads[exits] = head
    heads[head] = outer
    return len(exits)
