"""CoNLL-U: dependency parses, and trees encoded as such (see `trees.encodings`)."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import groupby
from typing import NamedTuple

from ..choices import SCHEMES
from ..errors import DepconstError
from ..trees.encodings import Encoding, check_heads, decode
from ..trees.tree import NO_TAG, Tree
from . import limits
from .base import Format, LineError, Located, Report, quote, refuse

#: With spaces, commas or semicolons for tabs. It is detected so that the message can say so.
_MISSHAPEN = re.compile(r"1(-[0-9]+)?[ ,;].*[ ,;]_[ ,;]+_$")
_SETTING = re.compile(r"#\s*(sent_id|depconst_scheme)\s*=\s*(.*)")
_NUMBER = re.compile("[0-9]{1,9}")


class Sentence(NamedTuple):
    line: int
    #: The words, with the fine tag as label where there is one.
    leaves: list[Tree]
    #: From 0, and -1 at the root.
    heads: list[int]
    relations: list[str]
    comments: dict[str, str]


def detect(start: str) -> bool:
    lines = (line.strip() for line in start.split("\n"))
    first = next((line for line in lines if line and not line.startswith("#")), "")
    has_columns = first.count("\t") >= 7 and not first.startswith(("(", "<", "{"))
    return has_columns or bool(_MISSHAPEN.match(first))


def read_sentences(
    lines: Iterable[str | LineError], dropped: Counter[str], report: Report = refuse
) -> Iterator[Sentence]:
    """Read dependency trees. Multiword tokens and empty nodes are no words of theirs."""
    comments: dict[str, str] = {}
    for is_blank, block in groupby(enumerate(lines, 1), lambda row: not str(row[1]).strip()):
        try:
            sentence = None if is_blank else _read_block(block, comments, dropped)
        except LineError as error:
            report(error)
            comments = {}
            continue
        if sentence:
            yield sentence
            comments = {}


def _read_block(
    block: Iterable[tuple[int, str | LineError]], comments: dict[str, str], dropped: Counter[str]
) -> Sentence | None:
    """Read the lines between two blank ones, which may be only comments."""
    sentence, size = Sentence(0, [], [], [], comments), 0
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
            _add_word(sentence, line.split("\t"), number, dropped)
            limits.NODES.check(len(sentence.leaves), number)
    return _checked(sentence) if sentence.leaves else None


def _add_word(sentence: Sentence, columns: list[str], line: int, dropped: Counter[str]) -> None:
    if not 8 <= len(columns) <= 10:
        raise LineError(line, f"CoNLL-U has 10 columns with tabs between, not {len(columns)}")
    position, word, lemma, coarse, fine, morph, head, relation = (c.strip(" ") for c in columns[:8])
    if re.fullmatch(r"[0-9]+[-.][0-9]+", position):
        dropped["multiword tokens" if "-" in position else "empty nodes"] += 1
        return
    if position != str(len(sentence.leaves) + 1):
        expected = f"expected word {len(sentence.leaves) + 1}, not {quote(position)}"
        hint = "; a blank line ends each sentence" if _NUMBER.fullmatch(position) else ""
        raise LineError(line, expected + hint)
    if not _NUMBER.fullmatch(head):
        raise LineError(line, f"the head {quote(head)} is no word's number")
    if not word.strip():
        raise LineError(line, "the word is empty")
    leaf = Tree(_given(fine) or _given(coarse) or NO_TAG, word=word, index=len(sentence.leaves))
    leaf.lemma, leaf.morph = _given(lemma), _given(morph)
    sentence.leaves.append(leaf)
    sentence.heads.append(int(head) - 1)
    sentence.relations.append(_given(relation) or "dep")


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
    for line, leaves, heads, labels, comments in read_sentences(lines, dropped):
        chosen = comments.get("depconst_scheme", scheme or "direct")
        if chosen not in SCHEMES:
            raise LineError(line, f"the scheme {quote(chosen)} is none of {', '.join(SCHEMES)}")
        try:
            tree = decode(leaves, heads, labels, chosen, nested=nested)
        except DepconstError as error:
            raise LineError(line, str(error)) from None
        tree.id = comments.get("sent_id") or None
        yield tree, line


def write(trees: Iterable[Tree], dropped: Counter[str], encoding: Encoding) -> Iterator[str]:
    """Write trees that have head marks."""
    for tree in trees:
        heads, labels = encoding.encode(tree)
        dropped.update(encoding.losses(tree))
        lines = [f"# sent_id = {_field(tree.id, dropped)}"] if tree.id else []
        if encoding.labels != "dependencies":
            lines.append(f"# depconst_scheme = {encoding.scheme}")
        for leaf, head, label in zip(tree.leaves(), heads, labels):
            columns = (leaf.word, leaf.lemma, None, leaf.label, leaf.morph, str(head + 1), label)
            fields = (_field(column, dropped) for column in (*columns, None, None))
            lines.append("\t".join((str(leaf.index + 1), *fields)))
        yield "\n".join(lines) + "\n\n"


def _field(text: str | None, dropped: Counter[str]) -> str:
    field, changes = re.subn(r"[\t\n\r]", " ", text or "_")
    dropped.update(["tabs and line breaks in words"] * changes)
    return field


def conllu(scheme: str | None = None, labels: str = "both", nested: bool = False) -> Format:
    """Make the format for one encoding. On reading, a sentence's own word for its scheme wins."""
    return Format(
        detect,
        partial(read, scheme=scheme, nested=nested),
        partial(write, encoding=Encoding(scheme or "direct", labels)),
        ("id", "lemma", "morph", "is_head"),
    )
