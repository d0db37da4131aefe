"""Running every shipped model with every option, which finds the kernels that they need."""

from collections.abc import Iterator

import spacy
from spacy.language import Language
from spacy.tokens import Doc

from .. import jit, registry  # noqa: F401  # A wheel that is being built has no entry points.
from ..doc.bracket_lines import bracket_lines
from ..models import DECODERS
from ..pipeline import factories  # noqa: F401
from ..pipeline.apply import find_component
from ..pipeline.loading import BUNDLED, load_parser
from ..pretrained.catalog import UD, WEIGHT_SETS
from .texts import warm_up_texts

#: numba compiles anew for another layout of an array, and one of few rows may have another.
_ODD_TEXTS = ["", " ", "Hi", "Hi there", "We left.\n\n  ) ( -- 7 ?", "so " * 200]


def main() -> None:
    """Do a worker's job."""
    jit.start_compiling(others_too=False)
    run_everything()
    jit.start_compiling()


def run_everything() -> None:
    """The defaults come first, for a process that is waiting for them."""
    texts = [" ".join(warm_up_texts()[:12]), *_ODD_TEXTS]
    bundled = load_parser(BUNDLED)
    parsed = list(bundled.pipe(texts))
    runs: list[tuple[Language, list]] = [(bundled, texts)]
    for weights in {w.file: w for w in reversed(WEIGHT_SETS) if w.file}.values():  # One a file.
        nlp = spacy.blank(weights.lang or "xx")
        nlp.add_pipe("depconst", config={"weights": weights.name})
        runs.append((nlp, list(_given(nlp, parsed, "root" if weights.scheme == UD else "ROOT"))))
    for decoder in (None, *DECODERS):
        for nlp, inputs in runs:
            component = find_component(nlp)
            component.decoder, component.confidence = decoder, decoder is not None
            for docs in (inputs, *([one] for one in inputs)):
                bracket_lines(list(nlp.pipe(docs)))


def _given(nlp: Language, parsed: list[Doc], root: str) -> Iterator[Doc]:
    """Copy parses with relations that every scheme has, and add one whose arcs cross."""
    rows = [[(t.text, t.tag_, t.pos_, t.head.i) for t in doc] for doc in parsed if len(doc)]
    rows.append([("word", "NN", "NOUN", head) for head in (2, 3, 3, 3, 0)])
    for words, tags, pos, heads in (map(list, zip(*row)) for row in rows):
        deps = [root if i == head else "dep" for i, head in enumerate(heads)]
        yield Doc(nlp.vocab, words, tags=tags, pos=pos, heads=heads, deps=deps)
