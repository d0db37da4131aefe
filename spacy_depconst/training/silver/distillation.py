"""Labelling raw text with an ensemble of pipelines, for one model to learn from."""

import hashlib
import io
import json
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from spacy.language import Language
from spacy.tokens import Doc
from spacy.util import minibatch

from ...corpora.conversion import Options, write_trees
from ...corpora.receipts import Notes, once
from ...doc.storage import load_trees, sentence_words
from ...errors import DepconstError
from ...formats.conllu import Sentence
from ...pipeline.apply import find_component, parse_sentences, parse_texts, upstream_of
from ...pipeline.loading import load_parser, load_pipeline
from ...trees.tree import Tree
from ..precision import half_floats, use_bytes
from .consensus import consensus

#: Longer sentences are mostly several, and their trees are poor.
_LONGEST = 70
#: A transformer pads each sentence to its batch's longest, so batches are sorted and small.
_BATCH = 6


class Words(NamedTuple):
    """A sentence to label. Tags that it comes with are kept."""

    texts: list[str]
    spaces: list[bool]
    tags: list[str] | None = None


class Ensemble:
    """Pipelines that vote. One named twice has two votes.

    component: names a pipeline whose depconst goes behind those that have none.
    splitter: names the pipeline that finds tokens and sentences. The default is the first teacher.
    in_bytes: whether the teachers' transformers multiply with 8 bits.
    sure: the first teacher's tree needs no vote if it has this confidence in each phrase.
    """

    def __init__(
        self,
        teachers: Sequence[str],
        component: str | None = None,
        splitter: str | None = None,
        in_bytes: bool = False,
        sure: float | None = None,
    ) -> None:
        self._votes, self._sure = list(teachers), sure
        names = dict.fromkeys(teachers)
        self._pipelines = {name: _load(name, component, len(names) > 1) for name in names}
        for nlp in self._pipelines.values() if in_bytes else ():
            use_bytes(nlp, "pretrained")
        self._splitter_name = splitter or teachers[0]

    @cached_property
    def _splitter(self) -> Language:
        return _for_splitting(load_pipeline(self._splitter_name))

    def digest(self) -> bytes:
        """Hash the teachers: a name does not tell whether a model was trained again."""
        digest = hashlib.sha256(str(self._sure or "").encode())
        for nlp in (self._splitter, *map(self._pipelines.__getitem__, self._votes)):
            digest.update(nlp.to_bytes(exclude=["vocab", "tokenizer"]))
        return digest.digest()

    def split(self, paragraphs: Sequence[str]) -> list[Words]:
        with self._splitter.memory_zone():
            return [
                Words([word.text for word in words], [bool(word.whitespace_) for word in words])
                for doc in parse_texts(self._splitter, paragraphs)
                for words in sentence_words(doc)
            ]

    def label(self, sentences: Sequence[Words], dropped: Counter[str]) -> Iterator[Tree]:
        kept = [sentence for sentence in sentences if len(sentence.texts) <= _LONGEST]
        dropped.update([f"sentences of more than {_LONGEST} words"] * (len(sentences) - len(kept)))
        return self._vote(kept)

    def reparse(self, gold: Sequence[Tree]) -> Iterator[Tree]:
        """Parse the words of trees, however many they have, to score the teachers together."""
        rows = ([str(leaf.word) for leaf in tree.leaves()] for tree in gold)
        return self._vote([Words(texts, [True] * len(texts)) for texts in rows])

    def _vote(self, sentences: Sequence[Words]) -> Iterator[Tree]:
        first, *others = self._pipelines
        trees = {first: self._parse(first, dict(enumerate(sentences)))}
        unsure = {i: sentences[i] for i, tree in trees[first].items() if not self._is_sure(tree)}
        trees |= {name: self._parse(name, unsure) for name in others}
        for i, words in enumerate(sentences):
            tree = trees[first][i]
            if others and i in unsure:
                tree = consensus([trees[name][i] for name in self._votes])
            for leaf, tag in zip(tree.leaves(), words.tags or ()):
                leaf.label = tag or leaf.label
            yield tree

    def _is_sure(self, tree: Tree) -> bool:
        rated = (node.confidence for node in tree.preorder() if node.confidence is not None)
        return self._sure is not None and min(rated, default=0) >= self._sure

    def _parse(self, name: str, sentences: dict[int, Words]) -> dict[int, Tree]:
        nlp, order = self._pipelines[name], sorted(sentences, key=lambda i: len(sentences[i].texts))
        docs = (
            Doc(nlp.vocab, w.texts, w.spaces, tags=w.tags)
            for w in map(sentences.__getitem__, order)
        )
        batches = minibatch(docs, _BATCH)
        parsed = (doc for batch in batches for doc in parse_sentences(nlp, batch))
        with half_floats(nlp):
            return {i: load_trees(doc)[0] for i, doc in zip(order, parsed, strict=True)}


class Labeller:
    """Turns paragraphs or CoNLL-U sentences into brackets. With a folder, it does none twice."""

    def __init__(self, ensemble: Ensemble, folder: Path | None) -> None:
        self._ensemble, self._folder = ensemble, folder
        self._teachers = ensemble.digest() if folder else b""

    def __call__(self, items: Sequence[str | Sentence], dropped: Counter[str]) -> bytes:
        paragraphs = [item for item in items if isinstance(item, str)]
        given = [
            Words([str(leaf.word) for leaf in item.leaves], item.spaces, item.fine_tags)
            for item in items
            if isinstance(item, Sentence)
        ]
        name = hashlib.sha256(self._teachers + json.dumps([paragraphs, given]).encode()).hexdigest()

        def label() -> Notes:
            stream, lost = io.BytesIO(), Counter[str]()
            trees = self._ensemble.label(given + self._ensemble.split(paragraphs), lost)
            write_trees(trees, stream, "ptb", Options(), lost)
            del lost["head marks"]  # They are the teachers', not the user's.
            return {"trees": stream.getvalue().decode(), "dropped": lost}

        part = once(label, self._folder / f"{name[:24]}.json")[0] if self._folder else label()
        dropped.update(part["dropped"])
        return part["trees"].encode()


def _load(name: str, component: str | None, votes: bool) -> Language:
    nlp = load_parser(name, confidence=votes, component=component)
    own = find_component(nlp)
    if not own.label_data["continuous"]:
        raise DepconstError(f"{name}: only parsers of continuous trees can vote")
    needed = [*upstream_of(nlp, own), own]
    nlp.select_pipes(disable=[key for key, pipe in nlp.pipeline if pipe not in needed])
    return nlp


def _for_splitting(nlp: Language) -> Language:
    """Keep the components up to the first that finds sentences."""
    assigned = [nlp.get_pipe_meta(name).assigns for name in nlp.pipe_names]
    last = next((i for i, some in enumerate(assigned) if "token.is_sent_start" in some), -1)
    nlp.select_pipes(disable=nlp.pipe_names[last + 1 :])
    return nlp
