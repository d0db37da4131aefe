"""Scoring one sentence of a Doc again, also under the tags and the parses that came second."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np
from spacy.attrs import TAG
from spacy.tokens import Doc, Span
from thinc.api import Model

from ...doc import storage, tag_choices
from ...doc.annotate import store_trees
from ...doc.constituent import Constituent
from ...doc.sentence import Sentence
from ...doc.words import Words, make_parses
from ...errors import DepconstError
from ...models.alternatives import best_trees
from ...models.batch import Parse, Prediction
from ...models.inventory import Inventory, Names
from ...models.neural_scorer import NeuralScorer
from ...models.scorer import Scorer
from ...models.steering import search_keeping, within
from .. import universal_encoder
from ..encoders import word_vectors
from ..graph_parser import Arcs, GraphParser
from ..shared_encoder import SharedEncoder
from ..tagger import OpenTagger
from .kept_spans import number_spans

#: How many of the arcs that a parse lacks are tried.
N_ARCS = 40


def whole_sentence(sent: Span | Doc) -> Span:
    """Check that the words of a Span or a Doc are those of one sentence."""
    if not isinstance(sent, (Span, Doc)):
        raise DepconstError(f"alternatives takes a sentence's Span, not {type(sent).__name__}")
    words = storage.words_of(sent[:])
    if not words or words != storage.words_of(whole := storage.sentence_of(words[0])):
        raise DepconstError(
            f"alternatives takes one whole sentence, as doc.sents gives, not {sent.text[:60]!r}"
        )
    return whole


class Reparser:
    """Works on a copy of the sentence, and leaves its Doc as it is.

    An encoder that reads more than the sentence needs the Doc itself, with its own tags and parse.
    """

    def __init__(
        self,
        sent: Span,
        model: Model,
        inventory: Inventory,
        read: Callable[[Sequence[Doc]], Words],
        upstream: Sequence[Any],
    ) -> None:
        self._sent, self._model, self._inventory, self._read = sent, model, inventory, read
        is_apart = _reads_sentences_apart(model)
        self._doc, self._offset = (sent.as_doc(), -sent.start) if is_apart else (sent.doc, 0)
        self._upstream, self._words = upstream if is_apart else (), Words([self._doc])
        edges = sent.start + self._offset, sent.end + self._offset
        self._part = slice(*self._words.tokens.searchsorted(edges).tolist())
        for encoder in (p for p in self._upstream if isinstance(p, SharedEncoder)):
            if not self._doc.tensor.size:  # A DocBin keeps none.
                encoder(self._doc)
        self._choices = self._ask_tagger()

    def trees(self, spans: Sequence[Span]) -> Iterator[tuple[float, Scorer, Prediction]]:
        """Yield the trees that have these Spans of the Doc, best first, with what they lose."""
        sent, inventory = self._sent, self._inventory
        inside = ((self._offset, s) for s in spans if sent.start <= s.start and s.end <= sent.end)
        kept = within(number_spans(self._words, inside, inventory.symbols), self._part)
        ((_, usual),) = search_keeping(own := self._score(), kept)
        chosen = zip(_tags(own.parse, usual.predict(usual.best), inventory), storage.words_of(sent))
        if any(tag not in ("", word.tag_) for tag, word in chosen):
            self._choices = None  # The Doc's tags were given or changed, and so they stay.
            ((_, usual),) = search_keeping(own := self._score(), kept)
        for loss, search, found in best_trees(usual, self._parses(own), kept):
            yield loss, search.scorer, search.predict(found)

    def _score(self) -> Scorer:
        words = self._read([self._doc])
        _, parse = next(make_parses(words, words.heads(), self._inventory))
        parse = parse.cut(self._part) if len(words.starts) > 2 else parse
        if self._choices:
            parse = parse._replace(tags=self._choices[0][:, 0].copy(), tag_choices=self._choices)
        vectors, _ = word_vectors(self._model, words, is_train=False)
        return NeuralScorer(self._model, self._inventory, parse, vectors[self._part], False)

    def _ask_tagger(self) -> tuple[np.ndarray, np.ndarray] | None:
        doc, choices = self._doc, None
        for tagger in (p for p in self._upstream if isinstance(p, OpenTagger) and p.labels):
            with suppress(DepconstError):  # Its encoder has not run on this Doc.
                word_vectors(tagger.model, self._words, is_train=False)
                tags = doc.to_array(TAG)
                doc.from_array([TAG], np.zeros_like(tags))
                tagger.set_annotations([doc], tagger.predict([doc]))
                choices = tag_choices.read(Words([doc]), self._inventory)
                doc.from_array([TAG], tags)
        return choices

    def _parses(self, own: Scorer) -> Iterator[tuple[float, Callable[[], Scorer]]]:
        def score(parser: GraphParser, arcs: Arcs) -> Scorer:
            parser.set_annotations([self._doc], arcs)
            return self._score()

        yield 0.0, lambda: own
        is_word = ~self._inventory.is_punctuation[own.parse.tags]
        for parser in [p for p in self._upstream if isinstance(p, GraphParser)][-1:]:
            with suppress(DepconstError):  # Its encoder has not run on this Doc.
                for nats, arcs in parser.other_parses(self._words, is_word, N_ARCS):
                    yield nats, partial(score, parser, arcs)


def _reads_sentences_apart(model: Model) -> bool:
    tok2vec = model.get_ref("tok2vec")
    is_local = tok2vec.name in ("encoder", universal_encoder.NAME, "tok2vec-listener")
    return is_local and not tok2vec.attrs.get("across_sentences")


def _tags(parse: Parse, found: Prediction, names: Names) -> list[str]:
    """Name the tags of a tree, with "" where the word's own holds."""
    if found.tags is None:
        return [""] * len(parse.tags)
    return [names.tags[tag] for tag in np.where(found.tags, found.tags, parse.tags).tolist()]


def view(sent: Span, found: Prediction, parse: Parse, names: Names) -> Constituent:
    """Give a tree over a sentence's own tokens, and store nothing in its Doc."""
    words = storage.words_of(sent)
    copy = Doc(sent.vocab, [word.text for word in words])
    store_trees(Words([copy]), slice(0, len(copy)), found, names)
    sentence = Sentence(words, storage.load(list(copy)), _tags(parse, found, names))
    return Constituent(sentence, sentence.tree_index.root)
