"""The best tree over candidate spans, under a weighted automaton over each phrase's children.

This is a Viterbi Earley parser. It knows no heads, so the grammar judges the very tree that comes
out, and a candidate may be any span. Its items are phrases, words, and prefixes: the first children
of a phrase, known by their state.

    predict                                     =>  (i, i - 1, first state of A)
    attach    (i, a - 1, state), (a, j, child)  =>  (i, j, next state)
    close     (i, a - 1, state), (a, j, child)  =>  (i, j, A)      if A is a candidate over (i, j)

No label stands twice over one span. Only a few prefixes end at each word, those that cut through
the fewest likely spans, so the cost is linear in the number of words and candidates.
"""

from typing import Any

import numpy as np

from ..jit import kernel, subkernel
from .automaton import Automaton
from .earley_items import EDGE, ITEM, RUN, START, WORD, Candidates, Chart, Found, Limits

#: The most labels over one span.
MAX_CHAIN = 4


def search(
    starts: np.ndarray, candidates: Candidates, automaton: Automaton, limits: Limits
) -> tuple[Found, Chart]:
    """Find the best tree of each sentence. `starts` has their first words, and then the end.

    The chart that comes with them is that of the last sentence.
    """
    (n_spans, n_symbols), n_words = candidates.gains.shape, len(candidates.tags)
    n_keys, width = max(automaton.next.shape) + 1, limits.starts + 2
    nodes, room = np.empty((3, n_spans * MAX_CHAIN), np.int32), 64
    found = Found._make((*nodes, *np.empty((2, n_words), np.int32)))
    while True:
        chart = Chart(
            np.empty(room * n_words + 4 * n_keys, ITEM),
            np.empty(n_words * width, RUN),
            np.empty(n_spans * width + 1, EDGE),
            np.zeros(n_words + 1, WORD),
            np.zeros(n_keys, np.int32),
            np.zeros((n_words, n_symbols), START),
            np.empty((n_spans, 3), np.int32),
        )
        n_nodes = _search(starts, candidates, automaton, limits, chart, found)
        if n_nodes >= 0:
            return Found._make((*nodes[:, :n_nodes], *found[3:])), chart
        room *= 4


@kernel
def _search(
    starts: np.ndarray,
    candidates: Candidates,
    automaton: Automaton,
    limits: Limits,
    chart: Chart,
    found: Found,
) -> int:
    """Fill `found`, and return the number of nodes; or -1 if the chart is too small."""
    first, last, gains, tags, tag_gains, bonus = candidates
    items, runs, edges, words, slot, labels, bounds = chart
    n_symbols, full = gains.shape[1], len(items) - 3 * len(slot)
    _survey(candidates, words, labels)
    span = n_nodes = 0
    for sentence in range(len(starts) - 1):
        begin, end = starts[sentence], starts[sentence + 1]
        top = bottom = n_runs = words[begin].runs = 0
        for word in range(begin, end):
            bottom = top
            for symbol in range(n_symbols):
                label = labels[word, symbol]
                if label.end:
                    top = _put(items, top, symbol, 0, -1, 0, label.hope)
                    if word == begin and label.end == end:
                        top = _put(items, top, n_symbols + symbol, 0, -1, 0, label.hope)
            run = runs[n_runs]
            run.start, run.bottom, run.top, run.floor = word, bottom, top, np.inf
            n_runs = words[word + 1].runs = n_runs + 1
            n_edges = n_open = 0
            words[word].floor = words[word].height
            while span < len(last) and last[span] == word:
                start, bottom = first[span], top
                is_root = start == begin and word == end - 1
                for choice in range(tags.shape[1] if start == word else 0):
                    tag, gain = tags[word, choice], tag_gains[word, choice]
                    if gain > -np.inf:
                        top = _put(items, top, tag, choice, -1, span, gain)
                tag, beam = tags[start, 0], np.inf if is_root else limits.beam
                top = _extend(chart, automaton, start, word, top, span, gains[span], is_root, tag)
                run = runs[words[start + 1].runs - 1]
                top = _chain(
                    items, automaton, run, tag, bottom, top, gains[span], is_root, limits.beam
                )
                if top > full:
                    return -1
                for k in range(bottom, top if bonus[span] else 0):
                    if items[k].child >= 0:
                        items[k].score += bonus[span]
                bounds[span, 0] = bottom
                bottom, top = top, _keep(items, slot, bottom, top, top, beam, -1)
                bounds[span, 1], bounds[span, 2] = bottom, top
                for k in range(words[start].runs, words[start + 1].runs if top > bottom else 0):
                    n_edges += 1
                    edge, origin = edges[n_edges], words[runs[k].start]
                    if not origin.edge:
                        words[n_open].open, n_open = runs[k].start, n_open + 1
                        origin.floor = min(words[start].floor, runs[k].floor)
                    edge.run, edge.bottom, edge.top, edge.tag = k, bottom, top, tag
                    edge.next, origin.edge = origin.edge, n_edges
                span += 1
            if word == end - 1:
                n_nodes = _follow_back(items, automaton, first, bottom, top, found, n_nodes)
            n_kept = _choose_starts(words, n_open, begin, word, limits) if word < end - 1 else 0
            for k in range(n_kept):
                start, bottom = words[k].open, top
                top = _extend(chart, automaton, start, word, top, -1, gains[0], False, tags[0, 0])
                spared = _best_root(items, automaton, bottom, top) if start == begin else -1
                beam = max(limits.beam - words[start].loss, 0)
                top = _keep(items, slot, bottom, top, bottom, beam, spared)
                if top > full:
                    return -1
                run = runs[n_runs]
                run.start, run.bottom, run.top, run.floor = start, bottom, top, words[start].floor
                n_runs += top > bottom
            for k in range(n_open):
                words[words[k].open].edge = 0
    return n_nodes


