"""Reading GUM and EWT, and files of trees beside files of their parses."""

import tempfile
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path

from ... import formats
from ...corpora.conversion import pair_with_parses, read_dependencies
from ...errors import DepconstError
from ...formats.conllu import Sentence, write_sentence
from ...training.punctuation import for_training
from ...training.splits import find_treebank
from ...trees.tree import Tree

Pair = tuple[Tree, Sentence]

GUM_ARCHIVE = "gum-72ce5ac14978a324c2fd18d49484e65292cbe316"
#: The genres whose texts are CC BY or in the public domain, and those that are CC BY-SA.
_OPEN_GENRES = (
    "academic",
    "conversation",
    "court",
    "interview",
    "news",
    "speech",
    "textbook",
    "vlog",
)
_SHARE_ALIKE_GENRES = ("bio", "voyage")
#: GUM's own split.
_HELD_OUT = {
    "dev": "academic_exposure academic_librarians bio_byron bio_emperor conversation_grounded "
    "conversation_risk court_loan court_negligence interview_cyclone interview_gaming "
    "news_homeopathic news_iodine speech_impeachment speech_inauguration textbook_governments "
    "textbook_labor vlog_portland vlog_radiology voyage_athens voyage_coron",
    "test": "academic_discrimination academic_eegimaa bio_dvorak bio_jespersen "
    "conversation_lambada conversation_retirement court_insanity court_mitigation interview_hill "
    "interview_libertarian news_nasa news_sensitive speech_austria speech_newzealand "
    "textbook_chemistry textbook_union vlog_london vlog_studying voyage_oakland voyage_vavau",
}


def read_gum(source: Path) -> dict[str, list[Pair]]:
    """Divide GUM's trees and parses. `source` holds NAME.ptb and NAME.conllu, or is its archive."""
    splits: dict[str, list[Pair]] = {"train": [], "dev": [], "test": []}
    with tempfile.TemporaryDirectory() as scratch:
        trees, parses = (
            _files(find_treebank(source, f"{GUM_ARCHIVE}/{folder}", Path(scratch)), folder, suffix)
            for folder, suffix in (("const", "ptb"), ("dep", "conllu"))
        )
        for name in sorted(trees.keys() & parses.keys()):
            if name.startswith("GUM_") and not _has_genre(name, _OPEN_GENRES + _SHARE_ALIKE_GENRES):
                continue
            for tree, parse in pair_with_parses(trees[name], parses[name], None, Counter()):
                document = parse.comments["sent_id"].rpartition("-")[0]
                splits[split_of(document)].append((for_training(tree), parse))
    if not all(splits.values()):
        raise DepconstError(f"{source}: found no trees and parses for some of GUM's splits")
    return splits


def may_ship(parse: Sentence) -> bool:
    """Whether shipped weights may learn from a sentence of GUM."""
    return is_open(parse.comments["sent_id"])


def is_open(document: str) -> bool:
    """Whether the text of a document, such as GUM_news_nasa, is CC BY or in the public domain."""
    return _has_genre(document, _OPEN_GENRES)


def split_of(document: str) -> str:
    name = document.removeprefix("GUM_")
    return next((split for split, names in _HELD_OUT.items() if name in names.split()), "train")


def _has_genre(name: str, genres: Iterable[str]) -> bool:
    return name.split("_")[1] in genres


def _files(source: Path, folder: str, suffix: str) -> dict[str, str]:
    source = source / folder if (source / folder).is_dir() else source
    return {path.name.split(".")[0]: str(path) for path in source.glob(f"*.{suffix}*")}


def read_ewt(source: Path) -> list[Sentence]:
    """Read the training set of EWT from a folder, or from its archive."""
    with tempfile.TemporaryDirectory() as scratch:
        found = sorted(find_treebank(source, "", Path(scratch)).rglob("en_ewt*-train.conllu*"))
        if not found:
            raise DepconstError(f"{source}: found no en_ewt-ud-train.conllu")
        return list(read_dependencies(str(found[0]), None, Counter()))


def read_pairs(stem: Path) -> Iterator[Pair]:
    """Read STEM.ptb beside STEM.conllu."""
    return pair_with_parses(f"{stem}.ptb", f"{stem}.conllu", None, Counter())


def write_pairs(pairs: Iterable[Pair], stem: Path) -> None:
    stem.parent.mkdir(parents=True, exist_ok=True)
    with (
        open(f"{stem}.ptb", "w", encoding="utf-8") as trees,
        open(f"{stem}.conllu", "w", encoding="utf-8") as parses,
    ):
        for tree, parse in pairs:
            formats.write([tree], trees, "ptb", dropped=Counter())
            parses.write(write_sentence(parse))
