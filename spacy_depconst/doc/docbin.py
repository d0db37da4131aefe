"""Converting trees to Docs and DocBin (.spacy) files, and back."""

import zlib
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from spacy.tokens import Doc, DocBin, Token
from spacy.util import minibatch
from spacy.vocab import Vocab

from ..errors import DepconstError
from ..formats.limits import UNPACKED
from ..layers.typography import is_blank
from ..trees.encodings import Encoding, decode
from ..trees.spacing import spaces_after
from ..trees.tree import Tree
from ..trees.universal import UPOS
from . import storage
from .conllu import annotate_leaves, features

#: Enough for a senter to learn from, and few enough for batches to mix texts.
SENTENCES_PER_DOC = 5


def write_docs(trees: Iterable[Tree], encoding: Encoding, dropped: Counter[str]) -> bytes:
    """Make a .spacy file of trees with head marks."""
    vocab, docs = Vocab(), DocBin(store_user_data=True)
    for batch in minibatch(trees, SENTENCES_PER_DOC):
        for tree in batch:
            count_losses(tree, dropped)
        docs.add(gold_doc(vocab, batch, encoding))
    return docs.to_bytes()


def count_losses(tree: Tree, dropped: Counter[str]) -> None:
    """Count what a Doc has no room for."""
    morphs = [leaf.morph for leaf in tree.leaves() if leaf.morph]
    dropped.update(["sentence ids"] if tree.id else [])
    dropped.update("morphological tags" for morph in morphs if features(morph) != morph)


@contextmanager
def _reading(path: Path) -> Iterator[None]:
    """spaCy decodes a file bit by bit, and raises whatever it meets in a damaged one."""
    try:
        yield
    except DepconstError as error:
        raise DepconstError(f"{path}: {error}") from None
    except OSError as error:
        raise DepconstError(f"{path}: {error.strerror}") from None
    except Exception:
        raise DepconstError(
            f"{path}: this is no .spacy file (a DocBin), or a damaged one"
        ) from None


def open_docs(path: Path, vocab: Vocab) -> Iterator[Doc]:
    with _reading(path):
        data = path.read_bytes()
        if data.startswith(b"\x1f\x8b"):  # As -o FILE.spacy.gz writes it.
            data = zlib.decompressobj(16 + zlib.MAX_WBITS).decompress(data, UNPACKED.most)
        stream, size = zlib.decompressobj(), 0
        while piece := stream.decompress(stream.unconsumed_tail if size else data, 2**26):
            size += len(piece)
            if size > UNPACKED.most:
                raise DepconstError(f"over the limit of {UNPACKED.most:,} {UNPACKED.what}")
        yield from DocBin().from_bytes(data).get_docs(vocab)


def read_docs(path: Path, scheme: str | None, nested: bool) -> Iterator[Tree]:
    """Yield the trees kept in a .spacy file; with a scheme, those that its labels encode."""
    for doc in open_docs(path, Vocab()):
        with _reading(path):
            trees = [_tree(words, scheme, nested) for words in storage.sentence_words(doc)]
        yield from trees


def _tree(words: Sequence[Token], scheme: str | None, nested: bool) -> Tree:
    tree = _decode(words, scheme, nested) if scheme else storage.to_tree(storage.load(words), words)
    annotate_leaves(tree, words)
    return tree


def _decode(words: Sequence[Token], scheme: str, nested: bool) -> Tree:
    index = {word.i: i for i, word in enumerate(words)}
    leaves = [Tree(storage.tag_of(word), word=word.text, index=index[word.i]) for word in words]
    heads = [-1 if word.head.i == word.i else index.get(word.head.i, -1) for word in words]
    return decode(leaves, heads, [word.dep_ for word in words], scheme, nested=nested)


def gold_doc(
    vocab: Vocab, trees: Sequence[Tree], encoding: Encoding, *, last_space: bool = True
) -> Doc:
    """Make a Doc of running text from trees with head marks: tags, dependencies and the trees."""
    leaves: list[Tree] = []
    spaces, heads, relations, bounds = [], [], [], [0]
    for tree in trees:
        words = tree.leaves()
        if any(not leaf.word or is_blank(leaf.word) for leaf in words):
            raise DepconstError(f"{tree!r} has a word that is only whitespace")
        local, labels = encoding.encode(tree)
        heads += [len(leaves) + (i if head < 0 else head) for i, head in enumerate(local)]
        relations += labels
        spaces += spaces_after(words)
        leaves += words
        bounds.append(len(leaves))
    has_morphs = any(leaf.morph for leaf in leaves)
    doc = Doc(
        vocab,
        words=[str(leaf.word) for leaf in leaves],
        spaces=spaces if last_space else [*spaces[:-1], False],
        tags=[leaf.label for leaf in leaves],
        pos=[str(leaf.upos) if leaf.upos in UPOS else "" for leaf in leaves],
        morphs=[features(leaf.morph or "") for leaf in leaves] if has_morphs else None,
        lemmas=[leaf.lemma or "" for leaf in leaves],
        heads=heads,
        deps=relations,
    )
    for tree, start, end in zip(trees, bounds, bounds[1:]):
        storage.store(list(doc[start:end]), tree)
    return doc
