"""The `depconst_tagger` component, whose doubtful tags `depconst` may choose with the tree."""

from collections.abc import Iterable
from itertools import accumulate
from typing import Any

import numpy as np
from spacy.attrs import ORTH, TAG
from spacy.pipeline import Tagger
from spacy.tokens import Doc
from spacy.training import Example
from thinc.api import to_numpy

from ..doc.tag_choices import N_CHOICES, offer
from ..doc.words import join_rows
from ..layers.numerics import softmax
from ..layers.products import matrices, product

#: A tag with a lower probability is no choice.
LEAST_CHANCE = 0.01


class OpenTagger(Tagger):
    """spaCy's tagger, with the same model and saved form. A tag that it keeps stays as it is."""

    def predict(self, docs: Iterable[Doc]) -> np.ndarray:
        """Return (tokens, tags), the logits for all Docs."""
        docs = list(docs)
        if not any(map(len, docs)):
            return np.zeros((0, len(self.labels)), np.float32)
        if self._is_plain():
            vectors = join_rows(self.model.get_ref("tok2vec").predict(docs))
            output = self.model.get_ref("softmax")
            weights = matrices(output, "W", is_train=False, by_rows=True)
            return product(vectors, weights) + output.get_param("b")
        scores = to_numpy(self.model.ops.xp.concatenate(self.model.predict(docs)))
        is_normalised = any(node.attrs.get("softmax_normalize") for node in self.model.walk())
        return np.log(scores + 1e-30) if is_normalised else scores

    def _is_plain(self) -> bool:
        """Whether the model is spaCy's usual one on a CPU, whose product ours does faster."""
        model = self.model
        if not model.has_ref("softmax") or not model.has_ref("tok2vec") or model.ops.xp is not np:
            return False
        ends = [model.get_ref("tok2vec"), model.get_ref("softmax")]
        return [*model.layers[:1], *model.layers[1].layers] == ends and len(model.layers) == 2

    def get_loss(self, examples: Iterable[Example], scores: list[Any]) -> tuple[float, list[Any]]:
        """Give what spaCy's tagger gives. Where each token has a known tag, do it far sooner."""
        examples = list(examples)
        if not examples:
            return super().get_loss(examples, scores)
        orth = np.concatenate([eg.predicted.to_array(ORTH) for eg in examples])
        gold = np.concatenate([eg.reference.to_array([ORTH, TAG]) for eg in examples])
        truth = gold[:, 1:] == self._hashes()
        is_plain = np.array_equal(orth, gold[:, 0]) and truth.sum() == len(truth)
        if not is_plain or self.cfg["label_smoothing"]:
            return super().get_loss(examples, scores)
        ops = self.model.ops
        gradient = ops.xp.concatenate(scores) - ops.asarray(truth)
        return float((gradient**2).sum()), ops.unflatten(
            gradient, ops.asarray1i([*map(len, scores)])
        )

    def _hashes(self) -> np.ndarray:
        return np.array([self.vocab.strings[label] for label in self.labels], np.uint64)

    def set_annotations(self, docs: Iterable[Doc], logits: np.ndarray) -> None:
        if not len(logits):
            return
        docs, (tags, chances) = list(docs), _likeliest(logits)
        hashes = self._hashes()[tags]
        chosen = hashes[:, 0].copy()
        if not self.cfg["overwrite"]:
            given = np.concatenate([doc.to_array(TAG) for doc in docs])
            chances[given != 0], chosen = 0, np.where(given != 0, given, chosen)
        for doc, end in zip(docs, accumulate(map(len, docs))):
            part = slice(end - len(doc), end)
            doc.from_array([TAG], chosen[part])
            offer(doc, hashes[part], chances[part])


def _likeliest(logits: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return (tokens, choices) tags and their probabilities. A sure tag counts as certain."""
    tags = np.zeros((len(logits), N_CHOICES), np.intp)
    chances = np.zeros(tags.shape, np.float32)
    tags[:, 0], chances[:, 0] = logits.argmax(axis=1), 1
    least = logits[np.arange(len(logits)), tags[:, 0]] + np.float32(np.log(LEAST_CHANCE))
    (doubtful,) = ((logits >= least[:, None]).sum(axis=1, dtype=np.int16) > 1).nonzero()
    left, rows = softmax(logits[doubtful]), np.arange(len(doubtful))
    for choice in range(N_CHOICES):
        tags[doubtful, choice] = best = left.argmax(axis=1)
        chances[doubtful, choice], left[rows, best] = left[rows, best], 0
    return tags, chances * (chances >= LEAST_CHANCE)
