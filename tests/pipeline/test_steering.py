"""Kept Spans, given heads, and a sentence's alternatives."""

import pickle
import random

import numpy as np
import pytest
import spacy
from spacy.tokens import Doc, DocBin, Span

import spacy_depconst
from spacy_depconst import DepconstError
from spacy_depconst.corpora.model_evaluation import evaluate_model
from spacy_depconst.evaluation import Params

from parses import (
    FERRY,
    assert_trees_hold_the_words,
    dutch_trees,
    parsed,
    sample_trees,
    strings,
    trained_component,
)
from support import random_heads
from ud_parses import ud_doc

TELESCOPE = "I saw the man with the telescope ."
TEXT = "The old ferry left the quay at dawn, and we waved from the pier.  \nNobody saw it again."


@pytest.fixture(scope="module")
def keeping():
    return spacy_depconst.load(keep_spans="kept")


def with_spans(doc, *spans):
    doc.spans["kept"] = [Span(doc, *span) for span in spans]
    return doc


def phrases(tree):
    return {(n.span.start, n.span.end, n.label) for n in tree.walk() if n.children}


def assert_kept(tree, doc):
    found = phrases(tree)
    for span in doc.spans["kept"]:
        labels = {label for *place, label in found if place == [span.start, span.end]}
        assert span.label_ in labels or (labels and span.label_ == "PERSON")


def random_spans(rng, n, labels):
    spans = []
    for _ in range(rng.randint(1, 5)):
        a, b = sorted(rng.sample(range(n + 1), 2))
        if not any(a < c < b < d or c < a < d < b for c, d, _ in spans):
            spans.append((a, b, rng.choice(labels)))
    return spans


def test_any_spans_become_phrases_over_any_parse_and_batching_changes_nothing():
    nlp, rng, docs = spacy.blank("en"), random.Random(0), []
    component = nlp.add_pipe("depconst", config={"keep_spans": "kept", "confidence": True})
    for n in [*range(1, 26), 80]:
        heads = [i if head < 0 else head for i, head in enumerate(random_heads(rng, n))]
        words = rng.choices(["the", "dog", "ran", "in", ","], k=n)
        tags = rng.choices(["DT", "NN", "VBD", "IN", ","], k=n)
        doc = Doc(nlp.vocab, words, tags=tags, heads=heads, deps=["dep"] * n)
        docs.append(with_spans(doc, *random_spans(rng, n, ["PERSON", "PERSON", "NP", "SQ", "PRT"])))
    alone = [strings(nlp(doc)) for doc in docs]
    for doc, wanted in zip(nlp.pipe(docs), alone):
        assert_trees_hold_the_words(doc)
        assert strings(doc) == wanted
        assert len(doc.spans["constituents"]) == len(phrases(doc._.constituents[0]))
        trees = [tree for tree, _ in component.alternatives(doc, 3)]
        assert trees[0] == doc._.constituents[0]
        for tree in trees:
            assert_kept(tree, doc)


def test_a_span_is_kept_under_a_head_with_too_many_modifiers_for_all_its_cells():
    nlp = spacy.blank("en")
    nlp.add_pipe("depconst", config={"keep_spans": "kept"})
    doc = Doc(nlp.vocab, ["word"] * 25, tags=["NN"] * 25, heads=[12] * 25, deps=["compound"] * 25)
    doc = nlp(with_spans(doc, (1, 14, "NP")))
    assert_kept(doc._.constituents[0], doc)


def test_spans_that_the_tree_has_change_nothing(keeping, bundled):
    usual = bundled(TEXT)
    spans = [span for tree in usual._.constituents for span in phrases(tree) if span[2] != "S"]
    assert strings(keeping(with_spans(keeping.make_doc(TEXT), *spans))) == strings(usual)


