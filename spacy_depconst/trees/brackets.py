"""A tree as nested brackets."""

import re
from collections.abc import Callable

from .tree import Tree

_NAMES = {"(": "-LRB-", ")": "-RRB-", "{": "-LCB-", "}": "-RCB-", "[": "-LSB-", "]": "-RSB-"}
_ESCAPES = str.maketrans(_NAMES)
_BRACKETS = {name.strip("-"): bracket for bracket, name in _NAMES.items()}
#: Penn's names, also in lower case; disco-dop's #LRB#; the *LRB* of NEGRA's brackets.
BRACKET_NAME = r"-[LR][RCS]B-|-[lr][rcs]b-|#[LR][RCS]B#|\*[LR]RB\*"
_ESCAPED = re.compile(rf"({BRACKET_NAME})|\\([/*])")
_ANY_SPACE = re.compile(r"\s")
_ASCII_SPACE = re.compile(r"\s", re.ASCII)
#: Deeper levels are indented no further.
_MOST_INDENTS = 100


def escape(text: str, keep_unicode_spaces: bool = False) -> str:
    """Make text one symbol of a bracketed tree.

    >>> escape(":-) ok")
    ':--RRB-_ok'
    """
    space = _ASCII_SPACE if keep_unicode_spaces else _ANY_SPACE
    return space.sub("_", text.translate(_ESCAPES))


def unescape(word: str) -> str:
    r"""Turn `-LRB-` and its like back into brackets, and Penn's `\/` and `\*` into `/` and `*`.

    >>> unescape(r"#LRB#1\/2-RRB-")
    '(1/2)'
    """
    return _ESCAPED.sub(lambda match: match[2] or _BRACKETS[match[1][1:-1].upper()], word)


def label_text(node: Tree, functions: bool) -> str:
    return escape(f"{node.label}-{node.function}" if functions and node.function else node.label)


def leaf_text(leaf: Tree, indices: bool, keep_unicode_spaces: bool = False) -> str:
    return (f"{leaf.index}=" if indices else "") + escape(str(leaf.word), keep_unicode_spaces)


def to_brackets(
    tree: Tree,
    *,
    functions: bool = False,
    indices: bool = False,
    keep_unicode_spaces: bool = False,
) -> str:
    """Write a tree on one line.

    `functions` writes `NP-SBJ` for `NP`. `indices` writes leaves as `index=word`, which a
    discontinuous tree needs to keep its word order. `keep_unicode_spaces` is for treebank
    files, where a word may hold a thin space; NLTK would split the word there.
    """

    def opening(node: Tree) -> str:
        start = f"({label_text(node, functions)}"
        if node.word is None:
            return start
        # NLTK reads a backslash right before a bracket as an escape.
        end = " " if node.word.endswith("\\") else ""
        return f"{start} {leaf_text(node, indices, keep_unicode_spaces)}{end}"

    return lay_out(tree, opening, ")", indents=False)


def lay_out(tree: Tree, opening: Callable[[Tree], str], closing: str, *, indents: bool) -> str:
    """Nest the nodes' texts. With `indents`, a phrase starts a line, as does a word after one."""
    parts: list[str] = []
    stack: list[Tree | None] = [tree]
    depth, is_after_phrase = 0, False
    while stack:
        node = stack.pop()
        if node is None:
            parts.append(closing)
            depth, is_after_phrase = depth - 1, True
            continue
        starts_line = indents and (is_after_phrase or node.word is None)
        parts += "\n" + "  " * min(depth, _MOST_INDENTS) if starts_line else " ", opening(node)
        is_after_phrase = False
        if node.word is None:
            stack += None, *reversed(node.children)
            depth += 1
        else:
            parts.append(closing)
    return "".join(parts[1:])
