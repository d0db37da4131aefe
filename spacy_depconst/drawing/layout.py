"""Where each node of a picture goes.

Each word has a column, and each phrase stands in the column of one of its children: its head, if
it has one. A column thus holds one spine and nothing else, so no line runs through a label,
however the branches cross. A bar under a phrase reaches out to its other children.
"""

from dataclasses import dataclass

from ..trees.tree import Tree
from .characters import display_width, printable

#: Stands for words of the sentence that are not in the tree.
GAP = "…"


@dataclass(slots=True)
class Layout:
    #: What stands at the foot of each column: a printable word, or `GAP`.
    words: list[str]
    #: The width of each column's longest text, in terminal cells.
    widths: list[int]
    column: dict[Tree, int]
    #: 0 for tags. A phrase is above its children, and bars that overlap differ in level.
    level: dict[Tree, int]

    def bar(self, phrase: Tree) -> tuple[int, int]:
        """Give the columns of a phrase's outermost children."""
        columns = [self.column[child] for child in phrase.children]
        return min(columns), max(columns)


def lay_out(tree: Tree) -> Layout:
    layout = Layout([], [], {}, {})
    _place_words(layout, tree)
    _place_phrases(layout, tree)
    layout.widths = [max(1, display_width(word)) for word in layout.words]
    for node, column in layout.column.items():
        width = display_width("".join(caption(node)))
        layout.widths[column] = max(layout.widths[column], width)
    return layout


def caption(node: Tree) -> tuple[str, str]:
    """Give a node's printable label and what follows it, such as "NP" and "-SBJ"."""
    if not node.function:
        return printable(node.label), ""
    dash = "" if node.function.startswith("=") else "-"
    return printable(node.label), dash + printable(node.function)


def _place_words(layout: Layout, tree: Tree) -> None:
    leaves = tree.leaves()
    for before, leaf in zip([leaves[0], *leaves], leaves):
        if leaf.index > before.index + 1:
            layout.words.append(GAP)
        layout.column[leaf], layout.level[leaf] = len(layout.words), 0
        layout.words.append(printable(str(leaf.word)))


def _place_phrases(layout: Layout, tree: Tree) -> None:
    """Drop the phrases onto those placed so far, the shortest first."""
    extents = tree.extents()
    phrases = [node for node in tree.postorder() if not node.is_word]
    skyline = [0] * len(layout.words)
    for phrase in sorted(phrases, key=lambda node: extents[node][1] - extents[node][0]):
        below = phrase.head_child() or phrase.children[(len(phrase.children) - 1) // 2]
        left, right = layout.bar(phrase)
        level = max(skyline[left : right + 1]) + 1
        skyline[left : right + 1] = [level] * (right + 1 - left)
        layout.column[phrase], layout.level[phrase] = layout.column[below], level
