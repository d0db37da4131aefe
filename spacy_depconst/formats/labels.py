"""A category and its function as the one symbol that bracketed formats have for both."""

import re
from functools import lru_cache

from ..trees.brackets import BRACKET_NAME, escape, unescape
from ..trees.tree import Tree

_DASHED = re.compile(r"-[^-=\\]+-|-+")
# A category is like -NONE-, or runs to the first - or = that is not escaped, first or last.
_SYMBOL = re.compile(
    rf"((?:{_DASHED.pattern})(?=$|[-=].)"
    rf"|(?:{BRACKET_NAME}|\\[-=\\]|.)(?:{BRACKET_NAME}|\\[-=\\]|[^-=]|.$)*)"
    r"(?:-?(.+))?"
)
#: Stars in place of hyphens, as in the Turin treebank and in what Stanza makes of it: NP*SBJ.
_STARRED = re.compile(r"[^\W\d][\w$+]*(?:\*\w[\w$+=-]*)+")
_FEATURES = re.compile("##(.*)##")


@lru_cache(maxsize=4096)
def split_label(symbol: str) -> tuple[str, str | None]:
    """Split a symbol into category and function. A co-index stays with the function.

    >>> split_label("NP-SBJ-1"), split_label("NP=2"), split_label("$-LRB-")
    (('NP', 'SBJ-1'), ('NP', '=2'), ('$(', None))
    """
    match = _SYMBOL.fullmatch(symbol.replace("*", "-") if _STARRED.fullmatch(symbol) else symbol)
    if match is None:
        return symbol, None
    label, function = match.groups()
    if not _DASHED.fullmatch(label):
        label = re.sub(rf"\\([-=*\\])|{BRACKET_NAME}", lambda m: m[1] or unescape(m[0]), label)
    return label, None if function in (None, "--") else unescape(function)


@lru_cache(maxsize=4096)
def join_label(label: str, function: str | None) -> str:
    r"""Make the symbol that `split_label` takes apart. A - in a category may need a backslash.

    >>> print(join_label("R-SIMPX", "MOD"), join_label("-NONE-", None))
    R\-SIMPX-MOD -NONE-
    """
    tail = "" if not function else function if re.match("=.", function) else f"-{function}"
    symbol = escape(label + tail)
    if split_label(symbol)[0] == label:
        return symbol
    return escape(re.sub(r"[-=*\\]", r"\\\g<0>", label) + tail)


def node_from(symbol: str) -> Tree:
    """Make a node from its symbol, which in SPMRL files has features: `NC##lem=chat|n=s##`."""
    features = _FEATURES.search(symbol) if "##" in symbol else None
    if features is None or features.start() == 0:
        label, function = split_label(symbol)
        return Tree(label, function=function)
    label, function = split_label(symbol.replace(features[0], ""))
    node = Tree(label, function=function)
    others = []
    for feature in unescape(features[1]).split("|"):
        if feature.startswith("lem="):
            node.lemma = feature.removeprefix("lem=") or None
        elif feature not in ("", "_"):
            others.append(feature)
    node.morph = "|".join(others) or None
    return node
