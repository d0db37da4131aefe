"""The reader of a treebank beside a CoNLL-U file that parses the same sentences."""

from collections import Counter
from collections.abc import Callable, Iterator
from functools import lru_cache
from pathlib import Path

from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Example
from spacy.vocab import Vocab

from ..corpora.conversion import mark_heads, pair_with_parses
from ..doc import storage
from ..doc.conllu import conllu_doc
from ..errors import DepconstError
from .punctuation import for_training


def parsed_corpus(
    path: Path | None, parses: Path | None
) -> Callable[[Language], Iterator[Example]]:
    """Read Examples for a component that runs on the parses of a tool outside spaCy.

    path: a treebank in any format.
    parses: CoNLL-U, with the treebank's words and sentences in the same order.
    """

    def read(nlp: Language) -> Iterator[Example]:
        if path is None or parses is None:
            raise DepconstError("The corpus needs both a `path` to trees and one to `parses`.")
        return iter(_read(str(path), str(parses), nlp.vocab))

    return read


@lru_cache(maxsize=2)  # Training makes its two readers several times.
def _read(path: str, parses: str, vocab: Vocab) -> list[Example]:
    examples = []
    for tree, parse in pair_with_parses(path, parses, None, Counter()):
        (tree,) = mark_heads([for_training(tree)], None, vocab.lang)
        predicted, tags = conllu_doc(vocab, parse), [leaf.label for leaf in tree.leaves()]
        reference = Doc(vocab, [word.text for word in predicted], parse.spaces, tags=tags)
        storage.store(list(reference), tree)
        examples.append(Example(predicted, reference))
    return examples
