"""The English weights that ship in the package."""

import gzip
from collections.abc import Iterable
from importlib.resources import files

import srsly
from spacy.language import Language
from spacy.util import load_model_from_config, registry
from thinc.api import Config, Model

from ..errors import DepconstError
from .factories import DEFAULT_MODEL

_FOLDER = files("spacy_depconst") / "weights"
COMPONENT_FILE, PIPELINE_FILE = "en_component.gz", "en_pipeline.gz"

#: Relations of Universal Dependencies that spaCy's English pipelines never predict.
_UNIVERSAL = frozenset(
    [
        "obj",
        "iobj",
        "obl",
        "cop",
        "flat",
        "fixed",
        "vocative",
        "discourse",
        "dislocated",
        "clf",
        "list",
        "orphan",
        "goeswith",
        "reparandum",
    ]
)
_TRAIN = "Train the component on a treebank with `spacy project run train`"


def read(name: str) -> bytes:
    return gzip.decompress((_FOLDER / name).read_bytes())


def component_bytes() -> bytes:
    return read(COMPONENT_FILE)


def load_pipeline() -> Language:
    return unpack_pipeline(read(PIPELINE_FILE))


def unpack_pipeline(data: bytes) -> Language:
    packed = srsly.msgpack_loads(data)
    nlp = load_model_from_config(
        Config().from_str(packed["config"], interpolate=False), auto_fill=True
    )
    nlp.from_bytes(packed["pipeline"], exclude=["vocab", "config"])
    del nlp.meta["spacy_version"]  # It runs on any that this package does, and is saved so.
    for labels in nlp.pipe_labels.values():
        for label in labels:
            nlp.vocab.strings.add(label)
    return nlp


def fits(lang: str, model: Model) -> bool:
    """Whether the bundled component's weights are for this language and this architecture."""
    if lang != "en" or not (_FOLDER / COMPONENT_FILE).is_file():
        return False
    return _outline(model) == _outline(registry.resolve({"model": DEFAULT_MODEL})["model"])


def _outline(model: Model) -> list[tuple[object, ...]]:
    switches = ("use_tags", "use_relations", "rows")
    return [
        (node.name, node.has_dim("nO") and node.get_dim("nO"), *map(node.attrs.get, switches))
        for node in model.walk()
    ]


def why_not(lang: str) -> str:
    """Say why a component that was neither trained nor loaded has no weights."""
    if lang != "en":
        return (
            f"depconst has no weights for the language {lang!r}: the bundled ones are for "
            f"English. {_TRAIN}, or load a pipeline that was trained so."
        )
    return (
        "depconst has no weights: the bundled ones fit only the default `model`. Leave that "
        f"setting out. Or: {_TRAIN}."
    )


def check_relations(relations: Iterable[str]) -> None:
    """Refuse Universal Dependencies, whose heads would give wrong trees without a sign."""
    foreign = [name for name in relations if name in _UNIVERSAL or ":" in name]
    if foreign:
        raise DepconstError(
            f"This parse has Universal Dependencies relations ({', '.join(sorted(foreign))}), and "
            "the bundled weights are for those of spaCy's English pipelines, such as "
            f"en_core_web_sm. Use one of them. Or: {_TRAIN}, with your pipeline as upstream."
        )
