"""What CoNLL-U says of words, into Docs and back."""

import re
from collections.abc import Sequence
from functools import lru_cache

from spacy.tokens import Doc, Token
from spacy.vocab import Vocab

from ..formats.conllu import Sentence
from ..trees.tree import Tree
from ..trees.universal import UPOS

_FEATURE = re.compile(r"[^=]+=[^=]+")


def conllu_doc(vocab: Vocab, sentence: Sentence, root: str | None = None) -> Doc:
    """Keep all that a Doc can hold. `root` replaces the file's spelling of that relation."""
    leaves, coarse = sentence.leaves, ("CCONJ" if t == "CONJ" else t for t in sentence.coarse_tags)
    return Doc(
        vocab,
        words=[str(leaf.word) for leaf in leaves],
        spaces=sentence.spaces,
        tags=[leaf.label for leaf in leaves],
        pos=[tag if tag in UPOS else "" for tag in coarse],
        morphs=[features(leaf.morph or "") for leaf in leaves],
        lemmas=[leaf.lemma or "" for leaf in leaves],
        heads=[i if head < 0 else head for i, head in enumerate(sentence.heads)],
        deps=[root if root and name.lower() == "root" else name for name in sentence.relations],
    )


def annotate_leaves(tree: Tree, words: Sequence[Token]) -> None:
    """Give a sentence's tree the lemmas, features and universal tags of its words, and its end."""
    for leaf, word in zip(tree.leaves(), words, strict=True):
        leaf.lemma = word.lemma_ if word.lemma else None
        leaf.morph = str(word.morph) or None if word.has_morph() else None
        leaf.upos = word.pos_ if word.tag and word.pos else None
    if not word.whitespace_ and word.i + 1 < len(word.doc):
        leaf.is_joined = not word.nbor().text.isspace()


@lru_cache(maxsize=10_000)
def features(column: str) -> str:
    """spaCy takes only Name=Value, and CoNLL-X files have bare values."""
    return "|".join(filter(_FEATURE.fullmatch, column.split("|")))
