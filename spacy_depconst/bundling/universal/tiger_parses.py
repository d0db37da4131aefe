"""Turning trees in TIGER's style into dependencies like those of spaCy's German pipelines.

Converting them back shows what the rules lose when the parse has no mistake.
"""

from collections import Counter
from typing import Any

from ...corpora.conversion import read_clean
from ...doc.storage import load_trees
from ...evaluation import evaluate, load_params
from ...pipeline.apply import from_parse, parse_given
from ...pipeline.loading import load_parser
from ...trees.heads import load_head_rules
from ...trees.tree import Tree

_NOUNS = frozenset(["NN", "NE", "PN", "MPN", "NP", "CNP"])
#: In a PP, these depend on the preposition, and all others on the noun.
_OF_PREPOSITIONS = frozenset(["AC", "MO", "NG", "CM", "JU", "PH", "RE"])


def round_trip(treebank: str) -> dict[str, Any]:
    """Score the trees that the rules make of a treebank's own tags and dependencies."""
    gold = list(read_clean(treebank, None, Counter()))
    nlp = load_parser(None, given_parse=True, lang="de", weights="tiger")
    docs = (from_parse(nlp.vocab, tree.leaves(), *to_dependencies(tree)) for tree in gold)
    found = (tree for doc in parse_given(nlp, docs) for tree in load_trees(doc))
    return evaluate(gold, found, load_params("default"))


def to_dependencies(tree: Tree) -> tuple[list[int], list[str]]:
    """Return each word's head, -1 at the root, and its relation. No phrase label is kept.

    A PP's noun takes its own modifiers, and each conjunct or conjunction hangs from the one before.
    """
    tree = tree.copy()
    load_head_rules("german").mark(tree)
    n_words = len(tree.leaves())
    heads, relations = [-1] * n_words, ["ROOT"] * n_words
    word_of: dict[Tree, int] = {}
    for node in tree.postorder():
        if (head := node.head_child()) is None:
            word_of[node] = node.index
            continue
        word_of[node] = word_of[head]
        noun, last = _noun_of(node), head
        for child in node.children:
            if child is head:
                continue
            above, word = head, word_of[child]
            if noun and child is not noun and child.function not in _OF_PREPOSITIONS:
                above = noun
            elif child.function in ("CJ", "CD") and word > word_of[node]:
                above, last = last, child
            heads[word] = word_of[above]
            plain = "punct" if child.label.startswith("$") else "dep"
            relations[word] = (child.function or plain).lower()
    return heads, relations


def _noun_of(node: Tree) -> Tree | None:
    if node.label != "PP":
        return None
    kernel = [child for child in node.children if child.function == "NK" and not child.is_head]
    nouns = [child for child in kernel if child.label in _NOUNS]
    return nouns[0] if nouns else kernel[-1] if kernel else None
