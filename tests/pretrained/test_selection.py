"""Choosing among the shipped weights of the component, and refusing other schemes."""

import pickle

import pytest
import spacy
import srsly

from spacy_depconst import DepconstError
from spacy_depconst.bundling.packing import bundle_component
from spacy_depconst.pretrained import catalog, files

from parses import FERRY, FERRY_TREE, TINY, english_trees, examples_of, parsed, strings
from ud_parses import ud_doc

UD_FERRY = FERRY.replace("at/IN/2/prep dawn/NN/3/pobj", "at/IN/4/case dawn/NN/2/obl")
#: Its relations exist in spaCy's scheme too.
CAPITAL = "the/DT/1/det capital/NN/1/ROOT of/IN/3/case France/NNP/1/nmod"
CAPITAL_TREE = "(NP (NP (DT the) (NN capital)) (PP (IN of) (NP (NNP France))))"
DOGS = "Dogs/NNS/1/nsubj bark/VBP/1/ROOT"
ALPINO = "Honden/N/1/su blaffen/WW/1/ROOT"


def fresh(lang="en", labels=(), **config):
    nlp = spacy.blank(lang)
    if labels:
        parser = nlp.add_pipe("parser")
        for label in labels:
            parser.add_label(label)
    nlp.add_pipe("depconst", config=config)
    return nlp


def convert(nlp, text):
    return strings(nlp.get_pipe("depconst")(parsed(nlp.vocab, text)))


def in_use(nlp):
    return nlp.get_pipe("depconst")._get_state()["pretrained"]


@pytest.mark.parametrize("weights", catalog.WEIGHT_SETS[:-1], ids=lambda weights: weights.name)
def test_the_catalog_lists_the_labels_that_the_file_has(weights):
    symbols = srsly.msgpack_loads(files.read(weights.file))["inventory"]["symbols"]
    assert " ".join(weights.labels) == " ".join(symbols[1:])


def test_labels_are_known_before_any_weights_are_read(monkeypatch):
    monkeypatch.setattr(files, "read", pytest.fail)
    assert "NP" in fresh().pipe_labels["depconst"]


def test_saved_pipelines_hold_every_set_that_they_have_used(tmp_path, monkeypatch):
    english, french = fresh(), fresh("fr")
    assert convert(english, UD_FERRY) == convert(english, FERRY) == [FERRY_TREE]
    english.to_disk(tmp_path / "en")
    french.to_disk(tmp_path / "fr")
    copies = english.to_bytes(), pickle.dumps(english)
    monkeypatch.setattr(files, "read", pytest.fail)
    for nlp in (
        spacy.load(tmp_path / "en"),
        fresh().from_bytes(copies[0]),
        pickle.loads(copies[1]),
    ):
        assert convert(nlp, UD_FERRY) == convert(nlp, FERRY) == [FERRY_TREE]
    nlp = spacy.load(tmp_path / "fr")
    doc = nlp(ud_doc(nlp.vocab, "Il/PRON/2/nsubj dort/VERB/0/root"))
    assert strings(doc) == ["(S (NP (PRON Il)) (VP (VERB dort)))"]


@pytest.mark.parametrize(
    ("text", "name"),
    [
        (FERRY, "en"),
        (UD_FERRY, "en_ud"),
        (DOGS, "en"),
        (DOGS.replace("ROOT", "root"), "en_ud"),
        ("Dogs/NOUN/1/nsubj bark/VERB/1/ROOT", "en_ud"),
        (CAPITAL, "en_ud"),
        ("cats/NNS/0/ROOT and/CC/2/cc dogs/NNS/0/conj", "en_ud"),
        ("cats/NNS/0/ROOT and/CC/0/cc dogs/NNS/0/conj", "en"),
        ("Try/VB/0/ROOT to/TO/2/mark go/VB/0/xcomp", "en_ud"),
        ("Try/VB/0/ROOT to/TO/2/aux go/VB/0/xcomp", "en"),
        ("Do/VB/2/aux not/RB/2/advmod go/VB/2/ROOT", "en_ud"),
        ("Do/VB/2/aux not/RB/2/neg go/VB/2/ROOT", "en"),
    ],
)
def test_an_english_doc_chooses_by_its_own_parse(blank, text, name):
    convert(blank, text)
    assert blank.get_pipe("depconst")._pretrained == name


def test_one_stream_may_mix_the_english_schemes(blank):
    docs = blank.pipe(parsed(blank.vocab, text) for text in (FERRY, UD_FERRY, FERRY))
    assert list(map(strings, docs)) == [[FERRY_TREE]] * 3


