"""The graph-based dependency parser, `depconst_parser`."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Example, validate_get_examples
from spacy.vocab import Vocab
from thinc.api import Model

from ..chart.spanning import best_heads, other_heads
from ..doc.alignment import align
from ..doc.words import CHUNK, Words, number_strings
from ..errors import DepconstError
from ..layers.numerics import cross_entropy, softmax
from ..models.biaffine import arc_queries, head_loss
from ..trees.encodings import NO_RELATION, ROOT
from .base import Component
from .encoders import initialize_tok2vec, word_vectors
from .steering.given_heads import FREE, favour, given_heads, note_phrases, warn_of_lost


class Arcs(NamedTuple):
    """What `predict` hands to `set_annotations`."""

    words: Words
    heads: np.ndarray
    labels: np.ndarray
    #: Marks the words that keep the head that they came with, and their relation if they had one.
    is_given: np.ndarray | None = None


class GraphParser(Component):
    """Scores every arc of each sentence, and finds the best tree. It splits no sentence."""

    def __init__(
        self,
        vocab: Vocab,
        model: Model,
        name: str = "parser",
        *,
        projective: bool = True,
        max_length: int = 150,
        annotate_on_update: bool = False,
        scorer: Callable | None = None,
    ) -> None:
        if max_length < 1:
            raise DepconstError(f"max_length must be at least 1, not {max_length}")
        self.vocab, self.model, self.name, self.scorer = vocab, model, name, scorer
        self.cfg: dict[str, Any] = {}
        self._projective, self._max_length = projective, max_length
        self._annotate_on_update = annotate_on_update
        self._labels: dict[str, list[str]] = {"root": [], "other": []}
        self._parts: np.ndarray | None = None

    @property
    def labels(self) -> tuple[str, ...]:
        return (*self._labels["root"], *self._labels["other"])

    @property
    def label_data(self) -> dict[str, list[str]]:
        return self._labels

    def _get_state(self) -> dict[str, Any]:
        return {"labels": self._labels}

    def _set_state(self, state: dict[str, Any]) -> None:
        self._labels = {kind: list(labels) for kind, labels in state["labels"].items()}
        self._parts = _factorise(self.labels)

    def predict(self, docs: Iterable[Doc]) -> Arcs:
        self._require_labels()
        words = Words(list(docs))
        heads, labels = np.zeros((2, len(words)), np.int32)
        if not len(words):  # Not every encoder can take that.
            return Arcs(words, heads, labels)
        vectors, _ = word_vectors(self.model, words, is_train=False)
        given = given_heads(words)
        for part, starts in words.chunks(CHUNK):
            rows = vectors[part]
            probabilities = self.model.predict((rows, self._pieces(starts)))
            if given is not None:
                some = given[part]
                some = np.select([some < 0, some < part.start], [some, FREE], some - part.start)
                favour(probabilities, self._pieces(starts), some)
            local = self._search(probabilities, starts)
            labels[part] = self._label(rows, local, is_train=False)[0].argmax(axis=1)
            heads[part] = np.where(local < 0, -1, local + part.start)
        if given is None:
            return Arcs(words, heads, labels)
        warn_of_lost(words, given, heads)
        return Arcs(words, heads, labels, given == heads)

    def other_parses(
        self, words: Words, may_move: np.ndarray, n_arcs: int
    ) -> Iterator[tuple[float, Arcs]]:
        """Yield parses with other attachments, best first, and the log-probability that they lose.

        Each has one of the best other arcs of the words that a mask marks. There are none for a
        sentence whose own heads are not this parser's, or that it takes in pieces.
        """
        if len(words.starts) != 2 or not 1 < len(words) <= self._max_length or not self.labels:
            return
        vectors = word_vectors(self.model, words, is_train=False)[0][:]
        probabilities, own = self.model.predict((vectors, words.starts)), words.heads()
        if np.array_equal(own, self._search(probabilities, words.starts)):
            scores = np.log(probabilities).reshape(len(words), -1)
            for loss, heads in other_heads(scores, own, may_move, n_arcs, self._projective):
                labels = self._label(vectors, heads, is_train=False)[0].argmax(axis=1)
                yield loss, Arcs(words, heads, labels)

    def _pieces(self, starts: np.ndarray) -> np.ndarray:
        """Cut sentences into even pieces of at most `max_length`, which bounds the cost a word."""
        lengths = starts[1:] - starts[:-1]
        if starts[-1] <= self._max_length or lengths.max() <= self._max_length:
            return starts
        counts = -(-lengths // self._max_length)
        sentence = np.repeat(np.arange(len(lengths)), counts)
        number = np.arange(len(sentence)) - (np.cumsum(counts) - counts)[sentence]
        cuts = starts[sentence] + number * lengths[sentence] // counts[sentence]
        return np.append(cuts, starts[-1]).astype(np.int32)

    def _search(self, probabilities: np.ndarray, starts: np.ndarray) -> np.ndarray:
        """Maximise the expected number of right heads. Later pieces hang from the first one."""
        pieces = self._pieces(starts)
        heads = best_heads(probabilities, pieces, projective=self._projective)
        if pieces is starts:
            return heads
        roots = np.flatnonzero(heads < 0)
        first = roots[np.searchsorted(roots, starts[np.searchsorted(starts, roots, "right") - 1])]
        heads[roots] = np.where(first == roots, -1, first)
        return heads

    def _label(
        self, vectors: np.ndarray, heads: np.ndarray, is_train: bool
    ) -> tuple[np.ndarray, Callable]:
        logits, backprop = self.model.get_ref("labels")((vectors, arc_queries(heads)), is_train)
        parts = self._parts
        logits = logits if parts is None else logits @ parts
        n_roots, (roots,) = len(self._labels["root"]), (heads < 0).nonzero()
        at_roots = logits[roots, :n_roots]
        logits[:, :n_roots] = logits[roots] = -1e4
        logits[roots, :n_roots] = at_roots
        return logits, backprop if parts is None else lambda d_logits: backprop(d_logits @ parts.T)

    def set_annotations(self, docs: Iterable[Doc], arcs: Arcs) -> None:
        words, labels = arcs.words, arcs.labels
        words.docs = list(docs)
        strings, places = [*self.labels, NO_RELATION, ROOT], np.arange(words.doc_tokens[-1])
        if len(words) == len(places):
            heads = np.where(arcs.heads < 0, places, arcs.heads)
        else:
            heads = words.token_heads(arcs.heads)
            labels = np.where(heads == places, len(strings) - 1, len(strings) - 2)
            labels[words.tokens] = arcs.labels
        numbers, table = labels.tolist(), np.empty((len(places), 2), np.uint64)
        hashes = {number: self.vocab.strings.add(strings[number]) for number in set(numbers)}
        table[:, 0] = (heads - places).view(np.uint64)
        table[:, 1] = np.fromiter(map(hashes.__getitem__, numbers), np.uint64, len(numbers))
        if arcs.is_given is not None:
            is_kept = arcs.is_given & (words.relation != 0)
            table[words.tokens[is_kept], 1] = words.relation[is_kept]
        for doc, start in zip(words.docs, words.doc_tokens.tolist()):
            if len(doc):
                doc.from_array(["HEAD", "DEP"], table[start : start + len(doc)])
        note_phrases(words, arcs.is_given if self._projective else None)

    def _learn(self, examples: list[Example], words: Words) -> float:
        self._require_labels()
        heads, is_known, labels = self._truth(words, Words([eg.reference for eg in examples]))
        vectors, backprop = word_vectors(self.model, words, is_train=True)
        pieces = self._pieces(words.starts)
        probabilities, backprop_heads = self.model.begin_update((vectors, pieces))
        logits, backprop_labels = self._label(vectors, heads, is_train=True)
        head_cost, d_heads = head_loss(probabilities, pieces, heads, is_known)
        label_cost, d_labels = cross_entropy(softmax(logits), labels)
        backprop(backprop_heads(d_heads) + backprop_labels(d_labels))
        if self._annotate_on_update:
            found = self._search(probabilities, words.starts)
            guesses = self._label(vectors, found, is_train=False)[0].argmax(axis=1)
            self.set_annotations(words.docs, Arcs(words, found, guesses))
        return head_cost + label_cost

    def _truth(self, words: Words, gold: Words) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Return the gold heads of the predicted words, whether each is known, and its label."""
        word = align(words, gold)
        gold_heads = gold.heads()[word]
        heads = np.where(gold_heads < 0, -1, align(gold, words)[gold_heads]).astype(np.int32)
        is_known = (gold.relation[word] != 0) & (heads != np.arange(len(heads)))
        strings, positions = gold.strings(gold.relation)
        at_root, elsewhere = (
            number_strings(strings, self._labels[k], -1) for k in ("root", "other")
        )
        elsewhere[elsewhere >= 0] += len(self._labels["root"])
        labels = np.where(heads < 0, at_root[positions[word]], elsewhere[positions[word]])
        return heads, is_known, np.where(is_known, labels, -1)

    def initialize(
        self,
        get_examples: Callable[[], Iterable[Example]],
        *,
        nlp: Language | None = None,
        labels: dict[str, list[str]] | None = None,
    ) -> None:
        validate_get_examples(get_examples, "GraphParser.initialize")
        examples = list(get_examples())
        if labels is None:
            seen = {
                (token.head.i == token.i, token.dep_)
                for example in examples
                for token in example.reference
                if token.dep and not token.is_space
            }
            if not seen:
                raise DepconstError(f"{self.name!r} found no dependencies in the training data.")
            labels = {
                "root": sorted({ROOT} | {label for is_root, label in seen if is_root}),
                "other": sorted(label for is_root, label in seen if not is_root) or [NO_RELATION],
            }
        self._set_state({"labels": labels})
        width = initialize_tok2vec(self.model, [eg.predicted for eg in examples])
        self.model.initialize(
            X=np.zeros((0, width), np.float32),
            Y=len(self.labels if self._parts is None else self._parts),
        )


def _factorise(labels: Sequence[str]) -> np.ndarray | None:
    """For labels that hold a relation and a constituent, return (parts, labels), 1 for each part.

    A label then scores the sum of its two parts, so a rare pair learns from the frequent ones.
    """
    if 2 * sum("|" in label for label in labels) <= len(labels):
        return None
    columns = zip(*(label.partition("|")[::2] for label in labels))
    blocks = [np.unique(column)[:, None] == np.array(column) for column in columns]
    return np.vstack(blocks, dtype=np.float32)
