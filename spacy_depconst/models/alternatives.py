"""The best trees of one sentence, over the charts of several dependency parses."""

from collections.abc import Callable, Iterable, Iterator
from heapq import heappop, heappush
from itertools import count, islice
from typing import Any

import numpy as np

from ..chart.earley_items import Found, Limits
from .candidates import Sieve
from .scorer import Scorer
from .span_search import Settings, SpanSearch
from .steering import steer

#: What a nat of a parse's log-probability counts in a tree's loss.
PARSE_WEIGHT = 0.1
#: Without its odds, a label that is all but impossible would lose no more than an unlikely one.
_NARROW = Settings(odds_weight=0.1)
#: For the sentence's own parse, so that a sentence of which the model is sure has other trees too.
_WIDE = _NARROW._replace(sieve=Sieve(-6.0, 3.0, -12.0, 4, 5), limits=Limits(8, 2.5, 3.0))
#: A chart is left after so many trees in a row that are no new ones.
_REPEATS = 300

_Trees = Iterator[tuple[float, Found]]


def best_trees(
    usual: SpanSearch, parses: Iterable[tuple[float, Callable[[], Scorer]]], kept: np.ndarray
) -> Iterator[tuple[float, SpanSearch, Found]]:
    """Yield the usual tree, and then others with the phrases of `kept`, each with what it loses.

    That is what its parse loses, and what it does against the best tree of that parse. `parses`
    come best first, with the log-probability that they lose. Each is scored only if it is needed.
    """
    yield 0.0, usual, usual.best
    seen, ticket = {_shape(usual, usual.best)}, count()
    agenda: list[tuple[float, int, Found, Any]] = []

    def advance(base: float, search: SpanSearch, trees: _Trees) -> None:
        for loss, found in islice(trees, _REPEATS):
            if _shape(search, found) not in seen:
                heappush(agenda, (base + loss, next(ticket), found, (base, search, trees)))
                return

    def drain(limit: float) -> Iterator[tuple[float, SpanSearch, Found]]:
        while agenda and agenda[0][0] <= limit:
            loss, _, found, (base, search, trees) = heappop(agenda)
            if (shape := _shape(search, found)) not in seen:
                seen.add(shape)
                yield loss, search, found
            advance(base, search, trees)

    for number, (nats, scorer) in enumerate(parses):
        yield from drain(base := PARSE_WEIGHT * max(nats, 0))
        settings = _NARROW if number else _WIDE
        search = steer(scorer(), kept, settings) if len(kept) else SpanSearch(scorer(), settings)
        advance(base, search, search.ranked())
    yield from drain(np.inf)


def _shape(search: SpanSearch, found: Found) -> bytes:
    """Describe a tree without its tags and punctuation. Labels over one span keep their order."""
    brackets = search.brackets(found)
    brackets[:, :2] = search.words_before()[brackets[:, :2] + (0, 1)]
    return brackets[np.lexsort(brackets[:, :2].T)].tobytes()
