"""A node of a tree, seen through the Doc that it belongs to."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Any

from spacy.tokens import Span, Token

from ..errors import DepconstError
from ..search import Match, compile_pattern, describe_labels, select, select_matches
from ..search.clauses import select_clauses
from ..trees.binarisation import binarise, is_intermediate
from ..trees.brackets import label_text, leaf_text, to_brackets
from ..trees.heads import load_head_rules
from ..trees.transforms import add_root
from ..trees.tree import Tree
from .sentence import Sentence

if TYPE_CHECKING:
    import nltk


class Constituent:
    """A phrase, or a word with its tag as `label` and no children.

    Iterating over it yields Spans as benepar does: in pre-order, one for each continuous extent,
    from its own down to the single tokens. `next` takes them one by one, as from benepar's
    generator, and a loop then goes on from there.
    """

    __slots__ = ("_node", "_sentence", "_started")

    def __init__(self, sentence: Sentence, node: Tree) -> None:
        self._sentence, self._node = sentence, node
        self._started: Iterator[Span] | None = None

    @property
    def label(self) -> str:
        return self._sentence.tag(self._node.index) if self._node.is_word else self._node.label

    @property
    def function(self) -> str | None:
        """The grammatical function, such as "SBJ". Several are joined by "-"."""
        return self._node.function

    @property
    def confidence(self) -> float | None:
        """The probability that the phrase is right. None for a word, or if it was not asked for."""
        return self._node.confidence

    @property
    def children(self) -> list[Constituent]:
        return [Constituent(self._sentence, child) for child in self._node.children]

    @property
    def parent(self) -> Constituent | None:
        parent = self._sentence.tree_index.parents.get(self._node)
        return None if parent is None else Constituent(self._sentence, parent)

    @property
    def depth(self) -> int:
        """The number of nodes above this one: 0 at the top of the sentence."""
        return self._sentence.tree_index.depths[self._node]

    @property
    def head(self) -> Token:
        """The head word, as the dependency parse has it."""
        return self._sentence.token(self._sentence.tree_index.heads[self._node])

    @property
    def tokens(self) -> list[Token]:
        """The words in order, without whitespace tokens."""
        return [self._sentence.token(leaf.index) for leaf in self._node.leaves()]

    @property
    def span(self) -> Span | None:
        """The labelled Span from the first word to the last. None if the node has a gap."""
        return self.spans[0] if self._sentence.tree_index.is_continuous(self._node) else None

    @property
    def spans(self) -> list[Span]:
        """One labelled Span for each run of adjacent words."""
        tree_index = self._sentence.tree_index
        if tree_index.is_continuous(self._node):
            return [self._sentence.span(*tree_index.extents[self._node][:2], self.label)]
        indices = enumerate(leaf.index for leaf in self._node.leaves())
        runs = [list(run) for _, run in groupby(indices, lambda pair: pair[1] - pair[0])]
        return [self._sentence.span(run[0][1], run[-1][1], self.label) for run in runs]

    @property
    def text(self) -> str:
        """The words as they stand in the text. One space stands for a gap."""
        return " ".join(span.text for span in self.spans)

    def walk(self) -> Iterator[Constituent]:
        """Yield this node and all below it, words included, in pre-order."""
        return (Constituent(self._sentence, node) for node in self._node.preorder())

    def ancestors(self) -> list[Constituent]:
        """List the nodes above this one, from its parent to the top of the sentence."""
        found, node = [], self.parent
        while node is not None:
            found.append(node)
            node = node.parent
        return found

    def path(self, other: Constituent) -> list[Constituent]:
        """List the nodes from this one up to the lowest above both, and down to `other`."""
        if not isinstance(other, Constituent):
            raise DepconstError(
                f"a path leads to a node, such as token._.node, not to a {type(other).__name__}"
            )
        up, down = [self, *self.ancestors()], [other, *other.ancestors()]
        if up[-1] != down[-1] or up[-1].to_string() != down[-1].to_string():
            raise DepconstError(
                f"no path leads from {self.text!r} to {other.text!r}: they are in different trees"
            )
        while len(up) > 1 and len(down) > 1 and up[-2] == down[-2]:
            del up[-1], down[-1]
        return up + down[-2::-1]

    def find(
        self, label: str | Iterable[str] | re.Pattern[str], *, which: str = "all"
    ) -> list[Constituent]:
        """List the nodes with a label or tag, from this one down, in pre-order.

        `label` is like "NP", "NP-SBJ", "NP|VP" or ["NP", "VP"]. Of nested nodes, `which` keeps
        "all", the "outermost" or the "innermost".
        """
        wanted = describe_labels(label)
        nodes = [node._node for node in self.walk() if wanted.fits(node.label, node.function)]
        return [Constituent(self._sentence, n) for n in select(self._node, nodes, which)]

    def search(
        self, pattern: str, *, which: str = "all", heads: str | Path | None = None
    ) -> list[Constituent]:
        """Like `find`, for a TGrep2 or Tregex pattern. It sees nothing outside this node.

        `heads` names head rules, such as "collins", to use in place of the parse's heads.
        """
        tree, own = self._to_search(heads)
        nodes = compile_pattern(pattern).find(tree, is_sentence=self.parent is None)
        return [own[node] for node in select(tree, nodes, which)]

    def matches(
        self, pattern: str, *, which: str = "all", heads: str | Path | None = None
    ) -> list[Match[Constituent]]:
        """Like `search`, with the pattern's named nodes: `match.node`, `match["subject"]`.

        A node comes once for each way to set the names.
        """
        tree, own = self._to_search(heads)
        found = compile_pattern(pattern).matches(tree, is_sentence=self.parent is None)
        return [match.map(own.__getitem__) for match in select_matches(tree, found, which)]

    def clauses(self, *, finite: bool | None = None, kind: str = "all") -> list[Constituent]:
        """List the clauses from this node down, in pre-order, each with its subordinator.

        `finite` keeps only the finite ones, or if False the others. `kind` keeps "all", the
        "main" or the "subordinate" ones, as seen from the whole sentence.
        """
        if self._sentence.origin is not None:
            return self.unbinarise().clauses(finite=finite, kind=kind)
        tree, own = Constituent(self._sentence, self._sentence.tree_index.root)._to_search(None)
        for leaf in tree.leaves():
            leaf.morph = str(self._sentence.token(leaf.index).morph)
        inside = set(self._node.preorder())
        found = (own[node] for node in select_clauses(tree, finite, kind))
        return [clause for clause in found if clause._node in inside]

    def binarise(self, *, heads: str | Path | None = None) -> Constituent:
        """Give this node in a head-outward binarised copy of its tree, with `@NP` inside an NP."""
        plain = self.unbinarise()
        sentence = plain._sentence
        root = sentence.tree_index.root
        tree = binarise(Constituent(sentence, root)._to_search(heads)[0])
        kept = (node for node in tree.preorder() if not is_intermediate(node))
        originals = dict(zip(kept, root.preorder(), strict=True))
        twin = next(new for new, old in originals.items() if old is plain._node)
        return Constituent(sentence.reshaped(tree, originals), twin)

    def unbinarise(self) -> Constituent:
        """Undo `binarise`. An intermediate node gives the phrase that it is part of."""
        if self._sentence.origin is None:
            return self
        (sentence, originals), node = self._sentence.origin, self._node
        while node not in originals:
            node = self._sentence.tree_index.parents[node]
        return Constituent(sentence, originals[node])

    def to_record(self) -> dict[str, Any]:
        """Describe the node in plain values, as a row of a table. Offsets are the Doc's."""
        spans, parent = self.spans, self.parent
        return {
            "sentence": self._sentence.number,
            "label": self.label,
            "function": self.function,
            "text": self.text,
            "start": spans[0].start,
            "end": spans[-1].end,
            "start_char": spans[0].start_char,
            "end_char": spans[-1].end_char,
            "head": self.head.text,
            "parent": None if parent is None else parent.label,
            "depth": self.depth,
            "confidence": self.confidence,
        }

    def draw(self, format: str = "text") -> str:
        """Give a picture: "text" for a terminal, "svg" or "html"."""
        from ..drawing import PICTURES

        if format not in PICTURES:
            raise DepconstError(f"format must be one of {', '.join(PICTURES)}, not {format!r}")
        return "".join(PICTURES[format]([self._as_tree()])).rstrip("\n")

    def _repr_svg_(self) -> str:
        from ..drawing import to_svg

        return to_svg(self._as_tree())

    def _repr_html_(self) -> str:
        from ..drawing.notebook import to_notebook

        return to_notebook([self._as_tree()])

    def to_string(self, *, functions: bool = False, root: bool = False) -> str:
        """Give brackets on one line. If any node has a gap, leaves are `index=word`.

        `root` puts them in `(ROOT ...)`, as CoreNLP and Stanza do.
        """
        tree = self._to_write(root)
        return to_brackets(tree, functions=functions, indices=not tree.is_continuous())

    def to_nltk(self, *, functions: bool = False, root: bool = False) -> nltk.Tree:
        """Give an `nltk.Tree` with the labels and leaves of `to_string`."""
        try:
            import nltk
        except ImportError:
            raise DepconstError("to_nltk needs NLTK: pip install nltk") from None
        tree = self._to_write(root)
        made: dict[Tree, nltk.Tree] = {}
        indices = not tree.is_continuous()
        for node in tree.postorder():
            children = [made[child] for child in node.children] or [leaf_text(node, indices)]
            made[node] = nltk.Tree(label_text(node, functions), children)
        return made[tree]

    def __iter__(self) -> Iterator[Span]:
        return self._started or self._continuous_spans()

    def __next__(self) -> Span:
        self._started = iter(self)
        return next(self._started)

    def _continuous_spans(self) -> Iterator[Span]:
        tree_index = self._sentence.tree_index
        own = [self._node] if tree_index.is_continuous(self._node) else []
        stack = own or tree_index.below(self._node)[::-1]
        while stack:
            node = stack.pop()
            yield self._sentence.span_of(node)
            stack += tree_index.below(node)[::-1]

    def _identity(self) -> tuple[Any, ...]:
        sentence, below, height = self._sentence, self._node, 0
        while len(below.children) == 1:  # A treebank may have an NP right above an NP.
            below, height = below.children[0], height + 1
        return (
            id(sentence.doc),
            sentence.alternative,
            self.head.i,
            sentence.tree_index.extents[self._node],
            self._node.label,
            height,
        )

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Constituent) and self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def __repr__(self) -> str:
        return self.to_string()

    def _as_tree(self) -> Tree:
        return self._sentence.filled(self._node)

    def _to_write(self, root: bool) -> Tree:
        return add_root(self._as_tree()) if root else self._as_tree()

    def _to_search(self, heads: str | Path | None) -> tuple[Tree, dict[Tree, Constituent]]:
        """Copy the node with its words, and map the copy's nodes back."""
        tree = self._as_tree()
        if heads is not None:
            load_head_rules(heads).mark(tree)
        return tree, dict(zip(tree.preorder(), self.walk()))
