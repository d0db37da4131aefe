"""Where a sentence may start in running text, and what a classifier is told about each place.

Besides the words around it, that is what a treebank does not record: which marks cling to which
word, and whether a line ends early, as a heading's does, or because the next word did not fit.
"""

import re
from collections.abc import Sequence
from enum import IntEnum
from functools import lru_cache

import numpy as np

from ..doc.words import Words
from ..layers.gather import Queries
from ..layers.typography import plain, respell
from ..trees.punctuation import BULLETS

#: Arrays are compared with a member's `value`, as NumPy is slow to make that of a member.
Kind = IntEnum(  # type: ignore[misc]
    "Kind",
    "NONE STOP ELLIPSIS COMMA PAUSE QUOTE OPENING CLOSING BULLET NUMBER INITIAL TITLE ABBREVIATION "
    "RULE ADDRESS OTHER LOWER CAPITAL UPPER",
    start=0,
)
#: What comes before a word.
NO_SPACE, SPACE, SPACES, LINE_BREAK, BLANK_LINE = range(5)

#: Abbreviations that always lead on to something.
_TITLES = (
    "mr mrs ms mx dr drs prof rev sen sens rep reps gov gen lt col capt sgt cpl maj adm messrs mme "
    r"mlle mt vs e\.g i\.e cf viz approx ca fig figs eq eqs eqn tab vol vols pp ref refs nos"
)
_KINDS = re.compile(
    r"(?P<STOP>\.|[!?]+)|(?P<ELLIPSIS>\.+)|(?P<COMMA>,)|(?P<PAUSE>[:;]|---?)"
    r"|(?P<RULE>[-_=*~]{3,})|(?P<ADDRESS>(?:https?:|www\.).+|.+@.+|.+\.(?:com|org|net|edu|gov))"
    r"|(?P<QUOTE>[\"'`]+)|(?P<OPENING>[(\[{])|(?P<CLOSING>[)\]}])"
    rf"|(?P<BULLET>[-*+>#{BULLETS}]+)|(?P<NUMBER>\d[\d.,:/-]*)|(?P<INITIAL>[^\W\d_]\.)"
    rf"|(?P<TITLE>(?i:{'|'.join(_TITLES.split())})\.)|(?P<ABBREVIATION>[A-Za-z][A-Za-z.]*\.)"
    r"|(?P<OTHER>[^\w'].*)"
)
_WORDS = (Kind.LOWER, Kind.CAPITAL, Kind.UPPER)
#: These may start a sentence although the last one has no final mark.
_APART = (Kind.BULLET, Kind.RULE, Kind.ADDRESS, Kind.OTHER, Kind.NUMBER)
#: These marks are common, and move no word when they are made plain.
_CURLY = str.maketrans("‘’“”", "''\"\"")
#: Training has many narrow, ragged lines, so it makes too little of a capital or a bullet that
#: opens one.
_LINE_BONUS = 1.0
#: After an abbreviation or a quoted stop, these have a capital only if they open a sentence.
_OPENERS = re.compile(
    "He|She|It|We|They|You|There|This|That|These|The|My|Our|His|Her|Their|Nobody|Everyone|But|Then"
)
_OPENER_BONUS = 6.0
_WORD_WINDOW, _KIND_WINDOW = np.arange(-4, 5), slice(1, 7)
#: Each feature has fewer values than this.
_VALUES = 5 * len(Kind) + 1
_N_FEATURES = 15
_OFFSETS = np.arange(_N_FEATURES, dtype=np.int32) * _VALUES
#: Bounds of the classes of a number of words, and of a line's characters.
_DISTANCES = np.array([1, 2, 3, 4, 5, 7, 10, 15, 25])
_LENGTHS = np.array([6, 12, 18, 25, 32, 40, 50, 60, 85, 105, 130])


@lru_cache(maxsize=2**16)
def _kind(word: str) -> int:
    word = plain(word)
    if match := _KINDS.fullmatch(word[:100]):
        return Kind[str(match.lastgroup)]
    return Kind.UPPER if word.isupper() else Kind.CAPITAL if word[0].isupper() else Kind.LOWER


