"""The arrays that the Earley search takes, works in and gives."""

from typing import NamedTuple

import numpy as np


def _record(fields: list[tuple[str, str]]) -> np.dtype:
    """Make a type whose fields are attributes, also when kernels run as plain Python."""
    return np.dtype((np.record, fields))


#: An item has a state or a category as its key, and was made from a prefix and a child. Words and
#: predictions have no child, and a word has the number of its tag's choice in place of a prefix.
ITEM = _record([("key", "i4"), ("prefix", "i4"), ("child", "i4"), ("span", "i4"), ("score", "f4")])
#: A run of items holds the prefixes from one start to one word, over which `floor` is the least
#: height. An edge joins a run to the items that follow it, and names another edge of its start.
RUN = _record([("start", "i4"), ("bottom", "i4"), ("top", "i4"), ("floor", "f4")])
EDGE = _record([("run", "i4"), ("bottom", "i4"), ("top", "i4"), ("tag", "i4"), ("next", "i4")])
#: Of a label's candidates from one word: the word after the longest, and one more than the most
#: that one of several words gains. A prefix's score includes that hope, so that the beam is fair.
START = _record([("end", "i4"), ("hope", "f4")])
WORD = _record(
    [
        ("runs", "i4"),  # The first of the runs that end before the word. Its prediction is last.
        ("height", "f4"),  # The gain of the spans that hold both the word and the next.
        ("hope", "f4"),  # The greatest hope of a label that starts here.
        ("edge", "i4"),  # As a start: its latest edge to the word in hand, or 0 for none,
        ("floor", "f4"),  # the least height on the way,
        ("loss", "f4"),  # and the gain of the spans that a prefix up to there cuts through.
        ("open", "i4"),  # A list of the starts that have an edge, and their ranks.
        ("rank", "f4"),
    ]
)


class Candidates(NamedTuple):
    """What a tree may be made of. Each word must be a span, and each sentence one with a label."""

    #: (spans,) int32, in the order of their last words and then from short to long.
    first: np.ndarray
    last: np.ndarray
    #: (spans, symbols) float32, what each label earns; minus infinity rules it out.
    gains: np.ndarray
    #: (words, choices) each word's possible tags, the likeliest first, and what they earn.
    tags: np.ndarray
    tag_gains: np.ndarray
    #: (spans,) float32, what a span earns once for being a phrase, whatever its labels.
    bonus: np.ndarray


class Limits(NamedTuple):
    #: How many starts the prefixes that end at a word may have, beside the sentence's own.
    starts: int = 8
    #: How much gain a prefix may forgo by cutting through spans that have some.
    loss: float = 0.8
    #: How far an item may fall behind the best over the same words.
    beam: float = 1.1


class Found(NamedTuple):
    """The best trees, in int32 arrays. Nodes come parents first, and -1 stands above a root."""

    #: (nodes,)
    span: np.ndarray
    symbol: np.ndarray
    parent: np.ndarray
    #: (words,) the node right above the word, and which of its tags it has.
    above: np.ndarray
    choice: np.ndarray


class Chart(NamedTuple):
    items: np.ndarray
    runs: np.ndarray
    edges: np.ndarray
    words: np.ndarray
    #: (states,) the item that has this key, if it is over the span in hand.
    slot: np.ndarray
    #: (words, symbols) of START.
    labels: np.ndarray
    #: (spans, 3) where a span's items start, where the copies of the kept ones do, and their end.
    bounds: np.ndarray
