"""An index of a stored tree: each node's parent, head word and extent."""

from functools import cached_property, lru_cache

from ..trees.tree import Tree
from .storage import Record, to_tree


class TreeIndex:
    """The shape of one sentence's tree. It holds no text, and nothing of a Doc."""

    def __init__(self, root: Tree) -> None:
        self.root = root
        self.extents = self.root.extents()
        self.parents = {child: node for node in self.extents for child in node.children}
        self.heads: dict[Tree, int] = {}
        #: The highest continuous node for each pair of first and last word.
        self.tops: dict[tuple[int, int], Tree] = {}
        for node, (first, last, _) in self.extents.items():
            marked = [self.heads[child] for child in node.children if child.is_head]
            self.heads[node] = marked[0] if marked else node.index
            if self.is_continuous(node):
                self.tops[first, last] = node

    @cached_property
    def depths(self) -> dict[Tree, int]:
        return self.root.depths()

    @cached_property
    def leaves(self) -> list[Tree]:
        return self.root.leaves()

    def lowest_over(self, first: int, last: int) -> Tree:
        """Find the lowest node that holds these two words and all between them."""
        top = self.leaves[first]
        inside: set[Tree] = set()
        for node in self.leaves[first + 1 : last + 1]:
            while node is not top and node not in inside:
                if self.depths[node] < self.depths[top]:
                    inside.add(top)
                    top = self.parents[top]
                else:
                    inside.add(node)
                    node = self.parents[node]
        return top

    def is_continuous(self, node: Tree) -> bool:
        first, last, size = self.extents[node]
        return last - first + 1 == size

    def is_top(self, node: Tree) -> bool:
        """Whether the node is continuous and the highest over its words."""
        return self.is_continuous(node) and self.tops[self.extents[node][:2]] is node

    def above(self, top: Tree) -> Tree | None:
        """Return the smallest continuous constituent that is larger than a top node."""
        node = self.parents.get(top)
        while node is not None and not self.is_top(node):
            node = self.parents.get(node)
        return node

    def below(self, top: Tree) -> list[Tree]:
        """List the largest continuous constituents that are smaller than a top node."""
        found, stack = [], list(top.children)
        while stack:
            node = stack.pop()
            if self.is_top(node) and self.extents[node] != self.extents[top]:
                found.append(node)
            else:
                stack += node.children
        return sorted(found, key=self.extents.__getitem__)


@lru_cache(maxsize=16)
def index_tree(record: Record) -> TreeIndex:
    """Cached, because programs ask about one sentence's spans in a row."""
    return TreeIndex(to_tree(record))
