"""The last changes to trees before they are written: `--binarise` and `--root`."""

from dataclasses import dataclass

from ..errors import DepconstError
from ..trees.binarisation import binarise
from ..trees.heads import HeadRules
from ..trees.transforms import add_root
from ..trees.tree import Tree


@dataclass(frozen=True)
class Shape:
    binarised: bool = False
    root: bool = False

    def check(self, format: str) -> None:
        if self.root and format not in ("ptb", "discbracket", "indented", "latex"):
            raise DepconstError(f"--root is for indented, latex, ptb and discbracket, not {format}")

    def apply(self, tree: Tree, rules: HeadRules | None = None) -> Tree:
        """`rules` are for phrases whose heads are not marked."""
        tree = binarise(tree, rules) if self.binarised else tree
        return add_root(tree) if self.root else tree
