"""The text that the benchmark parses. None of it comes twice, as known words are cheaper."""

import random
import re
from collections.abc import Iterable, Sequence
from importlib.resources import files
from itertools import accumulate, cycle, takewhile

from ..corpora.jobs import paragraphs
from ..errors import DepconstError
from ..formats.text import read_lines

_PROSE = re.compile(r"(?!.*(::=|>>>))[A-Z]\S*( \S+){7,}[.:]")


def warm_up_texts() -> list[str]:
    """A few dozen model-written sentences, which are parsed before the clock starts."""
    return (files(__package__) / "benchmark.txt").read_text("utf-8").splitlines()


def read_texts(sources: Sequence[str], encoding: str | None, n_tokens: int) -> list[str]:
    """Take paragraphs up to about so many tokens: of files, or of Python's language reference."""
    found = (text for file in sources for text in paragraphs(read_lines(file, encoding)))
    texts = []
    for text in found if sources else _python_reference():
        texts.append(text)
        n_tokens -= round(1.15 * len(text.split()))
        if n_tokens <= 0:
            break
    if not texts:
        raise DepconstError("there is no text to parse")
    return texts


def repeat_to(texts: list[str], n_characters: float) -> list[str]:
    """Take the texts, again if need be, until they have so many characters."""
    ends = accumulate(map(len, cycle(texts)), initial=0)
    return [text for text, _ in zip(cycle(texts), takewhile(lambda n: n < n_characters, ends))]


def _python_reference() -> Iterable[str]:
    """Every Python has it for `help()`: some 35,000 words, once code and tables are left out."""
    from pydoc_data.topics import topics

    blocks = (" ".join(block.split()) for topic in topics.values() for block in topic.split("\n\n"))
    prose = list(dict.fromkeys(filter(_PROSE.fullmatch, blocks)))
    random.Random(0).shuffle(prose)
    return prose
