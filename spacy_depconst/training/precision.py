"""Making a pipeline's layers multiply with fewer bits."""

from contextlib import AbstractContextManager, nullcontext

from llvmlite.binding import get_host_cpu_features
from spacy.language import Language
from thinc.api import Model

from ..layers.products import set_bits


def use_bytes(nlp: Language, layer: str | None = None) -> None:
    """Switch all layers of ours, or those of one name. A saved pipeline keeps the choice."""
    for _, pipe in nlp.components:
        model = getattr(pipe, "model", None)
        for node in model.walk() if isinstance(model, Model) else ():
            if layer in (None, node.name):
                set_bits(node, 8)


def half_floats(nlp: Language) -> AbstractContextManager:
    """Let spaCy's own transformer use bfloat16 where the processor has it: twice as fast."""
    factories = {nlp.get_pipe_meta(name).factory for name in nlp.pipe_names}
    if "curated_transformer" not in factories or not get_host_cpu_features().get("avx512bf16"):
        return nullcontext()
    import torch

    return torch.autocast("cpu", torch.bfloat16)
