"""Giving the punctuation of training trees a place that can be learnt."""

from dataclasses import replace

from ..trees.cleaning import Frame, attach_punctuation
from ..trees.transforms import unwrap
from ..trees.tree import WRAPPER, Tree

#: CRAFT's nodes for the parts of an article.
_DOCUMENT_LABELS = {"TITLE", "HEADING", "CAPTION", "CIT"}
#: The phrases that hold their own brackets under the Penn guidelines.
_BRACKETED_LABELS = {"PRN", "LST"}


def for_training(tree: Tree) -> Tree:
    """Give punctuation in a cleaned tree a place that can be learnt. The words stay as they are.

    Unattached punctuation joins the tree, and a pair of brackets goes around what it encloses.
    No scored bracket changes but CRAFT's: a root such as HEADING goes, and a CIT inside is a PRN.
    """
    while tree.label in _DOCUMENT_LABELS and not tree.is_word:
        tree = unwrap(replace(tree, label=WRAPPER, function=None))
    tree = attach_punctuation(tree)
    for node in tree.preorder():
        if node.label == "CIT" and not node.is_word:
            node.label = "PRN"
    return _place_brackets(tree) if tree.is_continuous() else tree


def _place_brackets(tree: Tree) -> Tree:
    parent = tree.parents()
    pairs = [pair for pair in _bracket_pairs(tree) if not _is_in_place(*pair, parent)]
    if not pairs:
        return tree
    frame = Frame(tree, {word for pair in pairs for word in pair})
    for opening, closing in pairs:
        host = _host(frame, frame.neighbours(opening)[-1], frame.neighbours(closing)[0])
        for word in (opening, closing):
            # A bracket that falls inside a child of the host has to go into that child.
            around = frame.phrase_around(word)
            is_lower = frame.size(around) < frame.size(host) and len(frame.neighbours(word)) == 2
            (around if is_lower else host).children.append(word)
    frame.root.sort_children()
    return frame.root


def _bracket_pairs(tree: Tree) -> list[tuple[Tree, Tree]]:
    """List the matched brackets that enclose something."""
    pairs, waiting = [], []
    for leaf in tree.leaves():
        if leaf.label == "-LRB-":
            waiting.append(leaf)
        elif leaf.label == "-RRB-" and waiting:
            pairs.append((waiting.pop(), leaf))
    return [(opening, closing) for opening, closing in pairs if closing.index > opening.index + 1]


def _is_in_place(opening: Tree, closing: Tree, parent: dict[Tree, Tree]) -> bool:
    """Whether the brackets are siblings, and not just outside the phrase that should hold them."""
    phrase = parent[opening]
    if phrase is not parent[closing]:
        return False
    inside = phrase.children[phrase.children.index(opening) + 1 : phrase.children.index(closing)]
    while len(inside) == 1 and phrase.label not in _BRACKETED_LABELS:
        if inside[0].label in _BRACKETED_LABELS and not inside[0].is_word:
            return False
        inside = inside[0].children
    return True


def _host(frame: Frame, first: Tree, last: Tree) -> Tree:
    """Find the phrase for the brackets around the words from `first` to `last`."""
    node = frame.lowest_over(first, last)
    while node is not frame.root and frame.extent[node][:2] == (first.index, last.index):
        if node.label in _BRACKETED_LABELS and not node.is_word:
            break
        node = frame.parent[node]
    return node
