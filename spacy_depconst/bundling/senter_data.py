"""The text that the bundled sentence splitter learns from, as short runs of sentences."""

import random
import re
import tempfile
from collections.abc import Iterable, Sequence
from itertools import count
from pathlib import Path

from spacy.util import minibatch

from ..errors import DepconstError
from ..text.paragraphs import read_paragraphs, text_of
from ..training.splits import find_treebank
from ..trees.spacing import guess_spaces, join_words
from ..trees.tree import Tree
from .universal.sources import GUM_ARCHIVE, is_open, split_of

#: A longer paragraph is cut.
_MOST_SENTENCES = 8
_STOP = re.compile(r"\.|[!?]+")

Passage = list[str]


def gum_passages(assets: Path) -> list[Passage]:
    """List the real paragraphs of GUM's training documents, in the genres that may ship."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = find_treebank(assets / "gum", f"{GUM_ARCHIVE}/dep", Path(scratch))
        folder = folder / "dep" if (folder / "dep").is_dir() else folder
        files = sorted([*folder.glob("*.conllu"), *folder.glob("*.conllu.gz")])
        paragraphs = [p for file in files for p in read_paragraphs(file) if _is_train(p.document)]
    if not paragraphs:
        raise DepconstError(f"{assets / 'gum'}: found none of GUM's documents in CoNLL-U")
    paragraphs.sort(key=lambda paragraph: paragraph.document)
    texts = ([text_of(sentence).strip() for sentence in p.sentences] for p in paragraphs)
    return [passage for text in texts for passage in minibatch(text, _MOST_SENTENCES)]


def _is_train(document: str) -> bool:
    return document.startswith("GUM_") and is_open(document) and split_of(document) == "train"


def rebuild_passages(trees: Iterable[Tree]) -> list[Passage]:
    """Make paragraphs from a treebank's trees, leaving out those whose text would mislead."""
    rng = random.Random(0)
    texts = [_text(leaves) for leaves in map(Tree.leaves, trees) if _is_one_sentence(leaves)]
    return list(minibatch(texts, (rng.randint(2, 6) for _ in count())))


def shuffled_passages(trees: Sequence[Tree]) -> list[Passage]:
    """Make paragraphs of unrelated sentences. One with no final mark would teach false splits."""
    finished = [tree for tree in trees if str(tree.leaves()[-1].word)[-1] in '.?!"']
    return rebuild_passages(random.Random(0).sample(finished, len(finished)))


def _text(leaves: Sequence[Tree]) -> str:
    text = join_words(leaves, guess_spaces(leaves))
    return text.strip().replace("$$", "/")  # MASC's way to write a slash.


def _is_one_sentence(leaves: Sequence[Tree]) -> bool:
    """MASC gives one tree to a whole quotation or tweet, and to some scraps of one."""
    words, tags = [str(leaf.word) for leaf in leaves], [leaf.label for leaf in leaves]
    for i, word in enumerate(words[:-2]):
        is_reported = tags[i + 1] in ("''", "-RRB-") and word != "." and len(words) - i < 8
        if _STOP.fullmatch(word) and not is_reported:
            return False
    is_whole = words[0][0].isalnum() or tags[0] in ("``", "-LRB-")
    return is_whole and tags.count("``") == tags.count("''") and words[-1] != "$$"
