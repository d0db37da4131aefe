"""The syntax that Penn brackets, discbracket and CorpusSearch files share."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator

from ..errors import DepconstError
from ..trees.brackets import escape, lay_out, unescape
from ..trees.transforms import is_wrapper
from ..trees.tree import Tree
from . import limits
from .base import LineError, quote, without_spaces
from .labels import join_label, node_from
from .leaves import name_escaped, split_lemma

# Only ASCII spaces separate: a word may hold a thin or no-break space.
_TOKEN = re.compile(r"[()]|[^\s()]+", re.ASCII)
_CLOSE = re.compile(r"\s*\)", re.ASCII)
_NOTE = re.compile(r"\t[ \t]*[^ \t(]")
#: Between trees: the Penn Treebank's banner, comments, and the Chinese Treebank's SGML.
_NO_TREE = re.compile(r"(?:\*x\*|#|%|;|//).*|<(\w+)>(?!\s*\()[^<]*</\1>|<[^<>]*>")
_BLOCK_COMMENTS = {"/*": "*/", "/~*": "*~/", "<!--": "-->"}
_GAP = re.compile(r"[\s\x1a]*")
#: What GreynirCorpus says of a word, in brackets after it.
_ANNOTATIONS = ("lemma", "exp_seg", "exp_abbrev")
#: What the Japanese treebanks add to a label: NP;*SBJ* and NP-OB1;{BOOK}.
_SORT = re.compile(r"(?<=.);[*{@].*?(?=(-[0-9]+)?$)")
#: A backslash that reading would take for an escape.
_BACKSLASH = re.compile(r"\\(?=[/*])")


def first_tree(start: str) -> str:
    """Return the start of a file from its first tree on, or "" if other text comes first."""
    between = _Between(Counter())
    lines = start.split("\n")
    for number, line in enumerate(lines):
        position = between.skip(line, 0)
        if position < len(line):
            rest = "\n".join([line[position:], *lines[number + 1 :]])
            return rest if rest.startswith("(") else ""
    return ""


def parse(
    lines: Iterable[str],
    dropped: Counter[str],
    *,
    has_lemmas: bool = False,
    metadata: Collection[str] = (),
) -> Iterator[tuple[Tree, int, str]]:
    """Yield each tree with its wrapper, its first line, and any text after it and a tab.

    With `has_lemmas`, a leaf is a tag, a word and a lemma. A child of the wrapper with a label in
    `metadata` may hold empty leaves and loose words.
    """
    between, builder = _Between(dropped), _Builder(dropped, has_lemmas, metadata)
    for number, line in enumerate(name_escaped(lines, lambda: len(builder.open)), 1):
        position = 0
        while builder.open or (position := between.skip(line, position)) < len(line):
            tree, position = builder.feed(line, position, number)
            if tree is not None:
                note = line[position:].strip(" \t\n") if _NOTE.match(line, position) else ""
                yield tree, builder.first_line, note
                position = len(line) if note else position
            elif builder.open:
                break
    if builder.open:
        raise LineError(builder.first_line, f"this tree lacks {len(builder.open)} closing ')'")
    if between.comment_end:
        raise LineError(number, f"the file ends in a comment that lacks {between.comment_end!r}")


class _Between:
    """Passes over what may stand between trees."""

    def __init__(self, dropped: Counter[str]) -> None:
        self.dropped = dropped
        self.comment_end = ""

    def skip(self, line: str, position: int) -> int:
        while True:
            if self.comment_end:
                end = line.find(self.comment_end, position)
                if end < 0:
                    return len(line)
                position, self.comment_end = end + len(self.comment_end), ""
            position = _GAP.match(line, position).end()  # type: ignore[union-attr]
            opening = next((o for o in _BLOCK_COMMENTS if line.startswith(o, position)), None)
            if opening:
                position, self.comment_end = position + len(opening), _BLOCK_COMMENTS[opening]
            elif match := _NO_TREE.match(line, position):
                position = match.end()
            else:
                return position
            self.dropped["comments and markup between trees"] += 1


class _Builder:
    """Builds one tree after another from the tokens of lines."""

    def __init__(self, dropped: Counter[str], has_lemmas: bool, metadata: Collection[str]) -> None:
        self.dropped, self.has_lemmas, self.metadata = dropped, has_lemmas, metadata
        #: The nodes whose bracket is open, outermost first.
        self.open: list[Tree] = []
        #: What was read since the last bracket: a label, then any words.
        self.atoms: list[str] = []
        self.first_line = 0
        self.n_words = self.n_nodes = 0

    def feed(self, line: str, position: int, number: int) -> tuple[Tree | None, int]:
        """Read until the outermost bracket closes or the line ends. Return any tree, and where."""
        for match in _TOKEN.finditer(line, position):
            token = match[0]
            if token == "(":
                self._start(number)
            elif not self.open:
                raise LineError(number, self._stray(token))
            elif token.isspace() and not (len(self.atoms) == 1 and _CLOSE.match(line, match.end())):
                continue  # No-break spaces indent, unless they are all of a leaf's word.
            elif token != ")":
                if not (self.open[-1].children or self.open[-1].word):
                    self._add_atom(token, number)
                elif not self._in_metadata():
                    raise LineError(number, f"the word {quote(token)} has no tag of its own")
            else:
                node = self._finish(number)
                if not self.open:
                    return node, match.end()
                if node is not None:
                    self._attach(node)
        return None, len(line)

    def _add_atom(self, token: str, number: int) -> None:
        if not self.atoms:
            limits.LABEL.check(len(token), number)
        elif len(self.atoms) > 1:
            self._count_node(number)
        self.atoms.append(token)

    def _count_node(self, number: int) -> None:
        self.n_nodes += 1
        limits.NODES.check(self.n_nodes, number)

    def _attach(self, node: Tree) -> None:
        if node.label:
            self.open[-1].children.append(node)
        else:
            self.dropped["brackets without a label"] += 1

    def _stray(self, token: str) -> str:
        if token == ")":
            return f"a ')' too many after the tree that starts on line {self.first_line}"
        return f"{quote(token)} stands outside any tree"

    def _start(self, number: int) -> None:
        if not self.open:
            self.first_line, self.n_words, self.n_nodes = number, 0, 0
        elif len(self.open) > 1 and self.open[-2].word and not self._in_metadata():
            raise self._untagged(self.open[-2], number)
        elif self.atoms:
            symbol, *words = self.atoms
            self.open[-1], self.atoms = self._node(symbol), []
            if words and not self._in_metadata():  # Only annotations of the word may follow.
                self._leaf(self.open[-1], words)
        elif len(self.open) > 1 and not self.open[-1].label:
            self.open[-1].children = self.open[-2].children  # It is spliced out.
        self.open.append(Tree(""))
        self._count_node(number)
        limits.DEPTH.check(len(self.open), number)

    def _at_top(self) -> bool:
        return self.n_words == 0 and len(self.open) < 4 and all(map(is_wrapper, self.open))

    def _finish(self, number: int) -> Tree | None:
        node, atoms, self.atoms = self.open.pop(), self.atoms, []
        if self.open and self.open[-1].word:
            self._annotate(self.open[-1], atoms, number)
            return None
        if node.children or node.word:
            return node
        if atoms:
            node = self._node(atoms[0])
        if self._in_metadata(node):
            node.word = unescape(" ".join(atoms[1:]))
            return node
        if len(atoms) > 1:
            return self._leaf(node, atoms[1:])
        if not (is_wrapper(node) and self._at_top()):
            shown = quote(f"({''.join(atoms)})")
            raise LineError(number, f"{shown} has no word; write the word ( as -LRB-, ) as -RRB-")
        if not self.open:
            self.dropped["trees without words"] += 1
        return None

    def _node(self, symbol: str) -> Tree:
        if ";" in symbol and "##" not in symbol and _SORT.search(symbol):
            self.dropped["notes after ; in labels"] += 1
            symbol = _SORT.sub("", symbol)
        return node_from(symbol)

    def _in_metadata(self, closed: Tree | None = None) -> bool:
        """Whether the innermost open node, or one that has just closed, is part of the metadata."""
        top = self.open[1] if len(self.open) > 1 else closed if self.open else None
        return top is not None and top.label in self.metadata and is_wrapper(self.open[0])

    def _untagged(self, leaf: Tree, number: int) -> LineError:
        return LineError(number, f"the word {quote(str(leaf.word))} has no tag of its own")

    def _annotate(self, leaf: Tree, atoms: list[str], number: int) -> None:
        if not atoms or atoms[0] not in _ANNOTATIONS:
            raise self._untagged(leaf, number)
        if atoms[0] == "lemma":
            leaf.lemma = unescape(" ".join(atoms[1:])) or None
        else:
            self.dropped["expansions of words"] += 1

    def _leaf(self, node: Tree, words: list[str]) -> Tree:
        leaf = node
        if len(words) > 1 and words[0] == "-NONE-":  # A trace that lacks its own brackets.
            leaf = Tree(words.pop(0))
            node.children.append(leaf)
        word = unescape(" ".join(words))
        if self.has_lemmas:
            word, leaf.lemma = split_lemma(word, " ") or (word, None)
        if " " in word:
            self.dropped["boundaries between the words of one leaf"] += word.count(" ")
        leaf.word, leaf.index = word, self.n_words
        self.n_words += 1
        return node


def continuous(trees: Iterable[Tree], format: str) -> Iterator[Tree]:
    """Pass trees on to a format that has no crossing branches."""
    for number, tree in enumerate(trees, 1):
        if not tree.is_continuous():
            name = f"tree {number}" + (f" (id {tree.id!r})" if tree.id else "")
            raise DepconstError(
                f"{name} is discontinuous, which {format} cannot hold: write discbracket, export, "
                "tiger or json, or make the trees continuous with --continuous"
            )
        yield tree


def to_line(
    tree: Tree,
    dropped: Counter[str],
    *,
    indices: bool = False,
    indents: bool = False,
    functions: bool = True,
) -> str:
    """Write a tree so that `parse` gives its labels and functions back."""

    def opening(node: Tree) -> str:
        function = node.function and without_spaces(node.function, dropped) if functions else None
        symbol, word = join_label(without_spaces(node.label, dropped), function), node.word
        if word is None:
            return f"({symbol}"
        if not word.isalnum():
            word = _BACKSLASH.sub(r"\\\\", without_spaces(word, dropped))
            # A backslash right before a bracket would be an escape.
            word = escape(word, keep_unicode_spaces=True) + " " * word.endswith("\\")
        return f"({symbol} {node.index}={word}" if indices else f"({symbol} {word}"

    return lay_out(tree, opening, ")", indents=indents) + "\n"
