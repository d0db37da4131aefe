"""Starting a new pipeline's training from the weights of a trained one."""

from collections.abc import Iterable, Iterator
from itertools import count
from pathlib import Path
from typing import Any

import numpy as np
import srsly
from spacy.language import Language
from spacy.training import Example
from spacy.util import logger
from thinc.api import Config, Model

from ..doc.gold_trees import GoldTrees
from ..doc.silver import gold_only
from ..errors import DepconstError
from ..layers.numerics import random_weights
from ..pipeline.apply import find_component
from ..trees.tree import WRAPPER

#: Scales new weights among trained ones, which expect nothing from an input that they never saw.
_QUIET = 0.1


def with_labels_of(source: Language, config: Config, folder: Path) -> Config:
    """Copy a config, and make its components start with the labels of the source's."""
    config = config.copy()
    folder.mkdir(parents=True, exist_ok=True)
    for name, pipe in source.pipeline:
        if name in config["nlp"]["pipeline"] and getattr(pipe, "label_data", None):
            srsly.write_json(path := folder / f"{name}.json", pipe.label_data)  # type: ignore[attr-defined]
            reader = {"@readers": "spacy.read_labels.v1", "path": str(path)}
            config["initialize"]["components"].setdefault(name, {})["labels"] = reader
    return config


def fit_to_labels(nlp: Language, examples: Iterable[Example]) -> None:
    """Count the grammar anew under labels that were kept, and name the gold ones that they lack."""
    gold = gold_only(examples)
    trees = GoldTrees([example.reference for example in gold])
    tags = set(trees.words.strings(trees.words.tag)[0])
    if new := sorted(tags.difference(nlp.pipe_labels.get("tagger", tags))):
        raise DepconstError(f"The starting pipeline lacks the tags {', '.join(new)}.")
    component = find_component(nlp)
    if new := sorted(set(trees.labels).difference(component.labels, [WRAPPER])):
        logger.warning("The starting pipeline lacks %s, which are not learnt.", ", ".join(new))
    component.read_grammar(gold)


def copy_weights(source: Language, target: Language, keep: bool = False) -> dict[str, float]:
    """Copy weights between components of the same name, wherever the layers' shapes agree.

    Word embeddings are matched by their features, so the tables may differ in size. A BiLSTM may
    have gained inputs, a transformer's. A classifier whose labels have changed learns its last
    layer anew. With `keep`, the source's words have the first claim on the table's rows.
    Return each component's share copied.
    """
    shares = {}
    for name, pipe in target.pipeline:
        if not source.has_pipe(name) or not getattr(pipe, "is_trainable", False):
            continue
        old, new = source.get_pipe(name).model, pipe.model  # type: ignore[attr-defined]
        n_copied = sum(_copy(*pair, keep) for pair in _matching_layers(old, new))
        total = sum(array.size for node in new.walk() for array in _params(node).values())
        shares[name] = n_copied / max(total, 1)
    return shares


def _matching_layers(old: Model, new: Model) -> Iterator[tuple[Model, Model]]:
    stack = [(old, new)]
    while stack:
        old, new = stack.pop()
        if old.name == new.name:
            yield old, new
            if "vocabulary" not in new.attrs:
                stack += zip(old.layers, new.layers)


def _params(node: Model) -> dict[str, Any]:
    return {name: node.get_param(name) for name in node.param_names if node.has_param(name)}


def _copy(old: Model, new: Model, keep: bool) -> int:
    """Copy what fits of one layer, and count it."""
    if "vocabulary" in new.attrs:
        return _copy_embeddings(old, new, keep)
    given, n_copied = _params(old), 0
    for name, own in _params(new).items():
        if name in given and given[name].shape == own.shape:
            new.set_param(name, np.array(given[name]))
        elif (new.name, name) == ("bilstm_layer", "W") and _has_more_inputs(own, given[name]):
            own *= _QUIET
            own[:, : given[name].shape[1]] = given[name]
        else:
            continue
        n_copied += given[name].size
    return n_copied


def _has_more_inputs(own: np.ndarray, given: np.ndarray) -> bool:
    return own.shape[1] > given.shape[1] and own.shape[2] == given.shape[2]


def _copy_embeddings(old: Model, new: Model, keep: bool) -> int:
    """Rows that one vocabulary leaves spare go to the other's features, the commonest first."""
    known, own = old.attrs["vocabulary"], new.attrs["vocabulary"]
    given, width = _params(old.layers[0])["E"], new.get_dim("nO")
    if given.shape[1] != width:
        return 0
    features = list({**known, **own} if keep else {**own, **known})[: new.attrs["rows"]]
    rows = dict(zip(features, count()))
    table = random_weights((len(rows), width), 0.1 * _QUIET)
    shared = [feature for feature in rows if feature in known]
    table[[rows[feature] for feature in shared]] = given[[known[f] for f in shared]]
    new.attrs["vocabulary"] = rows
    new.layers[0].set_param("E", table)
    return len(shared) * width
