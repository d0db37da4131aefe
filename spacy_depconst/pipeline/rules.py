"""Converting Docs with spaCy's German parses, for which rules stand in for weights."""

import numpy as np

from ..chart.cells import describe
from ..chart.dependencies import bottom_up
from ..chart.grammar import Grammar
from ..doc.words import CHUNK, Words
from ..errors import DepconstError
from ..models.batch import Prediction
from ..models.inventory import Inventory
from ..pretrained.schemes import has_german_tags
from ..trees import tiger

#: The rules have labels and functions to name, and no grammar.
INVENTORY = Inventory(
    continuous=False,
    symbols=list(tiger.SYMBOLS),
    functions=list(tiger.FUNCTIONS),
    tags=[""],
    relations=[""],
    arc_labels=[],
    functions_of=[],
    grammar=Grammar(len(tiger.SYMBOLS), 1, [], [], [], [], []),
)


def convert(words: Words) -> list[tuple[slice, Prediction]]:
    _require_tags(words)
    heads, parts = words.heads(), []
    columns = [
        list(map(strings.__getitem__, positions.tolist()))
        for strings, positions in (
            words.strings(words.orth),
            words.strings(words.tag),
            words.plain_relations(),
        )
    ]
    for part, _ in words.chunks(CHUNK):
        local = np.maximum(heads[part] - np.int32(part.start), -1)
        parse = tiger.Parse(local.tolist(), bottom_up(local).tolist(), *(c[part] for c in columns))
        spines, functions = tiger.to_phrases(parse)
        table = describe(spines, bottom_up(spines.heads()))
        parts.append((part, Prediction(spines, table, functions)))
    return parts


def _require_tags(words: Words) -> None:
    for doc, n_words in zip(words.docs, np.diff(words.doc_words).tolist()):
        if n_words and not has_german_tags(doc):
            raise DepconstError(
                "The rules for spaCy's German parses read STTS tags, such as VVFIN, and this "
                "parse has none. Run the pipeline's tagger, or fill in CoNLL-U's column XPOS."
            )
