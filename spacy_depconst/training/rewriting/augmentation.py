"""Variants of training sentences, as people type them.

Every function takes a cleaned tree and leaves it as it is. Mark heads afterwards.
"""

import random
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from ...trees.punctuation import BULLETS
from ...trees.tree import Tree
from .sentence_types import bare_clause, headline, imperative, numbered, question

Change = Callable[[Tree, random.Random], Tree | None]

_QUOTES = {"``": {'"': "“", "'": "‘"}, "''": {'"': "”", "'": "’"}}
_OTHER_QUOTES = ("‘’", "‘’", "''", "«»")
_CURRENCIES = ("£", "£", "€", "€", "¥", "₹", "US$")
_SMALL_WORDS = ("DT", "IN", "CC", "TO", "POS")
#: Capitals make a sentence of more words unlike any that people write.
_LONGEST_TITLE = 14


def augment(tree: Tree, rng: random.Random, lang: str = "") -> Tree:
    """Return the tree, at times in another case, with other marks, or as an item of a list."""
    for change, share, only in _CHANGES:
        if only in ("", lang) and rng.random() < share:
            tree = change(tree, rng) or tree
    return tree


def derive_sentences(trees: Iterable[Tree], rng: random.Random, share: float) -> Iterator[Tree]:
    """Make imperatives, questions, headlines and two-word clauses from English trees.

    Each kind is tried on that share of the trees, and succeeds on some. The results are augmented.
    """
    for tree in trees:
        for derive in (imperative, question, headline, bare_clause):
            if rng.random() < share and (new := derive(tree, rng)):
                if derive is imperative and rng.random() < 0.25:
                    new = list_item(new, rng) or new
                if rng.random() < (0.6 if derive is headline else 0.04):
                    new = rng.choice([title_case, title_case, upper_case])(new, rng) or new
                yield augment(new, rng, "en")


def _respelt(tree: Tree, spell: Callable[[str, Tree], str]) -> Tree:
    words = [(leaf.word, spell(str(leaf.word), leaf)) for leaf in tree.leaves()]
    if any(old != new for old, new in words):
        tree = tree.copy()
        for leaf, (_, new) in zip(tree.leaves(), words):
            leaf.word = new
    return tree


def lower_case(tree: Tree, rng: random.Random) -> Tree:
    return _respelt(tree, lambda word, leaf: word.lower())


def upper_case(tree: Tree, rng: random.Random) -> Tree | None:
    is_short = len(tree.leaves()) <= 2 * _LONGEST_TITLE
    return _respelt(tree, lambda word, leaf: word.upper()) if is_short else None


def title_case(tree: Tree, rng: random.Random) -> Tree | None:
    """Capitalise every word, or all but the small ones. Common nouns keep their tags."""
    small = _SMALL_WORDS if rng.random() < 0.7 else ("POS",)

    def spell(word: str, leaf: Tree) -> str:
        stays = word == "n't" or (leaf.index > 0 and leaf.label in small and len(word) < 5)
        return word if stays else word[0].upper() + word[1:]

    return _respelt(tree, spell) if len(tree.leaves()) <= _LONGEST_TITLE else None


def curly(tree: Tree, rng: random.Random) -> Tree:
    return _respelt(
        tree, lambda word, leaf: _QUOTES.get(leaf.label, {}).get(word) or word.replace("'", "’")
    )


def other_quotes(tree: Tree, rng: random.Random) -> Tree:
    """Write single quotes or guillemets for double quotes."""
    marks = dict(zip(("``", "''"), rng.choice(_OTHER_QUOTES)))
    return _respelt(tree, lambda word, leaf: marks.get(leaf.label, word) if word in '"“”' else word)


def other_currency(tree: Tree, rng: random.Random) -> Tree:
    sign = rng.choice(_CURRENCIES)
    return _respelt(tree, lambda word, leaf: sign if word == leaf.label == "$" else word)


def no_apostrophes(tree: Tree, rng: random.Random) -> Tree:
    """Write "do nt" and "I m", as the tokeniser splits "dont" and "Im"."""
    clitics = ("n't", "'m", "'s", "'re", "'ve", "'ll")
    return _respelt(tree, lambda word, leaf: word.replace("'", "") if word in clitics else word)


def unfinished(tree: Tree, rng: random.Random) -> Tree | None:
    """Drop a final stop, question or exclamation mark that hangs from the root."""
    last = tree.leaves()[-1]
    if last.label != "." or last not in tree.children[1:]:
        return None
    tree = tree.copy()
    tree.children.pop()
    return tree


def list_item(tree: Tree, rng: random.Random) -> Tree | None:
    """Put a number, a letter or a bullet before an English sentence, in an LST."""
    if tree.label not in ("S", "SQ", "SBARQ", "NP") or not str(tree.leaves()[0].word).isalpha():
        return None
    if not tree.is_continuous() or any(node.label == "LST" for node in tree.preorder()):
        return None
    number = str(rng.choice([1, 2, 3, rng.randint(1, 9), rng.randint(1, 30)]))
    counter = rng.choice([number, number, rng.choice("abcd"), rng.choice(["i", "ii", "iii", "iv"])])
    marker = rng.choice(
        [
            *[[number, "."]] * 4,
            [counter, ")"],
            ["(", counter, ")"],
            [rng.choice("•" * 12 + BULLETS)],
            [rng.choice("--*")],
        ]
    )
    tags = {"(": "-LRB-", ")": "-RRB-", ".": "."}
    lst = Tree("LST", [Tree(tags.get(word, "LS"), word=word) for word in marker])
    return numbered(replace(tree, children=[lst, *tree.children]))


def with_emoji(tree: Tree, rng: random.Random) -> Tree | None:
    """End an English sentence with an emoticon or two, which have the features of any emoji."""
    if tree.is_word or len(tree.leaves()) > 2 * _LONGEST_TITLE:
        return None
    tree = (rng.random() < 0.6 and unfinished(tree, rng)) or tree
    emoji = [Tree("NFP", word=":)") for _ in range(rng.choice([1, 1, 1, 2, 3]))]
    return numbered(replace(tree, children=[*tree.children, *emoji]))


#: How often a sentence gets each change, and the language if it suits only one.
_CHANGES: list[tuple[Change, float, str]] = [
    (no_apostrophes, 0.02, "en"),
    (title_case, 0.015, "en"),
    (upper_case, 0.015, ""),
    (lower_case, 0.05, ""),
    (unfinished, 0.1, ""),
    (other_quotes, 0.12, ""),
    (curly, 0.25, ""),
    (other_currency, 0.4, ""),
    (list_item, 0.012, "en"),
    (with_emoji, 0.008, "en"),
]
