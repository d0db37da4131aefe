"""The `depconst` component."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import compress, islice
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np
from spacy.language import Language
from spacy.tokens import Doc, Span
from spacy.training import Example, validate_get_examples
from spacy.vocab import Vocab
from thinc.api import Model

from ..chart.cky import Pruning
from ..doc import storage, tag_choices
from ..doc.annotate import store_trees
from ..doc.constituent import Constituent
from ..doc.extensions import register_extensions
from ..doc.gold_trees import GoldTrees
from ..doc.silver import gold_only
from ..doc.spans import set_spans
from ..doc.words import CHUNK, Words, make_parses
from ..errors import DepconstError
from ..models import DECODERS
from ..models.batch import Prediction
from ..models.confidence import confidence
from ..models.decoding import decode, finish, restore_unaries
from ..models.inventory import Inventory
from ..models.linear_scorer import LinearScorer
from ..models.neural_scorer import NeuralScorer
from ..models.scorer import Scorer
from ..models.steering import search_keeping, within
from ..trees import SCHEMES
from . import one_shot, rules
from .apply import upstream_of
from .encoders import initialize_tok2vec, pass_on_nothing, word_vectors
from .initialization import inventory_from_examples, with_grammar_of
from .steering.alternatives import Reparser, view, whole_sentence
from .steering.given_heads import any_noted, warn_of_missing
from .steering.kept_spans import number_spans, spans_to_keep
from .universal_encoder import reader_for
from .weighted import WeightedComponent


class Trees(NamedTuple):
    """What `predict` hands to `set_annotations`."""

    words: Words
    parts: list[tuple[slice, Prediction]]
    inventory: Inventory


class ConstituencyParser(WeightedComponent):
    """Turns the dependency parse of each sentence into a constituency tree."""

    #: Defaults for components that were pickled without these.
    keep_spans: str | None = None
    #: Our encoder, tagger and parser, if they run before this one. `alternatives` asks them again.
    upstream: tuple[Any, ...] = ()

    def __init__(
        self,
        vocab: Vocab,
        model: Model,
        name: str = "depconst",
        *,
        decoder: str | None = None,
        scheme: str | None = None,
        spans_key: str | None = "constituents",
        confidence: bool = False,
        prune_rules: bool = True,
        prune_sides: bool = False,
        scorer: Callable | None = None,
        weights: str | None = None,
        keep_spans: str | None = None,
    ) -> None:
        if decoder not in (None, *DECODERS):
            raise DepconstError(f"decoder must be one of {', '.join(DECODERS)}, not {decoder!r}")
        if scheme not in (None, *SCHEMES):
            raise DepconstError(f"scheme must be one of {', '.join(SCHEMES)}, not {scheme!r}")
        super().__init__(vocab.lang, model, weights)
        self.vocab, self.name, self.scorer = vocab, name, scorer
        self.cfg: dict[str, Any] = {}
        self.decoder, self.scheme, self.spans_key = decoder, scheme, spans_key
        self.confidence, self.keep_spans = confidence, keep_spans
        self._scorer: type[Scorer] = LinearScorer if model.name == "linear_scorer" else NeuralScorer
        self._pruning = Pruning(prune_rules, prune_sides)
        register_extensions()

    def __setstate__(self, state: Any) -> None:
        """Unpickling, as joblib and Spark do in each worker, runs no `__init__`."""
        super().__setstate__(state)  # type: ignore[misc]
        register_extensions()

    def predict(self, docs: Iterable[Doc]) -> Trees:
        words = self._read(list(docs))
        inventory = self._require_inventory()
        if not len(words):
            return Trees(words, [], inventory)
        if self._has_rules:
            for setting in ("decoder", "scheme", "keep_spans"):
                if getattr(self, setting):
                    self._require_weights(f"The setting `{setting}`")
            return Trees(words, rules.convert(words), inventory)
        decoder, kept = self._choose_decoder(inventory), None
        if self.keep_spans or (decoder == "earley" and any_noted()):
            self._require_earley("The setting `keep_spans`")
            places = zip(words.doc_tokens.tolist(), words.docs)
            spans = ((at, s) for at, doc in places for s in spans_to_keep(doc, self.keep_spans))
            kept = number_spans(words, spans, inventory.symbols)
        vectors, _ = word_vectors(self.model, words, is_train=False)
        parts, choices = [], tag_choices.read(words, inventory) if decoder == "earley" else None
        for part, parse in make_parses(words, words.heads(), inventory, CHUNK):
            if choices:
                parse = parse._replace(tag_choices=(choices[0][part], choices[1][part]))
            scorer = self._scorer(self.model, inventory, parse, vectors[part], is_train=False)
            if kept is not None and len(kept):
                for some, search in search_keeping(scorer, within(kept, part)):
                    place = slice(part.start + some.start, part.start + some.stop)
                    parts.append((place, self._rate(search.scorer, search.predict(search.best))))
            elif self.scheme:
                bare = one_shot.read_spines(words, part, parse.trees.heads, self.scheme, inventory)
                found = finish(scorer, restore_unaries(scorer, bare, label_all=True))
                parts.append((part, self._rate(scorer, found)))
            else:
                parts.append((part, self._rate(scorer, decode(scorer, decoder, self._pruning))))
        return Trees(words, parts, inventory)

    def alternatives(self, sent: Span | Doc, k: int) -> list[tuple[Constituent, float]]:
        """List the k best trees of a parsed sentence with their scores, or all if there are fewer.

        The first is the usual tree. It scores 0, and the others what they lose against it, where
        a sure phrase is worth about 0.5. Any two differ in more than tags and the place of
        punctuation. The Doc stays as it is.
        """
        if isinstance(k, bool) or not isinstance(k, Integral) or k < 1:
            raise DepconstError(f"k must be a whole number from 1 up, not {k!r}")
        sent = whole_sentence(sent)
        self._read([sent.as_doc()])
        self._require_weights("`alternatives`")
        self._require_earley("`alternatives`")
        inventory = self._require_inventory()
        spans = spans_to_keep(sent.doc, self.keep_spans)
        trees = Reparser(sent, self.model, inventory, self._reader, self.upstream).trees(spans)
        return [
            (view(sent, self._rate(scorer, found), scorer.parse, inventory), 0.0 - loss)
            for loss, scorer, found in islice(trees, k)
        ]

    def _read(self, docs: list[Doc]) -> Words:
        words = Words(docs)
        if not words.have_parse():
            raise DepconstError(
                "depconst needs a dependency parse, and this Doc has none. Add it after a parser, "
                'as in spacy.load("en_core_web_sm"), or use spacy_depconst.load().'
            )
        warn_of_missing(words)
        if self.scheme:
            one_shot.check_labels(words)
        return self._prepare(words)

    def _rate(self, scorer: Scorer, found: Prediction) -> Prediction:
        if not self.confidence:
            return found
        return found._replace(confidence=confidence(scorer, found, self._calibration))

    def _require_earley(self, subject: str) -> None:
        if (decoder := self._choose_decoder(self._require_inventory())) != "earley":
            raise DepconstError(
                f'{subject} needs the decoder "earley", and this component uses "{decoder}". '
                "Discontinuous trees, a `scheme`, the linear model and components saved in "
                "format 1 do not have it; any other does unless `decoder` is set."
            )

    def _choose_decoder(self, inventory: Inventory) -> str:
        offered = self._scorer.decoders
        if self.scheme or not inventory.continuous:
            if self.decoder not in (None, "ordered") or "ordered" not in offered:
                raise DepconstError(
                    "Discontinuous trees, and trees read from a parser's labels, need the neural "
                    'model and the decoder "ordered". `depconst convert --continuous` closes gaps.'
                )
            return "ordered"
        if inventory.markov is None:
            offered = tuple(name for name in offered if name != "earley")
        if self.decoder not in (None, *offered):
            raise DepconstError(f"This model has no decoder but {', '.join(offered)}.")
        return self.decoder or offered[0]

    def set_annotations(self, docs: Iterable[Doc], trees: Trees) -> None:
        inventory, words = trees.inventory, trees.words
        words.docs = list(docs)
        for doc in words.docs:
            storage.clear(doc)
        for part, prediction in trees.parts:
            store_trees(words, part, prediction, inventory)
        tag_choices.settle(words, trees.parts, inventory)
        if self.spans_key is not None:
            set_spans(words, trees.parts, inventory.symbols, self.spans_key)
        if self.scheme:
            one_shot.restore_relations(words)

    def _learn(self, examples: list[Example], words: Words) -> float:
        """Learn from the parses of the predicted Docs. Examples without trees teach nothing."""
        has_gold = [storage.has_trees(eg.reference) for eg in examples]
        if not any(has_gold):
            pass_on_nothing(self.model, words)
            return 0.0
        if not words.have_parse():
            raise DepconstError(
                "depconst learns from predicted dependencies, and these Examples have none. List "
                "the parser and what it listens to in [training] annotating_components, or give "
                'the reader "spacy_depconst.Corpus.v1" an upstream pipeline.'
            )
        words = self._prepare(words, is_train=True)
        inventory, loss, read = self._require_inventory(), 0.0, self._reader
        vectors, backprop = word_vectors(self.model, words, is_train=True)
        d_vectors = np.zeros_like(vectors)
        rows = np.repeat(has_gold, np.diff(words.doc_words))
        examples = list(compress(examples, has_gold))
        labelled = words if all(has_gold) else read([eg.predicted for eg in examples])
        for _, parse in make_parses(labelled, labelled.heads(), inventory):
            gold = GoldTrees([eg.reference for eg in examples])
            scorer = self._scorer(self.model, inventory, parse, vectors[rows], is_train=True)
            loss, d_vectors[rows] = scorer.learn(
                gold.targets(labelled, parse.trees.heads, inventory)
            )
        backprop(d_vectors)
        return loss

    def initialize(
        self,
        get_examples: Callable[[], Iterable[Example]],
        *,
        nlp: Language | None = None,
        labels: dict[str, Any] | None = None,
    ) -> None:
        """Start from random weights, with the labels and the grammar of the gold Examples."""
        validate_get_examples(get_examples, "ConstituencyParser.initialize")
        examples, model = list(get_examples()), self._configured_model
        if labels is None:
            inventory = inventory_from_examples(
                _with_gold(examples), upstream_of(nlp, self), reader_for(model)
            )
        else:
            inventory = Inventory.from_dict(labels)
        self._choose_decoder(inventory)
        self._start_afresh()
        width = initialize_tok2vec(self.model, [eg.predicted for eg in examples])
        self.model.initialize(X=np.zeros((0, width), np.float32), Y=inventory)
        self._inventory = inventory

    def read_grammar(self, examples: Iterable[Example]) -> None:
        """Count the grammar of the decoder `earley` anew off gold trees. The weights stay."""
        inventory, read = self._require_inventory(), self._reader
        self._inventory = with_grammar_of(inventory, _with_gold(examples), read)


def _with_gold(examples: Iterable[Example]) -> list[Example]:
    return [eg for eg in gold_only(examples) if storage.has_trees(eg.reference)]
