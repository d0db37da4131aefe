"""CoNLL-U: dependency parses, with trees in their labels (`trees.encodings`) or in a comment."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import accumulate, groupby
from typing import NamedTuple

from ..errors import DepconstError
from ..trees import SCHEMES
from ..trees.encodings import NO_RELATION, PUNCTUATION, Encoding, check_heads, decode, read_label
from ..trees.punctuation import is_punctuation
from ..trees.spacing import join_words, spaces_after
from ..trees.transforms import add_root, unwrap
from ..trees.tree import NO_TAG, Tree
from ..trees.universal import UPOS
from . import bracketed, limits
from .base import Format, LineError, Located, Report, quote, refuse

HAS_TREES = "this file holds constituency trees already: read them with `depconst convert`"

#: With spaces, commas or semicolons for tabs. It is detected so that the message can say so.
_MISSHAPEN = re.compile(r"1(-[0-9]+)?[ ,;].*[ ,;]_[ ,;]+_$")
_SETTING = re.compile(r"#\s*(sent_id|text|depconst_scheme|constituency)\s*=\s*(.*)")
_NUMBER = re.compile("[0-9]{1,9}")
_RANGE = re.compile("([0-9]{1,9})-([0-9]{1,9})")
_EMPTY_NODE = re.compile(r"[0-9]+\.[0-9]+")
_BREAK = re.compile(r"[\t\n\r]")


class Sentence(NamedTuple):
    line: int
    #: The words, with lemmas and features, and with the fine tag as label where there is one.
    leaves: list[Tree]
    #: From 0, and -1 at the root.
    heads: list[int]
    relations: list[str]
    comments: dict[str, str]
    #: The columns UPOS and XPOS, with "" for none.
    coarse_tags: list[str]
    fine_tags: list[str]
    #: Whether a space follows each word.
    spaces: list[bool]
    #: The first word of each multiword token, the word after its last, and its text.
    multiwords: tuple[tuple[int, int, str], ...] = ()
    #: The brackets in Stanza's comment, `# constituency =`.
    constituency: str | None = None

    def encodes_phrases(self) -> bool:
        return any("#" in label and read_label(label).event >= 0 for label in self.relations)

    def has_only_a_tree(self) -> bool:
        """Whether the dependencies just encode a tree, or fill the columns under one."""
        is_filler = self.constituency is not None and set(self.relations) == {NO_RELATION}
        return is_filler or self.encodes_phrases()


class _Multiword(NamedTuple):
    """A token of the text that stands for the words from `start` up to `end`."""

    start: int
    end: int
    text: str
    has_space: bool


def detect(start: str) -> bool:
    lines = (line.strip() for line in start.split("\n"))
    first = next((line for line in lines if line and not line.startswith("#")), "")
    has_columns = first.count("\t") >= 7 and not first.startswith(("(", "<", "{"))
    return has_columns or bool(_MISSHAPEN.match(first))


def read_sentences(
    lines: Iterable[str | LineError],
    dropped: Counter[str],
    report: Report = refuse,
    *,
    for_trees: bool = False,
) -> Iterator[Sentence]:
    """Read dependency trees. Multiword tokens and empty nodes are no words of theirs.

    `for_trees` lets a sentence that has a constituency comment do without heads.
    """
    comments: dict[str, str] = {}
    for is_blank, block in groupby(enumerate(lines, 1), lambda row: not str(row[1]).strip()):
        try:
            sentence = None if is_blank else _read_block(block, comments, dropped, for_trees)
        except LineError as error:
            report(error)
            comments = {}
            continue
        if sentence:
            yield sentence
            comments = {}


def _read_block(
    block: Iterable[tuple[int, str | LineError]],
    comments: dict[str, str],
    dropped: Counter[str],
    for_trees: bool,
) -> Sentence | None:
    """Read the lines between two blank ones, which may be only comments."""
    sentence, size = Sentence(0, [], [], [], comments, [], [], []), 0
    multiwords: list[_Multiword] = []
    for number, line in block:
        if isinstance(line, LineError):
            raise line
        size += len(line)
        limits.TREE.check(size, number)
        line = line.strip(" \t\n\xa0")
        if match := _SETTING.match(line):
            comments[match[1]] = match[2]
        elif line.startswith("#"):
            dropped["comments"] += 1
        else:
            limits.ROW.check(len(line), number)
            if not sentence.line:
                sentence = sentence._replace(line=number)
            columns = _columns(line, number)
            if match := _RANGE.fullmatch(columns[0]):
                dropped["multiword tokens"] += 1
                start, end = int(match[1]) - 1, int(match[2])
                multiwords.append(_Multiword(start, end, columns[1], _has_space(columns)))
            elif _EMPTY_NODE.fullmatch(columns[0]):
                dropped["empty nodes"] += 1
            else:
                if for_trees and columns[6] == "_" and "constituency" in comments:
                    columns[6] = str(len(sentence.leaves))
                _add_word(sentence, columns, number)
            limits.NODES.check(len(sentence.leaves), number)
    if not sentence.leaves:
        return None
    for multiword in multiwords:
        _space_parts(sentence, multiword)
    _join_roots(sentence, dropped)
    _place_words(sentence, comments.pop("text", None), dropped)
    brackets = comments.pop("constituency", None)
    if brackets is not None and not for_trees:
        dropped["comments"] += 1
    tokens = tuple(token[:3] for token in multiwords)
    return _checked(sentence._replace(multiwords=tokens, constituency=brackets))


def _place_words(sentence: Sentence, text: str | None, dropped: Counter[str]) -> None:
    """Give the words their offsets in the sentence, if the file says how they are spaced."""
    if text is None and all(sentence.spaces):
        return
    pieces = [f"{w.word}{' ' * space}" for w, space in zip(sentence.leaves, sentence.spaces)]
    for leaf, offset in zip(sentence.leaves, accumulate(map(len, pieces), initial=0)):
        leaf.offset = offset
    sentence.leaves[-1].is_joined = not sentence.spaces[-1]
    if text is not None and text.split() != "".join(pieces).split():
        dropped["comments"] += 1


def _columns(line: str, number: int) -> list[str]:
    columns = [column.strip(" ") for column in line.split("\t")]
    if not 8 <= len(columns) <= 10:
        raise LineError(number, f"CoNLL-U has 10 columns with tabs between, not {len(columns)}")
    return columns


def _has_space(columns: list[str]) -> bool:
    return len(columns) < 10 or "SpaceAfter=No" not in columns[9].split("|")


def _space_parts(sentence: Sentence, token: _Multiword) -> None:
    """Write "is" and "n't" as one, as they spell their token, but not "de" and "el" for "del"."""
    parts = sentence.leaves[token.start : token.end]
    is_spelt = "".join(str(part.word) for part in parts) == token.text
    for part in parts:
        sentence.spaces[part.index] = token.has_space if part is parts[-1] else not is_spelt


def _join_roots(sentence: Sentence, dropped: Counter[str]) -> None:
    """Hang all roots from one, as CoNLL-X allows several: the first that is no punctuation."""
    leaves, relations = sentence.leaves, sentence.relations
    roots = [word for word, head in enumerate(sentence.heads) if head < 0]
    if len(roots) < 2:
        return
    main = min(roots, key=lambda i: (is_punctuation(leaves[i]), relations[i].lower() != "root"))
    roots.remove(main)
    dropped["further roots (joined to the main one)"] += len(roots)
    for word in roots:
        sentence.heads[word] = main
        if relations[word].lower() == "root":
            relations[word] = PUNCTUATION if is_punctuation(leaves[word]) else NO_RELATION


def _add_word(sentence: Sentence, columns: list[str], line: int) -> None:
    position, word, lemma, coarse, fine, morph, head, relation = columns[:8]
    if position != str(len(sentence.leaves) + 1):
        expected = f"expected word {len(sentence.leaves) + 1}, not {quote(position)}"
        hint = "; a blank line ends each sentence" if _NUMBER.fullmatch(position) else ""
        raise LineError(line, expected + hint)
    if not _NUMBER.fullmatch(head):
        hint = f"; {HAS_TREES}" if "constituency" in sentence.comments else ""
        raise LineError(line, f"the head {quote(head)} is no word's number{hint}")
    if not word.strip():
        raise LineError(line, "the word is empty")
    leaf = Tree(_given(fine) or _given(coarse) or NO_TAG, word=word, index=len(sentence.leaves))
    leaf.lemma, leaf.morph = _given(lemma), _given(morph)
    leaf.upos = _given(coarse) if _given(fine) else None
    sentence.leaves.append(leaf)
    is_own_head = head == position and relation.lower() == "root"  # As spaCy has a root.
    sentence.heads.append(-1 if is_own_head else int(head) - 1)
    sentence.relations.append(_given(relation) or NO_RELATION)
    sentence.coarse_tags.append(_given(coarse) or "")
    sentence.fine_tags.append(_given(fine) or "")
    sentence.spaces.append(_has_space(columns))


def _given(column: str) -> str | None:
    return None if column in ("", "_") else column


def _checked(sentence: Sentence) -> Sentence:
    try:
        check_heads(sentence.heads)
    except DepconstError as error:
        is_cut = max(sentence.heads) >= len(sentence.heads)
        hint = "; a blank line or the file's end may have cut it short" if is_cut else ""
        raise LineError(sentence.line, f"{error}{hint}") from None
    return sentence


def read(
    lines: Iterable[str], dropped: Counter[str], scheme: str | None = None, nested: bool = False
) -> Located:
    for sentence in read_sentences(lines, dropped, for_trees=True):
        try:
            tree = _tree(sentence, dropped, scheme, nested)
        except DepconstError as error:
            raise LineError(sentence.line, str(error)) from None
        tree.id = sentence.comments.get("sent_id") or None
        yield tree, sentence.line


def _tree(sentence: Sentence, dropped: Counter[str], scheme: str | None, nested: bool) -> Tree:
    """Labels outrank the comment, which a dependency parser that rewrote them would leave stale."""
    named = sentence.comments.get("depconst_scheme")
    if named not in (None, *SCHEMES):
        raise DepconstError(f"the scheme {quote(str(named))} is none of {', '.join(SCHEMES)}")
    if sentence.constituency is not None and not (scheme or named or sentence.encodes_phrases()):
        if set(sentence.relations) != {NO_RELATION}:
            dropped["dependency parses"] += 1
        return _from_comment(sentence, dropped)
    chosen = named or scheme or "direct"
    encoded = decode(sentence.leaves, sentence.heads, sentence.relations, chosen, nested=nested)
    if sentence.constituency is None:
        return encoded
    if not scheme and _complete(tree := _from_comment(sentence, dropped), encoded):
        return tree
    dropped["constituency comments (the labels were read)"] += 1
    return encoded


def _from_comment(sentence: Sentence, dropped: Counter[str]) -> Tree:
    """Read Stanza's brackets, and give their leaves what the columns say."""
    try:
        trees = [tree for tree, _, _ in bracketed.parse([str(sentence.constituency)], Counter())]
    except LineError as error:
        cause = error.cause.partition(" after the tree")[0]
        raise DepconstError(f"in the constituency comment above, {cause}") from None
    leaves = [leaf for tree in trees for leaf in tree.leaves() if leaf.label != "-NONE-"]
    if len(trees) != 1 or len(leaves) != len(sentence.leaves):
        raise DepconstError(
            f"the constituency comment above must be one tree over {len(sentence.leaves)} words, "
            f"and is {len(trees)} over {len(leaves)}"
        )
    for leaf, row, upos in zip(leaves, sentence.leaves, sentence.coarse_tags):
        if leaf.word not in (row.word, str(row.word).replace(" ", "_")):
            dropped["other spellings of words in constituency comments"] += 1
        leaf.word, leaf.lemma, leaf.morph, leaf.offset = row.word, row.lemma, row.morph, row.offset
        leaf.upos = row.upos if leaf.label == row.label else upos or None
        leaf.is_joined = row.is_joined
    return unwrap(trees[0])


