"""What earlier releases saved still opens, whole."""

import json
from pathlib import Path

import pytest
import spacy
from spacy.tokens import Doc, DocBin

import spacy_depconst
from spacy_depconst.cli import main

from parses import DUTCH
from stored.make import describe

FOLDERS = sorted(Path(__file__).parent.glob("v*"))
pytestmark = [
    pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.name),
    pytest.mark.filterwarnings("ignore:.*W095"),  # They were saved with another patch of spaCy.
]


def wanted(folder, key):
    return json.loads((folder / "wanted.json").read_text())[key]


def assert_described(doc, description):
    found = describe(doc)
    assert found.pop("confidences") == pytest.approx(description.pop("confidences"), abs=3e-3)
    assert found == description


def saved_docs(folder, vocab):
    return list(DocBin().from_disk(folder / "docs.spacy").get_docs(vocab))


def test_a_saved_pipeline_parses_as_it_did(folder):
    nlp = spacy.load(folder / "pipeline")
    assert_described(nlp(wanted(folder, "text")), wanted(folder, "doc"))


def test_a_saved_linear_model_parses_as_it_did(folder):
    nlp = spacy.load(folder / "linear")
    for doc, description in zip(saved_docs(folder, nlp.vocab), wanted(folder, "docs"), strict=True):
        doc.user_data.clear()
        assert_described(nlp(doc), description)


def test_saved_docs_keep_their_trees(folder):
    spacy_depconst.register_extensions()
    assert_described(Doc(spacy.Vocab()).from_disk(folder / "doc"), wanted(folder, "doc"))
    docs = saved_docs(folder, spacy.Vocab())
    for doc, description in zip(docs, wanted(folder, "docs"), strict=True):
        assert_described(doc, description)


@pytest.mark.parametrize("name", ["corpus.spacy", "trees.json"])
def test_a_saved_corpus_keeps_its_discontinuous_trees(folder, name, capsysbinary):
    main(["convert", str(folder / name), "--to", "discbracket"])
    assert capsysbinary.readouterr().out.decode() == DUTCH
