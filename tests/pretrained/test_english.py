"""The bundled pipeline's senter, parser and tokeniser."""

from importlib.resources import files
from pathlib import Path

import pytest
import spacy
from spacy.tokens import Doc

from spacy_depconst.corpora.suite import check_suite, read_suite
from spacy_depconst.training.tokenizer import fit_tokenizer

from parses import FERRY_TREE, strings

HERE = Path(__file__).parent


def words(doc):
    return [token.text for token in doc]


def test_it_parses_raw_text_and_survives_a_save(bundled, tmp_path):
    bundled.to_disk(tmp_path)
    assert strings(spacy.load(tmp_path)("The ferry left at dawn.")) == [FERRY_TREE]


@pytest.mark.parametrize("case", read_suite(HERE / "reported.tsv"), ids=lambda c: c.construction)
def test_a_reported_sentence_is_right(bundled, case):
    assert check_suite(bundled, [case])["failures"] == {}


def test_nine_in_ten_of_the_suites_sentences_are_right(bundled):
    cases = read_suite(HERE.parents[1] / "assets" / "suite" / "constructions.tsv")
    assert check_suite(bundled, cases)["passed"] > 0.9 * len(cases)


def test_the_weights_that_ship_are_small():
    folder = files("spacy_depconst.pretrained") / "weights"
    assert len((folder / "en_component.gz").read_bytes()) < 6e6
    assert len((folder / "en_pipeline.gz").read_bytes()) < 14e6


def test_whitespace_changes_no_tree_and_a_blank_line_ends_a_sentence(bundled):
    doc = bundled("  The ferry\nleft  at dawn. \nChapter Two\n\nwe stayed in")
    assert strings(doc)[0] == FERRY_TREE
    assert [sent.text.split()[0] for sent in doc.sents] == ["The", "Chapter", "we"]
    assert all(token.is_space == (token.tag_ == "_SP") for token in doc)
    assert all(token.head.sent == token.sent for token in doc)


def test_a_sentence_of_5000_words_is_parsed_in_pieces_into_one_tree(bundled):
    text = ["the", "ferry", "left", "at", "dawn", "and", "we", "stayed", "in", ","] * 500
    doc = bundled(Doc(bundled.vocab, text, sent_starts=[i == 0 for i in range(5000)]))
    (tree,) = doc._.constituents
    assert len(tree.tokens) == 5000


def test_its_tokeniser_follows_masc(bundled):
    assert words(bundled.make_doc("A well-known non-profit e-mail can't.")) == [
        *("A", "well", "-", "known", "non-profit", "e-mail", "ca", "n't", ".")
    ]


def test_the_tokeniser_learns_a_treebanks_habits():
    nlp = spacy.blank("en")
    tokens = [
        "well-known",
        "long-term",
        "up-to-date",
        "Bros.",
        "Bros.",
        "Bros.",
        "Univ.",
        "Univ.",
        "Univ.",
        "Once.",
    ]
    fit_tokenizer(nlp, [Doc(nlp.vocab, tokens)])
    assert words(nlp("A far-off Univ. Once.")) == ["A", "far-off", "Univ.", "Once", "."]
