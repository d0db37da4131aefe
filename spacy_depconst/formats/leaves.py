"""What some bracketed treebanks put into a leaf besides a word: a lemma, a trace, an escape."""

import re
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from itertools import chain

from ..trees.tree import Tree
from . import limits

#: How many characters show how a file lays out its leaves.
_START = 32_000
_LEAF = re.compile(r"\(([^\s()]+)\s+([^\s()][^()]*)\)", re.ASCII)
_TRACE = re.compile(r"\*[^*\s]+\*([-=].+)?|\*([-=]\w+)*|0([-=][0-9]+)*")
#: Under these tags, 0 and * are what the text says.
_LITERAL = re.compile(r"(NUM|CODE|ID|FW|SYM|PU|grm|tala|töl|ártal|Z|F[a-z]{1,2})($|_)|PUNC|\W")
_NO_WORDS = {"CODE", "ID", "-NONE-"}
#: How many lines after an escaped bracket its tree may end.
_AHEAD = 500


def peek(lines: Iterable[str]) -> tuple[str, Iterator[str]]:
    """Return the start of a file, and all of its lines."""
    lines, first, size = iter(lines), [], 0
    for line in lines:
        first.append(line)
        size += len(line)
        if size >= min(_START, limits.TREE.most):  # All this counts towards the first tree.
            break
    return "".join(first)[:_START], chain(first, lines)


def has_lemmas(start: str, separator: str, fewest: int = 1) -> bool:
    """Whether nearly all leaves are a word, the separator and a lemma, judged by `fewest` or more.

    A lemma mostly starts as its word does, which tells it from the second half of a name. A few
    trees may be mostly irregular forms: if all their leaves are pairs, one shared stem is enough.
    """
    leaves = [
        " ".join(text.split())
        for tag, text in _LEAF.findall(start)
        if tag not in _NO_WORDS and not _TRACE.fullmatch(text.strip())
    ]
    pairs = [pair for leaf in leaves if (pair := split_lemma(leaf, separator))]
    n_alike = sum(word.lstrip("$")[:1].lower() == lemma[:1].lower() for word, lemma in pairs)
    has_stem = len(pairs) == len(leaves) and any(a[:3].lower() == b[:3].lower() for a, b in pairs)
    return len(pairs) >= max(fewest, 0.8 * len(leaves)) and (2 * n_alike > len(pairs) or has_stem)


def split_lemma(leaf: str, separator: str) -> tuple[str, str] | None:
    """Cut a leaf at its middle separator, as word and lemma may both hold some.

    >>> split_lemma("Norður-Noregi-norður-noregur", "-"), split_lemma("---", "-")
    (('Norður-Noregi', 'norður-noregur'), ('-', '-'))
    """
    cuts = [i for i in range(1, len(leaf) - 1) if leaf[i] == separator]
    if not cuts:
        return None
    cut = cuts[len(cuts) // 2]
    return leaf[:cut], leaf[cut + 1 :]


def name_escaped(lines: Iterable[str], depth: Callable[[], int]) -> Iterator[str]:
    r"""Turn NLTK's `\(` and `\)` into Penn's names. `depth` tells how many brackets are open.

    As `(SYM \)` is a whole leaf too, they count as escapes only where that balances their tree.
    """
    source = iter(lines)
    ahead: deque[str] = deque()
    while (line := ahead.popleft() if ahead else next(source, None)) is not None:
        if "\\" not in line or (r"\(" not in line and r"\)" not in line):
            yield line
            continue
        given, left_open = [line], depth() + _opened(_named(line))
        while left_open > 0 and len(given) < _AHEAD:
            if (following := ahead.popleft() if ahead else next(source, None)) is None:
                break
            given.append(following)
            left_open += _opened(_named(following))
        if left_open:
            ahead.extendleft(reversed(given[1:]))
        yield from [line] if left_open else map(_named, given)


def _named(line: str) -> str:
    return line.replace(r"\(", "-LRB-").replace(r"\)", "-RRB-")


def _opened(line: str) -> int:
    return line.count("(") - line.count(")")


def mark_traces(tree: Tree) -> None:
    """Turn `(NP-SBJ *T*-1)` into Penn's `(NP-SBJ (-NONE- *T*-1))`, and number the words anew."""
    for index, leaf in enumerate(tree.leaves()):
        leaf.index = index
        if _TRACE.fullmatch(str(leaf.word)) and not _LITERAL.match(leaf.label):
            leaf.children = [Tree("-NONE-", word=leaf.word, index=index)]
            leaf.word, leaf.lemma, leaf.index = None, None, -1
