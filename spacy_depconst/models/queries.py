"""What the neural model looks at for each of its decisions."""

from functools import cache

import numpy as np

from ..chart.cells import FIRST, HEAD, INNER_LEFT, LAST, OUTER_RIGHT, SIZE
from ..chart.dependencies import Dependencies
from ..jit import kernel
from ..trees.spines import Spines
from .batch import Parse
from .gather import Queries
from .inventory import Inventory

#: The bin of each length. Longer ones share the last.
_BINS = np.searchsorted([2, 3, 4, 5, 6, 8, 11, 16, 26], np.arange(27), "right").astype(np.int32)
N_BINS = int(_BINS[-1]) + 1
N_DISTANCES = 2 * N_BINS + 1

# The columns of the table of relatives. A sibling is the next modifier inwards on the same side.
_SELF, _HEAD, _LEFTMOST, _RIGHTMOST, _SIBLING, _BEFORE, _AFTER = range(7)
_PHRASE_ROLES = np.array([HEAD, FIRST, LAST, *range(INNER_LEFT, OUTER_RIGHT + 1)])


def bins(lengths: np.ndarray) -> np.ndarray:
    return _BINS.take(lengths, mode="clip")


def distances(heads: np.ndarray) -> np.ndarray:
    """Number each arc by its length and its direction; 0 at a root."""
    offset = np.arange(len(heads)) - heads
    return (1 + 2 * bins(np.abs(offset)) + (offset > 0)) * (heads >= 0)


def ask(roles: np.ndarray, *columns: tuple[np.ndarray, int]) -> Queries:
    """Make queries of (queries, roles) words. Each feature comes with its number of values."""
    values, sizes = zip(*columns)
    features = np.array(values, np.int32) + _offsets(sizes)
    return Queries(np.ascontiguousarray(roles, np.int32), features.T.copy(), sum(sizes))


@cache
def _offsets(sizes: tuple[int, ...]) -> np.ndarray:
    return np.cumsum([0, *sizes[:-1]], dtype=np.int32)[:, None]


@kernel
def _relatives(trees: Dependencies) -> np.ndarray:
    """Return (words, 7), with -1 where a word has no such relative."""
    table = np.full((len(trees.heads), 7), -1, np.int32)
    for word in range(len(table)):
        table[word, _SELF], table[word, _HEAD] = word, trees.heads[word]
        table[word, _BEFORE], table[word, _AFTER] = word - 1, word + 1
        modifiers = trees.modifiers[trees.offsets[word] : trees.offsets[word + 1]]
        if len(modifiers) and modifiers[0] < word:
            table[word, _LEFTMOST] = modifiers[0]
        if len(modifiers) and modifiers[-1] > word:
            table[word, _RIGHTMOST] = modifiers[-1]
        for i in range(1, len(modifiers)):
            if modifiers[i] < word:
                table[modifiers[i - 1], _SIBLING] = modifiers[i]
            elif modifiers[i - 1] > word:
                table[modifiers[i], _SIBLING] = modifiers[i - 1]
    for sentence in range(len(trees.starts) - 1):
        table[trees.starts[sentence], _BEFORE] = -1
        table[trees.starts[sentence + 1] - 1, _AFTER] = -1
    return table


class Asker:
    """Makes the queries about one Parse."""

    def __init__(
        self, parse: Parse, inventory: Inventory, use_tags: bool = True, use_relations: bool = True
    ) -> None:
        self.trees, self._n_symbols = parse.trees, len(inventory.symbols)
        self._n_tags, self._n_relations = len(inventory.tags), len(inventory.relations)
        # Word -1, which fills an empty role, has a tag and a relation of its own.
        self._tags = np.concatenate((parse.tags * use_tags, [self._n_tags]))
        self._relations = np.concatenate((parse.relations * use_relations, [self._n_relations]))
        self._relatives = _relatives(parse.trees)
        self._kin = self._relatives.T
        is_right = self._kin[_SELF] > self._kin[_HEAD]
        self._arc = (
            (distances(parse.trees.heads), N_DISTANCES),
            (2 * self._relations[:-1] + is_right, 2 * self._n_relations),
        )

    def _tag(self, words: np.ndarray) -> tuple[np.ndarray, int]:
        return self._tags.take(words), self._n_tags + 1

    def _relation(self, words: np.ndarray) -> tuple[np.ndarray, int]:
        return self._relations.take(words), self._n_relations + 1

    def inputs(self) -> Queries:
        """The features of each word's place in the parse."""
        word, head, left, right = self._kin[:_SIBLING]
        return ask(
            word[:, None],
            self._tag(word),
            *self._arc,
            self._tag(head),
            *map(self._relation, (head, left, right)),
        )

    def family(self) -> Queries:
        """Each word with its head and its outermost modifiers."""
        return ask(self._relatives[:, :_SIBLING], *self._arc)

    def phrases(self, table: np.ndarray) -> Queries:
        """Each phrase's head, its edges, and the modifiers just inside and outside it."""
        first, last, size = table[:, FIRST], table[:, LAST], table[:, SIZE]
        return ask(
            table.take(_PHRASE_ROLES, axis=1),
            (2 * bins(size) + (size <= last - first), 2 * N_BINS),
            self._tag(self._kin[_BEFORE].take(first)),
            self._tag(self._kin[_AFTER].take(last)),
            *map(self._relation, table.T[INNER_LEFT:]),
        )

    def arcs(self) -> Queries:
        """Each word with its head and its sibling."""
        roles = self._relatives.take((_SELF, _HEAD, _SIBLING), axis=1)
        return ask(roles, *self._arc, self._relation(self._kin[_SIBLING]))

    def functions(self, spines: Spines, table: np.ndarray, rows: np.ndarray) -> Queries:
        """Some of the words and nodes of finished trees, each with its parent."""
        roles, symbol, above = _with_parents(spines, table, rows, self._n_symbols)
        return ask(
            roles,
            (symbol, 3 * self._n_symbols + 3),
            (above, 3 * self._n_symbols),
            (bins(table[:, SIZE].take(rows)), N_BINS),
        )


@kernel
def _with_parents(
    spines: Spines, table: np.ndarray, rows: np.ndarray, n_symbols: int
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return each row's head, last word and parent's head, then its symbol and its parent's.

    The symbols come joined with the row's side of its parent's head.
    """
    n_words, n_nodes = len(spines.attach), len(spines.head)
    bottom = np.full(n_words, n_nodes, np.int32)
    for node in range(n_nodes - 1, -1, -1):
        bottom[spines.head[node]] = node
    roles = np.empty((len(rows), 3), np.int32)
    symbol, above = np.empty(len(rows), np.int32), np.empty(len(rows), np.int32)
    for i, row in enumerate(rows):
        head = table[row, HEAD]
        parent = bottom[head] if row < n_words else row - n_words + 1
        if parent == n_nodes or spines.head[parent] != head:
            parent = spines.attach[head]
        parent_head = spines.head[parent] if parent >= 0 else -1
        side = (head >= parent_head) + (head > parent_head)
        roles[i, 0], roles[i, 1] = head, table[row, LAST]
        roles[i, 2] = -1 if head == parent_head else parent_head
        symbol[i] = 3 * (n_symbols if row < n_words else spines.symbol[row - n_words]) + side
        above[i] = 3 * (spines.symbol[parent] if parent >= 0 else 0) + side
    return roles, symbol, above
