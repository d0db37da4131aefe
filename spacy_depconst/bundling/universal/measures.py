"""Measuring Penn-style trees in languages whose treebanks have another style, or no trees."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import accumulate

from ...formats.conllu import Sentence
from ...trees.tree import Tree

#: A label, and where its words start and end among the letters and digits of the sentence.
Bracket = tuple[str, int, int]
_CLAUSES = ("S", "VPinf", "VPpart")


def well_formedness(pairs: Iterable[tuple[Tree, Sentence]]) -> dict[str, float]:
    """Return two percentages: of adpositions in a PP with their head, and of ill-formed trees.

    A tree is ill-formed if such an adposition is in none, a verb is not in a VP, a subject is a
    bare word, or a VP stands right under an SBAR.
    """
    counts: Counter[str] = Counter()
    for tree, parse in pairs:
        found = list(checks(tree, parse))
        counts.update(kind for kind, _, _ in found)
        counts["in PP"] += sum(is_right for kind, _, is_right in found if kind == "adposition")
        counts["ill-formed"] += not all(is_right for _, _, is_right in found)
        counts["trees"] += 1
    return {
        "adpositions in a PP": 100 * counts["in PP"] / max(counts["adposition"], 1),
        "ill-formed trees": 100 * counts["ill-formed"] / max(counts["trees"], 1),
    }


def checks(tree: Tree, parse: Sentence) -> Iterator[tuple[str, Tree, bool]]:
    """Yield the kind of each check, the node that it is about, and whether that passes."""
    extents = tree.extents()
    parents = {child: node for node in extents for child in node.children}
    for node, parent in parents.items():
        if not node.is_word:
            yield "clause", node, (node.label, parent.label) != ("VP", "SBAR")
            continue
        tag, relation = parse.coarse_tags[node.index], parse.relations[node.index].partition(":")[0]
        head, (first, last, _) = parse.heads[node.index], extents[parent]
        if (tag, relation) == ("ADP", "case"):
            yield "adposition", node, parent.label == "PP" and first <= head <= last
        elif tag in ("VERB", "AUX") and relation not in ("case", "mark", "fixed", "cc", "compound"):
            is_particle = (relation, parent.label) == ("aux", "PRT")  # As aspect markers are.
            yield "verb", node, is_particle or parent.label in ("VP", "SQ", "SINV")
        elif relation == "nsubj":
            yield "subject", node, not parent.label.startswith("S") and parent.label != "VP"


def agreement(
    treebank: Iterable[Tree], parses: Sequence[Sentence], brackets: Sequence[set[Bracket]]
) -> dict[str, float]:
    """Compare the brackets of some parses with a treebank that has the same sentences.

    Return how many sentences it has, the percentages of its NPs and PPs that are found, and the
    percentage of the brackets that cross one of its NPs, PPs or clauses. A bracket with the label
    "" counts as any. Tokens may differ, and punctuation is ignored.
    """
    gold_trees = {"".join(_letters(w.word or "") for w in t.leaves()): t for t in treebank}
    counts: Counter[str] = Counter()
    for parse, found in zip(parses, brackets):
        if (tree := gold_trees.get("".join(_spelling(parse)))) is None:
            continue
        gold = _brackets(tree, [_letters(leaf.word or "") for leaf in tree.leaves()])
        for label, start, end in gold:
            counts[label] += 1
            counts[f"{label} found"] += (label, start, end) in found or ("", start, end) in found
        spans = [(a, b) for x, a, b in gold if x in ("NP", "PP") or x.startswith(_CLAUSES)]
        for start, end in {bracket[1:] for bracket in found}:
            counts["crossing"] += any(a < start < b < end or start < a < end < b for a, b in spans)
            counts["brackets"] += 1
        counts["sentences"] += 1
    return {
        "sentences": counts["sentences"],
        **{f"{x}s found": 100 * counts[f"{x} found"] / max(counts[x], 1) for x in ("NP", "PP")},
        "crossing": 100 * counts["crossing"] / max(counts["brackets"], 1),
    }


def tree_brackets(tree: Tree, parse: Sentence) -> set[Bracket]:
    return _brackets(tree, _spelling(parse))


def subtree_brackets(parse: Sentence, markers: bool = False) -> set[Bracket]:
    """Make each dependency subtree a bracket with no label.

    With `markers`, it is one again without its conjunction, and once more without its adpositions.
    """
    offsets, found = [0, *accumulate(map(len, _spelling(parse)))], set()
    leaves_out = [(), ("cc",), ("cc", "case", "mark")] if markers else [()]
    for relations in leaves_out:
        extents = _extents(parse, lambda relation: relation in relations)  # noqa: B023
        found |= {("", offsets[first], offsets[last + 1]) for first, last in extents}
    return {bracket for bracket in found if bracket[1] < bracket[2]}


def _extents(parse: Sentence, is_left_out: Callable[[str], bool]) -> list[list[int]]:
    extents = [[word, word] for word in range(len(parse.heads))]
    for word in range(len(parse.heads)):
        child = word
        while (head := parse.heads[child]) >= 0:
            if not is_left_out(parse.relations[child]):
                extents[head] = [min(extents[head][0], word), max(extents[head][1], word)]
            child = head
    return extents


def _brackets(tree: Tree, words: list[str]) -> set[Bracket]:
    offsets = [0, *accumulate(map(len, words))]
    return {
        (node.label, offsets[first], offsets[last + 1])
        for node, (first, last, _) in tree.extents().items()
        if not node.is_word and offsets[first] < offsets[last + 1]
    }


def _spelling(parse: Sentence) -> list[str]:
    """The letters of each word. Those of a multiword token, such as *du*, all go to its first."""
    words = [str(leaf.word) for leaf in parse.leaves]
    for start, end, text in parse.multiwords:
        words[start:end] = [text] + [""] * (end - start - 1)
    return list(map(_letters, words))


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text.lower()))