def _may_start(before: Kind, gap: int, word: Kind) -> bool:
    """Whether a sentence may start between two kinds of word. Most places need no classifier."""
    has_capital = word in (Kind.CAPITAL, Kind.UPPER, Kind.INITIAL, Kind.TITLE, Kind.ABBREVIATION)
    if gap == BLANK_LINE or before in (Kind.TITLE, Kind.OPENING):
        return False
    if word in (Kind.STOP, Kind.COMMA, Kind.CLOSING):
        return False
    if gap == NO_SPACE:
        return before in (Kind.STOP, Kind.ELLIPSIS) and has_capital
    if gap == LINE_BREAK:
        return True
    if word == Kind.ADDRESS and gap == SPACE and before in (*_WORDS, Kind.PAUSE):
        return False
    if before in (Kind.INITIAL, Kind.ABBREVIATION):
        return has_capital or word == Kind.QUOTE
    if before in (*_WORDS, Kind.NUMBER):
        return has_capital or word in _APART or gap == SPACES
    return before != Kind.COMMA or has_capital


_MAY_START = np.array([[[_may_start(a, gap, b) for b in Kind] for gap in range(5)] for a in Kind])


def find_places(
    words: Words, strings: Sequence[str], positions: np.ndarray
) -> tuple[np.ndarray, Queries, np.ndarray]:
    """List the words that may start a sentence inside a paragraph, with a query for each.

    The third array has what to add to the logit of each, outside training.
    `strings` are the distinct words, and `positions` each word's place among them. Nothing in a
    query comes from beyond a blank line or from another Doc.
    """
    kinds = np.fromiter(map(_kind, strings), np.int32, len(strings))[positions]
    firsts, ends = _plain_offsets(words, strings, positions)
    gaps = _gaps(words, firsts, ends)
    _read_marks(strings, positions, kinds, gaps)
    places = _MAY_START[kinds[:-1], gaps[1:-1], kinds[1:]].nonzero()[0] + 1
    if not len(places):
        near, features = (np.zeros((0, n), np.int32) for n in (len(_WORD_WINDOW), _N_FEATURES))
        return places, Queries(near, features, _N_FEATURES * _VALUES), np.zeros(0, bool)

    paragraphs = (gaps == BLANK_LINE).nonzero()[0]
    paragraph = paragraphs.searchsorted(places)
    near = places[:, None] + _WORD_WINDOW
    near[(near < paragraphs[paragraph - 1, None]) | (near >= paragraphs[paragraph, None])] = -1
    features = np.zeros((len(places), _N_FEATURES), np.int32)
    features[:, :6] = np.append(5 * kinds + gaps[:-1], 0)[near[:, _KIND_WINDOW]]

    # A stretch runs from a stop or the start of a line to the next.
    is_bound = gaps >= LINE_BREAK
    is_bound[1:] |= kinds == Kind.STOP.value
    bounds = is_bound.nonzero()[0]
    start = bounds[bounds.searchsorted(places) - 1]
    end = bounds[bounds.searchsorted(places, "right")]
    features[:, 6] = _DISTANCES.searchsorted(places - start)
    features[:, 7] = _DISTANCES.searchsorted(end - places)
    features[:, 8] = kinds[start]
    brackets = (
        (kinds == Kind.OPENING.value) | (kinds == Kind.CLOSING.value) | (gaps[:-1] == BLANK_LINE)
    ).nonzero()[0]
    bracket = brackets[brackets.searchsorted(places) - 1]
    features[:, 9] = (kinds[bracket] == Kind.OPENING.value) * (
        1 + _DISTANCES.searchsorted(places - bracket)
    )

    breaks = (gaps[places] == LINE_BREAK).nonzero()[0]
    if len(breaks):
        features[breaks, 10:] = 1 + _describe_lines(places[breaks], kinds, gaps, firsts, ends)
    queries = Queries(near.astype(np.int32), features + _OFFSETS, _N_FEATURES * _VALUES)
    bonus = _LINE_BONUS * ((gaps[places] == LINE_BREAK) & (kinds[places] != Kind.LOWER.value))
    before, stop = kinds[places - 1], kinds[places - 2]
    is_quoted = (before == Kind.QUOTE) & (stop == Kind.STOP) & (gaps[places - 1] == NO_SPACE)
    is_short = (before == Kind.ABBREVIATION) | ((before == Kind.INITIAL) & (stop == Kind.LOWER))
    for i in np.flatnonzero((is_quoted | is_short) & (gaps[places] != NO_SPACE)).tolist():
        bonus[i] += _OPENER_BONUS * bool(_OPENERS.fullmatch(plain(strings[positions[places[i]]])))
    return places, queries, bonus


