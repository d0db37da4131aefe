"""A tree in box-drawing characters, with its words along the bottom."""

import shutil
from collections.abc import Iterable, Iterator
from itertools import accumulate

from ..trees.tree import Tree
from .characters import display_width, is_right_to_left
from .layout import Layout, caption, lay_out
from .outline import to_outline

_SPACING = 2
#: A picture grows with its width times its depth. Past this it gives way to an outline.
_MAX_CELLS = 250_000
#: Where a line meets a bar: in its middle, at its left end, at its right end, with no bar.
_TO_CHILD, _THROUGH, _TO_HEAD = "┬┌┐", "┼├┤│", "╂┠┨┃"
_LEFT_TO_RIGHT_MARK = "\u200e"


def to_text(tree: Tree, *, width: int | None = None) -> str:
    """Draw a tree for a terminal, with heavy lines to heads and no final newline.

    A tree that needs more than `width` columns, or is huge, becomes an indented outline.
    """
    layout = lay_out(tree)
    n_columns = sum(layout.widths) + _SPACING * (len(layout.widths) - 1)
    n_rows = 2 * layout.level[tree] + 2
    if n_columns * n_rows > _MAX_CELLS or (width is not None and n_columns > width):
        return to_outline(tree, width)
    canvas = _Canvas(layout, n_rows, n_columns)
    # From the bottom up, so that a line is drawn over the bars that it crosses.
    for node in sorted(layout.level, key=layout.level.__getitem__):
        canvas.put(canvas.row(node), layout.column[node], "".join(caption(node)))
        if not node.is_word:
            canvas.branch(node)
    for column, word in enumerate(layout.words):
        canvas.put(n_rows - 1, column, word)
    return "\n".join("".join(row).rstrip(" ") for row in canvas.cells)


def write(trees: Iterable[Tree]) -> Iterator[str]:
    """Draw trees with blank lines between, as wide as `COLUMNS` or standard output's terminal."""
    width = shutil.get_terminal_size(fallback=(0, 0)).columns or None
    for number, tree in enumerate(trees):
        yield ("\n" if number else "") + to_text(tree, width=width) + "\n"


class _Canvas:
    """Rows of terminal cells. A level has two: one for labels and one for the bars under them."""

    def __init__(self, layout: Layout, n_rows: int, n_columns: int) -> None:
        self.layout = layout
        self.cells = [[" "] * n_columns for _ in range(n_rows)]
        starts = accumulate((width + _SPACING for width in layout.widths), initial=0)
        self.centres = [start + (width - 1) // 2 for start, width in zip(starts, layout.widths)]

    def row(self, node: Tree) -> int:
        return len(self.cells) - 2 - 2 * self.layout.level[node]

    def put(self, row: int, column: int, text: str) -> None:
        if display_width(text) == 0:
            text = " " + text
        width = display_width(text)
        if is_right_to_left(text):  # or neighbouring words would change places
            text = _LEFT_TO_RIGHT_MARK + text + _LEFT_TO_RIGHT_MARK
        start = self.centres[column] - (width - 1) // 2
        self.cells[row][start : start + width] = [text] + [""] * (width - 1)

    def branch(self, phrase: Tree) -> None:
        """Draw the bar under a phrase and the lines down to its children."""
        column, top, head = self.layout.column, self.row(phrase) + 1, phrase.head_child()
        left, right = (self.centres[end] for end in self.layout.bar(phrase))
        self.cells[top][left:right] = "─" * (right - left)
        for child in phrase.children:
            x = self.centres[column[child]]
            joints = _THROUGH if column[child] == column[phrase] else _TO_CHILD
            joints = _TO_HEAD if child is head else joints
            self.cells[top][x] = joints[(x == left) + 2 * (x == right)]
            for row in range(top + 1, self.row(child)):
                self.cells[row][x] = "┃" if child is head else "│"
