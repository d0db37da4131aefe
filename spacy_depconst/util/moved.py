"""Opening pickles of pipelines and of nodes that name this package's modules by former paths.

Importing such a path gives a stand-in, which looks each name up where it is now.
"""

import sys
from functools import partial
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

_PREFIX = "spacy_depconst."

MODULES = {
    "models.adagrad": "training.adagrad",
    "models.embed": "layers.embed",
    "models.gather": "layers.gather",
    "models.linear": "models.linear_scorer",
    "models.lstm": "layers.lstm",
    "models.neural": "models.neural_network",
    "models.products": "layers.products",
    "pipeline.component": "pipeline.constituency_parser",
    "pipeline.constituent": "doc.constituent",
    "pipeline.layout": "doc.tree_index",
    "pipeline.stock": "pipeline.senter",
    "pipeline.vectors": "pipeline.encoders",
}
#: Classes that were renamed, or that left the rest of their module.
_CLASSES = {
    ("pipeline.layout", "Layout"): ("doc.tree_index", "TreeIndex"),
    ("pipeline.stock", "SharedEncoder"): ("pipeline.shared_encoder", "SharedEncoder"),
}


def _upgrade_component(component: Any) -> None:
    attributes = vars(component)
    attributes["_pretrained"] = "en" if attributes.pop("_is_bundled") else None
    model, lang = component.model, component.vocab.lang
    selector = import_module(f"{_PREFIX}pretrained.selection").Selector(lang, model, None)
    if attributes["_pretrained"]:
        selector.admit("en", "clearnlp")
    attributes.update(
        selector=selector, _configured_model=model, _architecture=None, _shelf={}, _check=None
    )


def _upgrade_sentence(sentence: Any) -> None:
    vars(sentence)["tree_index"] = vars(sentence).pop("layout")


#: Classes whose attributes changed.
_UPGRADES = {"ConstituencyParser": _upgrade_component, "Sentence": _upgrade_sentence}


def _look_up(former: str, name: str) -> Any:
    if name.startswith("__"):
        raise AttributeError(name)
    module, name = _CLASSES.get((former, name), (MODULES[former], name))
    found = getattr(import_module(_PREFIX + module), name)
    if name not in _UPGRADES:
        return found

    def set_state(self: Any, state: Any) -> None:
        self.__class__ = found
        getattr(self, "__setstate__", vars(self).update)(state)
        _UPGRADES[name](self)

    return type(name, (found,), {"__setstate__": set_state})


class _Importer:
    """The finder and loader of the stand-ins."""

    def find_spec(self, name: str, path: Any, target: Any = None) -> ModuleSpec | None:
        if name.startswith(_PREFIX) and name.removeprefix(_PREFIX) in MODULES:
            return ModuleSpec(name, self)  # type: ignore[arg-type]
        return None

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__getattr__"] = partial(_look_up, module.__name__.removeprefix(_PREFIX))


def install() -> None:
    """Serve the former paths. Python asks for them here only after it has found no file."""
    sys.meta_path.append(_Importer())
