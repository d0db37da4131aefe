"""`read` and `evaluate`."""

import json
import subprocess
import sys

import pytest
from spacy.tokens import Doc

import spacy_depconst
from spacy_depconst import DepconstError, evaluate, from_tree, read
from spacy_depconst.cli import main

from parses import DUTCH, FERRY_TREE, SAMPLE, strings

pytestmark = pytest.mark.filterwarnings("ignore:reading")


@pytest.mark.parametrize("format", ["discbracket", "export", "tiger", "json", "spacy"])
def test_discontinuous_trees_are_read_searched_and_drawn(tmp_path, format):
    (tmp_path / "in").write_text(DUTCH)
    out = tmp_path / f"out.{format}"
    main(["convert", str(tmp_path / "in"), "-o", str(out), "--to", format, "--lang", "nl"])
    docs = list(read(out, lang="nl"))
    trees = [tree for doc in docs for tree in doc._.constituents]
    assert [trees[i].to_string(functions=True) for i in (0, 2)] == DUTCH.splitlines()[::2]
    rows = spacy_depconst.records(docs, "np < pp")
    assert [(row["doc"], row["text"], row["head"]) for row in rows] == [
        (2, "Een man met honden", "man")
    ]
    assert "gelezen" in trees[0].draw()


def test_no_model_and_no_numba_are_loaded():
    code = (
        "import sys, spacy_depconst as d; docs = list(d.read(sys.argv[1]));"
        "docs[0]._.set_tree(docs[0][0]._.node.ancestors()[-1]); d.from_tree('(S (X a))');"
        "d.records(docs); print(len(docs) > 100, d.evaluate(docs, docs)['f1'],"
        "[m for m in sys.modules if m == 'numba' or 'pretrained' in m])"
    )
    output = subprocess.check_output([sys.executable, "-c", code, SAMPLE / "train.ptb"], text=True)
    assert output == "True 100.0 []\n"


def test_what_a_doc_cannot_hold_is_named_once(tmp_path):
    (tmp_path / "a.mrg").write_text("( (S (NP-SBJ (-NONE- *)) (VP (VB Go))))\n" * 2)
    with pytest.warns(UserWarning, match="traces: 2") as caught:
        assert list(map(strings, read(tmp_path))) == [["(S (VP (VB Go)))"]] * 2
    assert len(caught) == 1


def test_bad_input_is_named(tmp_path):
    (tmp_path / "a.ptb").write_text(f"{FERRY_TREE}\n(S (NP (NN rain)) fell)\n")
    (tmp_path / "b.ptb").write_text(f"{FERRY_TREE}\n(S (X \xa0) (X a))\n", "utf-8")
    for path, options, message in [
        (tmp_path / "a.ptb", {}, "a.ptb, line 2: the word 'fell'"),
        (tmp_path / "b.ptb", {}, "b.ptb, line 2: .*only whitespace"),
        (tmp_path / "c.ptb", {}, "c.ptb"),
        (tmp_path, {"lang": "zzz"}, "no language 'zzz'"),
        (FERRY_TREE, {}, "use from_tree"),
    ]:
        with pytest.raises(DepconstError, match=message):
            list(read(path, **options))


@pytest.mark.parametrize(
    "options", [{}, {"heads": "collins", "params": "collins", "max_length": 9}]
)
def test_the_scores_are_the_commands(tmp_path, capsys, options):
    gold, predicted = SAMPLE / "dev.ptb", tmp_path / "predicted.ptb"
    predicted.write_text(gold.read_text("utf-8").replace("(PP", "(ADVP"), "utf-8")
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in options.items()]
    main(["evaluate", str(gold), str(predicted), "--json", *flags])
    result = evaluate(read(gold), read(predicted), **options)
    assert result == json.loads(capsys.readouterr().out)
    assert 50 < result["f1"] < 100


def test_other_tokens_must_be_allowed_and_other_things_are_refused():
    gold, split = from_tree("(NP (NN ab) (NN c))"), from_tree("(NP (NN a) (NN b) (NN c))")
    assert evaluate(gold, split, retokenized=True)["f1"] == 100
    for sides, message in [
        ((gold, split), "sentence 1"),
        (([gold, gold], [gold]), "2 gold trees but 1"),
        (([], []), "no gold tree"),
        ((gold, [FERRY_TREE]), "predicted takes a Doc or several, not str"),
        ((gold, Doc(gold.vocab, ["ab", "c"])), "predicted Doc 1: This Doc has no constituency"),
    ]:
        with pytest.raises(DepconstError, match=message):
            evaluate(*sides)
