"""Reading and writing trees in any format, .spacy files among them, and changing them between."""

import io
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, zip_longest
from pathlib import Path
from typing import BinaryIO

from .. import formats
from ..drawing import PICTURES
from ..errors import DepconstError
from ..formats.base import LineError
from ..formats.conllu import Sentence, conllu, read_sentences
from ..formats.text import list_files, read_lines, source_name
from ..trees import cleaning, transforms
from ..trees.binarisation import binarise
from ..trees.encodings import Encoding
from ..trees.heads import HeadRules, guess_head_rules, load_head_rules
from ..trees.tree import Tree

#: The formats that hold a tree as dependencies, and so need heads and no traces.
LEXICALISED = ("conllu", "spacy")
WRITABLE = (*(name for name, row in formats.FORMATS.items() if row.write), "spacy", *PICTURES)

#: A tree with its file and its line, or in a .spacy file its number.
Located = tuple[Tree, str, int]


@dataclass(frozen=True)
class Options:
    #: Of the text of the input.
    encoding: str | None = None
    #: How dependency labels encode trees, on reading and on writing.
    scheme: str | None = None
    labels: str | None = None
    #: Whether trees are to be continuous. Reading labels then repairs their nesting.
    continuous: bool = False
    #: Whether the constituency comment of CoNLL-U is written with "functions" or "plain".
    comment: str = "functions"


@dataclass(frozen=True)
class Shape:
    """The last changes to trees before they are written: `--binarise` and `--root`."""

    binarised: bool = False
    root: bool = False

    def check(self, format: str) -> None:
        if self.root and format not in ("ptb", "discbracket", "indented", "latex"):
            raise DepconstError(f"--root is for indented, latex, ptb and discbracket, not {format}")

    def apply(self, tree: Tree, rules: HeadRules | None = None) -> Tree:
        """`rules` are for phrases whose heads are not marked."""
        tree = binarise(tree, rules) if self.binarised else tree
        return transforms.add_root(tree) if self.root else tree


def read_trees(
    sources: Sequence[str], format: str | None, options: Options, dropped: Counter[str]
) -> Iterator[Tree]:
    return (tree for tree, _, _ in read_located(sources, format, options, dropped))


def read_located(
    sources: Sequence[str], format: str | None, options: Options, dropped: Counter[str]
) -> Iterator[Located]:
    table = {**formats.FORMATS, "conllu": conllu(options.scheme, nested=options.continuous)}
    files = list_files(sources, dropped)
    for is_docs, run in groupby(files, lambda f: format == "spacy" or _is_named_spacy(f)):
        if is_docs:
            from ..doc.docbin import read_docs

            for file in run:
                trees = read_docs(Path(file), options.scheme, options.continuous)
                yield from ((tree, file, number) for number, tree in enumerate(trees, 1))
        else:
            yield from formats.read_located(
                run, format, encoding=options.encoding, dropped=dropped, table=table
            )


def _is_named_spacy(file: str) -> bool:
    return file.lower().removesuffix(".gz").endswith(".spacy")


def read_clean(
    source: str, encoding: str | None, dropped: Counter[str], heads: str | None = None
) -> Iterator[Tree]:
    trees = read_trees([source], None, Options(encoding), dropped)
    trees = filter(None, (cleaning.clean(tree, dropped) for tree in trees))
    return mark_heads(trees, heads, "") if heads else trees


def has_heads(tree: Tree) -> bool:
    return all(
        n.is_word or sum(child.is_head for child in n.children) == 1 for n in tree.preorder()
    )


def mark_heads(trees: Iterable[Tree], heads: str | None, lang: str) -> Iterator[Tree]:
    """Apply head rules. Without any, keep a tree's own marks, or else use the language's rules."""
    rules = load_head_rules(heads or guess_head_rules(lang))
    for tree in trees:
        if heads or not has_heads(tree):
            rules.mark(tree)
        yield tree


def transform(
    trees: Iterable[Tree],
    *,
    clean: bool,
    lexicalise: bool,
    functions: bool,
    continuous: bool,
    heads: str | None,
    lang: str,
    dropped: Counter[str],
) -> Iterator[Tree]:
    """Apply the changes of `depconst convert`. To lexicalise is to clean and to mark heads."""
    if clean or lexicalise:
        trees = filter(None, (cleaning.clean(tree, dropped) for tree in trees))
    if lexicalise or heads:
        trees = mark_heads(trees, heads, lang)
    if continuous:
        trees = map(make_continuous, trees)
    return iter(trees if functions else map(transforms.strip_functions, trees))


def read_dependencies(
    source: str, encoding: str | None, dropped: Counter[str]
) -> Iterator[Sentence]:
    for file in list_files(source, dropped):
        try:
            yield from read_sentences(read_lines(file, encoding), dropped)
        except LineError as error:
            raise DepconstError(f"{source_name(file)}, {error}") from None


def pair_with_parses(
    treebank: str, dependencies: str, encoding: str | None, dropped: Counter[str]
) -> Iterator[tuple[Tree, Sentence]]:
    """Pair each cleaned tree with its sentence in a parallel CoNLL-U file."""
    trees = read_clean(treebank, encoding, dropped)
    parses = read_dependencies(dependencies, encoding, dropped)
    for number, (tree, parse) in enumerate(zip_longest(trees, parses), 1):
        if tree is None or parse is None:
            shorter = treebank if tree is None else dependencies
            raise DepconstError(
                f"{shorter}: it ends after {number - 1} sentences, and the other goes on"
            )
        if len(tree.leaves()) != len(parse.leaves):
            raise DepconstError(
                f"{dependencies}, line {parse.line}: sentence {number} has {len(parse.leaves)} "
                f"words, but {len(tree.leaves())} in {treebank}"
            )
        yield tree, parse


def make_continuous(tree: Tree) -> Tree:
    if tree.is_continuous():
        return tree
    return transforms.make_continuous(cleaning.attach_punctuation(tree))


def check_writable(format: str) -> None:
    if format not in WRITABLE:
        raise DepconstError(f"cannot write {format!r}; choose from {', '.join(WRITABLE)}")


def write_trees(
    trees: Iterable[Tree], stream: BinaryIO, format: str, options: Options, dropped: Counter[str]
) -> None:
    """Write trees. For the lexicalised formats they need head marks."""
    check_writable(format)
    if format == "spacy":
        from ..doc.docbin import write_docs

        labels = options.labels or ("both" if options.scheme else "dependencies")
        stream.write(write_docs(trees, Encoding(options.scheme or "direct", labels), dropped))
        return
    row = conllu(options.scheme, options.labels or "both", comment=options.comment)
    table = {**formats.FORMATS, "conllu": row}
    text = io.TextIOWrapper(stream, "utf-8", newline="\n", line_buffering=stream.isatty())
    try:
        if format in PICTURES:
            text.writelines(PICTURES[format](trees))
        else:
            formats.write(trees, text, format, dropped=dropped, table=table)
    finally:
        text.detach()
