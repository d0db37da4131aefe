"""The decoder `earley` in a component: the gold trees' grammar, near misses, and open tags."""

import random
from itertools import product

import numpy as np
import pytest
import spacy
from spacy.tokens import Doc
from spacy.training import Example

from spacy_depconst import DepconstError
from spacy_depconst.chart.cells import FIRST, LAST
from spacy_depconst.corpora.model_evaluation import evaluate_model
from spacy_depconst.evaluation import Params, report
from spacy_depconst.evaluation.shapes import neighbours, unattested_share
from spacy_depconst.models.candidates import Sieve
from spacy_depconst.models.inventory import Inventory
from spacy_depconst.models.neural_scorer import NeuralScorer
from spacy_depconst.models.span_search import Settings, SpanSearch

from parses import (
    TINY,
    TINY_ENCODER,
    assert_trees_hold_the_words,
    english_trees,
    examples_of,
    fit,
    parsed,
    strings,
)
from support import random_heads

#: Model-labelled.
TREES = [
    "(S (NP (PRP We)) (VP (VBD ate) (PP (IN at) (NP (NN noon)))) (. .))",
    "(S (NP (NNS Dogs)) (VP (VBP bark)) (. .))",
    "(S (NP (DT The) (NN bark)) (VP (VBD fell)) (. .))",
    "(NP (NP (NNS Dogs)) (VP (VBN fed) (NP (NN soup))))",
]
ATE = "We/PRP/1/dep ate/VBD/1/ROOT at/IN/1/dep noon/NN/2/dep ././1/dep"
DOGS = "Dogs/NNS/1/dep bark/VBP/1/ROOT ././1/dep"


def gold_trees():
    return english_trees("\n".join(TREES))


def attested(component):
    return Inventory.from_dict(component.label_data).attested()


@pytest.fixture(scope="module")
def trained():
    """The first sentence's parse hangs "noon" from "ate", so that no cell is its PP."""
    nlp = spacy.blank("en")
    nlp.add_pipe("depconst", config={"model": TINY})
    examples = examples_of(nlp, gold_trees())
    examples[0].predicted[3].head = examples[0].predicted[1]
    fit(nlp, examples, 80).get_pipe("depconst").read_grammar(examples * 200)
    return nlp, examples


@pytest.fixture
def scored(trained, monkeypatch):
    """A function that parses a Doc with the logits of (label, first, last), and -30 for others."""
    component = trained[0].get_pipe("depconst")

    def parse(doc, given):
        def span_logits(scorer):
            spans = scorer.cells.phrases[:, [FIRST, LAST]].tolist()
            rows = [[given.get((y, *s), -30) for y in scorer.inventory.symbols] for s in spans]
            return scorer.cells.phrases, np.array(rows, np.float32)

        monkeypatch.setattr(NeuralScorer, "span_logits", span_logits)
        return strings(component(doc))[0]

    return parse


def test_the_search_gets_past_a_wrong_attachment(trained, monkeypatch):
    nlp, examples = trained
    assert [strings(nlp(eg.predicted.copy()))[0] for eg in examples] == TREES
    monkeypatch.setattr(nlp.get_pipe("depconst"), "decoder", "combined")
    assert strings(nlp(examples[0].predicted.copy())) != TREES[:1]


def test_a_doubtful_phrase_stands_where_the_grammar_needs_it(trained, scored):
    sure = {("S", 0, 4): 5, ("NP", 0, 0): 5, ("NP", 3, 3): 5}
    doubtful = {("VP", 1, 3): -1.5, ("PP", 2, 3): -1.5}
    assert scored(parsed(trained[0].vocab, ATE), sure | doubtful) == TREES[0]


def test_a_root_is_no_np_over_a_whole_clause(trained, scored):
    given = {("NP", 0, 2): 9, ("S", 0, 2): -3, ("S", 0, 1): 9, ("NP", 0, 0): 9, ("VP", 1, 1): 9}
    assert scored(parsed(trained[0].vocab, DOGS), given).startswith("(S ")


@pytest.mark.parametrize("logit", [0.0, np.nan, -np.inf])
def test_useless_scores_give_a_tree_from_few_labels(trained, scored, logit, monkeypatch):
    settings = Settings(Sieve(root_labels=1, most_labels=1))
    monkeypatch.setattr(SpanSearch.__init__, "__defaults__", (settings,))
    doc, labels = parsed(trained[0].vocab, ATE), trained[0].get_pipe("depconst").labels
    scored(doc, dict.fromkeys(product(labels, range(5), range(5)), logit))
    assert_trees_hold_the_words(doc)
    spans = [(span.start, span.end) for span in doc.spans["constituents"]]
    assert len(spans) == len(set(spans))


