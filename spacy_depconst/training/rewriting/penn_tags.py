"""Correcting English trees where MASC, or a parser trained on it, departs from Penn's tagging.

The departures were found by comparing each word's tags in MASC with those in GUM and EWT. Where
those two disagree, as on semicolons and dashes, the Penn Treebank's own practice decides.
"""

import re
from collections.abc import Sequence
from itertools import pairwise

from ...trees.punctuation import BULLETS
from ...trees.tree import Tree

CURRENCY = re.compile(r"(?:[A-Z]{1,3})?\$|[£€¥₹₩₽₪₺₦₱฿]")
MAGNITUDES = frozenset(["thousand", "million", "billion", "trillion", "m", "bn"])

#: Tags that Penn's set lacks, among them phrase labels that were put on a word.
_FOREIGN_TAGS = {
    **{"BES": "VBZ", "HVS": "VBZ", "PRO$": "PRP$", "-LSB-": "-LRB-", "-RSB-": "-RRB-", "'": "''"},
    **{"ADJP": "JJ", "ADVP": "RB", "INTJ": "UH", "PRT": "RB", "D": "DT", "EDITED": "XX"},
    **{"PP": "IN", "WHPP": "IN", "NP": "NN", "NML": "NN", "WHNP": "NN", "QP": "NN"},
}

#: Words, the tags that they must not have, and the one that they get instead.
_WORD_RULES = [
    ("which whichever", "WP", "WDT"),
    ("that", "WP WRB", "WDT"),
    ("so then also well", "CC", "RB"),
    ("instead rather", "CC IN", "RB"),
    ("than of because cuz with in to vs vs. v.", "CC", "IN"),
    ("addition", "CC", "NN"),
    ("now", "UH", "RB"),
    ("such due", "IN", "JJ"),
    ("course", "RB", "NN"),
    ("least", "RB", "JJS"),
    ("plenty", "JJ", "NN"),
    ("am pm a.m. p.m. a.m p.m", "FW", "NN"),
    ("per", "FW", "IN"),
    ("%", "SYM", "NN"),
    ("=", "VBZ", "SYM"),
    ("states nations", "NNP", "NNPS"),
    ("; : - -- --- – —", ", .", ":"),
    (",", ".", ","),
    (". ? ! ?! !? !! ?? !!! ???", ", :", "."),
    ("[ {", "SYM NFP", "-LRB-"),
    ("] }", "SYM NFP", "-RRB-"),
]
_BY_WORD = {
    (word, wrong): right
    for words, tags, right in _WORD_RULES
    for word in words.split()
    for wrong in tags.split()
}

#: The forms that decide a tag alone. Each group has the name of one in `_FORM_TAGS`.
_FORMS = re.compile(
    r"(?P<number>[-+]?\.?\d+(?:(?:[-.,:/]|\$\$)\d+)*|['’]\d\d|[½¼¾⅓⅔])"
    rf"|(?P<currency>{CURRENCY.pattern})"
    r"|(?P<address>(?:https?:|www\.)\S{4,}|[\w.+-]+@[\w-]+\.[\w.-]+)"
    r"|(?P<emoticon>[:;]-?[()DPp]|<3|[\u2600-\u2712\U0001f300-\U0001faff]+)"
)
_FORM_TAGS = {"number": "CD", "currency": "$", "address": "ADD", "emoticon": "NFP"}
_ELLIPSIS = re.compile(r"\.{2,}|…")
_NATIONALITY = re.compile(r".*(?:an|ish|ese|i|ch|ic|ern|ek|ab|im|ist|ss)")
_PROPER = {"NN": "NNP", "NNS": "NNPS"}
_MONTH = re.compile(r"jan|feb|mar|apr|jun|jul|aug|sept?|oct|nov|dec")
_COUNTER = r"(?:\d{1,2}|[a-z]|[ivx]{2,4})"
#: A list marker at the start of a sentence, with spaces between its tokens.
_MARKER = re.compile(rf"[{BULLETS}]|\d{{1,2}} ?\.|(?:\( ?)?{_COUNTER} ?\)")


def correct_tags(tree: Tree) -> Tree:
    """Return a copy of a cleaned, continuous English tree with the tags of Penn's guidelines.

    Brackets change in two cases only: a list marker that opens the sentence gets its LST, and a
    sum such as "£2 million" its QP. The words stay as they are, and a second call changes nothing.
    """
    tree = tree.copy()
    leaves = tree.leaves()
    parents = {child: node for node in tree.preorder() for child in node.children}
    for i, leaf in enumerate(leaves):
        leaf.label = _tag(leaves, i, parents.get(leaf, leaf).label)
    _tag_names(leaves)
    moved = _bracket_sums(leaves, parents) | _bracket_marker(tree, leaves, parents)
    return tree.rebuild(_without_leftovers)[0] if moved else tree


