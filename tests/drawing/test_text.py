import random
import re

import pytest

from spacy_depconst.drawing import PICTURES, to_text
from spacy_depconst.drawing.characters import display_width
from spacy_depconst.trees.tree import Tree

from support import random_tree, read_trees

JOINTS = "┌┐┬├┤┼┠┨╂"


def flat(*words):
    return Tree("S", [Tree("x", word=word, index=i) for i, word in enumerate(words)])


def read_picture(picture):
    """Follow the lines of a picture whose labels are one letter and whose words are w0, w1…"""
    *rows, words = (line.ljust(1000) for line in picture.split("\n"))

    def node_at(row, x, is_head):
        while rows[row][x] in "│┃":
            row += 1
        node = Tree(rows[row][x], is_head=is_head)
        if row == len(rows) - 1:
            node.word = next(m[0] for m in re.finditer(r"\S+", words) if x in range(*m.span()))
            node.index = int(node.word[1:])
            return node
        bar = rows[row + 1]
        ends = [x]
        if bar[x] in JOINTS:
            left = max(i for i in range(x + 1) if bar[i] in "┌├┠")
            right = min(i for i in range(x, len(bar)) if bar[i] in "┐┤┨")
            assert " " not in bar[left:right]
            ends = [i for i in range(left, right + 1) if bar[i] in JOINTS]
        node.children = [node_at(row + 2, end, bar[end] in "┃┠┨╂") for end in ends]
        return node

    return node_at(0, re.search(r"\S", rows[0]).start(), False)


def read_outline(outline):
    first, *lines = outline.split("\n")
    path, n_words = [Tree(first[0])], 0
    for line in lines:
        hidden, rails, joint, label, position, word = re.fullmatch(
            r"(?:\[(\d+)\] )?([│ ]*)[├└┝┕]([─━])(\w)(?: …| (?:(\d+)=)?(\w+))?", line
        ).groups()
        del path[int(hidden or 0) + len(rails) // 2 + 1 :]
        node = Tree(label, word=word, is_head=joint == "━")
        if word:
            node.index, n_words = int(position or n_words), n_words + 1
        path[-1].children.append(node)
        path.append(node)
    return path[0]


@pytest.mark.parametrize("continuous", [True, False])
@pytest.mark.parametrize("heads", [True, False])
def test_following_the_lines_gives_the_tree_back(continuous, heads):
    rng = random.Random(0)
    for _ in range(60):
        tree = random_tree(rng, rng.randint(1, 16), continuous=continuous)
        for node in tree.preorder():
            node.is_head &= heads
        read = read_picture(to_text(tree))
        read.sort_children()
        assert read.rows() == tree.rows()


@pytest.mark.parametrize("continuous", [True, False])
def test_a_tree_that_is_too_wide_becomes_an_outline_that_fits(continuous):
    rng = random.Random(1)
    for _ in range(30):
        tree = random_tree(rng, 40, continuous=continuous)
        outline = to_text(tree, width=24)
        assert max(map(len, outline.split("\n"))) <= 24
        assert read_outline(outline).rows() == tree.rows()


def test_a_picture_that_just_fits_stays_a_picture():
    tree = flat("one", "two")
    assert to_text(tree, width=8) == " S\n ├────┐\n x    x\none  two"
    assert to_text(tree, width=7) == "S\n├─x one\n└─x two"


@pytest.mark.parametrize("width", [None, 1])
def test_functions_are_shown(width):
    [tree] = read_trees("(S (NP-SBJ (PRP It)) (VP=2 (VBD left)))")
    assert {"NP-SBJ", "VP=2"} <= set(re.findall(r"[\w=-]+", to_text(tree, width=width)))


def test_a_subtree_shows_its_gaps_and_nothing_for_its_offset():
    tree = Tree("S", [Tree("x", word=f"w{i}", index=i) for i in (7, 8, 900)])
    assert to_text(tree).split("\n")[-1] == "w7  w8  …  w900"


def test_a_single_word_is_its_tag_over_it():
    assert to_text(Tree("UH", word="Hello", index=3)) == "  UH\nHello"


@pytest.mark.parametrize(
    ("word", "cells"),
    [("渡船", 4), ("ＡＢ", 4), ("cafe\u0301", 4), ("\u1112\u1161\u11ab", 2), ("می\u200cرود", 5)],
)
def test_wide_and_combining_characters_keep_the_columns_aligned(word, cells):
    *branches, words = to_text(flat(word, "!")).split("\n")
    assert branches == to_text(flat("a" * cells, "!")).split("\n")[:-1]
    assert word in words
    assert display_width(words) == cells + 3


def test_right_to_left_words_are_held_in_their_columns():
    assert to_text(flat("אב", "גד")).endswith("\u200eאב\u200e  \u200eגד\u200e")


@pytest.mark.parametrize("width", [None, 1])
def test_control_characters_are_spelled_out(width):
    odd = "\x1b[2J\r\n\x9b\u202e\u2028\ud800"
    tree = Tree(odd, [Tree("x", word=odd, index=0, function=odd), Tree("", word="", index=1)])
    picture = to_text(tree, width=width)
    assert picture.count(r"\x1b[2J\r\n\x9b\u202e\u2028\ud800") == 3
    assert all(line.isprintable() for line in picture.split("\n"))


def test_several_trees_are_set_apart_and_follow_the_terminal_width(monkeypatch):
    monkeypatch.setenv("COLUMNS", "7")
    narrow, wide = flat("a", "b"), flat("one", "two")
    output = "".join(PICTURES["text"]([narrow, wide]))
    assert output == f"{to_text(narrow)}\n\n{to_text(wide, width=7)}\n"