def _complete(tree: Tree, encoded: Tree) -> bool:
    """If two trees differ only in unary nodes, give the first the other's heads and functions."""
    extents = tree.extents()
    twins = {extent: node for node, extent in encoded.extents().items()}
    branching = {(extent, n.label) for n, extent in extents.items() if len(n.children) > 1}
    if branching != {(extent, n.label) for extent, n in twins.items() if n.children}:
        return False
    for node in extents:
        for child in node.children:
            twin = twins.get(extents[child]) if len(node.children) > 1 else None
            child.is_head = twin is None or twin.is_head
            child.function = child.function or (twin and twin.function) or None
    return True


def write(
    trees: Iterable[Tree], dropped: Counter[str], encoding: Encoding, comment: str | None
) -> Iterator[str]:
    """Write trees that have head marks. `comment` is as for `conllu`."""
    for number, tree in enumerate(trees, 1):
        heads, labels = encoding.encode(tree)
        leaves = tree.leaves()
        spaces = spaces_after(leaves)
        text = _BREAK.sub(" ", join_words(leaves, spaces))
        comments = {"sent_id": tree.id or str(number), "text": text}
        if encoding.labels != "dependencies":
            comments["depconst_scheme"] = encoding.scheme
        if comment and tree.is_continuous():
            line = bracketed.to_line(add_root(tree), Counter(), functions=comment == "functions")
            comments["constituency"] = line[:-1]
            if comment != "functions":
                dropped.update(what for what in encoding.losses(tree) if "functions" in what)
        else:
            dropped.update(encoding.losses(tree))
        sentence = Sentence(0, leaves, heads, labels, comments, *_tag_columns(leaves), spaces)
        yield write_sentence(sentence, dropped)


