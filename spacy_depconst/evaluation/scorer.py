"""The accumulator that compares trees and sums up."""

from __future__ import annotations

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import zip_longest
from operator import attrgetter
from typing import Any, NamedTuple

from ..errors import DepconstError
from ..trees.tree import Tree
from .alignment import Offsets, align_characters, align_words, scored_before, scored_words
from .brackets import Bracket, find_brackets, find_crossing, has_gap, match
from .dependencies import attachment_scores, find_arcs
from .measures import f_score, f_scores, function_scores, percent
from .params import Params
from .shapes import Shapes

_LABEL_AND_EXTENT = slice(0, 2)
_EXTENT = slice(1, 2)


class _Walk(NamedTuple):
    """A tree's nodes in post-order and its words in sentence order."""

    nodes: list[Tree]
    words: list[Tree]


def _walk(tree: Tree) -> _Walk:
    nodes = tree.postorder()
    return _Walk(nodes, sorted([n for n in nodes if n.word is not None], key=attrgetter("index")))


class _Counts(NamedTuple):
    """What one gold sentence adds to the scores."""

    length: int
    matched: int
    gold: int
    predicted: int
    matched_unlabelled: int
    matched_with_gap: int
    gold_with_gap: int
    predicted_with_gap: int
    crossing: int
    words: int
    right_tags: int


class Evaluation:
    """Scores that grow sentence by sentence, or text by text. No tree is kept or changed."""

    def __init__(self, params: Params | None = None) -> None:
        self.params = params or Params()
        self._sentences: list[_Counts] = []
        self._shapes = Shapes()
        self._matched_labels: Counter[str] = Counter()
        self._gold_labels: Counter[str] = Counter()
        self._predicted_labels: Counter[str] = Counter()
        self._functions: Counter[tuple[str | None, str | None]] = Counter()
        #: For each scored word: gold and predicted head, gold and predicted relation.
        #: None from the first tree that lacks head marks.
        self._arcs: list[tuple[object, object, object, object]] | None = []

    def add(self, gold: Tree, predicted: Tree, name: str | None = None) -> None:
        """Score two trees over the same words. `name` is what an error calls the sentence."""
        wanted, found = _walk(gold), _walk(predicted)
        if name is None:
            name = f"sentence {len(self._sentences) + 1}" + (f" ({gold.id})" if gold.id else "")
        offsets = align_words(wanted.words, found.words, self.params.word_names, name)
        self._add([wanted], [found], *offsets)

    def add_text(self, gold_trees: Iterable[Tree], predicted_trees: Iterable[Tree]) -> None:
        """Score the trees of one text, whose predicted words and sentences may differ.

        Brackets are compared by their characters, whitespace aside. A predicted bracket
        counts for the gold sentence in which it starts. With no predicted tree, all is missed.
        """
        wanted, found = list(map(_walk, gold_trees)), list(map(_walk, predicted_trees))
        offsets = align_characters(
            [word for walk in wanted for word in walk.words],
            [word for walk in found for word in walk.words],
            self.params.word_names,
            f"the text that starts at sentence {len(self._sentences) + 1}",
        )
        self._add(wanted, found, *offsets)

    def _add(
        self, gold: list[_Walk], predicted: list[_Walk], gold_at: Offsets, predicted_at: Offsets
    ) -> None:
        params, names = self.params, self.params.label_names
        scored = scored_words(gold_at, (walk.nodes[-1] for walk in gold), params)
        before = scored_before(gold_at, scored)
        wanted = [find_brackets(walk.nodes, gold_at, before, params) for walk in gold]
        found = [b for w in predicted for b in find_brackets(w.nodes, predicted_at, before, params)]
        crossing = find_crossing((b[1] for some in wanted for b in some), (b[1] for b in found))
        ends = [before[gold_at[walk.words[-1]][1]] for walk in gold]
        tags = {at: names.get(word.label, word.label) for word, at in predicted_at.items()}
        for walk, gold_brackets, brackets in zip(gold, wanted, _by_sentence(found, ends)):
            pairs = self._match(gold_brackets, brackets)
            words = [word for word in walk.words if word in scored]
            counts = _Counts(
                length=sum(w.label not in params.delete_labels_for_length for w in walk.words),
                matched=len(pairs),
                gold=len(gold_brackets),
                predicted=len(brackets),
                matched_unlabelled=len(match(gold_brackets, brackets, _EXTENT)),
                matched_with_gap=sum(has_gap(bracket) for bracket, _ in pairs),
                gold_with_gap=sum(map(has_gap, gold_brackets)),
                predicted_with_gap=sum(map(has_gap, brackets)),
                crossing=sum(bracket[1] in crossing for bracket in brackets),
                words=len(words),
                right_tags=sum(tags.get(gold_at[w]) == names.get(w.label, w.label) for w in words),
            )
            self._sentences.append(counts)
        for walk in predicted:
            self._shapes.add(walk.nodes)
        self._add_arcs(gold, predicted, gold_at, predicted_at, scored)

    def _match(
        self, gold: list[Bracket], predicted: list[Bracket]
    ) -> list[tuple[Bracket, Bracket]]:
        """Pair the brackets of a sentence, and count their labels and functions."""
        pairs = match(gold, predicted, _LABEL_AND_EXTENT)
        self._gold_labels.update([bracket[0] for bracket in gold])
        self._predicted_labels.update([bracket[0] for bracket in predicted])
        self._matched_labels.update([bracket[0] for bracket, _ in pairs])
        self._functions.update([(wanted[2].function, found[2].function) for wanted, found in pairs])
        return pairs

    def _add_arcs(
        self,
        gold: list[_Walk],
        predicted: list[_Walk],
        gold_at: Offsets,
        predicted_at: Offsets,
        scored: set[Tree],
    ) -> None:
        if self._arcs is None:
            return
        wanted = find_arcs((walk.nodes for walk in gold), gold_at)
        found = find_arcs((walk.nodes for walk in predicted), predicted_at)
        if wanted is None or found is None:
            self._arcs = None
            return
        for at in map(gold_at.__getitem__, scored):
            head, relation = found.get(at, (None, None))
            self._arcs.append((wanted[at][0], head, wanted[at][1], relation))

    def result(self) -> dict[str, Any]:
        """Return all scores, ready for JSON. A section that does not apply is None."""
        limit = self.params.max_length
        cutoff = None
        if limit is not None:
            short = [counts for counts in self._sentences if counts.length <= limit]
            cutoff = {"max_length": limit, **_summarise(short)}
        labels = f_scores(self._matched_labels, self._gold_labels, self._predicted_labels)
        return {
            **_summarise(self._sentences),
            "cutoff": cutoff,
            "labels": labels if self.params.labelled else None,
            "functions": function_scores(self._functions),
            "dependencies": self._attachment_scores(),
            "ill_formed": self._shapes.result(),
        }

    def _attachment_scores(self) -> dict[str, Any] | None:
        if not self._arcs:
            return None
        gold_heads, heads, gold_relations, relations = zip(*self._arcs)
        if any(gold_relations) and any(relations):
            return attachment_scores(gold_heads, heads, gold_relations, relations)
        return attachment_scores(gold_heads, heads)


