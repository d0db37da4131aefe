"""Nodes as plain records, and records as CSV."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from typing import Any

from ..trees.spacing import join_words, spaces_after
from ..trees.tree import Tree

COLUMNS = (
    *("label", "function", "text", "start", "end", "start_char", "end_char"),
    *("head", "parent", "depth", "confidence"),
)

#: What spreadsheets take for a formula. Some skip spaces first, or know the full-width signs.
_FORMULA = re.compile(r"[\t\r\n]|\s*[-=+@－＝＋＠]")


class Records:
    """Describes the nodes of one sentence's tree."""

    def __init__(self, tree: Tree) -> None:
        leaves = tree.leaves()
        self._spaces = dict(zip(leaves, spaces_after(leaves)))
        self._parents, self._depths = tree.parents(), tree.depths()
        self._heads: dict[Tree | None, str | None] = {None: None}
        for node in tree.postorder():
            self._heads[node] = node.word if node.is_word else self._heads[node.head_child()]

    def text(self, node: Tree) -> str:
        leaves = node.leaves()
        return join_words(leaves, [self._spaces[leaf] for leaf in leaves])

    def of(self, node: Tree) -> dict[str, Any]:
        """Give the `COLUMNS`. `start` and `end` count the sentence's words."""
        leaves, parent = node.leaves(), self._parents.get(node)
        first, last = leaves[0], leaves[-1]
        end_char = None if last.offset is None else last.offset + len(str(last.word))
        values = (
            *(node.label, node.function, self.text(node)),
            *(first.index, last.index + 1, first.offset, end_char),
            *(self._heads[node], parent and parent.label, self._depths[node], node.confidence),
        )
        return dict(zip(COLUMNS, values, strict=True))


def name_columns(names: Sequence[str], variables: Sequence[str]) -> list[str]:
    """Head the columns of a pattern's named nodes and variables. No other column starts so."""
    return [*(f"node_{name}" for name in names), *(f"variable_{name}" for name in variables)]


def csv_row(cells: Iterable[Any]) -> str:
    """Write one row. Text is quoted, and gets a `'` in front if it starts like a formula.

    >>> csv_row(["=1+1", -2, "a"])
    '"\\'=1+1",-2,"a"\\r\\n'
    """
    line = io.StringIO()
    safe = (f"'{c}" if isinstance(c, str) and _FORMULA.match(c) else c for c in cells)
    csv.writer(line, quoting=csv.QUOTE_NONNUMERIC).writerow(safe)
    return line.getvalue()
