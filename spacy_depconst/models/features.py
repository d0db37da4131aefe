"""The neural model's feature templates: the words and facts that each classifier is given."""

import numpy as np

from ..chart.cells import FIRST, HEAD, INNER_LEFT, LAST, OUTER_RIGHT, SIZE
from ..chart.dependencies import Dependencies
from ..jit import kernel, subkernel
from ..layers.gather import Queries
from ..trees.spines import Spines
from .batch import Parse
from .inventory import Inventory

#: The bin of each length. Longer ones share the last.
_BINS = np.searchsorted([2, 3, 4, 5, 6, 8, 11, 16, 26], np.arange(27), "right").astype(np.int32)
_N_BINS = int(_BINS[-1]) + 1
N_DISTANCES = 2 * _N_BINS + 1

# The columns of the table of relatives. A sibling is the next modifier inwards on the same side.
_SELF, _HEAD, _LEFTMOST, _RIGHTMOST, _SIBLING = range(5)
# The facts about a word. The last is one about a whole phrase: its size, and if it has a gap.
_TAG, _RELATION, _DISTANCE, _SIDED_RELATION, _TAG_BEFORE, _TAG_AFTER, _EXTENT = range(7)

#: The columns of a table that fill the roles, and the features: a column and a fact about it.
_Template = tuple[np.ndarray, np.ndarray]


def _template(roles: list[int], features: list[tuple[int, int]]) -> _Template:
    return np.array(roles, np.int32), np.array(features, np.int32)


_ARC = [(_SELF, _DISTANCE), (_SELF, _SIDED_RELATION)]
_NEAREST = [_HEAD, _LEFTMOST, _RIGHTMOST]
_INPUTS = _template([], [(_SELF, _TAG), *_ARC, (_HEAD, _TAG), *((w, _RELATION) for w in _NEAREST)])
_FAMILY = _template([_SELF, *_NEAREST], _ARC)
_ARCS = _template([_SELF, _HEAD, _SIBLING], [*_ARC, (_SIBLING, _RELATION)])
_EDGES = [(SIZE, _EXTENT), (FIRST, _TAG_BEFORE), (LAST, _TAG_AFTER)]
_MODIFIERS = range(INNER_LEFT, OUTER_RIGHT + 1)
_PHRASES = _template(
    [HEAD, FIRST, LAST, *_MODIFIERS], [*_EDGES, *((word, _RELATION) for word in _MODIFIERS)]
)


class FeatureExtractor:
    """Makes the classifiers' inputs for one batch of parsed sentences."""

    def __init__(
        self, parse: Parse, inventory: Inventory, use_tags: bool = True, use_relations: bool = True
    ) -> None:
        self.trees, self._n_symbols = parse.trees, len(inventory.symbols)
        tags = parse.tags if use_tags else np.zeros_like(parse.tags)
        relations = parse.relations if use_relations else np.zeros_like(parse.relations)
        n_tags, n_relations = len(inventory.tags), len(inventory.relations)
        self._relatives = _relatives(parse.trees)
        self._facts = _facts(parse.trees, tags, relations, n_tags, n_relations)

    def inputs(self) -> Queries:
        """The features of each word's place in the parse."""
        return Queries(*_ask(self._relatives, self._facts, *_INPUTS))

    def family(self) -> Queries:
        """Each word with its head and its outermost modifiers."""
        return Queries(*_ask(self._relatives, self._facts, *_FAMILY))

    def arcs(self) -> Queries:
        """Each word with its head and its sibling."""
        return Queries(*_ask(self._relatives, self._facts, *_ARCS))

    def phrases(self, table: np.ndarray) -> Queries:
        """Each phrase's head, its edges, and the modifiers just inside and outside it."""
        return Queries(*_ask(table, self._facts, *_PHRASES))

    def functions(self, spines: Spines, table: np.ndarray, rows: np.ndarray) -> Queries:
        """Some of the words and nodes of finished trees, each with its parent."""
        return Queries(*_ask_of_nodes(spines, table, rows, self._n_symbols))


def bins(lengths: np.ndarray) -> np.ndarray:
    return _BINS.take(lengths, mode="clip")


@subkernel
def _bin(length: int) -> int:
    return _BINS[min(length, len(_BINS) - 1)]


@kernel
def distances(heads: np.ndarray) -> np.ndarray:
    """Number each arc by its length and its direction; 0 at a root."""
    numbers = np.zeros(len(heads), np.int32)
    for word, head in enumerate(heads):
        if head >= 0:
            numbers[word] = 1 + 2 * _bin(abs(word - head)) + (word > head)
    return numbers


