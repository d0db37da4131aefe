"""Trees that come from the user: reading one, and putting it in place of a sentence's."""

import re
import warnings
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from spacy.tokens import Doc, Span, Token

from ..errors import DepconstError
from ..formats import bracketed, describe, discbracket
from ..formats.base import LineError, quote
from ..formats.labels import join_label
from ..formats.leaves import name_escaped
from ..trees.brackets import escape, label_text, unescape
from ..trees.cleaning import clean
from ..trees.heads import HeadRules, guess_head_rules, load_head_rules
from ..trees.tree import NO_TAG, Tree
from . import storage
from .constituent import Constituent
from .retokenizing import new_group, our_groups
from .sentence import Sentence
from .tree_index import TreeIndex

_TOKEN = re.compile(r"\s*([()]|[^\s()]+)", re.ASCII)
_SYMBOL = re.compile(r"(?<=\()[^\s()]+", re.ASCII)
_CLOSE = object()


def given_tree(given: Any, dropped: Counter[str], symbols: Mapping[str, str] | None = None) -> Tree:
    """Read and clean a bracket string, an `nltk.Tree` or a node. `symbols` respells labels."""
    if isinstance(given, Constituent):
        found = [given._as_tree()]
    elif isinstance(given, str):
        found = _read(given, symbols or {}, dropped)
    elif _is_nltk(given):
        found = _read("".join(_nltk_pieces(given)), symbols or {}, dropped)
        del dropped["boundaries between the words of one leaf"]  # Its leaves leave no doubt.
    else:
        raise DepconstError(
            f"a tree is a string of brackets or an nltk.Tree, not {type(given).__name__}"
        )
    if len(found) > 1:
        raise DepconstError(
            f"there are {len(found)} trees, not one; is a ')' too early? "
            "spacy_depconst.read takes a file of several"
        )
    tree = clean(found[0], dropped) if found else None
    if tree is None:
        raise DepconstError("the tree has no word")
    return tree


def warn_of(dropped: Counter[str], source: str = "the tree", level: int = 4) -> None:
    if dropped:
        warnings.warn(f"reading {source} dropped {describe(dropped)}", stacklevel=level)


def _read(text: str, symbols: Mapping[str, str], dropped: Counter[str]) -> list[Tree]:
    lines = _SYMBOL.sub(lambda match: symbols.get(match[0], match[0]), text).split("\n")
    try:
        found = list(bracketed.parse(lines, dropped))
    except LineError as error:
        raise DepconstError(f"the tree, {_place_of_fault(text)}: {error.cause}") from None
    dropped.update("comments and markup between trees" for _, _, note in found if note)
    trees = [tree for tree, _, _ in found]
    words = [str(leaf.word) for tree in trees for leaf in tree.leaves()]
    numbered = [word for word in words if re.match("[0-9]+=.", word)]
    # A lone word such as 1=2 is no position.
    if 2 * len(numbered) <= len(words) or (len(words) == 1 and not words[0].startswith("0=")):
        return trees
    try:
        return [tree for tree, _ in discbracket.read(lines, Counter())]
    except LineError as error:
        raise DepconstError(f"in the tree, {error.cause}") from None


def _place_of_fault(text: str) -> str:
    """The reader counts lines, so give it each bracket and word as a line of its own."""
    text = "\n".join(name_escaped(text.split("\n"), int))
    tokens, start = list(_TOKEN.finditer(text)), 0
    try:
        list(bracketed.parse((token[0] for token in tokens), Counter()))
    except LineError as error:
        start = tokens[error.line - 1].start(1)
    *above, own = text[:start].split("\n")
    return f"line {len(above) + 1}, column {len(own) + 1}"


def _is_nltk(node: Any) -> bool:
    return isinstance(node, list) and hasattr(node, "label")


def _nltk_pieces(tree: Any) -> Iterator[str]:
    """Write brackets, which NLTK does by recursion. A chunker's `(word, tag)` is a tagged word."""

    def leaf(tag: Any, word: str) -> str:
        return f"({escape(str(tag))} {' '.join(map(escape, word.split(' ')))} )"

    path: list[int] = []
    stack = [(tree, 0, 0)]
    while stack:
        node, depth, place = stack.pop()
        path[depth:] = [place]
        if node is _CLOSE:
            yield ")"
        elif isinstance(node, tuple) and len(node) == 2 and _is_word(node[0]):
            yield leaf(node[1], node[0])
        elif _is_nltk(node) and len(node) == 1 and _is_word(node[0]):
            yield leaf(node.label(), node[0])
        elif _is_nltk(node) and len(node):
            yield f"({escape(str(node.label()))} "
            stack.append((_CLOSE, depth, place))
            stack += reversed([(child, depth + 1, i) for i, child in enumerate(node)])
        else:
            cause = "has no tag of its own" if _is_word(node) else "is no word, and holds none"
            raise DepconstError(f"the tree, position {tuple(path[1:])}: {node!r} {cause}")