@pytest.mark.parametrize("span", [(2, 7, "NP"), (1, 4, "VP"), (0, 8, "FRAG"), (3, 4, "PERSON")])
def test_a_span_overrules_the_parse_and_leaves_the_other_sentences(keeping, bundled, span):
    text, shift = f"It rained. {TELESCOPE} We left.", 3
    moved = (span[0] + shift, span[1] + shift, span[2])
    doc, usual = keeping(with_spans(keeping.make_doc(text), moved)), bundled(text)
    tree = doc._.constituents[1]
    assert_kept(tree, doc)
    assert tree.label == ("FRAG" if span[2] == "FRAG" else "S")
    assert (7, 10, "PP") in phrases(tree)
    assert strings(doc)[::2] == strings(usual)[::2]
    assert [t.head.i for t in doc] == [t.head.i for t in usual]


def test_a_span_without_the_final_stop_is_not_doubled(keeping):
    doc = keeping(with_spans(keeping.make_doc("The old ferry."), (0, 3, "PERSON")))
    assert [phrase.text for phrase in doc._.constituents[0].find("NP")] == ["The old ferry"]


def test_entities_are_kept_also_by_a_saved_pipeline(tmp_path):
    nlp = spacy_depconst.load(keep_spans="ents")
    ruler = nlp.add_pipe("entity_ruler", before="depconst")
    ruler.add_patterns([{"label": "NP", "pattern": "Gone with the"}])
    nlp.to_disk(tmp_path)
    doc = spacy.load(tmp_path)("We  watched Gone with the Wind.")
    assert (3, 6, "NP") in phrases(doc._.constituents[0])


@pytest.mark.parametrize(
    ("spans", "message"),
    [
        ([(0, 2), (1, 3)], r"doc\[0:2\] \('It rained'\) and doc\[1:3\] .* cross"),
        ([(1, 5)], r"doc\[1:5\] .* crosses a sentence boundary"),
        ([(0, 1, label) for label in ("S", "VP", "NP", "PP", "X")], "5 labels"),
    ],
)
def test_spans_that_no_tree_can_have_are_refused(keeping, spans, message):
    with pytest.raises(DepconstError, match=message):
        keeping(with_spans(keeping.make_doc("It rained. We left."), *spans))


def test_spans_that_nothing_has_set_get_a_warning(keeping):
    with pytest.warns(UserWarning, match="nothing has set doc.spans"):
        assert_trees_hold_the_words(keeping("It rained."))


def test_other_decoders_say_what_they_lack():
    nlp = spacy.blank("en")
    component = nlp.add_pipe("depconst", config={"decoder": "cky"})
    discontinuous, examples = trained_component(dutch_trees(), "nl", steps=0)
    cases = (
        (component, parsed(nlp.vocab, FERRY)),
        (discontinuous.get_pipe("depconst"), examples[0].predicted),
    )
    for component, doc in cases:
        with pytest.raises(DepconstError, match='`alternatives` needs the decoder "earley"'):
            component.alternatives(doc, 2)
        component.keep_spans = "ents"
        with pytest.raises(DepconstError, match='`keep_spans` needs the decoder "earley"'):
            component(doc)


def partly_parsed(nlp, text, heads):
    words = text.split()
    deps = ["given" if i in heads else None for i in range(len(words))]
    return Doc(nlp.vocab, words, heads=list(map(heads.get, range(len(words)))), deps=deps)


@pytest.mark.parametrize("head", [1, 3])
def test_the_parser_keeps_some_given_heads(bundled, head):
    doc = bundled(partly_parsed(bundled, TELESCOPE, {4: head}))
    assert (doc[4].head.i, doc[4].dep_, doc[6].head.i) == (head, "given", 4)
    assert ((2, 7, "NP") in phrases(doc._.constituents[0])) == (head == 3)


def test_given_roots_move_no_sentence_boundary(bundled):
    doc = bundled(partly_parsed(bundled, "I saw it . Then he left .", {1: 1, 6: 6}))
    assert [(sent.start, sent.root.i) for sent in doc.sents] == [(0, 1), (4, 6)]


