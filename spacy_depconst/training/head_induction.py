"""Head rules induced from the same sentences in a dependency treebank."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from ..errors import DepconstError
from ..trees.heads.patterns import Pattern, patterns_of
from ..trees.heads.rules import HeadRules, Rule
from ..trees.tree import Tree


class _Example(NamedTuple):
    """The patterns that each child of a phrase fits, and the position of its head."""

    children: tuple[frozenset[Pattern], ...]
    head: int


class _Search(NamedTuple):
    side: str
    pattern: Pattern


def induce_head_rules(pairs: Iterable[tuple[Tree, Sequence[int]]]) -> HeadRules:
    """Learn rules from trees, each with the head of each word: a position from 0, or -1.

    A phrase's head is taken to be the child with the word nearest to the dependency root.
    Each label gets a decision list: the most reliable search comes first, and the phrases
    that it decides are set aside before the next is chosen.
    """
    examples: dict[str, Counter[_Example]] = defaultdict(Counter)
    for number, (tree, heads) in enumerate(pairs, 1):
        try:
            for label, example in _examples(tree, heads):
                examples[label][example] += 1
        except DepconstError as error:
            raise DepconstError(f"sentence {number}: {error}") from None
    if not examples:
        raise DepconstError("no phrase has a head to choose, so there are no rules to induce")
    rules = [
        Rule((label,), side, tuple((search.pattern,) for search in searches))
        for label in sorted(examples)
        for side, searches in groupby(_decision_list(examples[label]), lambda search: search.side)
    ]
    right, _ = _try_searches(sum(examples.values(), Counter()))
    side = max(("left", "right"), key=lambda side: right[_Search(side, Pattern())])
    return HeadRules((*rules, Rule((), side, ((Pattern(),),))))


def _examples(tree: Tree, heads: Sequence[int]) -> Iterator[tuple[str, _Example]]:
    """Yield the phrases that have several candidates, one of them nearest to the root."""
    leaves = tree.leaves()
    if len(leaves) != len(heads):
        raise DepconstError(f"the tree has {len(leaves)} words but there are {len(heads)} heads")
    depth = dict(zip(leaves, _depths(heads)))
    for phrase, candidates in HeadRules().candidates(tree):
        depths = [depth[child] for child in candidates]
        nearest = depth[phrase] = min(depths)
        if len(depths) > 1 and depths.count(nearest) == 1:
            yield phrase.label, _Example(tuple(map(patterns_of, candidates)), depths.index(nearest))


def _depths(heads: Sequence[int]) -> list[int]:
    dependents = defaultdict(list)
    for word, head in enumerate(heads):
        if not -1 <= head < len(heads):
            raise DepconstError(f"the head of word {word + 1} lies outside the sentence")
        dependents[head].append(word)
    depth, stack = {-1: 0}, [-1]
    while stack:
        head = stack.pop()
        depth.update(dict.fromkeys(dependents[head], depth[head] + 1))
        stack += dependents[head]
    if len(depth) <= len(heads):
        raise DepconstError("the heads form a cycle")
    return [depth[word] for word in range(len(heads))]


def _decision_list(examples: Counter[_Example]) -> Iterator[_Search]:
    """Yield searches down to one that takes any child, for the phrases that were never seen."""
    fallback = _best(*_try_searches(examples), only=Pattern())
    while examples:
        best = _best(*_try_searches(examples))
        yield best
        if best.pattern == Pattern():
            return
        undecided = (e for e in examples if not any(best.pattern in c for c in e.children))
        examples = Counter({example: examples[example] for example in undecided})
    yield fallback


def _best(right: Counter[_Search], tried: Counter[_Search], only: Pattern | None = None) -> _Search:
    """Choose by Laplace-smoothed precision. Ties go to the shorter pattern, then by spelling."""

    def rank(search: _Search) -> tuple[float, int, str, str]:
        text = search.pattern.to_text()
        return -(right[search] + 1) / (tried[search] + 2), len(text), text, search.side

    return min((search for search in tried if only in (None, search.pattern)), key=rank)


def _try_searches(examples: Counter[_Example]) -> tuple[Counter[_Search], Counter[_Search]]:
    """Count how often each search finds the head, and how often it finds a child at all."""
    right: Counter[_Search] = Counter()
    tried: Counter[_Search] = Counter()
    for (children, head), count in examples.items():
        numbered = list(enumerate(children))
        # The child that a search meets first is written last.
        for side, order in (("left", numbered[::-1]), ("right", numbered)):
            found = {p: position for position, child in order for p in child if not p.is_head}
            for pattern, position in found.items():
                search = _Search(side, pattern)
                tried[search] += count
                right[search] += count * (position == head)
    return right, tried
