"""Shipped weights as bytes: a large parameter is stored as codes and their steps."""

import numpy as np
from thinc.api import Model

from ..layers.rounding import Limits, round_rows, round_weights

_STEPS = "steps_"
#: A smaller parameter stays in floats.
_LARGE = 20_000
#: The largest code of an embedding. Training hides whole rows, so six bits are plenty.
_EMBEDDING_CODE = 31


def shrink(model: Model) -> None:
    """Make a model ready to save, and unfit to run. Its 8-bit products will not change."""
    for node in model.walk():
        for name in filter(node.has_param, node.param_names):
            weights = np.array(node.get_param(name), np.float32)
            if weights.size < _LARGE or weights.ndim < 2 or node.attrs.get("bits") != 8:
                # Keep 8 significant bits. The zeros that follow compress to nothing.
                bits = (weights.view(np.uint32) + 0x8000) & 0xFFFF0000
                node.set_param(name, bits.view(np.float32))
                continue
            if name == "E":
                codes, steps = round_rows(weights, Limits(np.float32(_EMBEDDING_CODE)))
                steps = steps[:, None]
            else:
                codes, steps = round_weights(weights.reshape(-1, *weights.shape[-2:]), bits=8)
                steps = steps.reshape(*weights.shape[:-2], 1, -1)
            node.set_param(name, codes.reshape(weights.shape).astype(np.int8))  # type: ignore[arg-type]
            node.attrs[_STEPS + name] = steps


def expand(model: Model) -> Model:
    """Undo `shrink`."""
    for node in model.walk():
        for name in node.param_names:
            if (steps := node.attrs.pop(_STEPS + name, None)) is not None:
                node.set_param(name, node.get_param(name) * steps)
    return model
