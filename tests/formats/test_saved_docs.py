"""Opening .spacy files, sound and damaged. The trees are model-labelled."""

import random
import zlib
from collections import Counter

import pytest
from formats.saving import damaged
from spacy.tokens import DocBin
from spacy.vocab import Vocab

from spacy_depconst.cli import main
from spacy_depconst.corpora import conversion
from spacy_depconst.doc.docbin import read_docs, write_docs
from spacy_depconst.errors import DepconstError
from spacy_depconst.trees.brackets import to_brackets
from spacy_depconst.trees.encodings import Encoding

from support import read_trees

TREES = "(S (NP-SBJ (DT The) (NN café)) (VP (VBD closed)) (. .))\n(NP (DT A) (NN pity))"


@pytest.fixture(scope="module")
def saved():
    trees = conversion.mark_heads(read_trees(TREES), None, "en")
    return write_docs(trees, Encoding("direct", "both"), Counter())


def check(files, path):
    for number, data in enumerate(files):
        path.write_bytes(data)
        try:
            trees = list(read_docs(path, "direct" if number % 2 else None, nested=False))
        except DepconstError as error:
            assert "\n" not in str(error) and path.name in str(error)
            continue
        for tree in trees:
            assert [leaf.index for leaf in tree.leaves()] == list(range(len(tree.leaves())))
            assert all(bool(node.word) != bool(node.children) for node in tree.preorder())


def test_a_damaged_file_gives_sound_trees_or_an_error_of_one_line(saved, tmp_path):
    check(damaged(saved, random.Random(0), 200), tmp_path / "a.spacy")


def test_so_does_a_file_whose_content_was_damaged_before_it_was_compressed(saved, tmp_path):
    rng, content = random.Random(0), zlib.decompress(saved)
    places = (rng.randrange(len(content)) for _ in range(300))
    contents = (content[:at] + rng.randbytes(1) + content[at + 1 :] for at in places)
    check(map(zlib.compress, contents), tmp_path / "a.spacy")


def test_docs_with_whitespace_tokens_open_under_a_bare_vocab(bundled, tmp_path):
    doc = bundled("\n We left\nearly.  It\trained.\n\n")
    DocBin(store_user_data=True, docs=[doc]).to_disk(tmp_path / "a.spacy")
    (opened,) = DocBin().from_disk(tmp_path / "a.spacy").get_docs(Vocab())
    wanted = list(map(str, doc._.constituents))
    assert list(map(str, opened._.constituents)) == wanted
    assert [sent._.parse_string for sent in opened.sents] == wanted
    assert list(map(to_brackets, read_docs(tmp_path / "a.spacy", None, False))) == wanted


@pytest.mark.parametrize("name", ["a.spacy.gz", "A.SPACY"])
def test_any_name_that_is_written_as_docs_is_read_as_such(name, tmp_path):
    (tmp_path / "a").write_text(TREES, "utf-8")
    main(["convert", str(tmp_path / "a"), "-o", str(tmp_path / name)])
    main(["convert", str(tmp_path / name), "-o", str(tmp_path / "b.ptb")])
    assert (tmp_path / "b.ptb").read_text("utf-8") == TREES + "\n"
