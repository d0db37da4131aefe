"""Trees as CoNLL-U, through the command line. Its syntax is tested with the other readers'."""

import random
import re
from collections import Counter

import pytest

from spacy_depconst import formats
from spacy_depconst.choices import SCHEMES
from spacy_depconst.cli import main
from spacy_depconst.trees.brackets import to_brackets

from support import random_tree


def save_trees(path, continuous):
    rng = random.Random(0)
    trees = [
        random_tree(
            rng, rng.randint(2, 9), continuous=continuous, unaries=False, labels=["A", "B+C", "|"]
        )
        for _ in range(40)
    ]
    for number, tree in enumerate(trees):
        tree.id = f"s {number}"
        for node in tree.postorder()[:-1]:
            node.function = None if node.is_head else rng.choice([None, "SBJ", "a|b"])
        for leaf in tree.leaves():
            leaf.word = rng.choice(["a", "é", "_", "#", "1-2", "(", "New York", '"'])
            leaf.lemma, leaf.morph = rng.choice([None, "é"]), rng.choice([None, "A=b|C=d"])
    with path.open("w", encoding="utf-8") as stream:
        formats.write(trees, stream, "json")
    return trees


def convert(source, format, *options):
    target = source.with_name(f"{source.name}.{format}")
    main(["convert", str(source), "--to", format, "-o", str(target), *options])
    return target


def rows(path):
    return [tree.rows() for tree in formats.read(path, dropped=Counter())]


@pytest.mark.parametrize("labels", ["both", "constituents"])
@pytest.mark.parametrize("scheme", SCHEMES)
def test_trees_survive_a_round_trip(tmp_path, scheme, labels):
    trees = save_trees(tmp_path / "a", continuous=scheme == "delta")
    written = convert(tmp_path / "a", "conllu", "--scheme", scheme, "--labels", labels)
    if labels == "constituents":
        for node in (node for tree in trees for node in tree.preorder()):
            node.function = None
    assert rows(convert(written, "json")) == [tree.rows() for tree in trees]


@pytest.mark.parametrize("scheme", SCHEMES)
def test_the_scheme_is_named_for_a_file_that_lost_its_comments(tmp_path, scheme):
    trees = save_trees(tmp_path / "a", continuous=True)
    written = convert(tmp_path / "a", "conllu", "--scheme", scheme)
    written.write_bytes(re.sub(rb"# depconst_scheme.*\n", b"", written.read_bytes()))
    assert rows(convert(written, "json", "--scheme", scheme)) == [tree.rows() for tree in trees]


def test_one_scheme_converts_to_another(tmp_path):
    trees = save_trees(tmp_path / "a", continuous=True)
    path = tmp_path / "a"
    for scheme in SCHEMES:
        path = convert(path, "conllu", "--scheme", scheme)
        assert f"# depconst_scheme = {scheme}\n".encode() in path.read_bytes()
        assert rows(path) == [tree.rows() for tree in trees]


def test_plain_dependencies_are_written_and_the_loss_is_reported(tmp_path, capsys):
    (tmp_path / "a").write_text("(S (NP-SBJ (DT The) (NN ferry)) (VP (VBD left)) (. .))")
    assert convert(tmp_path / "a", "conllu", "--labels", "dependencies").read_text() == (
        "1\tThe\t_\t_\tDT\t_\t2\tdep\t_\t_\n"
        "2\tferry\t_\t_\tNN\t_\t3\tSBJ\t_\t_\n"
        "3\tleft\t_\t_\tVBD\t_\t0\tROOT\t_\t_\n"
        "4\t.\t_\t_\t.\t_\t3\tpunct\t_\t_\n\n"
    )
    assert "phrases: 3" in capsys.readouterr().err


def test_unary_nodes_are_lost_and_reported(tmp_path, capsys):
    (tmp_path / "a").write_text("(S (NP (PRP It)) (VP (VBD left)))")
    (tree,) = formats.read(convert(tmp_path / "a", "conllu"))
    assert to_brackets(tree) == "(S (PRP It) (VBD left))"
    assert "unary nodes: 2" in capsys.readouterr().err


def test_delta_labels_refuse_crossing_branches_and_leave_no_file(tmp_path, capsys):
    save_trees(tmp_path / "a", continuous=False)
    with pytest.raises(SystemExit):
        convert(tmp_path / "a", "conllu", "--scheme", "delta")
    assert "cannot hold a discontinuous tree" in capsys.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == ["a"]
