"""Preparing silver trees in parts that a later run keeps."""

from collections import Counter
from itertools import islice

import pytest
import spacy

from spacy_depconst.doc.docbin import read_docs
from spacy_depconst.training.recipes import Recipe
from spacy_depconst.training.silver import shards

from parses import SAMPLE
from training_runs import prepare


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Give a function that writes the trees of tmp_path/trees, or only so many files of them."""
    monkeypatch.setattr(shards, "_SHARD", 2)
    (tmp_path / "trees").mkdir()
    lines = (f"(S (NP (-NONE- *)) (VP (VB go) (NP (CD {i}))))\n" for i in range(5))
    (tmp_path / "trees" / "a.ptb").write_text("".join(lines))

    def write(name, n_files=None):
        recipe, dropped = (
            Recipe(lang="xx", heads="collins", silver=str(tmp_path / "trees")),
            Counter(),
        )
        sizes = shards.write_silver(recipe, [], tmp_path / name, None, dropped)
        return list(islice(sizes, n_files)), dropped

    return write


def numbers(folder):
    trees = (tree for path in folder.glob("*.spacy") for tree in read_docs(path, None, False))
    return sorted(int(tree.leaves()[-1].word) for tree in trees)


def test_a_stopped_run_goes_on_and_reports_what_a_whole_one_does(write, tmp_path):
    write("stopped", 1)
    (first,) = (tmp_path / "stopped").glob("*.spacy")
    made = first.stat().st_mtime_ns
    assert write("stopped") == write("stopped") == write("whole") == ([2, 2, 1], {"traces": 5})
    assert first.stat().st_mtime_ns == made
    assert numbers(tmp_path / "stopped") == [0, 1, 2, 3, 4]


def test_the_folder_follows_its_sources(write, tmp_path):
    write("out")
    next((tmp_path / "out").glob("*.1.spacy")).unlink()
    (tmp_path / "trees" / "copy.ptb").write_bytes((tmp_path / "trees" / "a.ptb").read_bytes())
    write("out")
    assert numbers(tmp_path / "out") == sorted([0, 1, 2, 3, 4] * 2)
    (tmp_path / "trees" / "copy.ptb").unlink()
    (tmp_path / "trees" / "a.ptb").write_text("(NP (CD 9))")
    write("out")
    assert numbers(tmp_path / "out") == [9]


def test_another_recipe_can_use_the_prepared_folder(tmp_path):
    prepare(tmp_path / "one", "--silver", SAMPLE / "dev.ptb", treebank=SAMPLE / "dev.ptb")
    folder = tmp_path / "one" / "silver-docs"
    path = prepare(tmp_path / "two", "--silver", folder, treebank=SAMPLE / "dev.ptb")
    assert spacy.util.load_config(path)["corpora"]["train"]["silver"] == str(folder)
    assert len(list(folder.glob("*.spacy"))) == 1
    assert not (tmp_path / "two" / "silver-docs").exists()


def test_another_recipes_trees_join_the_gold_and_their_copies_the_silver(tmp_path):
    (tmp_path / "few").mkdir()
    (tmp_path / "few" / "a.ptb").write_text("(NP (CD 7))\n(NP (CD 8))\n")
    (tmp_path / "few.yml").write_text(
        "source: few\ncopies: 3\nsplit: {dev: , train: {files: [a*]}}"
    )
    (tmp_path / "mine.yml").write_text("also: [few]\n")
    (tmp_path / "own.ptb").write_text("(NP (CD 1))\n")
    own, out = tmp_path / "own.ptb", tmp_path / "out"
    options = "--assets", tmp_path, "--dev", own, "--silver", own
    prepare(out, *options, recipe=tmp_path / "mine", treebank=own)
    assert numbers(out) == [1, 1, 7, 8]  # The dev set is the first 1.
    assert numbers(out / "silver-docs") == [1, 7, 7, 7, 8, 8, 8]
