"""What a model reads off its treebank: labels, functions, tags, relations and the grammar.

This inventory is saved beside the weights, whose rows and columns it names.
"""

from __future__ import annotations

import logging
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..chart.automaton import Automaton, make_automaton
from ..chart.grammar import Grammar, read_grammar
from ..chart.markov import MarkovGrammar
from ..trees.ordering import to_delta, to_head_ordered
from ..trees.punctuation import PUNCTUATION_TAGS
from ..trees.spines import NO_LABEL, Spines
from .batch import Parse, Targets

#: A label with fewer examples than this is hardly learnt.
RARE = 5
#: Arc labels and functions are kept if they occur once in this many words.
_WORDS_PER_LABEL = 100_000

logger = logging.getLogger("spacy")


@dataclass(frozen=True)
class Names:
    """The strings that a model's inputs and outputs are numbered by.

    In each list, position 0 is "": no label, no function, or an unknown input.
    """

    continuous: bool
    symbols: list[str]
    functions: list[str]
    #: The inputs, as the upstream pipeline predicts them.
    tags: list[str]
    relations: list[str]

    @cached_property
    def known_hashes(self) -> tuple[dict[int, int], dict[int, int]]:
        """The positions of the tags and of the relations met so far, by spaCy's hashes."""
        return {}, {}

    @cached_property
    def is_punctuation(self) -> np.ndarray:
        """(tags,)"""
        return np.array([tag in PUNCTUATION_TAGS for tag in self.tags])


@dataclass(frozen=True)
class Inventory(Names):
    """The names, with the combinations of them that the treebank allows."""

    #: Pairs of symbol and event: delta events for continuous trees, else direct ones.
    arc_labels: list[list[int]]
    #: The functions seen on each symbol, and last on words.
    functions_of: list[list[int]]
    #: The head-outward grammar, of the trees that the predicted parses allow.
    grammar: Grammar
    #: The grammar of the gold trees themselves. Components saved in format 1 have none.
    markov: MarkovGrammar | None = None
    #: Whether the weights learn to score near misses.
    near_misses: bool = False

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A pickle may hold the automaton of an earlier release."""
        vars(self).update((key, value) for key, value in state.items() if key != "automaton")

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> Inventory:
        markov = MarkovGrammar(**data["markov"]) if data.get("markov") else None
        return cls(**{**data, "grammar": Grammar(**data["grammar"]), "markov": markov})

    @cached_property
    def automaton(self) -> Automaton:
        assert self.markov is not None
        return make_automaton(self.markov)

    def attested(self) -> set[tuple[str, str, str]] | None:
        """Name each parent, child and next child of the gold trees, if those were counted."""
        if self.markov is None:
            return None
        parents, children = self.symbols * 2, self.tags + self.symbols
        return {
            (parents[parent], children[one], children[other])
            for parent, one, other, _ in self.markov.pairs
            if max(one, other) < len(children)
        }

    @cached_property
    def arc_table(self) -> np.ndarray:
        return np.array(self.arc_labels, np.int32)

    @cached_property
    def arc_symbols(self) -> np.ndarray:
        """(arc labels, symbols), 1 where the arc label makes the symbol."""
        return np.eye(len(self.symbols), dtype=np.float32)[self.arc_table[:, 0]]

    @cached_property
    def function_mask(self) -> np.ndarray:
        """(symbols + 1, functions), added to logits to rule out the pairs never seen."""
        mask = np.full((len(self.functions_of), len(self.functions)), -1e4, np.float32)
        for row, seen in zip(mask, self.functions_of):
            row[seen] = 0
        return mask

    @cached_property
    def has_functions(self) -> np.ndarray:
        """(symbols + 1,) whether there is a function to choose."""
        return np.array([len(seen) > 1 for seen in self.functions_of])

    @cached_property
    def single_functions(self) -> np.ndarray:
        """(functions, groups) whether it is in a group that only one child of a phrase may have."""
        groups = self.markov.single_functions if self.markov else ()
        table = np.zeros((len(self.functions), len(groups)), bool)
        for column, group in zip(table.T, groups):
            column[group] = True
        return table

    def number_arcs(self, spines: Spines) -> np.ndarray:
        """Return each word's arc label; -1 at a root and for a label that is not known."""
        pairs = _arc_pairs(spines, self.continuous)
        numbers = np.full((len(self.symbols), self.arc_table[:, 1].max() + 2), -1, np.int32)
        numbers[tuple(self.arc_table.T)] = np.arange(len(self.arc_table))
        found = numbers[pairs[:, 0], pairs[:, 1].clip(max=numbers.shape[1] - 1)]
        return np.where(spines.attach >= 0, found, np.int32(-1))


def read_inventory(
    names: Names, batches: Sequence[tuple[Parse, Targets]], markov: MarkovGrammar
) -> Inventory:
    """Read arc labels, functions and the grammar off the best trees that the parses allow."""
    arcs: Counter[tuple[int, ...]] = Counter()
    functions: Counter[tuple[int, ...]] = Counter()
    for _, targets in batches:
        pairs = _arc_pairs(targets.spines, names.continuous)[targets.spines.attach >= 0]
        arcs.update(map(tuple, pairs.tolist()))
        symbols = np.append(
            np.full(len(targets.spines.attach), len(names.symbols)), targets.spines.symbol
        )
        functions.update(zip(symbols.tolist(), targets.function.tolist()))
    least = arcs.total() / _WORDS_PER_LABEL
    functions_of = [
        [f for f in range(len(names.functions)) if f == 0 or functions[symbol, f] > least]
        for symbol in range(len(names.symbols) + 1)
    ]
    arc_labels = [list(pair) for pair in sorted(arcs) if arcs[pair] > least] or [[NO_LABEL, 1]]
    grammar = read_grammar(
        ((targets.spines, parse.tags) for parse, targets in batches),
        len(names.symbols),
        len(names.tags),
        continuous=names.continuous,
    )
    return Inventory(
        **asdict(names),
        arc_labels=arc_labels,
        functions_of=functions_of,
        grammar=grammar,
        markov=markov,
        near_misses=names.continuous,
    )


def warn_of_weak_labels(gold: Counter[str], names: Names, reached: Iterable[Spines]) -> None:
    """Name the labels that are too rare to learn, and those that the parses mostly rule out."""
    counts = Counter(
        names.symbols[symbol] for spines in reached for symbol in spines.symbol.tolist()
    )
    rare = [f"{label} ({count})" for label, count in gold.most_common() if count < RARE]
    lost = [
        f"{label} ({counts[label]} of {count})"
        for label, count in gold.most_common()
        if counts[label] < count / 2
    ]
    if rare:
        logger.warning("depconst: labels too rare to learn well: %s", ", ".join(rare))
    if lost:
        logger.warning(
            "depconst: labels that are mostly unreachable, as the dependencies allow few of "
            "their phrases: %s",
            ", ".join(lost),
        )


def _arc_pairs(spines: Spines, continuous: bool) -> np.ndarray:
    heads, symbol, event = to_head_ordered(spines)
    return np.column_stack((symbol, to_delta(heads, event) if continuous else event))
