"""The raw text's readers, on small archives that are laid out like the real ones."""

import io
import json
import tarfile
import zipfile
from collections import Counter

import pytest

from spacy_depconst import DepconstError
from spacy_depconst.bundling.overlap import HeldOut
from spacy_depconst.bundling.raw_texts import SOURCES, mix, paragraphs
from spacy_depconst.bundling.text_files import write_texts

from support import read_trees

ONE, TWO = "The ferry left at dawn.", "Nobody saw it go."
WRAPPED = f"\n   The ferry left\nat dawn [ 3, 4].\n\n   {TWO}\n\n1 2 3"
FILES = {
    "magazine": ("data/slate/1/a.txt", WRAPPED),
    "government": ("technical/government/Media/a.txt", WRAPPED),
    "report": ("technical/911report/chapter-1.txt", WRAPPED),
    "books": ("written_2/travel_guides/a.txt", WRAPPED),
    "chat": ("corpus/a/a.csv", f"Title,Answer.sentence1,Answer.sentence2\nTalk,{ONE},{TWO}"),
    "stories": ("data/v1-3/txt/a.jsonl", json.dumps({"document": f"{ONE}\n \n {TWO[:-1]} ."})),
    "sentences": ("server/data/en/a.txt", f"{ONE}\n{TWO}\n{ONE}"),
    "recipes": (
        "content/a.md",
        f"---\ntitle: A\n---\n## How\n1. {ONE}\n- [Nobody](x) *saw* it go.",
    ),
}


@pytest.fixture
def assets(tmp_path):
    for name, (path, content) in FILES.items():
        with zipfile.ZipFile(tmp_path / f"{SOURCES[name].archive}.zip", "a") as archive:
            archive.writestr(f"repository-abc/{path}", content)
    return tmp_path


@pytest.mark.parametrize("name", SOURCES)
def test_a_source_gives_its_distinct_paragraphs_of_prose(name, assets):
    assert paragraphs(SOURCES[name], assets) == [ONE, TWO]


def test_files_that_masc_holds_are_left_out_and_a_failed_download_is_named(tmp_path):
    (tmp_path / "oanc-slate.zip").write_text("Not Found")
    with pytest.raises(DepconstError, match=r"oanc-slate\.zip: this archive is missing or damaged"):
        paragraphs(SOURCES["magazine"], tmp_path)
    with tarfile.open(tmp_path / "oanc-slate.tar.xz", "w:xz") as tar:
        for name, text in (("Article247_66", ONE), ("Article247_666", TWO)):
            member = tarfile.TarInfo(f"data/slate/1/{name}.txt")
            member.size = len(text)
            tar.addfile(member, io.BytesIO(text.encode()))
    assert paragraphs(SOURCES["magazine"], tmp_path) == [TWO]


def test_any_beginning_of_the_mix_has_the_shares_and_the_whole_has_everything():
    mixed = list(mix({"magazine": ["a b"] * 100, "sentences": ["c"] * 100}))
    assert Counter(name for name, _ in mixed[:52]) == {"magazine": 24, "sentences": 28}
    assert len(mixed) == 200


def test_the_text_stops_at_so_many_words_and_holds_no_held_out_sentence(assets):
    held_out = HeldOut(read_trees("(S (X Nobody) (X saw) (X it) (X go))"))
    counts = write_texts(assets, held_out, 10, assets / "text")
    assert (assets / "text" / "000.txt").read_text() == f"{ONE}\n\n" * 2
    assert counts.total() - counts["left out as overlaps"] == 10


@pytest.mark.parametrize(
    ("text", "overlaps"),
    [
        ("It rained. THE FERRY DIDN’T LEAVE! We waited.", True),
        ("So the keeper of the old lighthouse walked down to the quay, alone.", True),
        ("The keeper of the old lighthouse slept.", False),
        ("Thank you.", False),
    ],
)
def test_held_out_sentences_are_found_whatever_their_spelling(text, overlaps):
    sentences = [
        "The ferry did n't leave .",
        "At six the keeper of the old lighthouse walked down to the quay .",
        "Thank you .",
    ]
    trees = (f"(S {' '.join(f'(X {word})' for word in s.split())})" for s in sentences)
    assert HeldOut(read_trees("\n".join(trees))).overlaps(text) == overlaps
