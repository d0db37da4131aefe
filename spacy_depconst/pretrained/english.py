"""The bundled English pipeline, which `spacy_depconst.load()` returns."""

from typing import Any

import srsly
from spacy.language import Language
from spacy.util import load_model_from_config
from thinc.api import Config, use_ops

from ..text.tokenizer import NAME as TOKENIZER
from . import files
from .codes import expand

PIPELINE_FILE = "en_pipeline.gz"
#: The strings between spaces whose tokens the tokeniser keeps. spaCy stops at 10,000.
_REMEMBERED = 100_000
#: Enough short texts to fill a component's batch.
_BATCH = 256


def load_pipeline(line_breaks: bool = False) -> Language:
    nlp = unpack_pipeline(files.read(PIPELINE_FILE), {"components.senter.line_breaks": line_breaks})
    nlp.tokenizer.max_cache_size = _REMEMBERED  # type: ignore[union-attr]
    nlp.batch_size = _BATCH
    nlp.get_pipe("tok2vec").take_bytes = frozenset(nlp.pipe_names)  # type: ignore[attr-defined]
    if not nlp.has_pipe("attributes"):
        nlp.add_pipe("depconst_attributes", "attributes")
    return nlp


def unpack_pipeline(data: bytes, overrides: dict[str, Any] | None = None) -> Language:
    """Make the pipeline that `depconst bundle` packed. Its tokeniser comes from the code."""
    packed = srsly.msgpack_loads(data)
    config = Config().from_str(packed["config"], interpolate=False, overrides=overrides or {})
    # Older versions of confection ignore an override of a whole section.
    config["nlp"]["tokenizer"] = {"@tokenizers": TOKENIZER}
    with use_ops("numpy"):  # Its encoder runs on the CPU, so a GPU would only add copying.
        nlp = load_model_from_config(config, auto_fill=True)
    nlp.from_bytes(packed["pipeline"], exclude=["vocab", "config", "tokenizer"])
    for _, component in nlp.pipeline:
        if hasattr(component, "model"):
            expand(component.model)
    del nlp.meta["spacy_version"]  # It runs on any that this package does, and is saved so.
    for labels in nlp.pipe_labels.values():
        for label in labels:
            nlp.vocab.strings.add(label)
    return nlp
