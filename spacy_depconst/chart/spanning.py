"""The best dependency tree under arc-factored scores, for a batch of sentences.

The scores of a sentence of n words are an (n, n) block of one flat array. [m, h] scores h as
the head of m, and [m, m] scores m as the root. Every tree has exactly one root.
"""

import numpy as np

from ..jit import kernel, subkernel
from ..jit.lanes import LANES, larger, load, repeat, store


@kernel
def block_offsets(starts: np.ndarray) -> np.ndarray:
    """Return where each sentence's block starts, then the size of all."""
    offsets = np.zeros(len(starts), np.int64)
    for i in range(1, len(starts)):
        length = np.int64(starts[i] - starts[i - 1])
        offsets[i] = offsets[i - 1] + length * length
    return offsets


def best_heads(scores: np.ndarray, starts: np.ndarray, *, projective: bool) -> np.ndarray:
    """Return each word's head in the batch, -1 at the roots."""
    heads, lengths = np.empty(starts[-1], np.int32), starts[1:] - starts[:-1]
    scores = (scores if np.isfinite(scores).all() else np.nan_to_num(scores)).astype(np.float32)
    if projective:
        longest = max(lengths.tolist(), default=1)
        _eisner(scores, starts, np.zeros((4, longest, longest + LANES), np.float32), heads)
    else:
        for offset, start, end in zip(block_offsets(starts), starts.tolist(), starts[1:].tolist()):
            n = end - start
            _maximum_spanning_tree(scores[offset : offset + n * n].reshape(n, n), heads[start:end])
    return np.where(heads >= 0, heads + starts[:-1].repeat(lengths), heads)


def other_heads(
    scores: np.ndarray, heads: np.ndarray, may_move: np.ndarray, n_arcs: int, projective: bool
) -> list[tuple[float, np.ndarray]]:
    """For each of the best arcs that one sentence's `heads` lack, find the best tree that has it.

    `scores` is (words, words), and `may_move` marks the words whose arcs count. The distinct trees
    come best first, with what they lose.
    """
    n, words = len(heads), np.arange(len(heads))
    own = np.where(heads < 0, words, heads)
    gaps = scores[words, own][:, None] - scores
    gaps[words, own] = gaps[~may_move] = np.inf
    best = np.argsort(gaps, axis=None, kind="stable")[: min(n_arcs, np.isfinite(gaps).sum())]
    word, head = np.divmod(best, n)
    forced = np.tile(scores, (len(word), 1, 1))
    forced[np.arange(len(word)), word, head] += 1 + n * np.ptp(scores)
    starts = np.arange(len(word) + 1, dtype=np.int32) * n
    found = best_heads(forced.ravel(), starts, projective=projective).reshape(-1, n)
    found = np.unique(np.maximum(found - starts[:-1, None], -1), axis=0).astype(np.int32)
    losses = (scores[words, own] - scores[words, np.where(found < 0, words, found)]).sum(axis=1)
    return [(float(losses[i]), found[i]) for i in np.argsort(losses, kind="stable")]


@kernel
def _eisner(scores: np.ndarray, starts: np.ndarray, chart: np.ndarray, heads: np.ndarray) -> None:
    """Eisner's algorithm for projective trees, in O(n^3).

    A complete item is a head with all its descendants as far as some word on one side, and an arc
    has all that lies between its ends:

        complete(h, k) + complete(m, k + 1)  =>  arc(h, m)       (and mirrored)
        arc(h, m) + complete(m, e)           =>  complete(h, e)

    `chart` has a table [width, left end] for each kind of item, so that those of one width are
    filled together. The best choices are not kept, but found again for the items of the tree.
    """
    stack, offset = np.empty((2 * chart.shape[1] + 2, 2), np.intp), 0
    for sentence in range(len(starts) - 1):
        n = starts[sentence + 1] - starts[sentence]
        _fill_chart(scores[offset:], n, chart)
        _follow_back(scores[offset:], n, chart, stack, heads[starts[sentence] :])
        offset += n * n