@subkernel
def _survey(candidates: Candidates, words: np.ndarray, labels: np.ndarray) -> None:
    """Fill `labels`, and the words' heights and hopes."""
    for span in range(len(candidates.first)):
        first, last = candidates.first[span], candidates.last[span]
        for symbol in range(labels.shape[1]):
            gain = min(candidates.gains[span, symbol], np.float32(1))  # More would blind the beam.
            if gain > -np.inf:
                label = labels[first, symbol]
                label.end = last + 1
                if last > first:
                    label.hope = max(label.hope, 1 + gain)
                    words[first].hope = max(words[first].hope, label.hope)
                    # Rounded, so that sums are exact and no sentence affects the next.
                    rise = int(max(gain, 0) * 64) / 64
                    words[first].height += rise
                    words[last].height -= rise
    for word in range(1, len(words)):
        words[word].height += words[word - 1].height


@subkernel
def _choose_starts(words: np.ndarray, n_open: int, begin: int, word: int, limits: Limits) -> int:
    """Put first in the list the starts whose prefixes may end at this word. Return their number."""
    n_kept = 0
    for k in range(n_open):
        start = words[k].open
        floor, hope = words[start].floor, words[start].hope
        loss = words[word].height - floor + max(words[start - 1].height - floor, 0)
        if start == begin or (loss <= limits.loss and hope > 0):
            rank, words[start].loss = -np.inf if start == begin else loss - hope, loss
            words[k].open, at = words[n_kept].open, n_kept
            while at and words[at - 1].rank > rank:
                words[at].open, words[at].rank = words[at - 1].open, words[at - 1].rank
                at -= 1
            words[at].open, words[at].rank = start, rank
            n_kept = min(n_kept + 1, limits.starts + 1)
    return n_kept


@subkernel
def _put(
    items: np.ndarray, at: int, key: int, prefix: int, child: int, span: int, score: float
) -> int:
    item = items[at]
    item.key, item.prefix, item.child, item.span, item.score = key, prefix, child, span, score
    return at + 1


@subkernel
def _place(
    items: np.ndarray, slot: np.ndarray, bottom: int, top: int, key: int, score: float
) -> int:
    """Return where an item goes so that each key stands once from `bottom` on; -1 if it loses."""
    at = slot[key]
    if bottom <= at < top and items[at].key == key:
        return at if score > items[at].score else -1
    slot[key] = top
    return top


@subkernel
def _best_root(items: np.ndarray, automaton: Automaton, bottom: int, top: int) -> int:
    """Find the best prefix of a root. It can take any child, so with it there is always a tree."""
    best = -1
    for i in range(bottom, top):
        if automaton.category[items[i].key] == automaton.goal:
            best = i if best < 0 or items[i].score > items[best].score else best
    return best


