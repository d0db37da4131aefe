"""What is written reads back, with this package and with NLTK."""

import io
import random
import shutil
import subprocess
from collections import Counter
from itertools import islice

import nltk
import pytest

from spacy_depconst import formats
from spacy_depconst.errors import DepconstError
from spacy_depconst.trees.brackets import unescape
from spacy_depconst.trees.tree import Tree

from support import TREEBANKS, needs_treebanks, random_tree, read_trees

WRITABLE = ["ptb", "indented", "conll2012", "discbracket", "export", "tiger", "json"]
CONTINUOUS = WRITABLE[:3]
LABELS = [
    *[
        "NP",
        "R-SIMPX",
        "$(",
        "N(soort,ev)",
        "P+D",
        "-LRB-",
        "-NONE-",
        "--",
        "-",
        "=",
        "A=B",
        "A*B",
        "A*",
        "A-",
        "-A",
        "a\\",
        "a\\-b",
        "#",
        "%%",
        "<&>",
    ]
]
FUNCTIONS = [
    None,
    None,
    *["SBJ", "LOC-PRD", "SBJ-1", "SBJ=2", "=2", "1", "P_OBJ", "-", "++", "(x)", "obj1"],
]
WORDS = [
    *[
        "a",
        "é",
        "(",
        ":-)",
        "[1]",
        "a\\",
        "\\",
        "1=2",
        "\\(",
        "*",
        "--",
        "#",
        "#500",
        "#EOS",
        "\\#BOS",
        "%%",
        "%%a",
        "<&\"'>",
        "船",
    ],
    "a\u200ab",
]


def written(trees, format, dropped=None):
    stream = io.StringIO()
    formats.write(trees, stream, format, dropped=Counter() if dropped is None else dropped)
    return stream.getvalue()


def round_trip(trees, format, folder, dropped=None):
    (folder / "trees").write_text(written(trees, format, dropped), encoding="utf-8")
    return list(formats.read(folder / "trees", dropped=Counter()))


def held(tree, format):
    """List what the format should keep of a tree. Some formats make up an id if there is none."""
    extras = [field for field in formats.FORMATS[format].keeps if field != "id"]
    fields = ["label", "word", "index", "function", *extras]
    return [(len(n.children), *(getattr(n, field) for field in fields)) for n in tree.postorder()]


def awkward_tree(rng, continuous):
    tree = random_tree(rng, rng.randint(1, 8), continuous=continuous, labels=LABELS, tags=LABELS)
    tree.id = rng.choice(["12", "s1", "a b%20<é>"])
    for node in tree.preorder():
        node.function, node.morph = rng.choice(FUNCTIONS), rng.choice([None, "Nom.Sg"])
        if node.is_word:
            node.word, node.lemma = rng.choice(WORDS), rng.choice([None, "%%", "(", "é"])
    return tree


@pytest.mark.parametrize("format", WRITABLE)
def test_awkward_trees_survive_a_round_trip(tmp_path, format):
    rng = random.Random(0)
    trees = [awkward_tree(rng, continuous=format in CONTINUOUS) for _ in range(300)]
    word = Tree("UH", word="oh", index=0, id="1")
    trees += [word, Tree("TOP", [Tree("A", word="a", index=i) for i in range(600)], id="2")]
    back = round_trip(trees, format, tmp_path)
    assert [held(tree, format) for tree in back] == [held(tree, format) for tree in trees]
    if "id" in formats.FORMATS[format].keeps and format != "conll2012":
        assert [tree.id for tree in back] == [tree.id for tree in trees]


@pytest.mark.parametrize("format", WRITABLE)
def test_a_tree_thousands_deep_survives_a_round_trip(tmp_path, format):
    tree = Tree("x", word="a", index=0)
    for index in range(1, 3000):
        tree = Tree("A", [tree, Tree("x", word="a", index=index)])
    assert held(round_trip([tree], format, tmp_path)[0], format) == held(tree, format)


@pytest.mark.parametrize("format", WRITABLE)
def test_no_trees_read_back_as_none(tmp_path, format):
    assert round_trip([], format, tmp_path) == []


def test_nltk_reads_ptb():
    rng = random.Random(1)
    trees = [awkward_tree(rng, continuous=True) for _ in range(200)]
    trees = [tree for tree in trees if "\u200a" not in repr(tree)]
    for tree, line in zip(trees, written(trees, "ptb").splitlines(), strict=True):
        theirs = nltk.Tree.fromstring(line)
        assert [unescape(w) for w in theirs.leaves()] == [leaf.word for leaf in tree.leaves()]
        assert len(list(theirs.subtrees())) == len(tree.postorder())


def test_ptb_is_a_line_with_no_wrapper_and_keeps_co_indices(tmp_path):
    line = "(S (NP-SBJ-1 (-NONE- *)) (NP=2 (-LRB- -LRB-)) (PP-LOC=3 (P+D au)))"
    (tmp_path / "a").write_text(f"( {line}\n)")
    assert written(formats.read(tmp_path), "ptb") == line + "\n"


