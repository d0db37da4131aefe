"""A tree as an indented list, a node a line, for when its picture would be too large."""

from collections.abc import Iterator

from ..trees.tree import Tree
from .characters import display_width, printable
from .layout import GAP, caption

_INDENT = 2
#: The least and the most levels after which the indentation starts again.
_MIN_LEVELS, _MAX_LEVELS = 4, 40


def to_outline(tree: Tree, width: int | None) -> str:
    """List the nodes. Where the indentation outgrows `width`, `[24]` stands for 24 levels of it.

    If any phrase has a gap, the list is not in sentence order, so words are `index=word`.
    """
    names = _names(tree)
    levels = _MAX_LEVELS
    if width is not None:
        longest = min(max(map(display_width, names.values())), width // 2)
        room = width - longest - len(f"[{len(names)}] ")
        levels = max(_MIN_LEVELS, min(room // _INDENT, _MAX_LEVELS))
    lines = [names[tree]]
    rails: list[str] = []
    for node, depth, is_last, is_head in _descend(tree):
        del rails[depth:]
        hidden = depth - depth % levels
        joint = ("┕━" if is_last else "┝━") if is_head else ("└─" if is_last else "├─")
        lines.append(
            "".join([f"[{hidden}] " if hidden else "", *rails[hidden:], joint, names[node]])
        )
        rails.append("  " if is_last else "│ ")
    return "\n".join(lines)


def _names(tree: Tree) -> dict[Tree, str]:
    gapped = {node for node, (first, last, size) in tree.extents().items() if last - first >= size}
    names = {}
    for node in tree.preorder():
        names[node] = "".join(caption(node))
        if node.word is not None:
            position = f"{node.index}=" if gapped else ""
            names[node] += f" {position}{printable(node.word)}"
        elif node in gapped:
            names[node] += f" {GAP}"
    return names


def _descend(tree: Tree) -> Iterator[tuple[Tree, int, bool, bool]]:
    """Yield each node below the root: its depth from 0, whether it is a last child, and a head."""

    def below(node: Tree, depth: int) -> list[tuple[Tree, int, bool, bool]]:
        head, children = node.head_child(), node.children
        return [(child, depth, child is children[-1], child is head) for child in children[::-1]]

    stack = below(tree, 0)
    while stack:
        entry = stack.pop()
        yield entry
        stack += below(entry[0], entry[1] + 1)