@pytest.mark.parametrize(("own_tag", "wanted"), [("", "VBP"), ("NN", "NN")])
def test_a_doubtful_tag_is_chosen_with_the_tree_unless_the_doc_came_with_it(
    trained, scored, own_tag, wanted
):
    nlp = spacy.blank("en", vocab=trained[0].vocab)
    model = {"@architectures": "spacy.Tagger.v2", "tok2vec": TINY_ENCODER}
    tagger = nlp.add_pipe("depconst_tagger", config={"model": model})
    for tag in ("NNS", "NN", "VBP", "."):
        tagger.add_label(tag)
    doc = parsed(nlp.vocab, f"Dogs//1/dep bark/{own_tag}/1/ROOT .//1/dep")
    tagger.set_annotations([doc], np.float32([[9, 0, 0, 0], [0, 9, 8.6, 0], [0, 0, 0, 9]]))
    assert (doc[1].tag_, doc.user_data) == ("NN", {})
    tree = scored(doc, {("S", 0, 2): 5, ("NP", 0, 0): 5, ("VP", 1, 1): 5})
    assert (doc[1].tag_, tree == TREES[1]) == (wanted, not own_tag)


def test_our_tagger_tags_as_spacys_does():
    model = {"@architectures": "spacy.Tagger.v2", "tok2vec": TINY_ENCODER}
    stock, ours = spacy.blank("en"), spacy.blank("en")
    stock.add_pipe("tagger", config={"model": model})
    fit(stock, examples_of(stock, gold_trees(), parse=False), 10)
    ours.add_pipe("depconst_tagger", config={"model": model})
    ours.get_pipe("depconst_tagger").from_bytes(stock.get_pipe("tagger").to_bytes())
    texts = ["", "We ate the bark.", " ", "Dogs like it", ""]
    for batch in (texts, texts[:1]):
        one, other = ([[t.tag_ for t in d] for d in nlp.pipe(batch)] for nlp in (stock, ours))
        assert one == other


@pytest.mark.filterwarnings("ignore:.*W026")
def test_any_parse_gives_trees_and_batching_changes_none(trained):
    nlp, rng, docs = trained[0], random.Random(0), []
    for n in [*range(1, 30), 300]:
        heads = [i if head < 0 else head for i, head in enumerate(random_heads(rng, n))]
        words = rng.choices(["We", "ate", "at", ".", "\n"], k=n)
        tags = rng.choices(["PRP", "VBD", "IN", ".", "NEW", ""], k=n)
        docs.append(Doc(nlp.vocab, words, tags=tags, heads=heads, deps=["dep"] * n))
    alone = [strings(nlp(doc)) for doc in docs]
    for doc, wanted in zip(nlp.pipe(docs), alone):
        assert_trees_hold_the_words(doc)
        assert strings(doc) == wanted


def test_the_grammar_is_that_of_the_gold_trees_whatever_the_parse(trained):
    wanted = {found for tree in gold_trees() for found in neighbours(tree)}
    assert ("PP", "IN", "NP") in wanted
    assert attested(trained[0].get_pipe("depconst")) == wanted


def test_the_upstreams_wrong_tags_are_counted_apart_from_the_grammar(trained):
    nlp = spacy.blank("en")
    component = nlp.add_pipe("depconst", config={"model": TINY})
    examples = examples_of(nlp, gold_trees() * 2)
    examples[1].predicted[1].tag_ = "NN"
    fit(nlp, examples, 0)
    inventory = Inventory.from_dict(component.label_data)
    rows = [(inventory.tags[a], inventory.tags[b], n) for a, b, n in inventory.markov.confusions]
    assert [row for row in rows if row[0] != row[1]] == [("NN", "VBP", 1)]
    assert attested(component) == attested(trained[0].get_pipe("depconst"))


def test_behind_another_tag_set_the_grammar_has_that_sets_tags():
    nlp = spacy.blank("en")
    component, examples = nlp.add_pipe("depconst", config={"model": TINY}), []
    for example in examples_of(nlp, gold_trees()):
        for token in example.predicted:
            token.tag_ = {"I": "ADP", "V": "VERB", ".": "PUNCT"}.get(token.tag_[0], "NOUN")
        examples.append(Example(example.predicted, example.reference))
    fit(nlp, examples, 0)
    assert {("PP", "ADP", "NP"), ("VP", "VERB", "PP"), ("S", "NP", "VP")} <= attested(component)


def test_a_component_without_the_grammar_keeps_its_decoder_until_it_reads_one(trained):
    nlp, examples = spacy.blank("en"), trained[1]
    labels = {**trained[0].get_pipe("depconst").label_data}
    del labels["markov"], labels["near_misses"]
    component = nlp.add_pipe("depconst", config={"model": TINY})
    component.initialize(lambda: examples, labels=labels)
    assert_trees_hold_the_words(nlp(examples[0].predicted.copy()))
    assert evaluate_model(nlp, gold_trees(), Params())["unattested"] is None
    component.decoder = "earley"
    with pytest.raises(DepconstError, match="no decoder but combined"):
        nlp(examples[0].predicted.copy())
    component.read_grammar(examples)
    assert_trees_hold_the_words(nlp(examples[0].predicted.copy()))
    assert attested(component) == attested(trained[0].get_pipe("depconst"))


def test_the_unattested_share_counts_trees_and_passes_over_punctuation(trained):
    trees = english_trees("(S (NP (PRP We)) (, ,) (VP (VBD ate)))\n(S (VBD ate) (NN a) (NN b))")
    assert unattested_share(trees, attested(trained[0].get_pipe("depconst"))) == 50
    result = evaluate_model(trained[0], gold_trees()[1:], Params())
    assert result["unattested"] == 0
    assert "Unattested trees" in report(result)
