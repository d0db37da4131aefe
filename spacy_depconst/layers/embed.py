"""Embeddings of discrete features, and of words by their spelling."""

import re
import string
import struct
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from thinc.api import Model

from .numerics import random_weights
from .rows import add_rows, spread_rows
from .typography import plain

_ALIKE = str.maketrans("`123456789", "'000000000")
#: Words that differ only in their ASCII letters have one shape.
_CASES = str.maketrans(string.ascii_letters, "x" * 26 + "X" * 26)
_REPEATS = re.compile(r"(.)\1{2,}")
_N_SPELLINGS, _REMEMBERED = 8, 50_000
_PACK = struct.Struct(f"={_N_SPELLINGS}i").pack


def embed(width: int | None, drop: float = 0.0) -> Model:
    """Sum the embeddings of each row of feature numbers. Initialise with Y, their count.

    In training, each feature is left out with probability `drop`, as unseen ones always are.
    """
    return Model(
        "embed",
        _embed,
        init=_init_embed,
        dims={"nO": width},
        params={"E": None},
        attrs={"drop": drop},
    )


def _init_embed(model: Model, X: Any = None, Y: int = 0) -> None:
    model.set_param("E", random_weights((Y, model.get_dim("nO")), 0.1))


def _embed(model: Model, rows: np.ndarray, is_train: bool) -> tuple[np.ndarray, Callable]:
    table: Any = model.get_param("E")
    if is_train and model.attrs["drop"]:
        rows = np.where(np.random.random(rows.shape) < model.attrs["drop"], np.int32(-1), rows)
    vectors = np.zeros((len(rows), table.shape[1]), np.float32)
    add_rows(vectors, table, rows, -np.inf)

    def backprop(d_vectors: np.ndarray) -> None:
        if not model.has_grad("E"):
            model.set_grad("E", np.zeros_like(table))
        spread_rows(np.ascontiguousarray(d_vectors), model.get_grad("E"), rows)

    return vectors, backprop


def embed_words(width: int, rows: int, drop: float) -> Model:
    """Embed words, given as their distinct strings and each word's position among those.

    Initialise with X, the training words. Their `rows` most frequent spelling features get an
    embedding, but none seen only once: so training meets unknown words too.
    """
    return Model(
        "embed_words",
        _embed_words,
        init=_init_words,
        dims={"nO": width},
        layers=[embed(width, drop)],
        attrs={"rows": rows, "vocabulary": {}},
    )


def _init_words(model: Model, X: Iterable[str] = (), Y: Any = None) -> None:
    counts: Counter[str] = Counter()
    for word, count in Counter(X).items():
        for feature in spell(word):
            # An affix that stands for one rare word says no more than the word does.
            counts[feature] += count if feature[0] in "ws" else min(count, 2)
    kept = [feature for feature, count in counts.most_common(model.attrs["rows"]) if count > 1]
    model.attrs["vocabulary"] = {feature: row for row, feature in enumerate(kept)}
    model.layers[0].initialize(Y=len(kept))


def _embed_words(
    model: Model, words: tuple[Sequence[str], np.ndarray], is_train: bool
) -> tuple[np.ndarray, Callable]:
    strings, positions = words
    if "speller" not in model.attrs or model.attrs["speller"].rows is not model.attrs["vocabulary"]:
        model.attrs["speller"] = _Speller(model.attrs["vocabulary"])
    rows = np.frombuffer(model.attrs["speller"].look_up(strings), np.int32)
    return model.layers[0](rows.reshape(-1, _N_SPELLINGS).take(positions, axis=0), is_train)


class _Speller:
    """Remembers the rows of recent words' features. Thinc saves no attribute of such a type."""

    def __init__(self, rows: dict[str, int]) -> None:
        self.rows = rows
        self._known: dict[str, bytes] = {}

    def look_up(self, words: Sequence[str]) -> bytes:
        known, unknown = self._known, [-1] * _N_SPELLINGS
        found: list[Any] = list(map(known.get, words))
        if len(known) >= _REMEMBERED:
            known.clear()
        for i in [i for i, rows in enumerate(found) if rows is None]:
            found[i] = known[words[i]] = _PACK(*map(self.rows.get, self._spell(words[i]), unknown))
        return b"".join(found)

    def _spell(self, word: str) -> tuple[str, ...]:
        """An older vocabulary may know a word better as it is written, and any dash as "-"."""
        features = spell(word)
        if word.isascii():
            return features
        if features[0] == "w--" and "w--" not in self.rows:
            return spell("-")
        # Rows are in order of frequency.
        return min(features, _features(word), key=lambda f: self.rows.get(f[0], len(self.rows)))


def spell(word: str) -> tuple[str, ...]:
    """List a word's features: itself, its shape, its prefixes and its suffixes.

    They come from its plain spelling, so no pipeline's norms or tokeniser exceptions change them.

    >>> spell("Ferries")
    ('wferries', 'sXxx', '<fe', '<ferr', '>s', '>es', '>ies', '>ries')
    """
    return _features(word if word.isascii() else plain(word))


def _features(word: str) -> tuple[str, ...]:
    # Penn treebanks write a double quote as two single ones, and MASC a slash as "$$".
    if not (word.isascii() and word.isalpha()):
        word = word.translate(_ALIKE).replace("''", '"').replace("$$", "/")
    lower = word.lower()
    return (
        "w" + lower,
        _shape(word[:30].translate(_CASES)),
        "<" + lower[:2],
        "<" + lower[:4],
        ">" + lower[-1:],
        ">" + lower[-2:],
        ">" + lower[-3:],
        ">" + lower[-4:],
    )


@lru_cache(maxsize=4096)
def _shape(word: str) -> str:
    shape = "".join("X" if c.isupper() else "x" if c.isalpha() else c for c in word)
    return "s" + _REPEATS.sub(r"\1\1", shape)
