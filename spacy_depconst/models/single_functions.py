"""The functions that only one child of a phrase may have, such as a clause's subject."""

from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np

from ..jit import kernel, subkernel
from ..trees.spines import Spines

#: A function is single if so many phrases have it for each that has it twice, and for one more.
_CASES = 300


def find_single_functions(
    batches: Iterable[tuple[Spines, Sequence[str]]], names: Sequence[str]
) -> list[list[int]]:
    """Group `names` by each single part, given trees with their words' and nodes' functions."""
    having: Counter[str] = Counter()
    twice: Counter[str] = Counter()
    for spines, functions in batches:
        found = Counter(
            (parent, part)
            for parent, function in zip(np.concatenate(spines.parents()).tolist(), functions)
            if function and parent >= 0
            for part in set(function.split("-"))
        )
        having.update(part for _, part in found)
        twice.update(part for (_, part), count in found.items() if count > 1)
    single = sorted(part for part in having if having[part] >= _CASES * (twice[part] + 1))
    groups = ([i for i, name in enumerate(names) if part in name.split("-")] for part in single)
    return list(filter(None, groups))


@kernel
def settle(
    spines: Spines, rows: np.ndarray, logits: np.ndarray, best: np.ndarray, groups: np.ndarray
) -> None:
    """Change `best` until no two siblings have functions of one group.

    Of two, the one that loses less takes its best function outside the group. `rows` are words or
    nodes, with a row each in `logits`, which is spoilt. `groups` is (functions, groups), boolean.
    """
    n_words, n_nodes = len(spines.attach), len(spines.head)
    bottom = np.zeros(n_words, np.int32)  # Any node of another head stands for none.
    for node in range(n_nodes - 1, -1, -1):
        bottom[spines.head[node]] = node
    has_changed = True
    while has_changed:
        holder, has_changed = np.full((n_nodes, groups.shape[1]), -1, np.int32), False
        for i in range(len(rows)):
            head = rows[i] if rows[i] < n_words else spines.head[rows[i] - n_words]
            parent = bottom[head] if rows[i] < n_words else rows[i] - n_words + 1
            if parent == n_nodes or spines.head[parent] != head:
                parent = spines.attach[head]
            for group in range(groups.shape[1] if parent >= 0 and best[i] else 0):
                if groups[best[i], group]:
                    loser, holder[parent, group] = holder[parent, group], i
                    if loser >= 0 and groups[best[loser], group]:
                        if _loss(logits, best, groups, loser, group) >= _loss(
                            logits, best, groups, i, group
                        ):
                            loser, holder[parent, group] = i, loser
                        best[loser], has_changed = _outside(logits, groups, loser, group), True
                        for function in range(len(groups)):
                            if groups[function, group]:
                                logits[loser, function] = -np.inf


@subkernel
def _outside(logits: np.ndarray, groups: np.ndarray, row: int, group: int) -> int:
    """Find a row's best function outside a group. Function 0, which is none, is in no group."""
    found = 0
    for function in range(len(groups)):
        if not groups[function, group] and logits[row, function] > logits[row, found]:
            found = function
    return found


@subkernel
def _loss(logits: np.ndarray, best: np.ndarray, groups: np.ndarray, row: int, group: int) -> float:
    return logits[row, best[row]] - logits[row, _outside(logits, groups, row, group)]
