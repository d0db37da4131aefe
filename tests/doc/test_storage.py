import json
import pickle
import subprocess
import sys
from collections import UserDict

import pytest
import spacy
from spacy.tokens import Doc, DocBin

from spacy_depconst import DepconstError, StaleTreeError

from parses import FERRY, FERRY_TREE, parsed, strings

TEXT = "The ferry sailed at dawn.\n\nNobody (not even Ann) saw it go. Why not?"


def through_docbin(doc):
    data = DocBin(store_user_data=True, docs=[doc]).to_bytes()
    return next(DocBin().from_bytes(data).get_docs(spacy.blank("en").vocab))


def through_json(doc):
    data = json.dumps(doc.to_json(underscore=["depconst_trees"]))
    return Doc(spacy.blank("en").vocab).from_json(json.loads(data))


def spans(doc):
    return [(span.label_, span.text) for span in doc.spans["constituents"]]


each_copy = pytest.mark.parametrize(
    "copy",
    [
        lambda doc: Doc(spacy.blank("en").vocab).from_bytes(doc.to_bytes()),
        through_docbin,
        through_json,
        lambda doc: pickle.loads(pickle.dumps(doc)),
        Doc.copy,
        lambda doc: Doc.from_docs([doc]),
    ],
)


@each_copy
def test_trees_survive_a_copy(english, copy):
    doc = english(TEXT)
    assert (strings(copy(doc)), spans(copy(doc))) == (strings(doc), spans(doc))
    assert copy(doc)._.constituents[0].children[0].function == "SBJ"


def test_trees_survive_joining_and_cutting(english):
    doc, other = english(TEXT), english("It rained.")
    assert strings(Doc.from_docs([other, doc, other])) == strings(other) + strings(doc) + strings(
        other
    )
    parts = [sent.as_doc(copy_user_data=True) for sent in doc.sents]
    assert [strings(part) for part in parts] == [[tree] for tree in strings(doc)]
    assert strings(Doc.from_docs(parts[::-1])) == strings(doc)[::-1]


_WORKERS = """
import multiprocessing, sys
from spacy_depconst.pipeline.loading import load_parser
if __name__ == "__main__":
    multiprocessing.set_start_method(sys.argv[1])
    nlp = load_parser(sys.argv[2])
    texts = ["The ferry sailed at dawn.", "", "It rained. We stayed in."] * 2
    many = [str(doc._.constituents) for doc in nlp.pipe(texts, n_process=2, batch_size=2)]
    assert many == [str(nlp(text)._.constituents) for text in texts]
    print(many[0])
"""


@pytest.mark.parametrize("method", ["fork", "spawn"])
@pytest.mark.parametrize("model", ["en_core_web_sm", "bundled"])
def test_trees_come_back_from_other_processes(sm, tmp_path, method, model):
    (tmp_path / "work.py").write_text(_WORKERS)
    output = subprocess.check_output(
        [sys.executable, tmp_path / "work.py", method, model], text=True
    )
    assert output.strip() == f"[{FERRY_TREE}]".replace("left", "sailed")


def test_saved_docs_are_read_without_a_pipeline(blank, tmp_path):
    blank(parsed(blank.vocab, FERRY)).to_disk(tmp_path / "doc")
    code = (
        "import sys, spacy, spacy_depconst; spacy_depconst.register_extensions();"
        "doc = spacy.tokens.Doc(spacy.Vocab()).from_disk(sys.argv[1]);"
        "print(doc._.constituents[0], 'numba' in sys.modules)"
    )
    output = subprocess.check_output([sys.executable, "-c", code, tmp_path / "doc"], text=True)
    assert output.strip() == f"{FERRY_TREE} False"


def test_a_merge_spoils_only_its_own_sentence_until_it_is_parsed_again(sm):
    doc = sm("The ferry left at dawn. It was late.")
    first, second = doc._.constituents
    wanted = str(second)
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[0:2])
    for use in (
        lambda: doc._.constituents,
        lambda: doc[0]._.labels,
        lambda: first.span,
        lambda: str(second),
    ):
        with pytest.raises(StaleTreeError):
            use()
    assert doc[-1].sent._.parse_string == wanted
    assert "The_ferry" in strings(sm.get_pipe("depconst")(doc))[0]