def _read_marks(
    strings: Sequence[str], positions: np.ndarray, kinds: np.ndarray, gaps: np.ndarray
) -> None:
    """Change the kinds and gaps of marks whose use shows in what stands around them."""
    for i in np.flatnonzero((kinds == Kind.PAUSE.value) | (kinds == Kind.BULLET.value)).tolist():
        mark = plain(strings[positions[i]])
        if mark == "--":  # Its spaces are a matter of style.
            around = gaps[i : i + 2]
            around[around < LINE_BREAK] = SPACE
        elif mark in ("*", "**") and (gaps[i] == NO_SPACE) != (gaps[i + 1] == NO_SPACE):
            kinds[i] = Kind.QUOTE  # Emphasis, also where it runs over several lines.


def _plain_offsets(
    words: Words, strings: Sequence[str], positions: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Tell where each word starts and ends in the plain spelling of its Doc."""
    firsts = words.idx.astype(np.int32)
    ends = firsts + words.length.astype(np.int32)
    if "".join(strings).isascii():
        return firsts, ends
    moves = np.array([not s.isascii() and plain(s) != s.translate(_CURLY) for s in strings])
    for number in np.unique(words.doc_words.searchsorted(moves[positions].nonzero()[0], "right")):
        part = slice(*words.doc_words[number - 1 : number + 1])
        text, origins = respell(words.docs[number - 1].text)
        marks = np.flatnonzero(
            np.frombuffer(f"{text}.".encode("utf-32-le", "replace"), "<u4") != 32
        )
        first, end = np.append(origins, 2**31)[marks].searchsorted([firsts[part], ends[part]])
        firsts[part], ends[part] = marks[first], marks[np.maximum(end - 1, first)] + 1
    return firsts, ends


def _gaps(words: Words, firsts: np.ndarray, ends: np.ndarray) -> np.ndarray:
    """Tell what comes before each word and after the last. A Doc's edge counts as a blank line."""
    gaps = np.zeros(len(words) + 1, np.int32)
    gaps[1:-1] = np.minimum(np.maximum(firsts[1:] - ends[:-1], NO_SPACE), SPACES)
    if len(words) < words.doc_tokens[-1]:
        after_spaces = (np.diff(words.tokens) > 1).nonzero()[0] + 1
        numbers = words.doc_words.searchsorted(after_spaces, "right") - 1
        spaces = words.tokens[after_spaces] - words.doc_tokens[numbers] - 1
        for word, number, space in zip(after_spaces.tolist(), numbers.tolist(), spaces.tolist()):
            if n_breaks := space >= 0 and count_breaks(words.docs[number][space].text):
                gaps[word] = SPACES + min(n_breaks, 2)
    gaps[words.doc_words] = BLANK_LINE
    return gaps


def count_breaks(space: str) -> int:
    """Count the line breaks in whitespace, however they are written."""
    unicode = space.count("\x85") + space.count("\u2028") + 2 * space.count("\u2029")
    return (space.count("\n") or space.count("\r")) + unicode


def _describe_lines(
    places: np.ndarray, kinds: np.ndarray, gaps: np.ndarray, firsts: np.ndarray, ends: np.ndarray
) -> np.ndarray:
    """Describe the lines that end before these words, in five features each."""
    starts = (gaps >= LINE_BREAK).nonzero()[0]
    lengths = np.append(ends[starts[1:] - 1] - firsts[starts[:-1]], 0)
    line = starts.searchsorted(places) - 1
    # The longest of this line and its neighbours in the paragraph shows where the text wraps.
    width = np.maximum(lengths[line], lengths[line + 1])
    for other, bound in ((line - 1, line), (line + 2, line + 2)):
        width = np.maximum(width, lengths[other] * (gaps[starts[bound]] == LINE_BREAK))
    filled = (lengths[line] + 1 + ends[places] - firsts[places]) / width
    n_lower = np.add.reduceat(kinds == Kind.LOWER.value, starts[:-1], dtype=np.int32)[line]
    return np.column_stack(
        [
            _LENGTHS.searchsorted(lengths[line]),
            _LENGTHS.searchsorted(lengths[line + 1]),
            np.minimum(10 * filled, 10).astype(np.int32) + 11 * (width == lengths[line]),
            5 * n_lower // (places - starts[line]),
            5 * kinds[starts[line]] + gaps[starts[line]],
        ]
    )