@kernel
def _relatives(trees: Dependencies) -> np.ndarray:
    """Return (words, 5), with -1 where a word has no such relative."""
    table = np.full((len(trees.heads), 5), -1, np.int32)
    for word in range(len(table)):
        table[word, _SELF], table[word, _HEAD] = word, trees.heads[word]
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
    return table


@kernel
def _facts(
    trees: Dependencies, tags: np.ndarray, relations: np.ndarray, n_tags: int, n_relations: int
) -> np.ndarray:
    """Return (words + 2, facts). The row before the last has each fact's number of values.

    The last is for word -1, which fills an empty role, and has a tag and a relation of its own.
    """
    facts = np.full((len(tags) + 2, _EXTENT + 1), n_tags, np.int32)
    distance = distances(trees.heads)
    for sentence in range(len(trees.starts) - 1):
        start, end = trees.starts[sentence], trees.starts[sentence + 1]
        for word in range(start, end):
            row = facts[word]
            row[_TAG], row[_RELATION], row[_DISTANCE] = tags[word], relations[word], distance[word]
            row[_SIDED_RELATION] = 2 * relations[word] + (word > trees.heads[word])
            if word > start:
                row[_TAG_BEFORE], facts[word - 1, _TAG_AFTER] = tags[word - 1], tags[word]
    facts[-1, _RELATION], sizes = n_relations, facts[-2]
    sizes[_TAG] = sizes[_TAG_BEFORE] = sizes[_TAG_AFTER] = n_tags + 1
    sizes[_RELATION], sizes[_SIDED_RELATION] = n_relations + 1, 2 * n_relations
    sizes[_DISTANCE], sizes[_EXTENT] = N_DISTANCES, 2 * _N_BINS
    return facts


@kernel
def _ask(
    table: np.ndarray, facts: np.ndarray, roles: np.ndarray, wanted: np.ndarray
) -> tuple[np.ndarray, np.ndarray, int]:
    """Fill a template for each row of a table. Each feature gets a range of numbers of its own."""
    words = np.empty((len(table), len(roles)), np.int32)
    features = np.empty((len(table), len(wanted)), np.int32)
    for i in range(len(table)):
        for k in range(len(roles)):
            words[i, k] = table[i, roles[k]]
    offset = 0
    for k in range(len(wanted)):
        column, fact = wanted[k, 0], wanted[k, 1]
        for i in range(len(table)):
            if fact == _EXTENT:
                size = table[i, column]
                features[i, k] = (
                    offset + 2 * _bin(size) + (size <= table[i, LAST] - table[i, FIRST])
                )
            else:
                features[i, k] = offset + facts[table[i, column], fact]
        offset += facts[-2, fact]
    return words, features, offset


@kernel
def _ask_of_nodes(
    spines: Spines, table: np.ndarray, rows: np.ndarray, n_symbols: int
) -> tuple[np.ndarray, np.ndarray, int]:
    """The roles are a row's head, its last word and its parent's head.

    The features are its symbol and its parent's, each with its side of that head, and its size.
    """
    n_words, n_nodes = len(spines.attach), len(spines.head)
    bottom = np.zeros(n_words, np.int32)  # Any node of another head stands for none.
    for node in range(n_nodes - 1, -1, -1):
        bottom[spines.head[node]] = node
    words, features = np.empty((len(rows), 3), np.int32), np.empty((len(rows), 3), np.int32)
    for i, row in enumerate(rows):
        head = table[row, HEAD]
        parent = bottom[head] if row < n_words else row - n_words + 1
        if parent == n_nodes or spines.head[parent] != head:
            parent = spines.attach[head]
        parent_head = spines.head[parent] if parent >= 0 else -1
        words[i, 0], words[i, 1] = head, table[row, LAST]
        words[i, 2] = -1 if head == parent_head else parent_head
        side = 2 if head > parent_head else 1 if head == parent_head else 0
        symbol = n_symbols if row < n_words else spines.symbol[row - n_words]
        above = n_symbols + 1 + (spines.symbol[parent] if parent >= 0 else 0)
        features[i, 0], features[i, 1] = 3 * symbol + side, 3 * above + side
        features[i, 2] = 6 * n_symbols + 3 + _bin(table[row, SIZE])
    return words, features, 6 * n_symbols + 3 + _N_BINS
