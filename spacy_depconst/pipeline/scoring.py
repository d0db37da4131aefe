"""Scores of Examples, for `spacy train` and `spacy evaluate`."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import numpy as np
from spacy.training import Example

from ..doc.alignment import align
from ..doc.storage import has_trees, load_trees
from ..doc.words import Words
from ..evaluation import Evaluation, Params, attachment_scores, load_params

_KEYS = ("f", "p", "r", "disc_f", "function_acc", "per_type")


def bracket_scorer(params: str = "default") -> Callable[..., dict[str, Any]]:
    """`params` is a built-in convention or an EVALB parameter file."""
    return partial(score_brackets, params=load_params(params))


def score_brackets(examples: Iterable[Example], *, params: Params, **_: Any) -> dict[str, Any]:
    """Score from 0 to 1. Predicted tokens and sentences may differ from the gold ones."""
    evaluation = Evaluation(params)
    for example in examples:
        if has_trees(example.reference):
            predicted = load_trees(example.predicted) if has_trees(example.predicted) else []
            evaluation.add_text(load_trees(example.reference), predicted)
    result = evaluation.result()
    if not result["sentences"]:
        return {f"const_{key}": None for key in _KEYS}
    scores = {
        **_fractions(result),
        "disc_f": result["discontinuous"] and result["discontinuous"]["f1"] / 100,
        "function_acc": result["functions"] and result["functions"]["accuracy"] / 100,
        "per_type": {label: _fractions(row) for label, row in (result["labels"] or {}).items()},
    }
    return {f"const_{key}": value for key, value in scores.items()}


def _fractions(row: dict[str, Any]) -> dict[str, float]:
    return {"p": row["precision"] / 100, "r": row["recall"] / 100, "f": row["f1"] / 100}


def attachment_scorer() -> Callable[..., dict[str, Any]]:
    return score_attachments


def score_attachments(examples: Iterable[Example], **_: Any) -> dict[str, Any]:
    """UAS and LAS from 0 to 1, on plain relations, without the words tagged as punctuation.

    spaCy's own scorer knows punctuation by its relation, which encoded labels hide.
    """
    parsed = [eg for eg in examples if eg.reference.has_annotation("DEP")]
    gold, found = Words([eg.reference for eg in parsed]), Words([eg.predicted for eg in parsed])
    if not len(gold):
        return {"dep_uas": None, "dep_las": None}
    word = align(gold, found)
    heads = np.append(align(found, gold), -1)[found.heads()[word]]
    scores = attachment_scores(
        gold.heads().tolist(),
        heads.tolist(),
        _relations(gold).tolist(),
        _relations(found)[word].tolist(),
        (~gold.are_punctuation()).tolist(),
    )
    return {"dep_uas": scores["uas"] / 100, "dep_las": scores["las"] / 100}


def _relations(words: Words) -> np.ndarray:
    relations, positions = words.plain_relations()
    return np.array(relations, object)[positions]
