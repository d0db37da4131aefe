"""Trees as CoNLL-U, through the command line. Its syntax is tested with the other readers'."""

import random
import re
from collections import Counter

import pytest

from spacy_depconst import formats
from spacy_depconst.cli import main
from spacy_depconst.formats.conllu import read_sentences
from spacy_depconst.trees import SCHEMES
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
        "# sent_id = 1\n# text = The ferry left.\n"
        "# constituency = (ROOT (S (NP-SBJ (DT The) (NN ferry)) (VP (VBD left)) (. .)))\n"
        "1\tThe\t_\t_\tDT\t_\t2\tdep\t_\t_\n"
        "2\tferry\t_\t_\tNN\t_\t3\tSBJ\t_\t_\n"
        "3\tleft\t_\t_\tVBD\t_\t0\tROOT\t_\tSpaceAfter=No\n"
        "4\t.\t_\t_\t.\t_\t3\tpunct\t_\t_\n\n"
    )
    convert(tmp_path / "a", "conllu", "--labels", "dependencies", "--scheme", "direct")
    assert "phrases: 3" in capsys.readouterr().err


def test_the_comment_keeps_unary_nodes_and_the_functions_of_heads(tmp_path):
    rng = random.Random(0)
    trees = [random_tree(rng, rng.randint(1, 9)) for _ in range(100)]
    for number, tree in enumerate(trees, 1):
        tree.id = str(number)
        for node in tree.preorder():
            node.function = rng.choice([None, "SBJ"])
    with (tmp_path / "a").open("w") as stream:
        formats.write(trees, stream, "conllu")
    assert rows(tmp_path / "a") == [tree.rows() for tree in trees]


def test_labels_that_a_parser_rewrote_outrank_the_comment(tmp_path, capsys):
    (tmp_path / "a").write_text("(S (NP (PRP It)) (VP (VBD left)))")
    path = convert(tmp_path / "a", "conllu")
    assert convert(path, "ptb", "--scheme", "direct").read_text() == "(S (PRP It) (VBD left))\n"
    path.write_text(path.read_text().replace("S#", "NP#"))
    assert convert(path, "ptb").read_text() == "(NP (PRP It) (VBD left))\n"
    assert capsys.readouterr().err.count("constituency comments (the labels were read): 1") == 2


def test_labels_alone_lose_unary_nodes_and_report_that(tmp_path, capsys):
    (tmp_path / "a").write_text("(S (NP (PRP It)) (VP (VBD left)))")
    (tree,) = formats.read(convert(tmp_path / "a", "conllu", "--scheme", "direct"))
    assert to_brackets(tree) == "(S (PRP It) (VBD left))"
    assert "unary nodes: 2" in capsys.readouterr().err


def test_delta_labels_refuse_crossing_branches_and_leave_no_file(tmp_path, capsys):
    save_trees(tmp_path / "a", continuous=False)
    with pytest.raises(SystemExit):
        convert(tmp_path / "a", "conllu", "--scheme", "delta")
    assert "cannot hold a discontinuous tree" in capsys.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == ["a"]


def sentence(*rows, dropped=None):
    lines = ("\t".join(row.split()) + "\n" for row in rows)
    (found,) = read_sentences(lines, Counter() if dropped is None else dropped)
    return found


@pytest.mark.parametrize(
    ("words", "heads", "relations"),
    [
        ("Kaixo/0/ROOT ./0/PUNC", [-1, 0], ["ROOT", "PUNC"]),
        ("«/0/root Ja/0/root nee/0/root", [1, -1, 1], ["punct", "root", "dep"]),
        ("eta/0/lot da/0/ROOT hau/2/subj", [1, -1, 1], ["lot", "ROOT", "subj"]),
        ("?/0/root !/0/root", [-1, 0], ["root", "punct"]),
        ("Go/1/ROOT on/1/prt", [-1, 0], ["ROOT", "prt"]),
    ],
)
def test_several_roots_are_joined_under_one_that_is_a_word(words, heads, relations):
    columns = enumerate((word.split("/") for word in words.split()), 1)
    dropped = Counter()
    found = sentence(*(f"{i} {w} _ _ _ _ {h} {r}" for i, (w, h, r) in columns), dropped=dropped)
    assert (found.heads, found.relations) == (heads, relations)
    assert dropped.total() == max(words.count("/0/") - 1, 0)


def test_both_tags_and_the_spaces_of_the_text_are_kept():
    found = sentence(
        "1-2 Isn't _ _ _ _ _ _ _ _",
        "1 Is be AUX VBZ Mood=Ind 0 root _ _",
        "2 n't not PART _ _ 1 advmod _ _",
        "2.1 it it PRON PRP _ _ _ 1:nsubj _",
        "3 « « _ `` _ 1 punct _ Lang=es|SpaceAfter=No",
        "4-5 del _ _ _ _ _ _ _ SpaceAfter=No",
        "4 de de ADP _ _ 5 case _ _",
        "5 el el DET _ _ 1 obl _ _",
        "6 » » PUNCT '' _ 1 punct",
    )
    text = "".join(leaf.word + " " * space for leaf, space in zip(found.leaves, found.spaces))
    assert text == "Isn't «de el» "
    assert found.coarse_tags == ["AUX", "PART", "", "ADP", "DET", "PUNCT"]
    assert found.fine_tags == ["VBZ", "", "``", "", "", "''"]
    assert (found.leaves[0].lemma, found.leaves[0].morph) == ("be", "Mood=Ind")
