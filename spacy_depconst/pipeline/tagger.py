"""The `depconst_tagger` component, whose doubtful tags `depconst` may choose with the tree."""

import math
from collections.abc import Iterable
from functools import lru_cache
from itertools import accumulate
from typing import Any

import numpy as np
from spacy.attrs import ORTH, TAG
from spacy.pipeline import Tagger
from spacy.strings import get_string_id
from spacy.tokens import Doc
from spacy.training import Example
from thinc.api import to_numpy

from ..doc.tag_choices import N_CHOICES, offer
from ..doc.words import CHUNK, join_rows
from ..jit import kernel
from ..layers.products import matrices, product
from .base import Batched
from .encoders import as_floats

#: A tag with a lower probability is no choice.
LEAST_CHANCE = 0.01


class OpenTagger(Batched, Tagger):
    """spaCy's tagger, with the same model and saved form. A tag that it keeps stays as it is."""

    def predict(self, docs: Iterable[Doc]) -> np.ndarray:
        """Return (tokens, tags), the logits for all Docs."""
        docs = list(docs)
        if not any(map(len, docs)):
            return np.zeros((0, len(self.labels)), np.float32)
        if self._is_plain():
            tensors, output = self.model.layers[0].predict(docs), self.model.get_ref("softmax")
            vectors = tensors[0] if len(tensors) == 1 else join_rows([*map(as_floats, tensors)])
            weights = matrices(output, "W", is_train=False, by_rows=True)
            logits = np.empty((len(vectors), len(self.labels)), np.float32)
            bias = output.get_param("b")
            for start in range(0, len(vectors), CHUNK):
                part = slice(start, start + CHUNK)
                np.add(product(as_floats(vectors[part]), weights), bias, out=logits[part])
            return logits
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
        truth = gold[:, 1:] == _hashes(self.labels)
        is_plain = np.array_equal(orth, gold[:, 0]) and truth.sum() == len(truth)
        if not is_plain or self.cfg["label_smoothing"]:
            return super().get_loss(examples, scores)
        ops = self.model.ops
        gradient = ops.xp.concatenate(scores) - ops.asarray(truth)
        return float((gradient**2).sum()), ops.unflatten(
            gradient, ops.asarray1i([*map(len, scores)])
        )

    def set_annotations(self, docs: Iterable[Doc], logits: np.ndarray) -> None:
        if not len(logits):
            return
        docs, (tags, chances) = list(docs), _likeliest(np.ascontiguousarray(logits, np.float32))
        hashes = _hashes(self.labels)[tags]
        chosen = hashes[:, 0].copy()
        if not self.cfg["overwrite"]:
            given = np.concatenate([doc.to_array(TAG) for doc in docs])
            if np.count_nonzero(given):
                chances[given != 0], chosen = 0, np.where(given != 0, given, chosen)
        for doc, end in zip(docs, accumulate(map(len, docs))):
            part = slice(end - len(doc), end)
            doc.from_array([TAG], chosen[part])
            offer(doc, hashes[part], chances[part])


@lru_cache(maxsize=16)
def _hashes(labels: tuple[str, ...]) -> np.ndarray:
    return np.array([get_string_id(label) for label in labels], np.uint64)


@kernel
def _likeliest(logits: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return (tokens, choices) tags and their probabilities. A sure tag counts as certain."""
    tags = np.zeros((len(logits), N_CHOICES), np.intp)
    chances = np.zeros((len(logits), N_CHOICES), np.float32)
    for i in range(len(logits)):
        row, best, n_best = logits[i], tags[i], 1
        for tag in range(1, len(row)):
            if n_best < N_CHOICES or row[tag] > row[best[n_best - 1]]:
                at = min(n_best, N_CHOICES - 1)
                n_best = at + 1
                while at and row[tag] > row[best[at - 1]]:
                    best[at] = best[at - 1]
                    at -= 1
                best[at] = tag
        chances[i, 0], top = 1, row[best[0]]
        if n_best > 1 and math.exp(np.float64(row[best[1]] - top)) >= LEAST_CHANCE:
            total = 0.0
            for logit in row:  # Most are too small to count.
                total += math.exp(np.float64(logit - top)) if logit - top > -16 else 0.0
            for k in range(n_best):
                chance = math.exp(np.float64(row[best[k]] - top)) / total
                chances[i, k] = chance if chance >= LEAST_CHANCE else 0.0
    return tags, chances
