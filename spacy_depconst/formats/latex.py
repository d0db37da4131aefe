"""LaTeX for the package `forest`: an environment for each tree."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator

from ..trees.brackets import lay_out
from ..trees.tree import Tree
from . import bracketed

_ESCAPES = str.maketrans(
    {
        **{special: f"\\{special}" for special in "{}$&#_%"},
        "\\": r"\textbackslash{}",
        "^": r"\textasciicircum{}",
        "~": r"\textasciitilde{}",
        # LaTeX's default fonts have other signs in these places.
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        '"': r"{\ttfamily\char34}",
    }
)
_LIGATURE = re.compile(r"-(?=-)|,(?=,)|[!?](?=`)")
_CONTROL = re.compile("[\0-\x1f\x7f-\x9f]")


def write(trees: Iterable[Tree], dropped: Counter[str]) -> Iterator[str]:
    def opening(node: Tree) -> str:
        label = _text(f"{node.label}-{node.function}" if node.function else node.label, dropped)
        return f"[{label}" if node.word is None else f"[{label} [{_text(node.word, dropped)}]"

    for tree in bracketed.continuous(trees, "latex"):
        body = lay_out(tree, opening, "]", indents=True)
        yield f"\\begin{{forest}}\n{body}\n\\end{{forest}}\n\n"


def _text(text: str, dropped: Counter[str]) -> str:
    """The braces hide brackets, commas and equals signs from `forest`."""
    if text.isalnum():
        return text
    text, n_changed = _CONTROL.subn(" ", text)
    if n_changed:
        dropped["control characters (written as spaces)"] += n_changed
    return "{" + _LIGATURE.sub(r"\g<0>{}", text.translate(_ESCAPES)) + "}"