def _is_word(node: Any) -> bool:
    return isinstance(node, str) and bool(node.strip())


def complete_heads(tree: Tree, rules: HeadRules) -> None:
    """Keep each head that a mark or the function HD gives, and find the others by rules."""
    known = {node: node.head_child() for node in tree.postorder()}
    rules.mark(tree)
    for node, head in known.items():
        if head is not None:
            _set_head(node, head)


def _set_head(phrase: Tree, head: Tree) -> None:
    for child in phrase.children:
        child.is_head = child is head


def set_tree(item: Doc | Span, given: Any) -> None:
    """Give a tree to each sentence of a Doc, or of a Span, that has its words."""
    doc, stretch = item[:].doc, item[:]
    sentences = [w for w in storage.sentence_words(doc) if stretch.start <= w[0].i < stretch.end]
    dropped: Counter[str] = Counter()
    wanted = [_spelling(str(leaf.word)) for leaf in given_tree(given, dropped).leaves()]
    spelt = [[_spelling(word.text) for word in words] for words in sentences]
    if wanted not in spelt:
        raise DepconstError(f"no sentence has the tree's words{_nearest(wanted, spelt)}")
    for words, spellings in zip(sentences, spelt):
        if spellings == wanted:
            _replace(words, given)
    warn_of(dropped)


def _spelling(word: str) -> str:
    """What a token has in common with its leaf in brackets."""
    return escape(unescape(word)).replace("\\", "") or word


def _nearest(wanted: list[str], sentences: list[list[str]]) -> str:
    if not sentences:
        return ""
    words = Counter(wanted)
    number = min(
        range(len(sentences)),
        key=lambda i: len(sentences[i]) - 2 * (words & Counter(sentences[i])).total(),
    )
    sides = [[*map(quote, side), "no more"] for side in (wanted, sentences[number])]
    place, (ours, theirs) = next(pair for pair in enumerate(zip(*sides)) if len(set(pair[1])) > 1)
    return f": at word {place + 1} it has {ours}, where sentence {number + 1} has {theirs}"


def _replace(words: Sequence[Token], given: Any) -> None:
    doc = words[0].doc
    try:
        old = storage.to_tree(storage.load(words), words)
    except DepconstError:  # It has none, or a stale one.
        old = None
    # `to_string` does not escape the - or = of a label such as R-SIMPX.
    symbols = {
        label_text(node, functions): join_label(node.label, node.function if functions else None)
        for node in (old.preorder() if old else ())
        for functions in (True, False)
    }
    tree = given_tree(given, Counter(), symbols)
    complete_heads(tree, load_head_rules(guess_head_rules(doc.lang_ or "en")))
    if old:
        _keep_heads(TreeIndex(old), tree)
    for leaf, word in zip(tree.leaves(), words):
        if leaf.label not in (storage.tag_of(word), NO_TAG):
            word.tag_ = leaf.label
    storage.store(words, tree)
    for key, group in our_groups(doc).items():
        before = [span for span in group if span.start < words[0].i]
        after = [span for span in group if span.start > words[-1].i]
        doc.spans[key] = new_group(doc, key, [*before, *phrase_spans(words), *after])


def _keep_heads(old: TreeIndex, tree: Tree) -> None:
    """A phrase that was there before keeps its head word, if a child still has that head."""
    wanted = {(node.label, old.extents[node]): word for node, word in old.heads.items()}
    heads: dict[Tree, int] = {}
    for node, extent in tree.extents().items():
        for child in node.children:
            if heads[child] == wanted.get((node.label, extent)):
                _set_head(node, child)
        heads[node] = next((heads[c] for c in node.children if c.is_head), node.index)


def phrase_spans(words: Sequence[Token]) -> list[Span]:
    """List the Spans of a sentence's stored tree, as the parser orders them."""
    sentence = Sentence(words)
    phrases = [node for node in sentence.tree_index.root.preorder() if not node.is_word]
    spans = [span for node in phrases for span in Constituent(sentence, node).spans]
    return sorted(spans, key=lambda span: (span.start, -span.end))
