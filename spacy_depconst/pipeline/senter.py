"""The `depconst_senter` component, which splits text into sentences."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from spacy.attrs import IS_SPACE
from spacy.language import Language
from spacy.pipeline import SentenceRecognizer
from spacy.tokens import Doc
from spacy.training import Example
from spacy.vocab import Vocab
from thinc.api import Model, to_numpy

from ..doc.alignment import align
from ..doc.silver import gold_only
from ..doc.words import Words
from ..layers.numerics import cross_entropy
from ..text import boundary_classifier
from ..text.boundaries import count_breaks
from .base import Batched
from .encoders import initialize_from_all
from .steering.given_heads import fit_boundaries

GetExamples = Callable[[], Iterable[Example]]


class Senter(Batched, SentenceRecognizer):
    """A senter with rules for whitespace, of which a treebank holds none to learn from.

    No sentence starts with whitespace, but for the Doc's first. A blank line always ends one, and
    with `line_breaks` so does every line break.
    Whitespace gets spaCy's tag for it here, since no tagger can learn that either.
    Silver data teaches it nothing, as a senter chose those boundaries.
    """

    def __init__(self, vocab: Vocab, model: Model, name: str, *, line_breaks: bool = False) -> None:
        super().__init__(vocab, model, name, overwrite=False)
        self.line_breaks = line_breaks

    @property
    def reads_lines(self) -> bool:
        """Whether a single line break can make a difference to it."""
        return self.line_breaks or self.model.name == boundary_classifier.NAME

    def initialize(self, get_examples: GetExamples, *, nlp: Language | None = None) -> None:
        super().initialize(get_examples, nlp=nlp)
        docs = [eg.predicted for eg in gold_only(get_examples())]
        initialize_from_all(self.model, docs)
        if self.model.name == boundary_classifier.NAME:
            self.model.initialize(X=docs)

    def update(self, examples: Iterable[Example], **options: Any) -> dict[str, float]:
        known = [eg for eg in gold_only(examples) if eg.reference.has_annotation("SENT_START")]
        return super().update(known, **options)

    def set_annotations(self, docs: Iterable[Doc], guesses: list[np.ndarray]) -> None:
        docs = list(docs)
        for doc, starts in zip(docs, guesses):
            fit_boundaries(doc, starts)
            is_space = doc.to_array(IS_SPACE)
            if np.count_nonzero(is_space):
                self._apply_whitespace(doc, starts, is_space != 0)
            starts[:1] = 1
        # spaCy goes through them one by one, which is faster in a list.
        super().set_annotations(docs, [starts.tolist() for starts in guesses])

    def _apply_whitespace(self, doc: Doc, starts: np.ndarray, is_space: np.ndarray) -> None:
        words, spaces = np.flatnonzero(~is_space), np.flatnonzero(is_space).tolist()
        for i in spaces:
            doc[i].tag_ = "_SP"
        least = 1 if self.line_breaks else 2
        following = words.searchsorted([i for i in spaces if count_breaks(doc[i].text) >= least])
        starts[words[following[following < len(words)]]] = 1
        starts[is_space], starts[words[:1]] = 0, 0

    def get_loss(self, examples: Iterable[Example], scores: list[Any]) -> tuple[float, list[Any]]:
        """Learn the boundaries between words; those at the start of a Doc come for free."""
        examples = list(examples)
        words = Words([eg.predicted for eg in examples])
        gold = Words([eg.reference for eg in examples])
        is_start = np.zeros(len(gold) + 1, np.int32)
        is_start[gold.starts] = 1
        word = align(words, gold)
        truth = np.append(is_start[word] * (np.diff(word, prepend=-1) > 0), -1)
        truth[words.doc_words] = -1
        loss, gradient = cross_entropy(words.take(list(map(to_numpy, scores))) + 1e-9, truth[:-1])
        return loss, list(map(self.model.ops.asarray, words.spread(gradient)))
