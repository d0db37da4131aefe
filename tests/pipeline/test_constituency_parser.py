"""The component with its bundled weights."""

import random
import subprocess
import sys
from importlib.metadata import distribution

import pytest
import spacy
from spacy.tokens import Doc
from spacy.util import ignore_error

from spacy_depconst import DepconstError

from parses import FERRY, FERRY_TREE, TINY, assert_trees_hold_the_words, parsed, strings
from support import random_heads

DECODERS = ["ordered", "cky", "combined", None]
CYCLE = "a/DT/1/det b/NN/0/nsubj c/VBD/2/ROOT"
AWKWARD = [
    *("", " ", "\n\n", " \t\n Hello", "Hi", ".", "One line\nbreaks\r\nhere.\n\n\nAnd  here. \n"),
    *("Great :-) or :( (really) [sic] {x}", "C:\\temp\\ and \\ too\\", "f(x) = a[0] \\(y\\)"),
    *("😀 漢字 \u200b \x00 \u00a0 ok", ", , , , ; ; ;", "((((", "word " * 400),
]


def with_decoder(decoder, **config):
    nlp = spacy.blank("en")
    nlp.add_pipe("depconst", config={"decoder": decoder, **config})
    return nlp


def random_doc(rng, vocab):
    """Make a Doc with any acyclic heads: crossing, with several roots, on whitespace."""
    n = rng.randint(1, 25)
    heads = [i if h < 0 or rng.random() < 0.05 else h for i, h in enumerate(random_heads(rng, n))]
    return Doc(
        vocab,
        rng.choices(["the", "ran", "(", "\\", "\n", " ", "dog", ","], k=n),
        tags=rng.choices(["DT", "NN", "VBD", "IN", ",", "NEW(", ""], k=n),
        heads=heads,
        deps=rng.choices(["det", "nsubj", "prep", "punct", "conj", "unheard"], k=n),
    )


@pytest.mark.parametrize("decoder", DECODERS)
def test_each_decoder_parses_a_plain_sentence(decoder):
    nlp = with_decoder(decoder)
    assert strings(nlp(parsed(nlp.vocab, FERRY))) == [FERRY_TREE]


@pytest.mark.parametrize("text", AWKWARD, ids=range(len(AWKWARD)))
def test_awkward_text_gives_trees_of_its_words(english, text):
    assert_trees_hold_the_words(english(text))


@pytest.mark.filterwarnings("ignore:.*W026")
@pytest.mark.parametrize("decoder", DECODERS)
def test_any_parse_gives_trees_and_batching_changes_none(decoder):
    nlp, rng = with_decoder(decoder), random.Random(0)
    docs = [random_doc(rng, nlp.vocab) for _ in range(250)]
    alone = [strings(nlp(doc)) for doc in docs]
    for doc, wanted in zip(nlp.pipe(docs, batch_size=250), alone):
        assert_trees_hold_the_words(doc)
        assert strings(doc) == wanted
        nodes = [
            n
            for tree in doc._.constituents
            for label in nlp.get_pipe("depconst").labels
            for n in tree.find(label)
            if n.children
        ]
        assert sorted(span for span in doc.spans["constituents"]) == sorted(n.span for n in nodes)


@pytest.mark.filterwarnings("ignore:.*W026")
@pytest.mark.parametrize("decoder", ["cky", "combined"])
def test_with_every_label_too_unlikely_for_the_chart_a_sentence_gets_the_ordered_tree(
    decoder, monkeypatch
):
    nlp, rng = with_decoder(decoder), random.Random(1)
    docs = [random_doc(rng, nlp.vocab) for _ in range(20)]
    ordered = list(map(strings, with_decoder("ordered").pipe(docs)))
    assert list(map(strings, nlp.pipe(docs))) != ordered
    monkeypatch.setattr("spacy_depconst.models.neural_scorer.LEAST_LOGIT", float("inf"))
    assert list(map(strings, nlp.pipe(docs))) == ordered


def test_spans_know_their_characters(english):
    doc = english("  Crème  brûlée is\nsweet. So is 😀 jam.")
    spans = doc.spans["constituents"]
    assert len(spans) > 4
    assert [doc.text[s.start_char : s.end_char] for s in spans] == [
        doc[s.start : s.end].text for s in spans
    ]


def test_batching_changes_no_tree_of_raw_text(english):
    assert list(map(strings, english.pipe(AWKWARD))) == [strings(english(text)) for text in AWKWARD]


@pytest.mark.parametrize("decoder", DECODERS)
@pytest.mark.parametrize("heads", [[2500] * 5000, [0, *range(4999)]], ids=["flat", "deep"])
def test_a_sentence_of_5000_tokens_gets_a_tree(decoder, heads):
    nlp = with_decoder(decoder)
    doc = Doc(
        nlp.vocab,
        ["of", "it"] * 2500,
        tags=["IN", "NN"] * 2500,
        heads=heads,
        deps=["prep", "pobj"] * 2500,
    )
    (tree,) = nlp(doc)._.constituents
    assert len(tree.tokens) == str(tree).count(" of)") * 2 == 5000
    assert sum(len(span) == 1 for span in tree) == 5000
    assert tree.to_nltk().label() == tree.label


