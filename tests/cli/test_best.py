"""`depconst parse --best`."""

import json
from collections import Counter
from pathlib import Path

import pytest

from spacy_depconst import formats
from spacy_depconst.corpora.rankings import RANKED
from spacy_depconst.trees.brackets import to_brackets

from ud_parses import conllu_text

TEXT = "I saw the man\nwith the telescope. We left at 5 {sharp}."


@pytest.fixture(scope="module")
def wanted(bundled):
    component = bundled.get_pipe("depconst")
    return [component.alternatives(sent, 3) for sent in bundled(TEXT).sents]


def test_each_line_has_a_tree_and_its_score_and_a_blank_one_ends_the_sentence(run, wanted):
    *blocks, rest = run("parse", "--best", 3, stdin=TEXT).split("\n\n")
    found = [[line.split("\t") for line in block.split("\n")] for block in blocks]
    assert found == [[[str(tree), f"{score:.4f}"] for tree, score in some] for some in wanted]
    assert not rest and [some[0][0] for some in found] == run("parse", stdin=TEXT).splitlines()


@pytest.mark.parametrize("format", RANKED)
def test_every_tree_has_its_score_and_a_treebank_reads_back(run, wanted, format):
    text = run("parse", "--best", 3, "--format", format, stdin=TEXT)
    pairs = [pair for some in wanted for pair in some]
    assert len(pairs) >= 6 and all(str(round(score, 4)) in text for _, score in pairs)
    if format in formats.FORMATS and formats.FORMATS[format].read:
        Path("trees").write_text(text)
        back = formats.read("trees", dropped=Counter())
        assert list(map(to_brackets, back)) == [str(tree) for tree, _ in pairs]


def test_the_trees_of_a_sentence_share_its_id(run):
    text = "# sent_id = s1\n" + conllu_text("Dogs/NNS/2/nsubj bark/VBP/0/ROOT")
    lines = run("parse", "--best", 2, "--input", "conllu", "--format", "json", stdin=text)
    trees = map(json.loads, lines.splitlines())
    assert [(tree["id"], tree["rank"]) for tree in trees] == [("s1", 1), ("s1", 2)]


@pytest.mark.parametrize(
    ("options", "message"),
    [(["-o", "a.spacy"], "spacy has no place for several"), (["--confidence"], "best tree alone")],
)
def test_what_holds_only_one_tree_is_refused(run, options, message):
    with pytest.raises(SystemExit):
        run("parse", "--best", 2, *options, stdin=TEXT)
    assert message in run.messages