def test_heads_that_cannot_be_kept_or_filled_in_get_a_warning(bundled, blank):
    with pytest.warns(UserWarning, match="could not keep the given head of token [01]"):
        assert_trees_hold_the_words(bundled(partly_parsed(bundled, TELESCOPE, {0: 2, 1: 3})))
    doc = parsed(blank.vocab, FERRY)
    doc[3].head, doc[3].dep_ = doc[3], ""
    doc.from_array(["SENT_START"], np.uint64([1, 0, 0, 0, 0, 0]))
    with pytest.warns(UserWarning, match="some words have no head"):
        blank(doc)


def test_both_attachments_are_among_the_first_five(bundled):
    ranked = bundled.get_pipe("depconst").alternatives(bundled(TELESCOPE[:-2]), 5)
    assert {(2, 7, "NP") in phrases(tree) for tree, _ in ranked} == {True, False}


def test_alternatives_are_distinct_and_in_order_and_leave_the_doc_alone(english):
    doc, component = english(TEXT), english.get_pipe("depconst")
    before = doc.to_bytes()
    for sent, usual in zip(doc.sents, doc._.constituents, strict=True):
        trees, scores = zip(*component.alternatives(sent, 6))
        assert (trees[0], str(trees[0]), scores[0]) == (usual, str(usual), 0)
        assert list(scores) == sorted(scores, reverse=True)
        assert len(set(trees)) == len(set(map(str, trees))) == 6
        assert all(tree.tokens == usual.tokens for tree in trees)
        assert component.alternatives(sent, 3) == list(zip(trees, scores))[:3]
    assert doc.to_bytes() == before


def test_a_saved_doc_has_the_same_alternatives(bundled):
    doc, component = bundled(TEXT), bundled.get_pipe("depconst")
    (loaded,) = DocBin(store_user_data=True, docs=[doc]).get_docs(bundled.vocab)
    wanted, found = (
        [str(tree) for sent in some.sents for tree, _ in component.alternatives(sent, 3)]
        for some in (doc, loaded)
    )
    assert (found, loaded.tensor.size) == (wanted, 0)


def test_alternatives_respect_tags_and_heads_that_were_changed(bundled):
    doc = bundled(TELESCOPE)
    doc[3].tag_, doc[2].head = "NNP", doc[1]
    component = pickle.loads(pickle.dumps(bundled.get_pipe("depconst")))
    ranked = component.alternatives(component(doc), 4)
    assert ranked[0][0] == doc._.constituents[0]
    assert all("(NNP man)" in str(tree) for tree, _ in ranked)


def test_the_weights_for_universal_dependencies_are_steered_too():
    nlp = spacy.blank("xx")
    component = nlp.add_pipe("depconst")
    text = "Hij/PRON/2/nsubj probeert/VERB/0/root brood/NOUN/5/obj te/ADP/5/mark kopen/VERB/2/xcomp"
    doc = nlp(ud_doc(nlp.vocab, text))
    trees = [str(tree) for tree, _ in component.alternatives(doc, 3)]
    assert (trees[:1], len(set(trees))) == (strings(doc), 3)
    component.keep_spans = "kept"
    assert_kept(nlp(with_spans(doc, (1, 3, "VP")))._.constituents[0], doc)


def test_alternatives_refuses_what_is_no_sentence_or_no_number(bundled):
    doc, component = bundled(TEXT), bundled.get_pipe("depconst")
    sent = next(doc.sents)
    for wrong in [(doc, 2), (doc[1:3], 2), (doc[:0], 2), (TEXT, 2), (sent, 0), (sent, 1.5)]:
        with pytest.raises(DepconstError, match=r"sentence|whole number"):
            component.alternatives(*wrong)
    with pytest.raises(DepconstError, match="needs a dependency parse"):
        component.alternatives(bundled.make_doc("Hello there"), 2)


def test_the_best_of_one_alternative_scores_as_the_usual_tree(bundled):
    one, four = (evaluate_model(bundled, sample_trees(12), Params(), best=k) for k in (1, 4))
    assert one["f1"] == one["best"]["f1"] == four["f1"] <= four["best"]["f1"]
