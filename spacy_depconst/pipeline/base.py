"""The bases of our trainable components: batches, updates, error handling and saving."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, TypeVar

import srsly
from spacy.pipeline import TrainablePipe
from spacy.tokens import Doc
from spacy.training import Example, validate_examples
from thinc.api import Optimizer, set_dropout_rate

from ..doc.words import Words
from ..errors import check_format

#: Of a saved component. Format 1 has no Markov grammar and 2 no skeletons. Both are read as is.
VERSION = 3
_FILE = "component.msgpack"
#: A batch ends with the Doc that brings it to so many tokens.
_BATCH_TOKENS = 3000

_Self = TypeVar("_Self", bound="Component")


def batches(docs: Iterable[Doc], most_docs: int) -> Iterator[list[Doc]]:
    """Batch Docs so that their vectors stay in the processor's cache. A long Doc goes alone."""
    batch: list[Doc] = []
    n_tokens = 0
    for doc in docs:
        if batch and len(doc) >= _BATCH_TOKENS:
            yield batch
            batch = []
        batch.append(doc)
        n_tokens += len(doc)
        if n_tokens >= _BATCH_TOKENS or len(batch) >= most_docs:
            yield batch
            batch, n_tokens = [], 0
    if batch:
        yield batch


class Batched:
    """Gives a trainable component a `pipe` whose batches are bounded in tokens too."""

    def pipe(self: Any, stream: Iterable[Doc], *, batch_size: int = 128) -> Iterator[Doc]:
        """Annotate Docs in batches. A Doc that fails goes to the error handler alone."""
        for docs in batches(stream, batch_size):
            try:
                self.set_annotations(docs, self.predict(docs))
            except Exception:
                docs = (doc for doc in map(self, docs) if doc is not None)  # type: ignore[assignment]
            yield from docs

    def __call__(self: Any, doc: Doc) -> Doc:
        try:
            self.set_annotations([doc], self.predict([doc]))
        except Exception as error:
            return self.get_error_handler()(self.name, self, [doc], error)
        return doc


class Component(Batched, TrainablePipe):
    """Subclasses say in `_get_state` and `_set_state` what they save beside their weights."""

    def _get_state(self) -> dict[str, Any]:
        raise NotImplementedError

    def _set_state(self, state: dict[str, Any]) -> None:
        raise NotImplementedError

    def _learn(self, examples: list[Example], words: Words) -> float:
        """Add to the gradients, and return the loss. `words` are the predicted ones."""
        raise NotImplementedError

    def update(
        self,
        examples: Iterable[Example],
        *,
        drop: float = 0.0,
        sgd: Optimizer | None = None,
        losses: dict[str, float] | None = None,
    ) -> dict[str, float]:
        losses = {} if losses is None else losses
        losses.setdefault(self.name, 0.0)
        validate_examples(examples, f"{type(self).__name__}.update")
        examples = list(examples)
        words = Words([example.predicted for example in examples])
        if len(words):
            set_dropout_rate(self.model, drop)
            losses[self.name] += self._learn(examples, words)
            if sgd not in (None, False):
                self.finish_update(sgd)
        return losses

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        state = self._get_state()
        return srsly.msgpack_dumps({"version": VERSION, **state, "model": self.model.to_bytes()})

    def from_bytes(self: _Self, bytes_data: bytes, *, exclude: Iterable[str] = ()) -> _Self:
        self._restore(srsly.msgpack_loads(bytes_data))
        return self

    def _restore(self, saved: dict[str, Any]) -> None:
        check_format(f"The component {self.name!r}", saved["version"], VERSION)
        self.model.from_bytes(saved["model"])
        self._set_state(saved)

    def to_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> None:
        Path(path).mkdir(parents=True, exist_ok=True)
        (Path(path) / _FILE).write_bytes(self.to_bytes())

    def from_disk(self: _Self, path: str | Path, *, exclude: Iterable[str] = ()) -> _Self:
        return self.from_bytes((Path(path) / _FILE).read_bytes())
