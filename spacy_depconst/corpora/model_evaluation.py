"""Scoring a pipeline on a treebank, beside the best that its dependencies allow."""

from collections.abc import Sequence
from time import process_time
from typing import Any

import numpy as np
from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Example
from spacy.util import minibatch

from ..doc.annotate import store_trees
from ..doc.docbin import gold_doc
from ..doc.gold_trees import GoldTrees
from ..doc.storage import load_trees
from ..doc.words import Words, make_parses
from ..errors import DepconstError
from ..evaluation import Evaluation, Params, evaluate
from ..evaluation.calibration import judge, reliability
from ..evaluation.causes import Causes
from ..evaluation.shapes import unattested_share
from ..models.batch import Prediction
from ..models.inventory import Inventory, Names
from ..pipeline.apply import (
    find_component,
    from_parse,
    parse_given,
    parse_sentences,
    parse_texts,
    upstream_of,
)
from ..pipeline.scoring import score_attachments
from ..trees.encodings import Encoding
from ..trees.spines import Spines
from ..trees.tree import WRAPPER, Tree
from .conversion import has_heads, mark_heads

#: Raw text is parsed in pieces of this many gold sentences.
_SENTENCES_PER_TEXT = 20


def evaluate_model(
    nlp: Language, gold: Sequence[Tree], params: Params, raw: bool = False, best: int | None = None
) -> dict[str, Any]:
    """Return the scores of `Evaluation`, with those that only a model has beside them."""
    component = find_component(nlp)
    knows_heads = all(map(has_heads, gold)) and _parser_is_ours(nlp)
    groups, references, docs = parse_gold(nlp, gold, raw)
    predicted = list(map(load_trees, docs))
    ranked = _best_of_alternatives(component, docs, gold, params, best) if best else None
    _store_oracle(docs, references, component.label_data["continuous"])
    scores, oracle, causes, judged = Evaluation(params), Evaluation(params), Causes(params), []
    for wanted, found, allowed in zip(groups, predicted, map(load_trees, docs)):
        scores.add_text(wanted, found)
        oracle.add_text(wanted, allowed)
        causes.add_text(wanted, found, allowed)
        judged += judge(wanted, found, params) if component.confidence else []
    ceiling, trees = oracle.result(), [tree for found in predicted for tree in found]
    attested = Inventory.from_dict(component.label_data).attested()
    return {
        **scores.result(),
        "dependencies": _attachments(docs, references) if knows_heads else None,
        "oracle": {key: ceiling[key] for key in ("precision", "recall", "f1")},
        "best": ranked,
        "unattested": None if attested is None else unattested_share(trees, attested),
        "errors": causes.result(),
        "calibration": reliability(judged) if judged else None,
    }


def parse_gold(
    nlp: Language, gold: Sequence[Tree], raw: bool
) -> tuple[list[list[Tree]], list[Doc], list[Doc]]:
    """Return the gold trees in groups, with a gold and a parsed Doc for each group.

    The pipeline gets the gold words of each sentence, all with a space after them, or with `raw`
    running text. One that has no parser gets the gold tags and dependencies too.
    """
    if not gold:
        raise DepconstError("there is no gold tree")
    has_parser = upstream_of(nlp, find_component(nlp))
    if raw and not has_parser:
        raise DepconstError("this pipeline has no parser, so it cannot parse raw text")
    marked = mark_heads(gold, None, str(nlp.lang))
    groups = list(minibatch(marked, _SENTENCES_PER_TEXT if raw else 1))
    references = [gold_doc(nlp.vocab, trees, Encoding()) for trees in groups]
    if raw:
        docs = parse_texts(nlp, (doc.text for doc in references))
    elif has_parser:
        docs = parse_sentences(nlp, input_docs(nlp, gold))
    else:
        docs = parse_given(nlp, input_docs(nlp, gold, Encoding()))
    return groups, references, list(docs)


def input_docs(nlp: Language, gold: Sequence[Tree], encoding: Encoding | None = None) -> list[Doc]:
    """Make a Doc of each tree's words, and with an encoding of its tags and dependencies too."""
    if encoding:
        return [from_parse(nlp.vocab, tree.leaves(), *encoding.encode(tree)) for tree in gold]
    return [Doc(nlp.vocab, [str(leaf.word) for leaf in tree.leaves()]) for tree in gold]


def _best_of_alternatives(
    component: Any, docs: list[Doc], gold: Sequence[Tree], params: Params, k: int
) -> dict[str, float]:
    """Score, for each sentence, the one of its k best trees that has the highest F1."""
    scores, seconds = Evaluation(params), 0.0
    for doc, wanted in zip(docs, gold):
        seconds -= process_time()
        ranked = component.alternatives(doc[:], k)
        seconds += process_time()
        trees = [tree._as_tree() for tree, _ in ranked]
        scores.add(wanted, max(trees, key=lambda tree: evaluate([wanted], [tree], params)["f1"]))
    result = scores.result()
    found = {key: result[key] for key in ("precision", "recall", "f1")}
    return {"k": k, **found, "milliseconds": 1000 * seconds / len(docs)}


def _attachments(docs: list[Doc], references: list[Doc]) -> dict[str, float]:
    arcs = score_attachments(map(Example, docs, references))
    return {key: 100 * arcs[f"dep_{key}"] for key in ("uas", "las")}


def _parser_is_ours(nlp: Language) -> bool:
    """Whether the parser was trained on a treebank's heads, so that its UAS means something."""
    scorers = (nlp.get_pipe_config(name).get("scorer") or {} for name in nlp.pipe_names)
    return any("spacy_depconst.attachment" in scorer.get("@scorers", "") for scorer in scorers)


def _store_oracle(docs: list[Doc], references: list[Doc], continuous: bool) -> None:
    """Replace the trees of parsed Docs by the best that their dependencies allow."""
    words, gold = Words(docs), GoldTrees(references)
    names = Names(
        continuous, ["", WRAPPER, *sorted(set(gold.labels) - {WRAPPER})], [""], [""], [""]
    )
    _, parse = next(make_parses(words, words.heads(), names))
    store_spines(words, gold.targets(words, parse.trees.heads, names).spines, names)


def store_spines(words: Words, spines: Spines, names: Names) -> None:
    """Store trees that no model has finished, in place of those that the Docs have."""
    spines = spines.with_labelled_roots().without_unlabelled()
    functions = np.zeros(len(words) + len(spines.head), np.int32)
    store_trees(words, slice(0, len(words)), Prediction(spines, np.zeros(0), functions), names)