@subkernel
def _keep(
    items: np.ndarray, slot: np.ndarray, bottom: int, top: int, to: int, beam: float, spared: int
) -> int:
    """Copy each key's best item to `to`, if it is in the beam or spared. Return the copies' end."""
    best, end = -np.inf, to
    for i in range(bottom, top):
        best = max(best, items[i].score)
    for i in range(bottom, top):
        if items[i].score >= best - beam or i == spared:
            at = _place(items, slot, to, end, items[i].key, items[i].score)
            if at >= 0:
                items[at], end = items[i], max(end, at + 1)
    return end


@subkernel
def _extend(
    chart: Chart,
    automaton: Automaton,
    start: int,
    word: int,
    top: int,
    span: int,
    gains: np.ndarray,
    is_root: bool,
    tag: int,
) -> int:
    """Follow the edges from `start` to `word`: attach, or close a span that starts with `tag`."""
    items, bottom, number = chart.items, top, chart.words[start].edge
    while number:
        edge = chart.edges[number]
        run, number = chart.runs[edge.run], edge.next
        for prefix in range(run.bottom, run.top):
            state, base = items[prefix].key, items[prefix].score
            parent = automaton.parent[state]
            symbol = parent if parent < len(gains) else parent - len(gains)
            if span < 0:
                if chart.labels[start, symbol].end <= word + 1:
                    continue
            else:
                base += gains[symbol] - chart.labels[start, symbol].hope
                if base == -np.inf or (parent != symbol and not is_root):
                    continue
            for child in range(edge.bottom, edge.top):
                category = items[child].key
                key = automaton.next[state, category]
                score = base + items[child].score - automaton.cost[state, category]
                score -= automaton.opening[edge.tag, parent, category]
                if span >= 0:
                    score -= automaton.final[key]
                    key = automaton.refined[tag, automaton.category[key]]
                at = _place(items, chart.slot, bottom, top, key, score)
                if at >= 0:
                    top = max(top, _put(items, at, key, prefix, child, span, score))
    return top


@subkernel
def _chain(
    items: np.ndarray,
    automaton: Automaton,
    run: Any,
    tag: int,
    bottom: int,
    top: int,
    gains: np.ndarray,
    is_root: bool,
    beam: float,
) -> int:
    """Add every unary chain over the items of a span. `run` has the predictions at its start."""
    best, child = -np.inf, bottom
    for i in range(bottom, top):
        best = max(best, items[i].score)
    while child < top <= len(items) - 2 * len(gains):
        category, span = items[child].key, items[child].span
        for prefix in range(run.bottom, run.top if category != automaton.goal else 0):
            state = items[prefix].key
            symbol = state if state < len(gains) else state - len(gains)
            if gains[symbol] == -np.inf:
                continue
            after = automaton.next[state, category]
            cost = automaton.cost[state, category] + automaton.opening[tag, state, category]
            score = items[child].score + gains[symbol] - cost - automaton.final[after]
            if is_root if state != symbol else score >= best - beam:
                below, length = child, 1
                while below >= bottom and items[below].child >= 0:
                    is_same = automaton.parent[items[items[below].prefix].key] == symbol
                    below, length = items[below].child, length + (MAX_CHAIN if is_same else 1)
                if length <= MAX_CHAIN:
                    key = automaton.refined[tag, automaton.category[after]]
                    top = _put(items, top, key, prefix, child, span, score)
        child += 1
    return top


@subkernel
def _follow_back(
    items: np.ndarray,
    automaton: Automaton,
    first: np.ndarray,
    bottom: int,
    top: int,
    found: Found,
    node: int,
) -> int:
    """List the nodes under the goal from `node` on. Until its turn, a node's symbol is its item."""
    n_nodes = node + 1
    for item in range(bottom, top):
        if items[item].key == automaton.goal:
            found.symbol[node], found.parent[node] = item, -1
    while node < n_nodes:
        step = items[found.symbol[node]]
        found.span[node] = step.span
        while step.child >= 0:
            child = items[step.child]
            if child.child < 0:
                found.above[first[child.span]], found.choice[first[child.span]] = node, child.prefix
            else:
                found.symbol[n_nodes], found.parent[n_nodes] = step.child, node
                n_nodes += 1
            step = items[step.prefix]
        found.symbol[node] = step.key % (automaton.opening.shape[1] // 2)
        node += 1
    return n_nodes
