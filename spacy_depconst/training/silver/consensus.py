"""One tree from the trees that several parsers give for a sentence."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from ...trees.punctuation import PUNCTUATION_TAGS
from ...trees.transforms import unwrap
from ...trees.tree import WRAPPER, Tree

#: A phrase needs more support than this. Chosen on MASC dev.
_LEAST = 0.25


class _Phrase(NamedTuple):
    first: int
    last: int
    #: The number of nodes below it in its unary chain.
    height: int
    node: Tree
    voter: int


def consensus(trees: Sequence[Tree]) -> Tree:
    """Vote on the phrases and tags of continuous trees over the same words.

    A phrase's support is the parsers' mean confidence in it; a phrase without one counts 1.
    Phrases are taken in order of support, unless they cross one taken before or rival its label.
    Punctuation at a phrase's edges does not count; there and in ties, earlier trees decide.
    """
    leaves = [_commonest(column) for column in zip(*(tree.leaves() for tree in trees), strict=True)]
    before = [0]
    for leaf in leaves:
        before.append(before[-1] + (leaf.label not in PUNCTUATION_TAGS))
    support: dict[tuple[int, int, str], float] = defaultdict(float)
    proposed: dict[tuple[int, int, str], list[_Phrase]] = defaultdict(list)
    for voter, tree in enumerate(trees):
        height = 0
        for node, (first, last, _) in tree.extents().items():
            height = height + 1 if len(node.children) == 1 else 0
            if not node.is_word and node.label != WRAPPER:
                key = before[first], before[last + 1], node.label
                support[key] += (1 if node.confidence is None else node.confidence) / len(trees)
                proposed[key].append(_Phrase(first, last, height, node, voter))
    taken: list[_Phrase] = []
    voters: dict[tuple[int, int], set[int]] = {}
    for key in sorted(support, key=lambda key: -support[key]):
        # Two labels over the same words are a chain only if one parser has both.
        allowed = voters.get(key[:2], set(range(len(trees))))
        fitting = [p for p in proposed[key] if p.voter in allowed and not _crosses(p, taken)]
        if fitting and support[key] > _LEAST:
            taken.append(fitting[0])
            voters[key[:2]] = {phrase.voter for phrase in fitting}
    return _build(leaves, taken)


def _commonest(leaves: Sequence[Tree]) -> Tree:
    tag = Counter(leaf.label for leaf in leaves).most_common(1)[0][0]
    return Tree(tag, word=leaves[0].word, index=leaves[0].index)


def _crosses(one: _Phrase, others: Sequence[_Phrase]) -> bool:
    first, last = one[:2]
    return any(first < a <= last < b or a < first <= b < last for a, b, *_ in others)


def _build(leaves: Sequence[Tree], phrases: Sequence[_Phrase]) -> Tree:
    root = Tree(WRAPPER)
    stack = [(root, len(leaves))]
    waiting = sorted(phrases, key=lambda p: (-p.first, p.last, p.height))
    for leaf in leaves:
        while stack[-1][1] < leaf.index:
            stack.pop()
        while waiting and waiting[-1].first == leaf.index:
            phrase = waiting.pop()
            node = Tree(phrase.node.label, function=phrase.node.function)
            stack[-1][0].children.append(node)
            stack.append((node, phrase.last))
        stack[-1][0].children.append(leaf)
    return unwrap(root)
