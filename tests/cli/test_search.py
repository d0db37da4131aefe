"""`depconst search`, and the options that reshape trees. The trees are model-labelled."""

import csv
import io

import pytest

from parses import FERRY_TREE, SAMPLE

WRAPPED = f"(ROOT {FERRY_TREE})"
BINARY = FERRY_TREE.replace("(VP", "(@S (VP") + ")"


def table(text):
    return list(csv.DictReader(io.StringIO(text, newline="")))


@pytest.mark.parametrize("tree", [FERRY_TREE, WRAPPED, f"( {FERRY_TREE} )"])
def test_root_is_found_however_the_file_wraps_its_trees(run, tree):
    assert run("search", "S > ROOT", "-", "--count", stdin=tree) == "1\n"
    assert run("search", "NP < DT | VP < PP", "-", "--count", stdin=tree) == "2\n"
    assert run("search", "ROOT", "-", "--root", stdin=tree) == WRAPPED + "\n"
    assert run("convert", "-", "--to", "ptb", "--root", stdin=tree) == WRAPPED + "\n"


def test_named_nodes_are_printed_in_place_of_the_match(run):
    args = ["search", "S << NP=np << __=any < (VP < VBD=v)", "-", "--format", "words"]
    assert run(*args, "--node", "np", stdin=FERRY_TREE) == "The ferry\ndawn\n"
    both = run(*args, "--node", "v", "--node", "np", stdin=FERRY_TREE)
    assert both.splitlines() == ["left", "The ferry", "left", "dawn"]


def test_csv_has_a_row_for_each_match(run, tmp_path):
    run("search", "PP < NP=x", "-", "--heads", "collins", "-o", "a.csv", stdin=FERRY_TREE * 2)
    assert table((tmp_path / "a.csv").read_text())[1:] == [
        {
            **{"file": "standard input", "line": "1", "id": "", "sentence": "1", "label": "PP"},
            **{"function": "", "text": "at dawn", "start": "3", "end": "5", "start_char": ""},
            **{"end_char": "", "head": "at", "parent": "VP", "depth": "2", "confidence": ""},
            "node_x": "dawn",
        }
    ]


@pytest.mark.parametrize("word", ["=1+1", "+1", "-A1", "@A1", "＝1", "\xa0=1"])
def test_a_cell_that_starts_like_a_formula_stays_text(run, tmp_path, word):
    (tmp_path / "=x").write_text(f"(S (NP (NN {word})))", encoding="utf-8")
    (row,) = table(run("search", "NP=n", "=x", "--format", "csv", "--heads", "collins"))
    assert row["text"] == row["head"] == row["node_n"] == f"'{word}"
    assert row["file"] == "'=x"


def test_counts_are_given_for_every_file(run, tmp_path):
    for name, text in {"a": FERRY_TREE * 2, "b": "(S (VP (VB Go)))", "c": ""}.items():
        (tmp_path / name).write_text(text)
    rows = table(run("search", "NP", ".", "--count", "--format", "csv"))
    assert [" ".join(row.values()) for row in rows] == ["a 2 12 4", "b 1 1 0", "c 0 0 0"]


def test_parsed_text_keeps_its_spacing_and_offsets(run):
    text = "The ferry left at dawn ."
    assert f"<bdi>{text}</bdi>" in run("parse", "--format", "html", stdin=text)
    run("parse", "--format", "spacy", "--confidence", "-o", "a.spacy", stdin=text)
    (row,) = table(run("search", "S > ROOT", "a.spacy", "--format", "csv"))
    assert (row["text"], row["start_char"], row["end_char"]) == (text, "0", "24")
    assert 0.5 < float(row["confidence"]) <= 1


def test_parse_and_convert_binarise_alike(run):
    assert run("parse", "--binarise", "--root", stdin="The ferry left at dawn.") == (
        f"(ROOT {BINARY})\n"
    )
    assert run("convert", "-", "--to", "ptb", "--binarize", stdin=FERRY_TREE) == BINARY + "\n"


@pytest.mark.parametrize("format", ["ptb", "export", "json"])
def test_a_binarised_treebank_turns_back(run, format):
    binary = run("convert", SAMPLE / "dev.ptb", "--to", format, "--binarise")
    assert "@NP" in binary
    assert run("convert", "-", "--to", "ptb", "--unbinarise", stdin=binary) == run(
        "convert", SAMPLE / "dev.ptb", "--to", "ptb"
    )


@pytest.mark.parametrize(
    ("args", "cause"),
    [
        (["search", "NP=a", "-", "--node", "b"], "names no such node"),
        (["convert", "-", "--to", "json", "--root"], "ptb and discbracket"),
        (["parse", "--format", "spacy", "--binarise"], "leave out --binarise"),
    ],
)
def test_options_that_cannot_apply_are_refused(run, args, cause):
    with pytest.raises(SystemExit):
        run(*args, stdin=FERRY_TREE)
    assert cause in run.messages


@pytest.mark.parametrize("label", ["NP_SBJ", "NP:SBJ", "SUBJ:NP"])
def test_a_search_without_a_match_points_to_labels_that_hold_a_function(run, label):
    tree = f"(S ({label} (NN rain)) (VP (VBD fell)))"
    assert not run("search", "NP < NN", "-", stdin=tree)
    assert f"no node has the label NP, but some have {label};" in run.messages
    assert not run("search", "/NP/ < VBD", "-", stdin=tree) and not run.messages


def test_matches_can_be_written_as_latex(run):
    found = run("search", "VP", "-", "--format", "latex", stdin="(S (NN rain) (VP (VBD fell)))")
    assert found == "\\begin{forest}\n[VP [VBD [fell]]]\n\\end{forest}\n\n"