def _tag(leaves: Sequence[Tree], i: int, phrase: str) -> str:
    text = str(leaves[i].word)
    word, tag = text.lower(), _FOREIGN_TAGS.get(leaves[i].label, leaves[i].label)
    if tag == "LS":
        return tag
    if not text.isalpha():
        if form := _FORMS.fullmatch(text):
            return _FORM_TAGS[str(form.lastgroup)]
        if tag in (",", ".") and _ELLIPSIS.fullmatch(text):
            is_last = all(leaf.label in ("''", "'", "-RRB-", "-RSB-") for leaf in leaves[i + 1 :])
            return "." if is_last else ":"
    if word == "to" and tag == "TO" and phrase in ("PP", "WHPP", "QP"):
        return "IN"
    if word == "of" and _word(leaves, i + 1) == "course":
        return "IN"
    if word == "once" and tag == "RB" and phrase == "SBAR":
        return "IN"
    if word == "as" and tag == "CC":
        return "RB" if _word(leaves, i + 1) == "well" else "IN"
    if word == "most" and tag == "RBS" and phrase in ("NP", "QP"):
        grades = i + 1 < len(leaves) and leaves[i + 1].label in ("JJ", "VBN", "VBG", "RB")
        return tag if grades and _word(leaves, i + 1) != "other" else "JJS"
    return _BY_WORD.get((word, tag), tag)


def _word(leaves: Sequence[Tree], i: int) -> str:
    return str(leaves[i].word).lower() if i < len(leaves) else ""


def _tag_names(leaves: Sequence[Tree]) -> None:
    """Tag as proper the nouns and adjectives whose capital has no other reason: "the Court"."""
    words = [str(leaf.word) for leaf in leaves]
    if not any(w.islower() and n.label[:2] in ("NN", "VB") for w, n in zip(words, leaves)):
        return  # A heading.
    before_name = False
    for i in reversed(range(len(leaves))):
        leaf, word = leaves[i], words[i]
        if len(word) > 1 and word.istitle():
            is_inside = i > 0 and leaves[i - 1].label != "LS" and words[i - 1][-1].isalnum()
            if leaf.label in _PROPER and (is_inside or (before_name and leaf.label == "NN")):
                leaf.label = _PROPER[leaf.label]
            elif leaf.label == "JJ" and is_inside and before_name:
                leaf.label = "JJ" if _NATIONALITY.fullmatch(word) else "NNP"
            leaf.label = _BY_WORD.get((word.lower(), leaf.label), leaf.label)
        before_name = leaf.label in ("NNP", "NNPS") and word.istitle()


def _bracket_sums(leaves: Sequence[Tree], parents: dict[Tree, Tree]) -> bool:
    """Put a currency sign, its number and "million" or the like into one QP."""
    moved = False
    for i, (sign, number) in enumerate(pairwise(leaves[:-1])):
        if sign.label != "$" or number.label != "CD" or _word(leaves, i + 2) not in MAGNITUDES:
            continue
        words, host = list(leaves[i : i + 3]), parents[number]
        words[2].label = "CD"
        if host.label == "QP" and all(parents[word] is host for word in words):
            continue
        moved = True
        for word in (sign, words[2]):
            parents[word].children.remove(word)
        at = host.children.index(number)
        host.children[at : at + 1] = words if host.label == "QP" else [Tree("QP", words)]
    return moved


def _bracket_marker(root: Tree, leaves: Sequence[Tree], parents: dict[Tree, Tree]) -> bool:
    """Give "1.", "(a)" or a bullet before the first word an LST."""
    for size in (3, 2, 1):
        marker = list(leaves[:size])
        if _MARKER.fullmatch(" ".join(str(leaf.word) for leaf in marker)):
            break
    else:
        return False
    is_date = _MONTH.fullmatch(_word(leaves, size)) and str(marker[-1].word).endswith(".")
    if is_date or not any(str(leaf.word)[0].isalpha() for leaf in leaves[size:]):
        return False
    counter = marker[marker[0].word == "("]
    for leaf in marker:
        leaf.label = {"(": "-LRB-", ")": "-RRB-", ".": "."}.get(str(leaf.word), "LS")
    if parents[counter].label == "LST" and parents[counter].children[:size] == marker:
        return False
    for node in root.preorder():
        node.children = [child for child in node.children if child not in marker]
    root.children.insert(0, Tree("LST", marker))
    return True


def _without_leftovers(node: Tree, children: list[Tree]) -> list[Tree]:
    """Drop the phrases that moving words left empty, or over nothing but their like."""
    if not node.is_word and not children:
        return []
    if len(children) == 1 and children[0].label == node.label and not children[0].is_word:
        children = children[0].children
    return [node.over(children)]
