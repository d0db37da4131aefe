"""Packing a trained pipeline, or its depconst component, into one small file."""

import gzip

import spacy
import srsly
from spacy.language import Language
from thinc.api import Config

from ..pretrained.codes import expand, shrink
from ..pretrained.english import unpack_pipeline


def bundle_component(nlp: Language) -> bytes:
    """The file holds the config of the model, which need not be the default one."""
    component = nlp.get_pipe("depconst")
    shrink(component.model)  # type: ignore[attr-defined]
    saved = srsly.msgpack_loads(component.to_bytes())  # type: ignore[attr-defined]
    configured = nlp.config.interpolate()["components"]["depconst"]["model"]
    saved["architecture"] = saved["architecture"] or configured
    return gzip.compress(srsly.msgpack_dumps(saved), mtime=0)


def bundle_pipeline(nlp: Language) -> bytes:
    """Leave out the vocabulary, which holds every word of the treebank, and the training."""
    for _, component in nlp.pipeline:
        if hasattr(component, "model"):
            shrink(component.model)
    config = Config({key: nlp.config.interpolate()[key] for key in ("nlp", "components")})
    packed = {
        "config": config.to_str(),
        "pipeline": nlp.to_bytes(exclude=["vocab", "tokenizer"]),
    }
    return gzip.compress(srsly.msgpack_dumps(packed), mtime=0)


def unpack(data: bytes, is_component: bool) -> Language:
    """Make a pipeline of what either function above returned."""
    if not is_component:
        return unpack_pipeline(gzip.decompress(data))
    nlp = spacy.blank("en")
    expand(nlp.add_pipe("depconst").from_bytes(gzip.decompress(data)).model)  # type: ignore[attr-defined]
    return nlp
