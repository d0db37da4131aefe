"""Making a pipeline's layers multiply with 8 bits in place of 16."""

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
