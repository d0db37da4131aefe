import json
import re
from collections import Counter
from pathlib import Path

import pytest
import spacy

import spacy_depconst
from spacy_depconst import DepconstError
from spacy_depconst.cli import main
from spacy_depconst.corpora.suite import check_suite, read_suite
from spacy_depconst.doc import storage

from support import need_pipelines, read_trees

TREE = "(S (NP (DT The) (NN dog)) (VP (VBZ 's) (ADJP (JJ wet))) (. .))"
HOLD = ["NP=The dog", "S|VP=s, wet!", "*=wet", "^FRAG|S", "sentences=1", "tag dog=NN", "tag .=*"]
FAIL = ["NP=dog", "NN=dog", "VP=The dog", "*=dog's", "^NP", "sentences=2", "tag dog=VB", "tag a=*"]


@pytest.fixture
def table(tmp_path):
    return tmp_path / "suite.tsv"


def test_each_kind_of_check_can_hold_and_fail(table):
    class Parser:
        def pipe(self, texts):
            spacy_depconst.register_extensions()
            for doc in spacy.blank("en").pipe(texts):
                (tree,) = read_trees(TREE)
                for node in tree.preorder():
                    for child in node.children[:1]:
                        child.is_head = True
                for token, leaf in zip(doc, tree.leaves(), strict=True):
                    token.tag_, token.is_sent_start = leaf.label, token.i == 0
                storage.store(list(doc), tree)
                yield doc

    wrong = [*FAIL, *(f"!{check}" for check in HOLD)]
    right = [*HOLD, *(f"!{check}" for check in FAIL)]
    rows = [["a", "The dog's wet.", *right], ["b", "The dog's wet.", *right, *wrong]]
    table.write_text("# A comment\n\n" + "".join("\t".join(row) + "\r\n" for row in rows))
    failure = {"text": "The dog's wet.", "failed": wrong, "trees": [TREE]}
    expected = {"passed": 1, "texts": 2, "failures": {"b": [failure]}}
    assert check_suite(Parser(), read_suite(table)) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a\tGo.\t^S\nb Go. ^S\n", "line 2: expected a construction"),
        ("a\tGo.\tsentences=two\n", "line 1: 'sentences=two' is no check"),
        ("a\tGo.\tNP\n", "line 1: 'NP' is no check"),
        ("# Nothing\n", "found no row"),
    ],
)
def test_a_bad_table_is_refused(table, text, message):
    table.write_text(text)
    with pytest.raises(DepconstError, match=message):
        read_suite(table)


def test_the_command_prints_the_failures_and_the_rate(table, capsys):
    table.write_text("plain\tThe dog slept.\tNP=The dog\nodd\tThe dog slept.\t^S\tVP=The dog\n")
    main(["evaluate-text", str(table)])
    out = capsys.readouterr().out
    assert out.startswith("bundled: odd\n  The dog slept.  FAILS VP=The dog\n    (S (NP")
    assert out.endswith("| bundled | 2 | 1 | 50.0 |\n")
    main(["evaluate-text", str(table), "--json"])
    assert list(json.loads(capsys.readouterr().out)["bundled"]["failures"]) == ["odd"]


def test_the_command_adds_the_component_to_a_pipeline_that_lacks_it(table, capsys):
    need_pipelines("en_core_web_sm")
    table.write_text("plain\tThe dog slept.\tNP=The dog\n")
    main(["evaluate-text", str(table), "--model", "en_core_web_sm"])
    assert capsys.readouterr().out.endswith("| en_core_web_sm | 1 | 1 | 100.0 |\n")


def test_the_projects_suite_asks_only_for_words_that_its_texts_have():
    cases = read_suite(Path(__file__).parents[2] / "assets" / "suite" / "constructions.tsv")
    assert set(Counter(case.construction for case in cases).values()) == {4}
    for case in cases:
        for check in case.checks:
            words = re.findall(r"\w+", check["words"] or check["word"] or "")
            assert re.search(r"\W+".join(words), case.text), check[0]
