"""The part of the `depconst` component that holds and saves its weights, shipped or trained."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import srsly
from spacy.language import Language
from spacy.tokens import Doc
from thinc.api import Model

from ..doc.words import Words
from ..errors import DepconstError
from ..models.confidence import UNCALIBRATED
from ..models.inventory import Inventory
from ..pretrained import catalog, files
from ..pretrained.codes import expand
from ..pretrained.selection import SchemeCheck, Selector, build_model
from ..trees import dialects
from . import rules
from .base import Component
from .universal_encoder import reader_for

#: For the shipped sets only: weights that were trained on a parser's own ways must see those.
_REWRITES = {
    catalog.UNIVERSAL.name: dialects.normalise,
    catalog.UNIVERSAL_MK.name: dialects.from_macedonian,
}
#: Between the LAS that en_core_web_lg's meta reports, and en_core_web_trf's.
_TRUSTED_LAS = 0.92


class _Shelved(NamedTuple):
    model: Model
    architecture: dict[str, Any] | None
    inventory: Inventory
    calibration: Any


class WeightedComponent(Component):
    """A component that takes shipped weights for each parse, until it is trained or loaded.

    Without a parser before it, English Docs can come in two schemes. The set that is not in use
    then waits on a shelf, with whatever it has learnt since, and is saved too.
    """

    def __init__(self, lang: str, model: Model, weights: str | None) -> None:
        self.model = self._configured_model = model
        self.selector = Selector(lang, model, weights)
        self._start_afresh()

    def _start_afresh(self) -> None:
        """Go back to the model of the config, with no weights."""
        self.model, self._calibration = self._configured_model, UNCALIBRATED
        self._inventory: Inventory | None = None
        #: The name of the shipped set in use, and the config of its model if it brought one.
        self._pretrained: str | None = None
        self._architecture: dict[str, Any] | None = None
        self._shelf: dict[str, _Shelved] = {}
        self._check: SchemeCheck | None = None

    @property
    def labels(self) -> tuple[str, ...]:
        if self._inventory:
            return tuple(self._inventory.symbols[1:])
        return self.selector.default().labels if self.selector.candidates else ()

    @property
    def label_data(self) -> dict[str, Any] | None:
        """The labels and the grammar, as `initialize` takes them."""
        has_weights = self._inventory or self.selector.candidates
        return self._require_inventory().to_dict() if has_weights else None

    def trust_parser(self, nlp: Language) -> None:
        """Score no near misses behind a far better parser than the weights learnt to correct."""
        is_better = (nlp.meta.get("performance", {}).get("dep_las") or 0) >= _TRUSTED_LAS
        has_weights = self._inventory or self.selector.candidates
        if is_better and has_weights and (inventory := self._require_inventory()).near_misses:
            self._inventory = replace(inventory, near_misses=False)

    def _require_inventory(self) -> Inventory:
        if self._inventory is None:
            self._use(self.selector.default())
        assert self._inventory is not None
        return self._inventory

    def _prepare(self, words: Words, is_train: bool = False) -> Words:
        """Take the shipped set for some parsed words, or check them against trained weights.

        Return the words as those weights read them.
        """
        if self._inventory is None or self._pretrained:
            self._use(self.selector.choose(words))
            if is_train:
                self._require_weights("Training without `initialize`")
        elif not is_train:
            self._check = self._check or SchemeCheck(self._inventory.relations)
            self._check(words)
        return words if self._reader is Words else self._reader(words.docs)

    @property
    def _reader(self) -> Callable[[Sequence[Doc]], Words]:
        return reader_for(self.model, _REWRITES.get(str(self._pretrained)))

    @property
    def _has_rules(self) -> bool:
        """Whether rules stand in for weights, as they do for spaCy's German scheme."""
        return self._pretrained == catalog.GERMAN.name

    def _require_weights(self, subject: str) -> None:
        if self._has_rules:
            raise DepconstError(
                f"{subject} needs trained weights, and spaCy's German parses are converted by "
                "rules, which give one tree and no scores. Leave it out, or train a component on "
                "a German treebank."
            )

    def _use(self, weights: catalog.WeightSet) -> None:
        if weights.name == self._pretrained:
            return
        found = self._shelf.pop(weights.name, None)
        if not weights.file:
            found = _Shelved(self._configured_model, None, rules.INVENTORY, UNCALIBRATED)
        found = found or self._unpack(srsly.msgpack_loads(files.read(weights.file)))
        if self._pretrained and self._inventory and not self._has_rules:
            self._shelf[self._pretrained] = _Shelved(
                self.model, self._architecture, self._inventory, self._calibration
            )
        self.model, self._architecture, self._inventory, self._calibration = found
        self._pretrained = weights.name

    def _model_for(self, saved: dict[str, Any]) -> Model:
        architecture = saved.get("architecture")
        return build_model(architecture) if architecture else self._configured_model

    def _unpack(self, saved: dict[str, Any]) -> _Shelved:
        return _Shelved(
            expand(self._model_for(saved).from_bytes(saved["model"])),
            saved.get("architecture"),
            Inventory.from_dict(saved["inventory"]),
            tuple(saved["calibration"]),
        )

    def _get_state(self) -> dict[str, Any]:
        return {
            "inventory": self.label_data,  # First, since it may take shipped weights.
            "is_bundled": self._pretrained is not None,
            "pretrained": self._pretrained,
            "architecture": self._architecture,
            "calibration": self._calibration,
            "parser_scheme": self.selector.parser_scheme,
            "shelf": {
                name: {
                    **shelved._asdict(),
                    "model": shelved.model.to_bytes(),
                    "inventory": shelved.inventory.to_dict(),
                }
                for name, shelved in self._shelf.items()
            },
        }

    def _restore(self, saved: dict[str, Any]) -> None:
        self._start_afresh()
        self.model, self._architecture = self._model_for(saved), saved.get("architecture")
        super()._restore(saved)

    def _set_state(self, state: dict[str, Any]) -> None:
        self._inventory = Inventory.from_dict(state["inventory"]) if state["inventory"] else None
        self._calibration = tuple(state["calibration"])
        self._shelf = {name: self._unpack(saved) for name, saved in state.get("shelf", {}).items()}
        if state["is_bundled"]:
            # A component that says no more than that has the English weights, behind their parser.
            self._pretrained = name = state.get("pretrained", catalog.ENGLISH.name)
            self.selector.admit(name, state.get("parser_scheme", catalog.CLEARNLP))