@each_copy
@pytest.mark.parametrize("is_copied_first", [False, True])
def test_spans_follow_a_merge_so_that_the_doc_can_be_saved(blank, copy, is_copied_first):
    doc = blank(parsed(blank.vocab, FERRY))
    doc = copy(doc) if is_copied_first else doc
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[0:2])
        retokenizer.merge(doc[2:4])
    saved = copy(doc)
    found = [(span.label_, span.start, span.end) for span in saved.spans["constituents"]]
    assert found == [("S", 0, 4), ("NP", 0, 1), ("VP", 1, 3), ("NP", 2, 3)]


def test_only_our_spans_follow_tokens_that_move_but_stay_as_many(blank, monkeypatch):
    monkeypatch.setattr(blank.get_pipe("depconst"), "spans_key", "phrases")
    doc = blank(parsed(blank.vocab, FERRY))
    before, doc.spans["other"] = [span.text for span in doc.spans["phrases"]], [doc[2:3]]
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[0:2])
    with doc.retokenize() as retokenizer:
        retokenizer.split(doc[3], ["da", "wn"], heads=[(doc[3], 1), doc[2]])
    assert [span.text for span in doc.spans["phrases"]] == before
    assert doc.spans["other"][0].start == 2


@pytest.mark.parametrize("key", ["constituents", "phrases"])
@pytest.mark.parametrize(
    "copy",
    [
        lambda doc: Doc(doc.vocab).from_json(doc.to_json()),
        lambda doc: Doc.from_docs([doc], exclude=["user_data"]),
    ],
)
def test_spans_follow_a_merge_in_a_copy_without_trees(blank, monkeypatch, copy, key):
    monkeypatch.setattr(blank.get_pipe("depconst"), "spans_key", key)
    doc = copy(blank(parsed(blank.vocab, FERRY)))
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[0:2])
    doc = doc.copy()
    assert [span.start for span in doc.spans[key]] == [0, 0, 1, 2, 3]


def test_spacy_still_needs_our_retokeniser_and_still_uses_it(blank):
    """If a spaCy makes the first part fail, doc/retokenizing.py can go."""
    doc = Doc(blank.vocab, ["a", "b", "c"])
    doc.spans["other"] = [doc[1:]]
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[0:2])
    with pytest.raises(IndexError, match="E035"):
        doc.copy()
    assert type(retokenizer).__module__ == "spacy_depconst.doc.retokenizing"


def test_a_group_that_is_stale_already_does_not_stop_a_merge(blank):
    doc = Doc(blank.vocab, ["a", "b", "c"])
    doc.spans["other"] = [doc[1:]]
    for _ in range(2):
        with doc.retokenize() as retokenizer:
            retokenizer.merge(doc[0:2])
        doc.spans["constituents"] = doc.spans["other"]
    assert len(doc) == 1


def test_looking_up_our_group_is_a_plain_look_up(blank):
    assert type(blank("").spans).__getitem__ is UserDict.__getitem__


def test_json_takes_an_empty_doc_and_refuses_other_values(blank):
    assert through_json(blank(""))._.constituents == []
    with pytest.raises(DepconstError, match="takes only"):
        blank("")._.depconst_trees = ["(S (X a))"]


def test_a_split_token_is_noticed(blank):
    doc = blank(parsed(blank.vocab, FERRY))
    with doc.retokenize() as retokenizer:
        retokenizer.split(doc[1], ["fer", "ry"], heads=[(doc[1], 1), doc[2]])
    with pytest.raises(StaleTreeError, match="The ferry left"):
        _ = doc._.constituents


def test_new_sentence_boundaries_are_noticed(blank):
    doc = blank(parsed(blank.vocab, FERRY))
    doc.from_array(
        ["HEAD", "DEP"],
        parsed(blank.vocab, FERRY.replace("IN/2", "IN/3").replace("./2", "./3")).to_array(
            ["HEAD", "DEP"]
        ),
    )
    assert len(list(doc.sents)) == 2
    for sent in doc.sents:
        with pytest.raises(StaleTreeError):
            _ = sent._.parse_string


def test_a_part_of_a_sentence_has_no_tree(blank):
    with pytest.raises(StaleTreeError):
        _ = blank(parsed(blank.vocab, FERRY))[:2].as_doc(copy_user_data=True)._.constituents


def test_missing_trees_and_later_formats_are_named(blank):
    with pytest.raises(DepconstError, match="store_user_data"):
        _ = parsed(blank.vocab, FERRY)._.constituents
    doc = blank(parsed(blank.vocab, FERRY))
    doc.user_data = {key: (99, *value[1:]) for key, value in doc.user_data.items()}
    with pytest.raises(DepconstError, match=r"format 99.*Upgrade"):
        _ = doc._.constituents