def test_a_head_cycle_is_named_and_sinks_no_other_doc():
    nlp = with_decoder(None)
    with pytest.raises(DepconstError, match=r"cycle through token 0 \('a'\)"):
        nlp(parsed(nlp.vocab, CYCLE))
    nlp.set_error_handler(ignore_error)
    docs = nlp.pipe(parsed(nlp.vocab, text) for text in (FERRY, CYCLE, FERRY))
    assert list(map(strings, docs)) == [[FERRY_TREE]] * 2


@pytest.mark.parametrize(
    ("lang", "config", "text", "message"),
    [
        ("de", {}, FERRY, "language 'de'.*spacy project run train"),
        ("en", {}, FERRY.replace("pobj", "obl"), r"Universal Dependencies relations \(obl\)"),
        ("en", {}, None, "needs a dependency parse"),
        ("en", {"model": TINY}, FERRY, "only the default `model`"),
    ],
)
def test_what_the_bundled_weights_cannot_do_is_an_error(lang, config, text, message):
    nlp = spacy.blank(lang)
    nlp.add_pipe("depconst", config=config)
    with pytest.raises(DepconstError, match=message):
        nlp(parsed(nlp.vocab, text) if text else "No parse here.")


@pytest.mark.parametrize(("key", "wanted"), [("phrases", ["phrases"]), (None, [])])
def test_spans_key_renames_the_spans_or_turns_them_off(key, wanted):
    nlp = with_decoder(None, spans_key=key)
    assert list(nlp(parsed(nlp.vocab, FERRY)).spans) == wanted


def test_the_bundled_weights_are_saved_like_any_others_and_not_read_again(tmp_path, monkeypatch):
    with_decoder(None).to_disk(tmp_path)
    monkeypatch.setattr("spacy_depconst.pretrained.files.read", pytest.fail)
    nlp = spacy.load(tmp_path)
    assert strings(nlp(parsed(nlp.vocab, FERRY))) == [FERRY_TREE]
    assert sum(file.stat().st_size for file in (tmp_path / "depconst").iterdir()) < 14e6


def test_the_tensor_is_not_used_and_memory_zones_are_safe(sm):
    for _ in range(2):
        with sm.memory_zone():
            doc = sm("The zorblat left at dawn.")
            doc.tensor = doc.tensor[:0]
            assert strings(sm.get_pipe("depconst")(doc)) == [FERRY_TREE.replace("ferry", "zorblat")]
            assert doc.spans["constituents"][0].label_ == "S"


def test_installing_the_package_costs_spacy_nothing():
    code = (
        "import sys, spacy; spacy.blank('en')('Hello');"
        "print('numba' in sys.modules, spacy.tokens.Span.has_extension('labels'),"
        "spacy.Language.has_factory('depconst'))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).split() == [
        "False",
        "False",
        "True",
    ]


def test_every_entry_point_is_registered_under_its_name():
    points = [
        p for p in distribution("spacy-depconst").entry_points if p.group != "console_scripts"
    ]
    assert len(points) > 10
    for point in points:
        function = point.load()
        kind = point.group.partition("_")[2]
        assert (
            kind == "factories" or getattr(spacy.registry, kind).get_all()[point.name] is function
        )
        assert kind != "factories" or spacy.Language.has_factory(point.name)


@pytest.mark.parametrize("decoder", DECODERS)
def test_confidence_is_there_when_asked_for_and_changes_no_tree(decoder):
    nlp = with_decoder(decoder, confidence=True)
    (tree,) = nlp(parsed(nlp.vocab, FERRY))._.constituents
    assert str(tree) == FERRY_TREE
    assert 0.9 < tree.confidence <= 1
    assert tree.children[-1].confidence is None
    garbled = nlp(parsed(nlp.vocab, "of/IN/1/det the/DT/1/ROOT ran/VBD/1/amod and/CC/2/pobj"))
    assert garbled._.constituents[0].confidence < tree.confidence - 0.05


@pytest.mark.parametrize("decoder", DECODERS)
def test_a_unary_chain_has_its_usual_order_though_both_are_in_the_grammar(decoder):
    nlp = with_decoder(decoder)
    text = "We/PRP/1/nsubj sold/VBD/1/ROOT more/JJR/4/amod than/IN/4/quantmod 200/CD/1/dobj"
    assert nlp(parsed(nlp.vocab, text))[2:]._.labels == ("NP", "QP")


@pytest.mark.parametrize(
    ("text", "label", "children"),
    [
        ("The ferry left at dawn.", "S", "NP VP ."),
        ("the battery lasts all day", "S", "NP VP"),
        ("Did the package arrive?", "SQ", "VBD NP VP ."),
        ("Where did you put the keys?", "SBARQ", "WHADVP SQ ."),
        ("Close the door.", "S", "VP ."),
        ("I like tea and he likes coffee.", "S", "S CC S ."),
        ("“That’s not fair,” said Tom.", "SINV", "`` S , '' VP NP ."),
    ],
)
def test_everyday_sentences_get_their_usual_shape(english, text, label, children):
    (tree,) = english(text)._.constituents
    assert (tree.label, " ".join(child.label for child in tree.children)) == (label, children)
