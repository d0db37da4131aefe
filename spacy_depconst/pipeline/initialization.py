"""Initialising `depconst`: reading its labels and grammar off the training Examples."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

import numpy as np
from spacy.tokens import Doc
from spacy.training import Example
from spacy.util import minibatch

from ..chart.markov import MarkovGrammar, as_rows, count_grammar
from ..doc.alignment import align
from ..doc.gold_trees import GoldTrees
from ..doc.words import Words, make_parses, number_strings
from ..errors import DepconstError
from ..models.batch import Parse, Targets
from ..models.inventory import Inventory, Names, read_inventory, warn_of_weak_labels
from ..models.single_functions import find_single_functions
from ..trees.tree import WRAPPER
from .apply import run_pipes

NO_GOLD = (
    "depconst found no gold trees in the training data. Make the corpus with `depconst convert "
    '--to spacy`, and read it with "spacy_depconst.Corpus.v1": spacy.Corpus.v1 drops the trees '
    "under gold_preproc and max_length."
)
#: Upstream components count as trained if their parse allows this share of the gold phrases.
_TRAINED, _LUCK = 0.65, 3
_BATCH, _SAMPLE = 200, 50
#: The upstream tags are the treebank's own if they agree with them on this share of the words.
_SAME_TAGS = 0.7


def inventory_from_examples(
    examples: Sequence[Example],
    upstream: Sequence[Callable[[Doc], Doc]],
    read: Callable[[Sequence[Doc]], Words] = Words,
) -> Inventory:
    """Read the inventory off the best trees that the predicted dependencies allow.

    Examples that have no parse yet get one from the upstream components. If those are only about
    to be trained, the gold dependencies stand in, once as they are and once with mistakes.
    """
    batches = _batches(examples, read)
    labels = Counter(label for _, gold in batches for label in gold.labels if label != WRAPPER)
    if not labels:
        raise DepconstError(NO_GOLD)
    functions = (f for _, gold in batches for f in gold.functions + gold.word_functions)
    continuous = all(gold.is_continuous() for _, gold in batches)
    names = Names(continuous, _sorted(labels), _sorted(functions), [""], [""])

    is_parsed = all(words.have_parse() for words, _ in batches)
    if not is_parsed and _is_trained(upstream, examples[:_SAMPLE], names):
        batches = [(read(_run(upstream, words.docs).docs), gold) for words, gold in batches]
        is_parsed = True
    if not is_parsed:
        batches = [(gold.words, gold) for _, gold in batches]
    names = replace(
        names,
        tags=_sorted(tag for words, _ in batches for tag in words.strings(words.tag)[0]),
        relations=_sorted(r for words, _ in batches for r in words.plain_relations()[0]),
    )

    heads = [words.heads() if is_parsed else gold.spines.heads() for words, gold in batches]
    found = [_targets(*batch, some, names) for batch, some in zip(batches, heads)]
    warn_of_weak_labels(labels, names, (targets.spines for _, targets in found))
    if not is_parsed:
        rng = np.random.default_rng(0)
        found += [
            _targets(*batch, _disturb(some, rng), names) for batch, some in zip(batches, heads)
        ]
    return read_inventory(names, found, _count_grammar(batches, names))


def with_grammar_of(
    inventory: Inventory,
    examples: Sequence[Example],
    read: Callable[[Sequence[Doc]], Words] = Words,
) -> Inventory:
    """Count the Markov grammar anew. No weight depends on it, so the weights may be trained."""
    if not (batches := _batches(examples, read)):
        raise DepconstError(NO_GOLD)
    return replace(inventory, markov=_count_grammar(batches, inventory))


def _batches(
    examples: Sequence[Example], read: Callable[[Sequence[Doc]], Words]
) -> list[tuple[Words, GoldTrees]]:
    batches = [
        (read([eg.predicted for eg in batch]), GoldTrees([eg.reference for eg in batch]))
        for batch in minibatch(examples, _BATCH)
    ]
    return [(words, gold) for words, gold in batches if len(words)]


def _count_grammar(batches: Sequence[tuple[Words, GoldTrees]], names: Names) -> MarkovGrammar:
    """Count the gold trees with their own tags, unless the upstream has another tag set."""
    own = [gold.words.number_tags(names.tags) for _, gold in batches]
    upstream = [words.number_tags(names.tags)[align(gold.words, words)] for words, gold in batches]
    wanted, found = np.concatenate(own), np.concatenate(upstream)
    is_same = np.count_nonzero((wanted == found) & (found > 0)) >= _SAME_TAGS * (found > 0).sum()
    trees = (
        gold.spines._replace(symbol=number_strings(gold.labels, names.symbols, 0))
        for _, gold in batches
    )
    grammar = count_grammar(
        zip(trees, own if is_same else upstream),
        len(names.symbols),
        len(names.tags),
        np.flatnonzero(names.is_punctuation).tolist(),
    )
    grammar.confusions = as_rows(Counter(zip(found.tolist(), wanted.tolist()) if is_same else ()))
    grammar.single_functions = find_single_functions(
        ((gold.spines, gold.word_functions + gold.functions) for _, gold in batches),
        names.functions,
    )
    return grammar


def _run(upstream: Sequence[Callable[[Doc], Doc]], docs: Iterable[Doc]) -> Words:
    return Words(list(run_pipes(upstream, (doc.copy() for doc in docs))))


def _is_trained(
    upstream: Sequence[Callable[[Doc], Doc]], examples: Sequence[Example], names: Names
) -> bool:
    words = _run(upstream, (eg.predicted for eg in examples))
    if not words.have_parse():
        return False
    gold = GoldTrees([eg.reference for eg in examples])
    reached = _targets(words, gold, words.heads(), names)[1].spines
    wanted = gold.spines.is_branching().sum()
    n_reached = np.count_nonzero(reached.symbol[reached.is_branching()])
    # Random heads can be lucky in a few short sentences.
    return bool(n_reached >= min(_TRAINED * wanted + _LUCK, wanted))


def _targets(
    words: Words, gold: GoldTrees, heads: np.ndarray, names: Names
) -> tuple[Parse, Targets]:
    _, parse = next(make_parses(words, heads, names))
    return parse, gold.targets(words, parse.trees.heads, names)


def _disturb(heads: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Move one word in twenty up to its grandparent, and as many down to their left sibling."""
    by_head = np.argsort(heads, kind="stable")
    sibling = np.empty_like(heads)
    sibling[by_head] = np.roll(by_head, 1)
    can_sink = (heads[sibling] == heads) & (sibling < np.arange(len(heads))) & (heads >= 0)
    can_rise = (heads >= 0) & (heads[heads] >= 0)
    draw = rng.random(len(heads))
    return np.select(
        [can_rise & (draw < 0.05), can_sink & (draw > 0.95)], [heads[heads], sibling], heads
    )


def _sorted(strings: Iterable[str]) -> list[str]:
    return sorted({"", *strings})
