"""The `depconst_encoder` component: word vectors that the components after it share."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from spacy.language import Language
from spacy.pipeline import Tok2Vec
from spacy.tokens import Doc
from spacy.training import Example

from .base import Batched
from .encoders import initialize_from_all, long_tensor

#: The tensor of a Doc with more tokens is most of a process's memory.
_HUGE = 100_000


class SharedEncoder(Batched, Tok2Vec):
    """A tok2vec component whose vocabulary comes from all the training data."""

    #: Listening components that read bytes. If there is no other, a huge Doc's tensor has those.
    take_bytes: frozenset[str] = frozenset()

    def predict(self, docs: Iterable[Doc]) -> Any:
        docs = list(docs)
        is_huge = len(docs) == 1 and len(docs[0]) > _HUGE
        if is_huge and self.take_bytes and self.take_bytes >= {*self.listening_components}:
            return [long_tensor(self.model, docs[0], np.int8)]
        return super().predict(docs)

    def initialize(
        self, get_examples: Callable[[], Iterable[Example]], *, nlp: Language | None = None
    ) -> None:
        super().initialize(get_examples, nlp=nlp)
        initialize_from_all(self.model, [eg.predicted for eg in get_examples()])
