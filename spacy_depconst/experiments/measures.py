"""The measurements, each a function from pipelines and gold trees to plain numbers."""

import random
import time
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from spacy.tokens import Doc

from ..chart import cky
from ..chart.cells import FIRST, LAST, describe, label_cells, make_cells
from ..chart.dependencies import bottom_up
from ..chart.derivations import derived_trees
from ..corpora.model_evaluation import evaluate_model, input_docs, parse_gold, store_spines
from ..doc.gold_trees import GoldTrees
from ..doc.storage import load_trees
from ..doc.words import Words, make_parses
from ..evaluation import Params, evaluate
from ..models.inventory import Inventory
from ..pipeline.apply import find_component, parse_given, parse_sentences, upstream_of
from ..pipeline.loading import load_parser
from ..trees import SCHEMES
from ..trees.encodings import Encoding, read_label, read_order
from ..trees.ordering import HeadOrdered, from_head_ordered
from ..trees.spines import NO_LABEL, merge_spines
from ..trees.tree import Tree
from . import unconstrained

#: The unconstrained chart gets the first so many sentences of at most so many words.
SHORT_SENTENCES, SHORT_LENGTH = 300, 15


def _seconds(work: Callable[[], object], repeats: int = 2) -> float:
    """The least processor time of some runs; the first may compile kernels."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def _f1(gold: Sequence[Tree], docs: Sequence[Doc]) -> float:
    return evaluate(gold, (tree for doc in docs for tree in load_trees(doc)))["f1"]


def scores(model: str, gold: Sequence[Tree], decoder: str | None = None) -> dict[str, Any]:
    """Accuracy, and the tokens a second of the whole pipeline on every eighth sentence."""
    nlp = load_parser(model, decoder)
    result = evaluate_model(nlp, gold, Params())
    has_parser = upstream_of(nlp, find_component(nlp))
    batches = [input_docs(nlp, gold[::8], None if has_parser else Encoding()) for _ in range(2)]
    n_words, run = sum(map(len, batches[0])), parse_sentences if has_parser else parse_given
    return {**result, "speed": n_words / _seconds(lambda: list(run(nlp, batches.pop())))}


def converters(
    parser: str, rows: dict[str, tuple[str, str]], gold: Sequence[Tree]
) -> dict[str, Any]:
    """F1 and tokens a second of several models and decoders, alone, on one parser's output."""
    docs = parse_gold(load_parser(parser), gold, raw=False)[2]
    results = {}
    for name, (model, decoder) in rows.items():
        nlp = load_parser(model, decoder)
        seconds = _seconds(lambda: list(find_component(nlp).pipe(docs)))  # noqa: B023
        results[name] = {"f1": _f1(gold, docs), "speed": sum(map(len, docs)) / seconds}
    return results


def label_counts(trees: Sequence[Tree]) -> dict[str, int]:
    encodings = {scheme: Encoding(scheme, "constituents") for scheme in SCHEMES}
    return {s: len({x for tree in trees for x in e.encode(tree)[1]}) for s, e in encodings.items()}


def repaired_share(model: str, scheme: str, gold: Sequence[Tree]) -> float:
    """The percentage of words whose symbol or event the two repairs change."""
    nlp = load_parser(model)
    find_component(nlp).scheme = None  # This keeps the labels.
    words = Words(list(parse_sentences(nlp, input_docs(nlp, gold))))
    strings, positions = words.strings(words.relation)
    labels, heads = [read_label(strings[p]) for p in positions], words.heads()
    symbols = {s: i for i, s in enumerate(sorted({"", *(s for x in labels for s in x.symbols)}))}
    given, nested = (read_order(heads, labels, scheme, symbols, repair) for repair in (False, True))
    spines = from_head_ordered(nested)
    changed = (nested.event != given.event) | (spines.symbol[spines.attach] != given.symbol)
    return 100 * float((changed & (heads >= 0)).mean())


def unary_recovery(model: str, gold: Sequence[Tree]) -> float:
    """F1 when the gold unaryless trees are given, as encoded labels."""
    nlp = load_parser(model)
    find_component(nlp).scheme = "direct"
    return _f1(
        gold, list(parse_given(nlp, input_docs(nlp, gold, Encoding("direct", "constituents"))))
    )


