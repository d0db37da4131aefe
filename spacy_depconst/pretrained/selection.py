"""Choosing shipped weights for a `depconst` component, and refusing parses that fit none.

The language and the settings leave some candidates. Each Doc's own parse chooses among them, so
its tree does not depend on the Docs before it.
"""

import warnings
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any, NoReturn

import numpy as np
from spacy.language import Language
from spacy.strings import get_string_id
from spacy.tokens import Doc
from spacy.util import is_package, registry
from thinc.api import Model

from ..doc.words import Words
from ..errors import DepconstError
from . import catalog, schemes
from .catalog import CLEARNLP, MACEDONIAN, NO_WEIGHTS, TIGER, UD, WeightSet

_CASE, _POSSESSIVE, _UD_ROOT = map(get_string_id, ("case", "POS", "root"))
#: A component that has learnt fewer relations cannot be sure of their scheme, and only warns.
_ENOUGH_RELATIONS = 10


class Selector:
    """Knows which shipped sets one component may use, and which of them a parse needs."""

    def __init__(self, lang: str, model: Model, setting: str | None) -> None:
        names = [*(weights.name for weights in catalog.WEIGHT_SETS), NO_WEIGHTS]
        if setting not in (None, *names):
            raise DepconstError(f"weights must be one of {', '.join(names)}, not {setting!r}")
        self.lang, self._setting = lang, setting
        #: Best first. A component with a model of its own has none.
        self.candidates = [
            weights
            for weights in (catalog.WEIGHT_SETS if _outline(model) == _default_outline() else ())
            if weights.name == setting or (setting is None and weights.lang in (lang, None))
        ]
        #: The scheme of the pipeline's parser, if it has one.
        self.parser_scheme: str | None = None
        self._upstream = "PIPELINE"
        #: The hashes of the relations that have come in parses of that scheme.
        self._usual: set[int] = set()

    def follow_parser(self, nlp: Language) -> None:
        """Take the scheme of a pipeline's last parser, and refuse one that no candidate fits."""
        parsers = [p for n, p in nlp.pipeline if "token.dep" in nlp.get_pipe_meta(n).assigns]
        labels = schemes.telling(getattr(parsers[-1], "labels", ()) if parsers else ())
        if labels and self.candidates:
            package = f"{nlp.meta['lang']}_{nlp.meta['name']}"
            self._upstream = package if is_package(package) else str(nlp.path or "PIPELINE")
            possible = self._possible(labels, "This pipeline's parser")
            self.parser_scheme = possible[0] if len(possible) == 1 else None

    def default(self) -> WeightSet:
        """Return the set for when there is no parse to go by."""
        if not self.candidates:
            self._refuse_all()
        fits_parser = (w for w in self.candidates if w.scheme == self.parser_scheme)
        return next(fits_parser, self.candidates[0])

    def choose(self, words: Words) -> WeightSet:
        """Return the set for some parsed Docs, or raise an error that says why there is none."""
        default, relations = self.default(), set(words.relation.tolist())
        if relations <= self._usual and (
            default.scheme != CLEARNLP or not _has_ud_case(words, relations)
        ):
            return default
        found = {self._scheme_of(doc, labels) for doc, labels in _labels_by_doc(words)}
        if len(found) > 1:
            raise DepconstError(
                "These Docs are parsed in different schemes, which need different weights. "
                "Give them to the component one by one, or through its `pipe`."
            )
        scheme = found.pop() if found else default.scheme
        if scheme == self.parser_scheme and (scheme == UD or _UD_ROOT not in relations):
            self._usual |= {r for r in relations if self._is_usual(words, r)}
        return next(weights for weights in self.candidates if weights.scheme == scheme)

    def admit(self, name: str, parser_scheme: str | None) -> None:
        """Take note of what a saved component has."""
        weights = next((weights for weights in catalog.WEIGHT_SETS if weights.name == name), None)
        if weights is None:
            raise DepconstError(
                f"This component has the bundled weights {name!r} of a later release. "
                "Upgrade spacy_depconst."
            )
        self.candidates = self.candidates if weights in self.candidates else [weights]
        self.parser_scheme, self._usual = self.parser_scheme or parser_scheme, set()

    def _is_usual(self, words: Words, relation: int) -> bool:
        (label,), _ = words.strings(np.array([relation], np.uint64))
        return schemes.is_native(label, str(self.parser_scheme))

    def _scheme_of(self, doc: Doc, labels: Counter[str]) -> str:
        possible = self._possible(labels, "This parse")
        if MACEDONIAN in possible and not all(schemes.is_native(label, UD) for label in labels):
            return MACEDONIAN
        if TIGER in possible:
            if len(possible) == 1 or self._seems_german(doc):
                return TIGER
            possible.remove(TIGER)
        if len(possible) == 1 and (possible == [UD] or len(schemes.fitting(labels)) == 1):
            return possible[0]
        scheme = schemes.english_scheme(doc, self.parser_scheme)
        if scheme in possible:
            return scheme
        if schemes.has_leading_case(doc):
            self._refuse("This parse has Universal Dependencies relations (case)")
        return possible[0]

    def _seems_german(self, doc: Doc) -> bool:
        """Decide for a parse whose relations exist in every scheme, such as that of one word."""
        if self.parser_scheme or self.lang != "de" or any(word.dep == _UD_ROOT for word in doc):
            return self.parser_scheme == TIGER
        return schemes.has_german_tags(doc)

    def _possible(self, labels: Counter[str], subject: str) -> list[str]:
        """List the schemes that fit both the labels and a candidate."""
        fitting = schemes.fitting(labels)
        if all(schemes.is_native(label, MACEDONIAN) for label in labels):
            fitting.append(MACEDONIAN)
        offered = list(dict.fromkeys(weights.scheme for weights in self.candidates))
        if possible := [scheme for scheme in offered if scheme in fitting]:
            return possible
        of_ud, of_spacy = (schemes.misfits(scheme, labels) for scheme in (CLEARNLP, UD))
        if foreign := [label for label in of_ud if label in of_spacy]:
            self._refuse(f"{subject} has the relations of another scheme ({_some(foreign)})")
        found = [f"Universal Dependencies relations ({_some(of_ud)})"] if of_ud else []
        found += [f"spaCy's English relations ({_some(of_spacy)})"] if of_spacy else []
        found = found or [f"other relations ({_some(sorted(labels))})"]
        self._refuse(f"{subject} has {' beside '.join(found)}")

    def _refuse(self, finding: str) -> NoReturn:
        offered = dict.fromkeys(schemes.NAMES[weights.scheme] for weights in self.candidates)
        which = repr(self._setting) if self._setting else f"for the language {self.lang!r}"
        raise DepconstError(
            f"{finding}, and the bundled weights {which} convert only {' or '.join(offered)}. "
            f"{self._how_to_train()} To add a component that you will train or load in Python, "
            f'use config={{"weights": "{NO_WEIGHTS}"}}.'
        )

    def _refuse_all(self) -> NoReturn:
        if self._setting == NO_WEIGHTS:
            cause = f'its setting `weights` is "{NO_WEIGHTS}"'
        elif self._setting or any(w.lang in (self.lang, None) for w in catalog.WEIGHT_SETS):
            cause = "the bundled ones fit only the default `model`"
        else:
            cause = f"none are bundled for the language {self.lang!r}"
        raise DepconstError(f"depconst has no weights: {cause}. {self._how_to_train()}")

    def _how_to_train(self) -> str:
        return (
            "In a clone of spacy_depconst, train a component on a constituency treebank: `spacy "
            f"project run train . --vars.config=component --vars.upstream={self._upstream} "
            f"--vars.lang={self.lang} --vars.treebank=TREEBANK`."
        )


