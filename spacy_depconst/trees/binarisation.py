"""Head-outward binarisation, and the way back."""

from dataclasses import replace

from .heads import HeadRules
from .tree import Tree

#: Starts the label of an intermediate node: `@NP` is part of an `NP`.
MARK = "@"
#: NLTK and disco-dop write `NP|<JJ-NN>`.
_OTHERS_MARK = "|<"


def binarise(tree: Tree, rules: HeadRules | None = None) -> Tree:
    """Give a copy in which no node has more than two children. Unary chains stay.

    The head child takes its right sisters, the nearest first, and then its left ones. `rules`
    choose the head where the tree marks none; without them it is the first child.
    """
    places: dict[Tree, int] = {}
    marked = tree
    if rules is not None:
        rules.mark(marked := tree.copy())
    for node, twin in zip(tree.preorder(), marked.preorder()):
        for phrase in (twin, node):
            if head := phrase.head_child():
                places[node] = phrase.children.index(head)

    def make(node: Tree, children: list[Tree]) -> list[Tree]:
        if len(children) > 2:
            place = places.get(node, 0)
            label, part = MARK + node.label.removeprefix(MARK), children[place]
            # It is marked as the head child is: by `is_head`, by the function HD, or not at all.
            function = part.function if node.head_child() and not part.is_head else None
            blank = Tree(label, function=function, is_head=part.is_head)
            for sister in children[place + 1 :]:
                part = replace(blank, children=[part, sister])
            for sister in reversed(children[:place]):
                part = replace(blank, children=[sister, part])
            children = part.children
        return [node.over(children)]

    return tree.rebuild(make)[0]


def is_intermediate(node: Tree) -> bool:
    has_mark = node.label.startswith(MARK) or _OTHERS_MARK in node.label
    return has_mark and not node.is_word


def unbinarise(tree: Tree) -> Tree:
    """Give a copy without intermediate nodes, ours or NLTK's."""

    def make(node: Tree, children: list[Tree]) -> list[Tree]:
        if node is tree or not is_intermediate(node):
            return [node.over(children)]
        for child in children:
            child.is_head &= node.is_head
        return children

    root = tree.rebuild(make)[0]
    root.sort_children()
    return root
