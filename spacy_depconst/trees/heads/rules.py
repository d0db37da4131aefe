"""A table of head rules, and how it marks a tree."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..punctuation import is_punctuation
from ..tree import Tree
from .patterns import ANY, Pattern, patterns_of, spell

HEADER = "head-rules 1"
#: The fields of `HeadRules` that are lists of labels, which are also keywords of a rule file.
LABEL_LISTS = ("punctuation", "avoid", "coordination")


class Rule(NamedTuple):
    """Searches through a phrase's children, to be tried in turn."""

    #: The labels of the phrases that it is for. Empty for all.
    parents: tuple[str, ...]
    #: The side, "left" or "right", at which each search starts.
    side: str
    #: Each search finds the first child that fits any of its patterns.
    searches: tuple[tuple[Pattern, ...], ...]

    def find(self, children: Sequence[frozenset[Pattern]]) -> int | None:
        """Return the position of the head, given the patterns that each child fits."""
        positions = range(len(children))[:: 1 if self.side == "left" else -1]
        for search in self.searches:
            for position in positions:
                if not children[position].isdisjoint(search):
                    return position
        return None

    def to_text(self) -> str:
        parents = "|".join(map(spell, self.parents)) if self.parents else ANY
        searches = ("|".join(pattern.to_text() for pattern in search) for search in self.searches)
        return " ".join([f"{parents}:", self.side, *searches])


@dataclass(frozen=True)
class HeadRules:
    """The first rule that finds a child chooses the head. If none does, the leftmost child is."""

    rules: tuple[Rule, ...] = ()
    #: Tags that are punctuation, besides those that always are.
    punctuation: tuple[str, ...] = ()
    #: Labels that head a phrase only if all else in it is punctuation.
    avoid: tuple[str, ...] = ()
    #: Labels of conjunctions. A head right after one gives way to the child before it.
    coordination: tuple[str, ...] = ()

    def mark(self, tree: Tree) -> None:
        """Set `is_head` on exactly one child of each phrase, and clear it on the others."""
        for phrase, candidates in self.candidates(tree):
            head = self._choose(phrase.label, candidates)
            for child in phrase.children:
                child.is_head = child is head

    def candidates(self, tree: Tree) -> list[tuple[Tree, list[Tree]]]:
        """List the phrases bottom-up, each with the children that may be its head."""
        found = []
        only_punctuation = set()
        for node in tree.postorder():
            if node.children:
                others = [child for child in node.children if child not in only_punctuation]
                preferred = [child for child in others if child.label not in self.avoid]
                found.append((node, preferred or others or node.children))
                if not others:
                    only_punctuation.add(node)
            elif node.label in self.punctuation or is_punctuation(node):
                only_punctuation.add(node)
        return found

    def _choose(self, label: str, candidates: list[Tree]) -> Tree:
        if len(candidates) == 1:
            return candidates[0]
        children = [patterns_of(child) for child in candidates]
        rules = (rule for rule in self.rules if not rule.parents or label in rule.parents)
        position = next((at for rule in rules if (at := rule.find(children)) is not None), 0)
        if position >= 2 and candidates[position - 1].label in self.coordination:
            position -= 2
        return candidates[position]

    def to_text(self) -> str:
        """Write the rules as a file that `load_head_rules` reads."""
        lines = [HEADER]
        for keyword in LABEL_LISTS:
            if labels := getattr(self, keyword):
                lines.append(" ".join([keyword, *map(spell, labels)]))
        return "\n".join([*lines, *(rule.to_text() for rule in self.rules)]) + "\n"
