"""All the trees in the Earley chart of one sentence, from the best on.

Each item has its ways of being made, which are listed only when a tree reaches it. A way loses
something against the item's best one, and a tree loses the sum over its items. So the next tree is
always an earlier one that takes the next way at one item, and the best ways after it (Huang and
Chiang 2005). A tree costs time in proportion to its size.
"""

from collections import defaultdict
from collections.abc import Iterator
from heapq import heappop, heappush
from itertools import count
from typing import Any, NamedTuple

import numpy as np

from .automaton import Automaton
from .earley_items import Candidates, Chart, Found


class _Item(NamedTuple):
    key: int
    prefix: int
    child: int
    span: int
    score: float


#: What a way loses, and the items that it is made from.
_Way = tuple[float, tuple[int, ...]]
#: A list that shares its tail with others: None, or a value and the rest.
_Linked = Any


def ranked(
    chart: Chart, candidates: Candidates, automaton: Automaton
) -> Iterator[tuple[float, Found]]:
    """Yield each tree with what it loses against the best. Trees may differ in a tag alone."""
    forest, ticket = _Forest(chart, candidates, automaton), count()
    # A tree in the making: its loss, the way for its next item, the open items, the ways taken.
    agenda: list[tuple[float, int, int, _Linked, _Linked]] = [
        (0.0, -1, 0, (forest.goal, None), None)
    ]
    while agenda:
        loss, _, rank, todo, taken = heappop(agenda)
        while todo:
            item, rest = todo
            ways = forest.ways(item)
            if rank + 1 < len(ways):
                further = loss + (ways[rank + 1][0] - ways[rank][0])
                heappush(agenda, (further, next(ticket), rank + 1, todo, taken))
            todo, taken = rest, ((item, ways[rank][1]), taken)
            for part in ways[rank][1]:
                todo = part, todo
            rank = 0
        made = {}
        while taken:
            (item, made[item]), taken = taken
        yield loss, forest.read(made)


class _Forest:
    def __init__(self, chart: Chart, candidates: Candidates, automaton: Automaton) -> None:
        self._automaton, self._gains = automaton, candidates.gains
        self._bounds = chart.bounds.tolist()
        self._items = list(map(_Item._make, chart.items[: self._bounds[-1][2]].tolist()))
        self._first, self._last = candidates.first.tolist(), candidates.last.tolist()
        self._tags, self._hopes = candidates.tags[:, 0].tolist(), chart.labels["hope"]
        self._ending: dict[int, list[int]] = defaultdict(list)
        for span, last in enumerate(self._last):
            self._ending[last].append(span)
        #: The prefixes over a first and a last word, and those words for each prefix.
        self._runs: dict[tuple[int, int], range] = {}
        self._extent: dict[int, tuple[int, int]] = {}
        offsets = chart.words["runs"].tolist()
        for word in range(len(self._tags)):
            for start, bottom, top, _ in chart.runs[offsets[word] : offsets[word + 1]].tolist():
                self._runs[start, word - 1] = range(bottom, top)
                self._extent.update(dict.fromkeys(range(bottom, top), (start, word - 1)))
        self._ways: dict[int, list[_Way]] = {}
        self._joins: dict[tuple[int, int, int], dict[int, dict[tuple[int, ...], float]]] = {}
        roots = range(*self._bounds[-1][1:])
        self.goal = next(i for i in roots if self._items[i].key == automaton.goal)

    def ways(self, item: int) -> list[_Way]:
        """List an item's ways by their loss. The first is the one that the search took."""
        if item not in self._ways:
            own, scores = self._scores(item)
            best = scores[own]
            others = [(max(best - score, 0), way) for way, score in scores.items() if way != own]
            self._ways[item] = [(0.0, own), *sorted(others)]
        return self._ways[item]

    def _scores(self, number: int) -> tuple[tuple[int, ...], dict[tuple[int, ...], float]]:
        """Return the way that the search took, and the score of each."""
        items = self._items
        key, prefix, child, span, _ = item = items[number]
        bottom, middle, top = self._bounds[span]
        if middle <= number < top:  # The best of a span's unary chains with this key.
            chains = [i for i in range(bottom, middle) if items[i].key == key]
            own = next(i for i in chains if items[i] == item)
            return (own,), {(i,): items[i].score for i in chains}
        if child < 0:  # A word or a prediction.
            return (), {(): 0}
        if items[child].span == span:  # A link of a chain.
            return (prefix, child), {(prefix, child): 0}
        start, end = self._extent[number] if span < 0 else (self._first[span], self._last[span])
        if (start, end, span) not in self._joins:
            self._joins[start, end, span] = self._join(start, end, span)
        return (prefix, child), self._joins[start, end, span][key]

    def _join(self, start: int, end: int, span: int) -> dict[int, dict[tuple[int, ...], float]]:
        """Apply `attach` over some words, or `close` if they are given as a span. Group by key."""
        machine, items = self._automaton, self._items
        found: dict[int, dict[tuple[int, ...], float]] = defaultdict(dict)
        for below in self._ending[end]:
            first = self._first[below]
            for prefix in self._runs.get((start, first - 1), ()) if below != span else ():
                state, base = items[prefix].key, items[prefix].score
                parent = machine.parent.item(state)
                if span >= 0:
                    symbol = parent % self._gains.shape[1]
                    base += self._gains.item(span, symbol) - self._hopes.item(start, symbol)
                for child in range(*self._bounds[below][1:]) if base > -np.inf else ():
                    category = items[child].key
                    key = machine.next.item(state, category)
                    score = base + items[child].score - machine.cost.item(state, category)
                    score -= machine.opening.item(self._tags[first], parent, category)
                    if span >= 0:
                        score -= machine.final.item(key)
                        key = machine.refined.item(self._tags[start], machine.category.item(key))
                    found[key][prefix, child] = score
        return found

    def read(self, made: dict[int, tuple[int, ...]]) -> Found:
        """List the nodes of a tree, given the way of each of its items."""
        above, choice = np.empty((2, len(self._tags)), np.int32)
        nodes: list[tuple[int, int, int]] = []
        stack = [(self.goal, -1)]
        while stack:
            item, parent = stack.pop()
            item = made[item][0] if len(made[item]) == 1 else item
            span = self._items[item].span
            if not made[item]:
                word = self._first[span]
                above[word], choice[word] = parent, self._items[item].prefix
                continue
            while made[item]:
                item, child = made[item]
                stack.append((child, len(nodes)))
            nodes.append((span, self._items[item].key % self._gains.shape[1], parent))
        return Found._make((*np.array(nodes, np.int32).T.copy(), above, choice))