@subkernel
def _fill_chart(scores: np.ndarray, n: int, chart: np.ndarray) -> None:
    to_right, to_left, arc_right, arc_left = chart[0], chart[1], chart[2], chart[3]
    row = chart.shape[2]
    for width in range(1, n):
        for left in range(0, n - width, LANES):
            inner = repeat(-np.inf)
            for k in range(width):
                rest = load(to_left, (width - 1 - k) * row + left + k + 1)
                inner = larger(load(to_right, k * row + left) + rest, inner)
            store(arc_right, width * row + left, inner)
        for left in range(n - width):
            inside, right = arc_right[width, left], left + width
            arc_right[width, left] = inside + scores[right * n + left]
            arc_left[width, left] = inside + scores[left * n + right]
        for left in range(0, n - width, LANES):
            rightwards = leftwards = repeat(-np.inf)
            for k in range(width):
                rest = load(to_right, (width - 1 - k) * row + left + k + 1)
                rightwards = larger(load(arc_right, (k + 1) * row + left) + rest, rightwards)
                arc = load(arc_left, (width - k) * row + left + k)
                leftwards = larger(arc + load(to_left, k * row + left), leftwards)
            store(to_right, width * row + left, rightwards)
            store(to_left, width * row + left, leftwards)


@subkernel
def _item(chart: np.ndarray, is_arc: int, head: int, end: int) -> float:
    return chart[2 * is_arc + (end < head), abs(end - head), min(head, end)]


@subkernel
def _follow_back(
    scores: np.ndarray, n: int, chart: np.ndarray, stack: np.ndarray, heads: np.ndarray
) -> None:
    best, root = -np.inf, 0
    for word in range(n):
        total = _item(chart, 0, word, 0) + _item(chart, 0, word, n - 1) + scores[word * n + word]
        if total > best:
            best, root = total, word
    heads[root] = -1
    # Each arc adds two complete items to the stack.
    stack[0, 0], stack[0, 1], stack[1, 0], stack[1, 1], size = root, 0, root, n - 1, 2
    while size:
        size -= 1
        head, end = stack[size, 0], stack[size, 1]
        if head == end:
            continue
        best, m = -np.inf, min(head + 1, end)
        for word in range(min(head + 1, end), max(head, end + 1)):
            total = _item(chart, 1, head, word) + _item(chart, 0, word, end)
            if total > best:
                best, m = total, word
        heads[m], left, right = head, min(head, m), max(head, m)
        best, middle = -np.inf, left
        for k in range(left, right):
            total = _item(chart, 0, left, k) + _item(chart, 0, right, k + 1)
            if total > best:
                best, middle = total, k
        stack[size, 0], stack[size + 1, 0], stack[size + 1, 1] = m, left, middle
        stack[size + 2, 0], stack[size + 2, 1] = right, middle + 1
        size += 3


@kernel
def _maximum_spanning_tree(scores: np.ndarray, heads: np.ndarray) -> None:
    """Chu, Liu and Edmonds's algorithm for any tree, in O(n^2).

    Each group of words takes its best arc from outside, and a cycle of groups becomes a new
    group. Source n is the root. Its arcs cost so much that a second one never pays.
    """
    n = len(heads)
    weight = np.full((2 * n, n + 1), -np.inf)
    target = np.zeros((2 * n, n + 1), np.int32)
    penalty = 1.0 + n * (np.float64(scores.max()) - scores.min())
    for word in range(n):
        for head in range(n):
            weight[word, head] = scores[word, head]
        weight[word, n] = scores[word, word] - penalty
        target[word, :] = word
    group, parent = np.arange(n + 1), np.full(2 * n, -1)
    group[n] = 2 * n
    source = np.full(2 * n, n)
    current, n_groups = 0, n
    while current < n_groups:
        for word in range(n):
            if group[word] != current and weight[current, word] > weight[current, source[current]]:
                source[current] = word
        member = group[source[current]]
        while member < current:
            member = group[source[member]]
        if member == current:
            while parent[member] < 0:
                parent[member] = n_groups
                for word in range(n + 1):
                    gain = weight[member, word] - weight[member, source[member]]
                    if gain > weight[n_groups, word]:
                        weight[n_groups, word], target[n_groups, word] = gain, target[member, word]
                member = group[source[member]]
            for word in range(n):
                if parent[group[word]] == n_groups:
                    group[word] = n_groups
            n_groups += 1
        current += 1
    # A group's arc replaces those of the groups inside it that hold the arc's target.
    is_replaced = np.zeros(n_groups, np.bool_)
    for current in range(n_groups - 1, -1, -1):
        if not is_replaced[current]:
            member = target[current, source[current]]
            heads[member] = source[current] if source[current] < n else -1
            while member != current:
                is_replaced[member] = True
                member = parent[member]