def pruning(model: str, gold: Sequence[Tree]) -> dict[str, Any]:
    """The chart's sentences a second and oracle F1, and the model's F1, under each pruning."""
    nlp = load_parser(model, "combined")
    component = find_component(nlp)
    inventory = Inventory.from_dict(component.label_data)
    _, references, docs = parse_gold(nlp, gold, raw=False)
    heads = Words(docs).heads()
    results = {}
    for name, setting in {"none": (0, 0), "1": (1, 0), "2": (0, 1), "both": (1, 1)}.items():
        component._pruning = cky.Pruning(*map(bool, setting))
        f1 = _f1(gold, list(component.pipe(docs)))
        seconds = _search_oracle(docs, references, heads, inventory, component._pruning)
        results[name] = {"speed": len(docs) / seconds, "oracle": _f1(gold, docs), "f1": f1}

    short = [i for i, doc in enumerate(docs) if len(doc) <= SHORT_LENGTH][:SHORT_SENTENCES]
    gold = [gold[i] for i in short]
    docs, references = ([some[i] for i in short] for some in (docs, references))
    seconds = _search_oracle(
        docs, references, Words(docs).heads(), inventory, cky.Pruning(False, False)
    )
    results["short"] = {"speed": len(docs) / seconds, "oracle": _f1(gold, docs)}
    heads, seconds = _search_unconstrained(references, inventory)
    _search_oracle(docs, references, heads, inventory, cky.Pruning(False, False))
    results["unconstrained"] = {"speed": len(docs) / seconds, "oracle": _f1(gold, docs)}
    return results


def _search_oracle(
    docs: list[Doc],
    references: list[Doc],
    heads: np.ndarray,
    inventory: Inventory,
    setting: cky.Pruning,
) -> float:
    """Store the grammar's best trees under some heads in the Docs, and time their search."""
    words, grammar = Words(docs), inventory.grammar
    _, parse = next(make_parses(words, heads, inventory))
    trees, cells = parse.trees, make_cells(parse.trees)
    best = GoldTrees(references).targets(words, trees.heads, inventory).spines
    labels = label_cells(
        cells, describe(best, trees.order)[len(words) :], best.symbol, grammar.n_symbols
    )
    search = (trees, cells, parse.tags, grammar, cky.oracle_scores(labels, cells, grammar), setting)
    found = cky.parse(*search)
    # A sentence without a derivation is one flat phrase.
    flat = from_head_ordered(HeadOrdered(trees.heads, *np.zeros((2, len(words)), np.int32)))
    failed = np.repeat(np.isinf(found.score), np.diff(trees.starts))
    store_spines(
        words, merge_spines(derived_trees(found, trees.heads, grammar), flat, failed), inventory
    )
    return _seconds(lambda: cky.parse(*search), 7)


def _search_unconstrained(references: list[Doc], inventory: Inventory) -> tuple[np.ndarray, float]:
    """Return the heads of the grammar's best trees under no parse, and the time of their search."""
    heads, seconds, start = [], 0.0, 0
    for doc in references:
        gold, cells = GoldTrees([doc]), unconstrained.all_cells(len(doc))
        spines = gold.targets(gold.words, gold.spines.heads(), inventory).spines
        extents = describe(spines, bottom_up(spines.heads()))[len(doc) :, [FIRST, LAST]]
        gains = np.full((len(doc), len(doc), inventory.grammar.n_symbols), -1, np.float32)
        gains[extents[:, 0], extents[:, 1], spines.symbol], gains[:, :, NO_LABEL] = 1, 0
        search = (cells, gains[cells[:, 0], cells[:, 1]], inventory.grammar)
        if not start:
            unconstrained.best_heads(*search)  # This compiles it.
        begun = time.process_time()
        found = unconstrained.best_heads(*search)
        seconds += time.process_time() - begun
        found = spines.heads() if found is None else found
        heads.append(np.where(found < 0, -1, found + start))
        start += len(doc)
    return np.concatenate(heads).astype(np.int32), seconds


def time_by_length(gold: Sequence[Tree]) -> dict[str, list[tuple[float, float]]]:
    """Milliseconds a sentence of the bundled component: real parses, and the two extreme shapes."""
    nlp = load_parser(None, given_parse=True)
    component = find_component(nlp)

    def point(docs: list[Doc]) -> tuple[float, float]:
        seconds = _seconds(lambda: list(component.pipe(docs)))
        return sum(map(len, docs)) / len(docs), 1000 * seconds / len(docs)

    def made(n: int, heads: list[int]) -> list[Doc]:
        tags = random.Random(0).choices(["NN", "IN", "DT", "VBD", "JJ"], k=n)
        one = Doc(nlp.vocab, ["word"] * n, tags=tags, heads=heads, deps=["dep"] * n)
        return [one.copy() for _ in range(max(2000 // n, 1))]

    parsed = parse_gold(load_parser("en_core_web_sm"), gold[::2], raw=False)[2]
    groups = ([d for d in parsed if a <= len(d) < 2 * a] for a in (4, 8, 16, 32, 64))
    lengths = (10, 50, 200, 1000, 5000)
    return {
        "MASC sentences": [point(docs) for docs in groups if docs],
        "one flat head": [point(made(n, [n // 2] * n)) for n in lengths],
        "one deep chain": [point(made(n, [0, *range(n - 1)])) for n in lengths],
    }


def calibration(model: str, gold: Sequence[Tree]) -> dict[str, Any]:
    return evaluate_model(load_parser(model, confidence=True), gold, Params())["calibration"]
