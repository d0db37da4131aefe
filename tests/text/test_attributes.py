"""Coarse tags and noun chunks."""

import pickle

import pytest
import spacy
from spacy import displacy
from spacy.matcher import Matcher
from spacy.tokens import DocBin

from spacy_depconst import DepconstError
from spacy_depconst.doc.docbin import gold_doc
from spacy_depconst.text.coarse_tags import set_coarse_tags
from spacy_depconst.text.noun_chunks import noun_chunks
from spacy_depconst.trees.encodings import Encoding
from spacy_depconst.trees.heads import load_head_rules

from support import read_trees

VOCAB = spacy.blank("en").vocab
TEXT = "The old ferry has left the harbour.\nWe  saw it."
CHUNKS = ["The old ferry", "the harbour", "We", "it"]


def make_doc(brackets):
    trees = read_trees(brackets)
    for tree in trees:
        load_head_rules("collins").mark(tree)
    return gold_doc(VOCAB, trees, Encoding("direct", "dependencies"))


def chunks(doc):
    return [chunk.text for chunk in doc.noun_chunks]


@pytest.mark.parametrize(
    ("tree", "tags"),
    [
        ("(S (NP (DT That)) (VP (VBZ has) (RB not) (VP (VBN gone))))", "PRON AUX PART VERB"),
        ("(S (NP (DT That) (NN cat)) (VP (VBZ has) (NP (NN nothing))))", "DET NOUN VERB PRON"),
        ("(VP (VB have) (S (VP (TO to) (VP (VB do) (NP (PRP it))))))", "VERB PART VERB PRON"),
        ("(SQ (VBP Do) (NP (NNS dogs)) (VP (VB dream)) (. ?))", "AUX NOUN VERB PUNCT"),
        ("(SBAR (IN as) (S (NP (PRP it)) (VP (VBZ ’s) (ADJP (JJ late)))))", "SCONJ PRON AUX ADJ"),
        ("(S (NP (EX There)) (VP (VBZ is) (NP (CD 3) (NN %))))", "PRON VERB NUM SYM"),
        ("(PP (IN in) (NP (NP (NNP Ann) (POS 's)) (ODD thing)))", "ADP PROPN PART X"),
    ],
)
def test_coarse_tags_follow_universal_dependencies(tree, tags):
    doc = make_doc(tree)
    set_coarse_tags([doc])
    assert [token.pos_ for token in doc] == tags.split()


@pytest.mark.parametrize(
    ("tree", "expected"),
    [
        ("(NP (NP (DT the) (NN king) (POS 's)) (NN horse))", ["the king's horse"]),
        ("(NP (NP (DT a) (NN cup)) (PP (IN of) (NP (NN tea))))", ["a cup", "tea"]),
        ("(NP (DT the) (NN plan) (S (VP (VB see) (NP (DT this)))))", ["the plan", "this"]),
        ("(NP (NP (NNP Ann)) (CC and) (NP (DT the) (JJ rich)))", ["Ann", "the rich"]),
        ("(NP (LST (LS 1) (. .)) (NN salt) (CC and) (NN oil) (. .))", ["salt and oil"]),
        ("(SBAR (WHNP (WP who)) (S (NP (EX there)) (VP (VBZ is))))", ["who"]),
    ],
)
def test_a_chunk_is_a_lowest_noun_phrase_up_to_its_noun(tree, expected):
    doc = make_doc(tree)
    assert [doc[start:end].text for start, end, _ in noun_chunks(doc)] == expected


def test_a_chunk_holds_both_marks_of_a_pair_or_neither(bundled):
    assert chunks(bundled("Call me at (555) 123-4567.")) == ["me", "(555) 123-4567"]
    assert chunks(bundled('We ate the "cake".')) == ["We", 'the "cake"']
    assert chunks(bundled('We ate "the cake".')) == ["We", "the cake"]


def test_matcher_and_displacy_see_the_bundled_pipelines_tags(bundled):
    doc, matcher = bundled(TEXT), Matcher(bundled.vocab)
    matcher.add("modified", [[{"POS": "ADJ"}, {"POS": "NOUN"}]])
    assert [span.text for span in matcher(doc, as_spans=True)] == ["old ferry"]
    assert ">AUX<" in displacy.render(doc, jupyter=False)
    assert all(token.is_space == (token.pos_ == "SPACE") for token in doc)
    assert [chunks(sent) for sent in doc.sents] == [CHUNKS[:2], CHUNKS[2:]]
    assert [chunks(bundled(text)) for text in ("", " \n")] == [[], []]


def test_chunks_and_tags_survive_saving_and_other_processes(bundled):
    doc = bundled(TEXT)
    saved = DocBin(store_user_data=True, docs=[doc]).to_bytes()
    for copy in (
        *DocBin().from_bytes(saved).get_docs(bundled.vocab),
        pickle.loads(pickle.dumps(doc)),
        *bundled.pipe([TEXT], n_process=2),
    ):
        assert (chunks(copy), [t.pos for t in copy]) == (CHUNKS, [t.pos for t in doc])


def test_other_pipelines_keep_their_own_chunks(bundled, sm):
    assert chunks(sm("We like salt and pepper.")) == ["We", "salt", "pepper"]
    with pytest.raises(DepconstError, match="for English"):
        spacy.blank("de").add_pipe("depconst_attributes")