FERRY = "(S (NP-SBJ (DT The) (NN ferry)) (VP (VBD left) (NP (CD 5) (NN %))) (, ,))"


def test_indented_brackets_start_a_line_for_each_phrase():
    assert written(read_trees(FERRY), "indented") == (
        "(S\n  (NP-SBJ (DT The) (NN ferry))\n"
        "  (VP (VBD left)\n    (NP (CD 5) (NN %)))\n  (, ,))\n\n"
    )


def test_latex_is_an_environment_of_forest():
    assert written(read_trees(FERRY), "latex").splitlines() == [
        r"\begin{forest}",
        "[S",
        "  [{NP-SBJ} [DT [The]] [NN [ferry]]]",
        "  [VP [VBD [left]]",
        r"    [NP [CD [5]] [NN [{\%}]]]]",
        "  [{,} [{,}]]]",
        r"\end{forest}",
        "",
    ]


def test_latex_compiles_and_prints_every_special_character_as_it_is(tmp_path):
    def run(*command):
        return subprocess.run(command, cwd=tmp_path, capture_output=True, input=b"", check=False)

    if (
        not all(map(shutil.which, ["pdflatex", "pdftotext"]))
        or run("kpsewhich", "forest.sty").returncode
    ):
        pytest.skip("needs pdflatex with the package forest, and pdftotext")
    words = [*'#$%&{}[]<>|\\"=,', "a,b=c", "--", "]a[", r"\input{x}", r"\end{forest}", "^^5c", "~_"]
    trees = [Tree("S", [Tree(word, word=word, index=0, function="[")]) for word in words]
    (tmp_path / "trees.tex").write_text(written(trees, "latex"))
    (tmp_path / "a.tex").write_text(
        r"\documentclass{article}\usepackage{forest}\begin{document}\input{trees}\end{document}"
    )
    result = run("pdflatex", "-halt-on-error", "-no-shell-escape", "a.tex")
    assert result.returncode == 0, result.stdout.decode(errors="replace")[-1000:]
    printed = run("pdftotext", "-raw", "a.pdf", "-").stdout.decode().split()
    # The default fonts draw the last two words' signs as accents and a rule.
    assert set(printed) >= {text for word in words[:-2] for text in (word, f"{word}-[")}


SPACES = {"spaces in words and labels (written as _)": 1}
CONTROL = {"characters that XML forbids (written as U+FFFD)": 1}


@pytest.mark.parametrize(
    ("format", "word", "lost"),
    [
        ("ptb", "a_b\1", {**SPACES, "lemmas": 1, "sentence ids": 1, "head marks": 1}),
        ("export", "a_b\1", {**SPACES, "head marks": 1}),
        ("tiger", "a\tb\ufffd", {**CONTROL, "head marks": 1}),
        ("json", "a\tb\1", {}),
    ],
)
def test_what_a_format_cannot_hold_is_counted(tmp_path, format, word, lost):
    tree = Tree("A", [Tree("x", word="a\tb\1", index=0, lemma="a", is_head=True)], id="1")
    dropped = Counter()
    assert round_trip([tree], format, tmp_path, dropped)[0].leaves()[0].word == word
    assert dropped == lost


def test_without_a_counter_writing_warns():
    with pytest.warns(UserWarning, match="writing ptb dropped lemmas: 1"):
        formats.write([Tree("x", word="a", index=0, lemma="a")], io.StringIO(), "ptb")


@pytest.mark.parametrize("format", [*CONTINUOUS, "latex"])
def test_a_format_without_crossing_branches_refuses_a_gap(format):
    a, b, c = (Tree("x", word="w", index=i) for i in range(3))
    with pytest.raises(DepconstError, match=r"tree 1 is discontinuous.*--continuous"):
        written([Tree("S", [Tree("VP", [a, c]), b])], format)


@pytest.mark.parametrize(("format", "message"), [("alpino", "only be read"), ("x", "unknown")])
def test_a_format_that_cannot_be_written_is_refused(format, message):
    with pytest.raises(DepconstError, match=f"{message}.*export"):
        written([], format)


@needs_treebanks
@pytest.mark.parametrize(
    "source",
    ["masc/dev", "craft/dev", "mctb", "alpino/dev", "pcc/dev", "sequoia/dev.mrg", "icon/dev.txt"],
)
def test_real_trees_survive_a_round_trip(tmp_path, source):
    trees = list(islice(formats.read(TREEBANKS / source, dropped=Counter()), 200))
    assert len(trees) == 200
    for format in WRITABLE:
        able = [tree for tree in trees if format not in CONTINUOUS or tree.is_continuous()]
        dropped = Counter()
        back = round_trip(able, format, tmp_path, dropped)
        changed = sum(held(a, format) != held(b, format) for a, b in zip(able, back, strict=True))
        assert changed <= dropped["spaces in words and labels (written as _)"] <= 1