class SchemeCheck:
    """Refuses parses in another scheme than that of the relations that a component learnt from."""

    def __init__(self, relations: Sequence[str]) -> None:
        self._known = schemes.telling(relations)
        self._schemes = schemes.fitting(self._known) if self._known else []
        self._usual = set(map(get_string_id, [*relations, "ROOT", "dep", "punct"]))

    def __call__(self, words: Words) -> None:
        relations, is_english = set(words.relation.tolist()), self._schemes == [CLEARNLP]
        if relations <= self._usual and not (is_english and _has_ud_case(words, relations)):
            return
        for doc, labels in _labels_by_doc(words):
            foreign = self._foreign(labels)
            if is_english and not foreign and len(schemes.fitting(labels)) > 1:
                foreign = ["case"] if schemes.has_leading_case(doc) else []
            if not foreign:
                continue
            message = (
                f"This parse has relations ({_some(foreign)}) of another scheme than the one that "
                "this depconst component was trained on. The bundled weights convert Universal "
                "Dependencies and spaCy's English parses: leave out --model, or add a new "
                'component with nlp.add_pipe("depconst").'
            )
            if len(self._known) >= _ENOUGH_RELATIONS:
                raise DepconstError(message)
            warnings.warn(message, stacklevel=1)

    def _foreign(self, labels: Counter[str]) -> list[str]:
        """A label that training happened not to see is no sign of another scheme."""
        unknown, fitting = sorted(labels.keys() - self._known.keys()), schemes.fitting(labels)
        if self._schemes:
            is_foreign = not set(self._schemes) & set(fitting)
        elif any(schemes.is_native(label, scheme) for label in unknown for scheme in fitting):
            is_foreign = 2 * sum(labels[label] for label in unknown) > labels.total()
        else:
            is_foreign = len(unknown) == len(labels) > 1
        return unknown if is_foreign else []


def build_model(config: dict[str, Any]) -> Model:
    return registry.resolve({"model": config})["model"]


def _labels_by_doc(words: Words) -> Iterable[tuple[Doc, Counter[str]]]:
    """Yield each Doc that has a word, with its `telling` labels."""
    labels, positions = words.plain_relations()
    bounds = words.doc_words.tolist()
    for doc, start, end in zip(words.docs, bounds, bounds[1:]):
        if start < end:
            yield doc, schemes.telling(map(labels.__getitem__, positions[start:end].tolist()))


def _has_ud_case(words: Words, relations: set[int]) -> bool:
    """Whether `case` is on a word before its head. In spaCy's scheme it is a possessive ending."""
    if _CASE not in relations:
        return False
    return bool(
        ((words.relation == _CASE) & (words.tag != _POSSESSIVE) & words.precede_heads()).any()
    )


def _some(labels: Sequence[str]) -> str:
    return ", ".join([*labels[:6], *["..."][: len(labels) > 6]])


@cache
def _default_outline() -> list[tuple[object, ...]]:
    return _outline(build_model(catalog.DEFAULT_MODEL))


def _outline(model: Model) -> list[tuple[object, ...]]:
    """Describe a model's layers and sizes, to compare it with another."""
    switches = ("use_tags", "use_relations", "rows")
    return [
        (node.name, node.has_dim("nO") and node.get_dim("nO"), *map(node.attrs.get, switches))
        for node in model.walk()
    ]
