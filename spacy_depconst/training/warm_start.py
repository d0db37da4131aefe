"""Starting a new pipeline's training from the weights of a trained one."""

from collections.abc import Iterator
from itertools import count
from typing import Any

import numpy as np
from spacy.language import Language
from thinc.api import Model

#: Scales new weights among trained ones, which expect nothing from an input that they never saw.
_QUIET = 0.1


def copy_weights(source: Language, target: Language) -> dict[str, float]:
    """Copy weights between components of the same name, wherever the layers' shapes agree.

    Word embeddings are matched by their features, so the tables may differ in size. A BiLSTM may
    have gained inputs, a transformer's. A classifier whose labels have changed learns its last
    layer anew. Return each component's share copied.
    """
    shares = {}
    for name, pipe in target.pipeline:
        if not source.has_pipe(name) or not getattr(pipe, "is_trainable", False):
            continue
        old, new = source.get_pipe(name).model, pipe.model  # type: ignore[attr-defined]
        n_copied = sum(_copy(*pair) for pair in _matching_layers(old, new))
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


def _copy(old: Model, new: Model) -> int:
    """Copy what fits of one layer, and count it."""
    if "vocabulary" in new.attrs:
        return _copy_embeddings(old, new)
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


def _copy_embeddings(old: Model, new: Model) -> int:
    """Rows that the new corpus leaves spare go to the old features, the commonest first."""
    known, rows = old.attrs["vocabulary"], dict(new.attrs["vocabulary"])
    given, own = _params(old.layers[0])["E"], _params(new.layers[0])["E"]
    if given.shape[1] != own.shape[1]:
        return 0
    others = [feature for feature in known if feature not in rows][: new.attrs["rows"] - len(rows)]
    rows.update(zip(others, count(len(rows))))
    table = np.pad(own * _QUIET, ((0, len(others)), (0, 0)))
    shared = [feature for feature in rows if feature in known]
    table[[rows[feature] for feature in shared]] = given[[known[f] for f in shared]]
    new.attrs["vocabulary"] = rows
    new.layers[0].set_param("E", table)
    return len(shared) * table.shape[1]
