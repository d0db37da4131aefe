"""Converting the sentences of CoNLL-U files."""

import warnings
from collections.abc import Iterator, Sequence

from spacy.language import Language
from spacy.tokens import Doc

from ..doc.conllu import conllu_doc
from ..formats.conllu import Sentence
from ..pipeline.apply import parse_given
from ..pretrained import schemes
from ..pretrained.catalog import CLEARNLP, TIGER, UD

_COMMON_ENGLISH = frozenset(["a", "an", "and", "at", "for", "in", "of", "on", "the", "to", "with"])


def convert_sentences(nlp: Language, sentences: Sequence[Sentence]) -> Iterator[Doc]:
    """Give trees to some sentences of one file.

    Their relations together show the scheme where a short sentence's own do not. The spelling of
    the root, `root` in Universal Dependencies and `ROOT` elsewhere, hands that on to each Doc.
    """
    if nlp.lang == "en" and _seem_foreign(sentences):
        warnings.warn("these words do not look English; give their --lang", stacklevel=1)
    labels = schemes.telling(label for sentence in sentences for label in sentence.relations)
    spelling = {(UD,): "root", (CLEARNLP,): "ROOT", (TIGER,): "ROOT", (): "ROOT"}
    root = spelling.get(tuple(schemes.fitting(labels))) if labels else "ROOT"
    return parse_given(nlp, (conllu_doc(nlp.vocab, sentence, root) for sentence in sentences))


def _seem_foreign(sentences: Sequence[Sentence]) -> bool:
    """In English, about three in four determiners, adpositions and conjunctions are common ones."""
    words = [
        str(leaf.word).lower()
        for sentence in sentences
        for leaf, relation in zip(sentence.leaves, sentence.relations)
        if relation in ("det", "case", "cc")
    ]
    return len(words) >= 10 and sum(word in _COMMON_ENGLISH for word in words) < len(words) / 4