def _by_sentence(brackets: list[Bracket], ends: list[int]) -> list[list[Bracket]]:
    """Hand each bracket to the sentence in which it starts."""
    groups: list[list[Bracket]] = [[] for _ in ends]
    for bracket in brackets:
        groups[bisect_right(ends, bracket[1][0])].append(bracket)
    return groups


def _summarise(sentences: Sequence[_Counts]) -> dict[str, Any]:
    total = _Counts(*map(sum, zip([0] * len(_Counts._fields), *sentences)))
    number = len(sentences)
    with_gap = f_score(total.matched_with_gap, total.gold_with_gap, total.predicted_with_gap)
    has_gaps = total.gold_with_gap or total.predicted_with_gap
    crossing = {
        "average": total.crossing / max(number, 1),
        "none": percent(sum(s.crossing == 0 for s in sentences), number),
        "two_or_fewer": percent(sum(s.crossing <= 2 for s in sentences), number),
    }
    return {
        **f_score(total.matched, total.gold, total.predicted),
        "sentences": number,
        "words": total.words,
        "exact_match": percent(sum(s.matched == s.gold == s.predicted for s in sentences), number),
        "tag_accuracy": percent(total.right_tags, total.words),
        "unlabelled": f_score(total.matched_unlabelled, total.gold, total.predicted),
        "discontinuous": with_gap if has_gaps else None,
        "crossing": None if has_gaps else crossing,
    }


def evaluate(
    gold_trees: Iterable[Tree],
    predicted_trees: Iterable[Tree],
    params: Params | None = None,
    *,
    retokenized: bool = False,
) -> dict[str, Any]:
    """Score trees pair by pair, or with `retokenized` each side as one text."""
    evaluation = Evaluation(params)
    if retokenized:
        evaluation.add_text(gold_trees, predicted_trees)
        return evaluation.result()
    n_gold = n_predicted = 0
    for gold, predicted in zip_longest(gold_trees, predicted_trees):
        n_gold += gold is not None
        n_predicted += predicted is not None
        if n_gold == n_predicted:
            evaluation.add(gold, predicted)
    if n_gold != n_predicted:
        raise DepconstError(f"there are {n_gold} gold trees but {n_predicted} predicted trees")
    return evaluation.result()
