"""A senter's model for running text, which reads spaces and line breaks as well as words."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from spacy.tokens import Doc
from thinc.api import Model

from ..doc.words import Words
from ..layers.embed import embed_words
from ..layers.gather import classify
from ..layers.numerics import on_cpu, softmax
from .boundaries import find_places

NAME = "boundary_classifier"


def boundary_classifier(width: int, embed_width: int, embed_rows: int, drop: float) -> Model:
    """Map Docs to each token's probabilities of continuing a sentence and of starting one.

    Initialise with X, the training Docs. The gradient is that on the logits, as a senter gives it.

    width: that of the hidden layer.
    embed_width, embed_rows: the size of the embedding table.
    drop: how often training hides each spelling feature.
    """
    layers = [embed_words(embed_width, embed_rows, drop), classify(width)]
    return on_cpu(Model(NAME, _forward, init=_init, layers=layers, dims={"nO": 2}))


def _init(model: Model, X: Sequence[Doc] | None = None, Y: Any = None) -> None:
    embed, classifier = model.layers
    words = Words(X or ())
    strings, positions = words.spellings()
    embed.initialize(X=[strings[position] for position in positions.tolist()])
    _, queries, _ = find_places(words, strings, positions)
    classifier.initialize((np.zeros((0, embed.get_dim("nO")), np.float32), queries), 2)


def _forward(model: Model, docs: Sequence[Doc], is_train: bool) -> tuple[list[Any], Callable]:
    embed, classifier = model.layers
    words = Words(docs)
    spelt = words.spellings()
    places, queries, bonus = find_places(words, *spelt)
    scores = np.zeros((len(words), 2), np.float32)
    scores[:, 0] = 1
    if not len(places):
        return words.spread(scores), lambda d_scores: []
    vectors, backprop_embed = embed(spelt, is_train)
    logits, backprop_classifier = classifier((vectors, queries), is_train)
    if not is_train:
        logits[:, 1] += bonus
    scores[places] = softmax(logits)

    def backprop(d_scores: list[np.ndarray]) -> list[Doc]:
        backprop_embed(backprop_classifier(words.take(d_scores)[places]))
        return []

    return words.spread(scores), backprop
