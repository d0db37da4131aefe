"""Searching whole treebanks: the work of `depconst search`."""

import re
import warnings
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, BinaryIO, NamedTuple

from ..drawing import PICTURES
from ..errors import DepconstError
from ..formats.text import source_name
from ..search import Match, Pattern, select_matches
from ..search.records import COLUMNS, Records, csv_row, name_columns
from ..trees import cleaning
from ..trees.brackets import to_brackets
from ..trees.heads import load_head_rules
from ..trees.tree import Tree
from .conversion import Options, Shape, read_located, write_trees


@dataclass(frozen=True)
class Query:
    pattern: Pattern
    which: str = "all"
    clean: bool = False
    heads: str | None = None
    #: The named nodes to give in place of each match.
    nodes: Sequence[str] = ()
    #: Whether a node comes once for each way to set the pattern's names.
    every_way: bool = False

    def __post_init__(self) -> None:
        for name in self.nodes:
            if name not in self.pattern.names:
                raise DepconstError(
                    f"--node {name}: the pattern names no such node, as 'S < NP={name}' would"
                )

    def run(self, tree: Tree) -> list[Match[Tree]]:
        if not self.nodes and not self.every_way:
            matches = [Match(node, {}, {}) for node in self.pattern.find(tree)]
        else:
            matches = self.pattern.matches(tree)
        matches = select_matches(tree, matches, self.which)
        if not self.nodes:
            return matches
        # Names that were not asked for must not make a node come twice.
        ways: dict[tuple[Tree | None, ...], Match[Tree]] = {}
        for match in matches:
            ways.setdefault((match.node, *(match[name] for name in self.nodes)), match)
        return [
            Match(node, match.named, match.variables)
            for (_, *nodes), match in ways.items()
            for node in filter(None, nodes)
        ]


class Searched(NamedTuple):
    """A tree, where it comes from, and its matches."""

    file: str
    line: int
    #: Its place in its file, from 0.
    number: int
    tree: Tree
    matches: list[Match[Tree]]


def search_files(
    files: Sequence[str], format: str | None, options: Options, query: Query, dropped: Counter[str]
) -> Iterator[Searched]:
    rules = load_head_rules(query.heads) if query.heads else None
    n_trees, has_heads = 0, not query.pattern.uses_heads
    labels: set[str] | None = set()  # Of the trees, until one has a match.
    for path in files:
        located = read_located([path], format, options, dropped)
        for number, (given, file, line) in enumerate(located):
            tree = cleaning.clean(given, dropped) if query.clean else given
            if tree is None:
                continue
            if rules:
                rules.mark(tree)
            n_trees += 1
            has_heads = has_heads or any(node.head_child() for node in tree.preorder())
            matches = query.run(tree)
            if matches:
                labels = None
            elif labels is not None:
                labels.update(node.label for node in tree.postorder())
            yield Searched(file, line, number, tree, matches)
    if n_trees and not has_heads:
        raise DepconstError(
            "the pattern asks for heads, and no tree marks any: add --heads collins"
        )
    if labels:
        _point_out_longer_labels(query.pattern, labels)


def _point_out_longer_labels(pattern: Pattern, labels: set[str]) -> None:
    """A treebank may join functions to labels in a way of its own, as in NP_SBJ or SUBJ:np."""
    for name in re.findall(r"(?<![\w/^=~\\])[^\W\d_]+(?![\w/$])", pattern.text):
        longer = sorted(label for label in labels if name in re.split(r"[_:/^|#.*]", label))
        if longer and name not in labels:
            warnings.warn(
                f"no node has the label {name}, but some have {', '.join(longer[:3])}; "
                f"the pattern /{name}/ finds those",
                stacklevel=1,
            )


def write_count(results: Iterable[Searched], stream: BinaryIO) -> None:
    stream.write(b"%d\n" % sum(len(result.matches) for result in results))


def write_counts(results: Iterable[Searched], stream: BinaryIO, files: Sequence[str]) -> None:
    """Write a CSV row for each file, also for one without a match or without a tree."""
    counts: dict[str, Counter[str]] = {source_name(file): Counter() for file in files}
    for result in results:
        words = sum(leaf.label != "-NONE-" for leaf in result.tree.leaves())
        counts[result.file].update(sentences=1, tokens=words, matches=len(result.matches))
    columns = ("sentences", "tokens", "matches")
    _write_row(stream, ["file", *columns])
    for file, count in counts.items():
        _write_row(stream, [file, *(count[column] for column in columns)])


def write_table(results: Iterable[Searched], stream: BinaryIO, pattern: Pattern) -> None:
    """Write a CSV row for each match."""
    named = name_columns(pattern.names, pattern.variables)
    _write_row(stream, ["file", "line", "id", "sentence", *COLUMNS, *named])
    for file, line, number, tree, matches in results:
        if not matches:
            continue
        records = Records(tree)
        for match in matches:
            texts = [node and records.text(node) for node in match.named.values()]
            texts += [match.variables.get(name) for name in pattern.variables]
            record = records.of(match.node)
            _write_row(stream, [file, line, tree.id, number, *record.values(), *texts])


def _write_row(stream: BinaryIO, cells: Iterable[Any]) -> None:
    stream.write(csv_row(cells).encode(errors="surrogateescape"))


def write_matches(
    results: Iterable[Searched], stream: BinaryIO, format: str, with_source: bool, shape: Shape
) -> None:
    located = ((match.node, r.file, r.line) for r in results for match in r.matches)
    if format in (*PICTURES, "indented", "latex"):
        if with_source:
            raise DepconstError(f"--with-source is for formats of one line a match, not {format}")
        write_trees(
            (shape.apply(node) for node, _, _ in located), stream, format, Options(), Counter()
        )
        return
    for node, file, line in located:
        if format == "words":
            text = " ".join(" ".join(str(leaf.word).split()) for leaf in node.leaves())
        else:
            indices = format == "discbracket" or not node.is_continuous()
            tree = shape.apply(node)
            text = to_brackets(tree, functions=True, indices=indices, keep_unicode_spaces=True)
        source = f"{file}:{line}\t" if with_source else ""
        stream.write(f"{source}{text}\n".encode(errors="surrogateescape"))