@pytest.mark.parametrize(
    ("lang", "labels", "name"),
    [
        ("en", ["nsubj", "prep"], "en"),
        ("en", ["nsubj", "obl"], "en_ud"),
        ("nl", ["nsubj:pass", "obl", "advmod||xcomp"], "universal"),
        ("xx", ["dobj", "name", "etc", "nmod:assmod"], "universal"),
        ("de", ["sb", "nk", "cc"], "tiger"),
    ],
)
def test_the_parsers_labels_choose_before_any_doc(lang, labels, name):
    nlp = fresh(lang, labels)
    assert in_use(nlp) == name
    if lang == "en":
        convert(nlp, DOGS)
        assert in_use(nlp) == name


def test_a_ud_parse_is_known_even_behind_spacys_parser(sm):
    sm("The capital of France is John's home.")
    assert convert(sm, CAPITAL) == [CAPITAL_TREE]


def test_the_setting_overrides_the_language_but_not_the_scheme():
    nlp = fresh(weights="universal")
    nlp(ud_doc(nlp.vocab, "Dogs/NOUN/2/nsubj bark/VERB/0/root"))
    assert in_use(nlp) == "universal"
    for weights, text, message in [
        ("en", UD_FERRY, r"Universal Dependencies relations \(obl\)"),
        ("en", CAPITAL, r"Universal Dependencies relations \(case\)"),
        ("en_ud", FERRY, r"spaCy's English relations \(pobj, prep\)"),
        ("none", FERRY, "has no weights"),
        ("best", FERRY, "weights must be one of en, en_ud, universal, mk, tiger, none"),
    ]:
        with pytest.raises(DepconstError, match=message):
            convert(fresh(weights=weights), text)


def test_a_parser_with_another_scheme_is_refused_at_once_with_the_command_that_trains():
    command = (
        "spacy project run train . --vars.config=component --vars.upstream=PIPELINE --vars.lang=de"
    )
    with pytest.raises(DepconstError, match=rf"parser has .*\(hd, obj1, su\).*{command}"):
        fresh("de", ["su", "obj1", "hd", "punct"])


def test_a_component_that_is_to_be_trained_may_follow_any_parser(tmp_path):
    assert fresh("de", ["su"], model=TINY).has_pipe("depconst")
    nlp = fresh("de", ["su"], weights="none")
    nlp.get_pipe("parser").initialize(lambda: examples_of(nlp, english_trees(FERRY_TREE)))
    nlp.to_disk(tmp_path)
    components = {"parser": {"source": str(tmp_path)}, "depconst": {"factory": "depconst"}}
    config = {"nlp": {"lang": "de", "pipeline": list(components)}, "components": components}
    assert spacy.util.load_model_from_config(config, auto_fill=True).has_pipe("depconst")


@pytest.mark.parametrize("lang", ["en", "de"])
@pytest.mark.parametrize(
    "text",
    [
        ALPINO,
        "He/PRON/1/subj is/AUX/1/ROOT here/ADV/1/comp:pred",
        "a/NOUN/1/first b/VERB/1/ROOT c/NOUN/1/second",
        FERRY.replace("pobj", "obl"),
    ],
)
def test_a_parse_in_another_scheme_is_refused(lang, text):
    with pytest.raises(DepconstError, match="spacy project run train"):
        convert(fresh(lang), text)


@pytest.mark.parametrize("text", [FERRY, UD_FERRY, CAPITAL])
def test_the_bundled_pipelines_component_refuses_parses_that_are_not_its_own(bundled, text):
    with pytest.raises(DepconstError, match="another scheme"):
        convert(bundled, text)


def test_a_packed_component_brings_its_architecture_and_training_starts_from_the_configs(
    tmp_path, monkeypatch
):
    nlp = fresh("xx", model=TINY)
    nlp.initialize(lambda: examples_of(nlp, english_trees(FERRY_TREE)))
    (tmp_path / "tiny.gz").write_bytes(bundle_component(nlp))
    tiny = catalog.WeightSet("tiny", str(tmp_path / "tiny.gz"), None, catalog.UD, ())
    monkeypatch.setattr(catalog, "WEIGHT_SETS", [tiny])
    nlp = fresh("de")
    configured = nlp.get_pipe("depconst").model
    convert(nlp, UD_FERRY)
    assert nlp.get_pipe("depconst").model.get_ref("tok2vec").get_dim("nO") == 32
    nlp.initialize(lambda: examples_of(nlp, english_trees(FERRY_TREE)))
    assert nlp.get_pipe("depconst").model is configured
    assert in_use(nlp) is None


def test_a_component_saved_without_the_name_of_its_set_has_the_english_one():
    saved = srsly.msgpack_loads(fresh().get_pipe("depconst").to_bytes())
    del saved["pretrained"], saved["parser_scheme"], saved["shelf"]
    nlp = fresh()
    nlp.get_pipe("depconst").from_bytes(srsly.msgpack_dumps(saved))
    assert in_use(nlp) == "en"
    assert convert(nlp, FERRY) == convert(nlp, UD_FERRY) == [FERRY_TREE]
