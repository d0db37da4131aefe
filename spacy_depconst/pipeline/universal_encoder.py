"""The tok2vec architecture for parses with Universal Dependencies."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
from spacy.tokens import Doc
from thinc.api import Model

from ..doc.universal_words import Rewrite, UniversalWords
from ..doc.words import Words
from ..layers.embed import embed, embed_words
from ..layers.numerics import on_cpu
from ..trees import universal as ud

NAME = "universal_encoder"
#: The number of values of each fact about a word.
_SIZES = (len(ud.UPOS) + 1, len(ud.VERB_FORMS), len(ud.PRONOUN_TYPES), len(ud.SUBTYPES), 2)
_OFFSETS = np.cumsum((0, *_SIZES), dtype=np.int32)
#: The modifiers that decide which phrases a word heads, wherever they stand.
_TELLING = ("aux", "case", "cc", "conj", "cop", "csubj", "det", "expl", "mark", "nsubj", "obj")
_COLUMN = np.array([_TELLING.index(r) if r in _TELLING else -1 for r in ud.RELATIONS])


def universal_encoder(width: int, embed_rows: int, penn_tags: bool, drop: float = 0.1) -> Model:
    """Build a tok2vec model that embeds features, subtypes and which modifiers a word has.

    A `depconst` component with this model reads its Docs as `UniversalWords`.

    embed_rows: the size of the table of spelling embeddings. With 0, no word is read.
    penn_tags: whether the component's tags are English fine ones, or else coarse ones.
    drop: how often training hides each spelling feature.
    """
    model: Model = Model(
        NAME,
        _encode,
        init=_init,
        dims={"nO": width},
        layers=[embed(width), *([embed_words(width, embed_rows, drop)] if embed_rows else [])],
        attrs={"penn_tags": penn_tags},
    )
    return on_cpu(model)


def reader_for(model: Model, rewrite: Rewrite | None = None) -> Callable[[Sequence[Doc]], Words]:
    """Return what a component with this model reads its Docs with."""
    if model.has_ref("tok2vec") and (tok2vec := model.get_ref("tok2vec")).name == NAME:
        return partial(UniversalWords, penn_tags=tok2vec.attrs["penn_tags"], rewrite=rewrite)
    return Words


def _init(model: Model, X: Sequence[Doc] | None = None, Y: Any = None) -> None:
    model.layers[0].initialize(Y=int(_OFFSETS[-1]) + len(_TELLING))
    for spelling in model.layers[1:]:
        spelling.initialize(X=[token.text for doc in X or () for token in doc])


def _encode(model: Model, docs: Sequence[Doc], is_train: bool) -> tuple[list[np.ndarray], Callable]:
    words = UniversalWords(docs, model.attrs["penn_tags"])
    vectors, backprop = encode_words(model, words, is_train)

    def backprop_docs(d_vectors: list[np.ndarray]) -> list[Doc]:
        backprop(words.take(d_vectors))
        return []

    return words.spread(vectors), backprop_docs


def encode_words(
    model: Model, words: UniversalWords, is_train: bool
) -> tuple[np.ndarray, Callable]:
    inputs: list[Any] = [_facts(words, model.attrs["penn_tags"])]
    inputs += [words.strings(words.orth) for _ in model.layers[1:]]
    vectors, backprops = zip(*(layer(x, is_train) for layer, x in zip(model.layers, inputs)))

    def backprop(d_vectors: np.ndarray) -> None:
        for backprop_layer in backprops:
            backprop_layer(d_vectors)

    return sum(vectors[1:], vectors[0]), backprop


def _facts(words: UniversalWords, penn_tags: bool) -> np.ndarray:
    """Return each word's rows of the embedding table, with -1 for none."""
    rows = np.full((len(words), len(_SIZES) + len(_TELLING)), -1, np.int32)
    for k, values in enumerate((words.verb_form, words.pronoun_type, words.subtype), 1):
        rows[:, k] = values + _OFFSETS[k]
    if penn_tags:  # Otherwise the coarse tag is the component's own input.
        rows[:, 0], rows[:, 4] = words.coarse, words.has_fine_tag + _OFFSETS[4]
    heads, column = words.heads(), _COLUMN[words.base]
    (telling,) = ((column >= 0) & (heads >= 0)).nonzero()
    rows[heads[telling], len(_SIZES) + column[telling]] = _OFFSETS[-1] + column[telling]
    return rows
