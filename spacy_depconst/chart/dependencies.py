"""Turning any head array into trees that the other kernels can rely on."""

from typing import NamedTuple

import numpy as np

from ..jit import kernel


class Dependencies(NamedTuple):
    """One dependency tree for each sentence of a batch. Arrays are int32."""

    #: (sentences + 1,) each sentence's first word, then the number of words.
    starts: np.ndarray
    #: (words,) the head word, -1 at a sentence's one root.
    heads: np.ndarray
    #: (words,) the words, sentence by sentence, every modifier before its head.
    order: np.ndarray
    #: (words,) the modifiers of word h, left to right, are modifiers[offsets[h]:offsets[h + 1]].
    modifiers: np.ndarray
    offsets: np.ndarray


def make_dependencies(starts: np.ndarray, heads: np.ndarray, *, projective: bool) -> Dependencies:
    """Index trees, after lifting their non-projective arcs if asked."""
    if projective:
        heads = _lift(heads, bottom_up(heads))
    return Dependencies(starts, heads, bottom_up(heads), *_index_modifiers(heads))


@kernel
def _index_modifiers(heads: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Sort the words by their heads, roots first, and tell where each head's run starts."""
    offsets = np.zeros(len(heads) + 2, np.int32)
    for head in heads:
        offsets[head + 2] += 1
    for i in range(len(heads) + 1):
        offsets[i + 1] += offsets[i]
    modifiers = np.zeros(len(heads), np.int32)
    for word, head in enumerate(heads):
        modifiers[offsets[head + 1]] = word
        offsets[head + 1] += 1
    return modifiers, offsets[:-1]


@kernel
def bottom_up(heads: np.ndarray) -> np.ndarray:
    """Order each sentence's words so that modifiers precede their heads, leaving out cycles."""
    waiting = np.zeros(len(heads), np.int32)
    for head in heads:
        if head >= 0:
            waiting[head] += 1
    order = np.zeros(len(heads), np.int32)
    done = 0
    for start in range(len(heads)):
        word = start
        while word >= 0 and waiting[word] == 0:
            order[done] = word
            done += 1
            waiting[word] = -1
            word = heads[word]
            if word >= 0:
                waiting[word] -= 1
    return order[:done]


@kernel
def connect(
    heads: np.ndarray, order: np.ndarray, sentence: np.ndarray, is_word: np.ndarray
) -> np.ndarray:
    """Give each sentence's words one tree, whatever its acyclic token heads are.

    A word that hangs from whitespace takes that token's head. Arcs between sentences are cut.
    Of several roots, the one with the most words takes the others.
    """
    result = heads.copy()
    for i in range(len(order) - 1, -1, -1):
        token = order[i]
        head = heads[token]
        if head >= 0 and sentence[head] != sentence[token]:
            result[token] = -1
        elif head >= 0 and not is_word[head]:
            result[token] = result[head]
    size = np.zeros(len(heads), np.int32)
    for token in order:
        if is_word[token]:
            size[token] += 1
            if result[token] >= 0:
                size[result[token]] += size[token]
    largest = np.zeros(len(heads), np.int32)
    root = np.zeros(len(heads), np.int32)
    for token in range(len(heads)):
        if size[token] > largest[sentence[token]]:
            largest[sentence[token]] = size[token]
            root[sentence[token]] = token
    for token in range(len(heads)):
        if result[token] < 0 and root[sentence[token]] != token:
            result[token] = root[sentence[token]]
    return result


@kernel
def _lift(heads: np.ndarray, order: np.ndarray) -> np.ndarray:
    """Make trees projective, in linear time.

    A word's block is the longest run of its descendants that holds the word itself. Each word
    goes to its lowest ancestor whose block holds it. That is the nearest word, on one side or
    the other, whose block reaches it.
    """
    n = len(heads)
    size = np.zeros(n, np.int32)
    for word in order:
        size[word] += 1
        if heads[word] >= 0:
            size[heads[word]] += size[word]
    # In pre-order, the descendants of w have the ranks rank[w] to rank[w] + size[w] - 1.
    rank, free = np.zeros(n, np.int32), np.zeros(n + 1, np.int32)
    for i in range(n - 1, -1, -1):
        word = order[i]
        rank[word] = free[heads[word]]
        free[heads[word]] += size[word]
        free[word] = rank[word] + 1
    lifted, lowest = heads.copy(), np.zeros(n, np.int32)
    beyond, cover = np.zeros(n, np.int32), np.zeros(n, np.int32)
    for step in (1, -1):
        # beyond[w] is the first word past w's block, going in the direction of `step`.
        for i in range(n):
            word = n - 1 - i if step == 1 else i
            other = word + step
            while 0 <= other < n and rank[word] < rank[other] < rank[word] + size[word]:
                other = beyond[other]
            beyond[word] = other
        # cover[w] is the nearest word behind w whose block reaches it.
        for i in range(n):
            word = i if step == 1 else n - 1 - i
            other = word - step
            while 0 <= other < n and (beyond[other] - word) * step <= 0:
                other = cover[other]
            cover[word] = other
            if 0 <= other < n and rank[other] >= lowest[word]:
                lifted[word], lowest[word] = other, rank[other]
    return lifted
