"""Small array functions that the layers and losses share."""

import numpy as np
from thinc.api import Model, NumpyOps


def on_cpu(model: Model) -> Model:
    """Keep our layers' weights in NumPy arrays, also beside a `tok2vec` that runs on a GPU."""
    foreign = set(model.get_ref("tok2vec").walk()) if model.has_ref("tok2vec") else set()
    for node in set(model.walk()) - foreign:
        node.ops = NumpyOps()
    return model


def random_weights(shape: tuple[int, ...], deviation: float) -> np.ndarray:
    return np.random.normal(0, deviation, shape).astype(np.float32)


def dropout_mask(model: Model, shape: tuple[int, ...], is_train: bool) -> np.ndarray | None:
    """Draw a mask at the model's `dropout_rate`, from one random byte an element."""
    threshold = round(256 * model.attrs["dropout_rate"]) if is_train else 0
    if threshold == 0:
        return None
    size = int(np.prod(shape))
    # NumPy's global generator, which spaCy seeds, is too slow for so many.
    noise = np.random.SFC64(np.random.randint(2**31)).random_raw(size // 8 + 1).view(np.uint8)
    mask = (noise[:size] >= threshold).astype(np.float32).reshape(shape)
    mask *= np.float32(256 / (256 - threshold))
    return mask


def masked(values: np.ndarray, mask: np.ndarray | None) -> np.ndarray:
    return values if mask is None else values * mask


def sigmoid(logits: np.ndarray) -> np.ndarray:
    return 0.5 + 0.5 * np.tanh(0.5 * logits)


def softmax(logits: np.ndarray) -> np.ndarray:
    powers = np.exp(np.maximum(logits - logits.max(axis=1, keepdims=True), -30))
    return powers / powers.sum(axis=1, keepdims=True)


def cross_entropy(probabilities: np.ndarray, truth: np.ndarray) -> tuple[float, np.ndarray]:
    """Return the loss and its gradient on the logits. Rows whose truth is -1 teach nothing."""
    rows = np.flatnonzero(truth >= 0)
    gradient = probabilities * (truth >= 0)[:, None]
    gradient[rows, truth[rows]] -= 1
    return -float(np.log(probabilities[rows, truth[rows]]).sum()), gradient


def no_backprop(d_output: np.ndarray) -> np.ndarray:
    raise ValueError("this layer keeps what its gradient needs only in training")
