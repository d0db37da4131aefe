"""The corpus reader, `spacy_depconst.Corpus.v1`: from .spacy files to training Examples."""

import hashlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path

from spacy.language import Language
from spacy.tokens import Doc, DocBin
from spacy.training import Example
from spacy.training.corpus import walk_corpus
from spacy.vocab import Vocab
from tqdm import tqdm

from ..corpora.receipts import Notes, file_digest, once
from ..doc.docbin import open_docs
from ..doc.silver import mark_silver
from ..errors import DepconstError
from ..pipeline.apply import run_pipes, upstream_of
from ..pipeline.loading import load_pipeline
from ..util.files import replacing
from .jackknife import jackknife

GOLD = "gold"
_PARSE = ["TAG", "POS", "HEAD", "DEP"]


@dataclass
class Corpus:
    """Reads .spacy files into Examples whose predicted Docs have the gold tokens and sentences.

    path: a file or a folder.
    upstream: a pipeline that parses the predicted Docs, or "gold" for the gold tags and parse.
    cache: a folder that keeps the upstream parses between runs.
    jackknife: for an upstream that was trained on this very corpus: so many copies of it are
        trained anew, and each parses the fold that it did not see.
    silver: more files, whose trees parsers labelled. Their Examples are marked for the batcher.
    second_upstream: a pipeline that parses `path` too, so that each Doc comes with two parses.
    """

    path: Path | None
    upstream: str | None = None
    cache: Path | None = None
    jackknife: int = 0
    silver: Path | None = None
    second_upstream: str | None = None
    _examples: list[Example] = field(default_factory=list, init=False)
    _upstreams: dict[str, tuple[Language, bytes]] = field(default_factory=dict, init=False)

    def __call__(self, nlp: Language) -> Iterator[Example]:
        """Yield the Examples, which are read once: every component asks for them in turn."""
        if not self._examples or self._examples[0].predicted.vocab is not nlp.vocab:
            self._examples = list(self._read(self.path, self.upstream, nlp))
            if self.second_upstream:
                self._examples += self._read(self.path, self.second_upstream, nlp)
            if self.silver:
                self._examples += map(mark_silver, self._read(self.silver, self.upstream, nlp))
            self._upstreams.clear()
        return iter(self._examples)

    def _read(self, path: Path | None, upstream: str | None, nlp: Language) -> Iterator[Example]:
        if path is None:
            raise DepconstError("The corpus has no path. Set --paths.train and --paths.dev.")
        files = walk_corpus(path, ".spacy") if Path(path).exists() else []
        if not files:
            raise DepconstError(
                f"{path}: found no .spacy file. Make one with `depconst convert --to spacy`."
            )
        for file in tqdm(sorted(files), unit=" files", leave=False, delay=2, disable=None):
            references = list(open_docs(file, nlp.vocab))
            yield from map(Example, self._inputs(file, references, upstream, nlp.vocab), references)

    def _inputs(
        self, file: Path, references: list[Doc], upstream: str | None, vocab: Vocab
    ) -> Iterable[Doc]:
        if not upstream:
            return (_unannotated(vocab, doc, real_spaces=True) for doc in references)
        if upstream == GOLD:
            return DocBin(_PARSE, docs=references).get_docs(vocab)
        content = f"{file_digest(file)}{self.jackknife or ''}"
        if (content, upstream) not in _parsed:
            _parsed[content, upstream] = self._parse(upstream, content, references)
        return _parsed[content, upstream].get_docs(vocab)

    def _parse(self, name: str, content: str, references: list[Doc]) -> DocBin:
        if name not in self._upstreams:
            loaded = load_pipeline(name)
            self._upstreams[name] = loaded, loaded.to_bytes(exclude=["vocab"])
        upstream, weights = self._upstreams[name]
        if not self.cache:
            return self._run(upstream, references)
        digest = hashlib.sha256(content.encode() + weights).hexdigest()
        stored = Path(self.cache) / f"{digest[:24]}.parse"

        def work() -> Notes:
            with replacing(stored) as stream:
                stream.write(self._run(upstream, references).to_bytes())
            return {}

        once(work, stored.with_suffix(".json"), output=stored)
        return DocBin().from_disk(stored)

    def _run(self, upstream: Language, references: list[Doc]) -> DocBin:
        # Parsers see spaces, so half of the Docs come as tokenised input does: all spaced.
        docs = (_unannotated(upstream.vocab, d, i % 2 == 0) for i, d in enumerate(references))
        if self.jackknife:
            return DocBin(_PARSE, docs=jackknife(upstream, references, list(docs), self.jackknife))
        return DocBin(_PARSE, docs=run_pipes(upstream_of(upstream, None), docs))


#: Training makes its readers several times, and parsing costs more than an epoch.
_parsed: dict[tuple[str, str], DocBin] = {}


def _unannotated(vocab: Vocab, reference: Doc, real_spaces: bool) -> Doc:
    orths, spaces, starts = reference.to_array(["ORTH", "SPACY", "SENT_START"]).T.tolist()
    return Doc(
        vocab,
        words=[reference.vocab.strings[orth] for orth in orths],
        spaces=[bool(space) or not real_spaces for space in spaces],
        sent_starts=[start == 1 for start in starts],
    )


@lru_cache(maxsize=2)  # Initialising and training each ask for the train and the dev reader.
def corpus(
    path: Path | None,
    upstream: str | None = None,
    cache: Path | None = None,
    jackknife: int = 0,
    silver: Path | None = None,
    second_upstream: str | None = None,
) -> Corpus:
    return Corpus(path, upstream, cache, jackknife, silver, second_upstream)
