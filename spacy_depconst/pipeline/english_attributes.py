"""The `depconst_attributes` component, which gives `token.pos_` and `doc.noun_chunks`."""

from collections.abc import Iterable, Iterator

from spacy.tokens import Doc
from spacy.vocab import Vocab

from ..errors import DepconstError
from ..text.coarse_tags import set_coarse_tags
from ..text.noun_chunks import noun_chunks
from .base import batches


class EnglishAttributes:
    """For English pipelines whose parse comes from a Penn-style treebank. It has no weights.

    spaCy's own noun chunks need relations such as `nsubj`, so the vocabulary gets ours instead.
    """

    def __init__(self, vocab: Vocab) -> None:
        if vocab.lang != "en":
            raise DepconstError(f"depconst_attributes is for English, not for {vocab.lang!r}.")
        vocab.get_noun_chunks = noun_chunks  # type: ignore[assignment]

    def __call__(self, doc: Doc) -> Doc:
        set_coarse_tags([doc])
        return doc

    def pipe(self, stream: Iterable[Doc], *, batch_size: int = 128) -> Iterator[Doc]:
        for docs in batches(stream, batch_size):
            set_coarse_tags(docs)
            yield from docs
