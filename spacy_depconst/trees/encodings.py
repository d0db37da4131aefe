"""Trees as labelled dependencies that any parser can learn, and back.

A label is `relation|constituents`, or one of the two alone (Hall, Nivre and Nilsson 2007).
The constituents part is written in one of three schemes ("Parsing as Reduction", section 4.1):

    direct   NP#2      the phrase in which the word is attached, and the event
    delta    NP#1      the same, with the event counted from the next modifier inwards
    spine    NP+PP#2   the word's own spine from the bottom up, and the event (Hall and Nivre 2008)

Unary nodes are not encoded.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..errors import DepconstError
from . import LABEL_SETS, SCHEMES
from .ordering import (
    HeadOrdered,
    from_delta,
    from_head_ordered,
    repair_nesting,
    to_delta,
    to_head_ordered,
)
from .punctuation import is_punctuation
from .spines import NO_LABEL, join_spines, to_spines
from .tree import Tree

ROOT, NO_RELATION, PUNCTUATION = "ROOT", "dep", "punct"
#: The label of a phrase that a parser's labels do not name.
UNKNOWN = "X"

_CODE = re.compile(r"(?:(.*)\|)?([^|]*)#([0-9]{1,6})")
_EMPTY_SPINE = "*"


class Label(NamedTuple):
    """A dependency label taken apart. One that encodes no constituent has no symbols."""

    relation: str
    symbols: tuple[str, ...] = ()
    event: int = -1


def read_label(label: str) -> Label:
    match = _CODE.fullmatch(label)
    if match is None:
        return Label(label or NO_RELATION)
    symbols = tuple(
        _unquote(part) for part in match[2].split("+") if part not in ("", _EMPTY_SPINE)
    )
    return Label(_unquote(match[1] or NO_RELATION), symbols, int(match[3]))


@dataclass(frozen=True)
class Encoding:
    scheme: str = "direct"
    labels: str = "dependencies"

    def __post_init__(self) -> None:
        for value, known in ((self.scheme, SCHEMES), (self.labels, LABEL_SETS)):
            if value not in known:
                raise DepconstError(f"{value!r} is none of {', '.join(known)}")

    def encode(self, tree: Tree) -> tuple[list[int], list[str]]:
        """Return the heads, -1 at the root, and the labels, for a tree with head marks."""
        symbols = {"": NO_LABEL}
        spines, phrases = to_spines(tree, symbols)
        heads, symbol, event = to_head_ordered(spines)
        tops = tree.leaves()
        relations = [PUNCTUATION if is_punctuation(leaf) else NO_RELATION for leaf in tops]
        own: list[list[str]] = [[] for _ in tops]
        for word, phrase in zip(spines.head.tolist(), phrases):
            tops[word] = phrase
            own[word] += [_quote(phrase.label)] if len(phrase.children) > 1 else []
        relations = [top.function or plain for top, plain in zip(tops, relations)]
        if self.labels == "dependencies":
            return heads.tolist(), [ROOT if h < 0 else r for h, r in zip(heads, relations)]
        if self.scheme == "delta":
            if not tree.is_continuous():
                raise DepconstError("delta labels cannot hold a discontinuous tree: use direct")
            event = to_delta(heads, event)
        if self.scheme == "spine":
            names = ["+".join(spine) or _EMPTY_SPINE for spine in own]
        else:
            table = list(map(_quote, symbols))
            names = [table[number] for number in symbol]
        labels = [f"{name}#{number}" for name, number in zip(names, event.tolist())]
        if self.labels == "both":
            labels = [f"{_quote(relation)}|{label}" for relation, label in zip(relations, labels)]
        root = int(heads.argmin())
        # Only the spine scheme has something to say of the root.
        labels[root] = f"{ROOT}|{names[root]}#0" if self.scheme == "spine" else ROOT
        return heads.tolist(), labels

    def losses(self, tree: Tree) -> Iterator[str]:
        """Name each thing in a tree that its labels cannot hold."""
        for node in tree.postorder():
            if node.children and (len(node.children) == 1 or self.labels == "dependencies"):
                yield "phrases" if self.labels == "dependencies" else "unary nodes"
            if node.function and (node.is_head or node is tree):
                yield "functions of heads"
            elif node.function and self.labels == "constituents":
                yield "functions"


def read_order(
    heads: np.ndarray, labels: Sequence[Label], scheme: str, symbols: dict[str, int], nested: bool
) -> HeadOrdered:
    """Read a parser's labels, however inconsistent, as head-ordered trees.

    A word whose label has no event, as spaCy's `dep` for rare ones, joins its head's last event.
    Symbols that are not in the table are no label. `nested` asks for the nesting repair.
    """
    event = np.array([label.event for label in labels], np.int32)
    is_known = (event >= 0) & (heads >= 0)
    event = np.where(is_known, event, np.int32(0))
    if scheme == "delta":
        event = from_delta(heads, event)
    last = np.ones(len(heads) + 1, np.int32)
    np.maximum.at(last, heads, event)
    event = np.where(is_known, event, last[heads])
    if scheme == "spine":
        spines = [labels[head].symbols or ("",) for head in heads.tolist()]
        event = np.clip(event, 1, [len(s) if s[0] else 1 << 20 for s in spines]).astype(np.int32)
        names = [
            spine[min(number, len(spine)) - 1] for spine, number in zip(spines, event.tolist())
        ]
    else:
        names = [label.symbols[0] if label.symbols else "" for label in labels]
    if nested:
        event = repair_nesting(heads, event)
    return HeadOrdered(heads, np.array([symbols.get(n, NO_LABEL) for n in names], np.int32), event)


def decode(
    leaves: list[Tree], heads: Sequence[int], labels: Sequence[str], scheme: str, *, nested: bool
) -> Tree:
    """Undo `Encoding.encode`, over the given words. Each relation becomes a function."""
    check_heads(heads)
    parts = list(map(read_label, labels))
    if all(part.event < 0 for part in parts) and set(labels) - {ROOT, "root", NO_RELATION}:
        raise DepconstError(
            "the dependency labels encode no constituents, as NP#1 would; to convert a plain "
            "dependency parse, use `depconst parse --input conllu`"
        )
    names = sorted({"", *(symbol for part in parts for symbol in part.symbols)})
    numbers = {name: i for i, name in enumerate(names)}
    spines = from_head_ordered(
        read_order(np.array(heads, np.int32), parts, scheme, numbers, nested)
    )
    phrases = [Tree(names[symbol] or UNKNOWN) for symbol in spines.symbol.tolist()]
    tree = join_spines(spines.head.tolist(), spines.attach.tolist(), phrases, leaves)
    tops = {**dict(enumerate(leaves)), **dict(zip(spines.head.tolist(), phrases))}
    for word, part in enumerate(parts):
        if heads[word] >= 0 and part.relation not in (NO_RELATION, PUNCTUATION):
            tops[word].function = part.relation
    return tree


def check_heads(heads: Sequence[int]) -> None:
    """Insist on a tree."""
    if max(heads) >= len(heads):
        raise DepconstError(f"the head {max(heads) + 1} lies outside the sentence")
    if list(heads).count(-1) != 1:
        raise DepconstError(f"the sentence has {list(heads).count(-1)} roots, not one")
    jump = np.append(heads, -1)
    for _ in range(len(heads).bit_length()):
        jump = jump[jump]
    if jump.max() >= 0:
        raise DepconstError(f"the heads form a cycle through word {jump.max() + 1}")


@lru_cache(maxsize=1024)
def _quote(text: str) -> str:
    return re.sub("[%|+*]", lambda match: f"%{ord(match[0]):X}", text)


def _unquote(text: str) -> str:
    return re.sub("%(25|7C|2B|2A)", lambda match: chr(int(match[1], 16)), text)