def _tag_columns(leaves: list[Tree]) -> tuple[list[str], list[str]]:
    """A universal tag that is a word's only one goes back to UPOS. STTS and others have ADV too."""
    is_universal = any(leaf.upos for leaf in leaves) or all(leaf.label in UPOS for leaf in leaves)
    moves = [is_universal and not leaf.upos and leaf.label in UPOS for leaf in leaves]
    return (
        [leaf.label if move else leaf.upos or "" for leaf, move in zip(leaves, moves)],
        ["" if move else leaf.label for leaf, move in zip(leaves, moves)],
    )


def conllu(
    scheme: str | None = None,
    labels: str = "both",
    nested: bool = False,
    comment: str = "functions",
) -> Format:
    """Make the format for one encoding. On reading, a sentence's own word for its scheme wins.

    Naming a scheme asks for the labels alone. Otherwise Stanza's `comment` is read and written,
    with "functions" or "plain".
    """
    encoding = Encoding(scheme or "direct", labels)
    return Format(
        detect,
        partial(read, scheme=scheme, nested=nested),
        partial(write, encoding=encoding, comment=None if scheme else comment),
        ("id", "lemma", "morph", "upos", "is_head"),
    )


def write_sentence(sentence: Sentence, dropped: Counter[str] | None = None) -> str:
    """Write a dependency parse, with no multiword tokens."""
    rows = [(f"# {key} = {value}",) for key, value in sentence.comments.items()]
    tags = sentence.coarse_tags, sentence.fine_tags
    columns = zip(sentence.leaves, sentence.heads, sentence.relations, *tags, sentence.spaces)
    words = [
        (
            *(str(number), leaf.word or "_", leaf.lemma or "_", coarse or "_", fine or "_"),
            *(leaf.morph or "_", str(head + 1), relation or "_", "_"),
            "_" if has_space else "SpaceAfter=No",
        )
        for number, (leaf, head, relation, coarse, fine, has_space) in enumerate(columns, 1)
    ]
    table: list[tuple[str, ...]] = [*rows, *words]
    if n_breaks := sum(map("".join(map("".join, table)).count, "\t\n\r")):
        table = [tuple(_BREAK.sub(" ", field) for field in row) for row in table]
        if dropped is not None:
            dropped["tabs and line breaks in words"] += n_breaks
    return "\n".join(map("\t".join, table)) + "\n\n"
