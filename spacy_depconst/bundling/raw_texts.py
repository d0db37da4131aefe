"""The raw English text that the bundled models are distilled over, mixed across genres.

Each source is a pinned asset of project.yml. The model cards have the credits and licences.
"""

import csv
import io
import json
import random
import re
import tarfile
import zipfile
from collections.abc import Callable, Iterable, Iterator
from fnmatch import fnmatch
from pathlib import Path
from typing import NamedTuple

from ..errors import DepconstError

#: Longer paragraphs are mostly tables and lists.
_LONGEST = 2500
#: MASC is a part of the Open American National Corpus, and these files share text with it.
_IN_MASC = """
    Article247_66 Article247_3500 Article247_327 Article247_328 Article247_400 Article247_500
    ArticleIP_1060 ArticleIP_21547 911report/chapter-10 Protocol_Regarding_Access
    Env_Prot_Agen/final Env_Prot_Agen/nov1 ReportToCongress2002WEB journal.pbio.0020001
    pmed.0010029 1468-6708-3-1 1468-6708-3-3 1471-2091-2-9 1471-213X-1-1 1471-230X-1-5
    1471-230X-2-21 1471-230X-3-3 rr166 Castro/chZ Fletcher/ch9 Kauffman/ch5 Rybczynski/ch3
    HistoryGreek HistoryLasVegas IntroDublin IntroHongKong WhatToHongKong WhereToHongKong
"""


class Source(NamedTuple):
    #: The asset's name, without .zip or .tar.xz.
    archive: str
    #: A pattern for the ends of its files' paths.
    files: str
    #: From a file's content to paragraphs.
    read: Callable[[str], Iterable[str]]
    #: Its part of the mix, in words, for as long as it lasts.
    share: float


def _oanc(text: str) -> Iterator[str]:
    """Lines are whole paragraphs, or hard-wrapped, with or without blank lines between."""
    text = re.sub(r"(?<=[.!?,]) (?=[”’])| ?\[ \d[\d, ]*\]", "", text)
    for block in re.split(r"\n\s*\n", text):
        lines = [line.strip() for line in block.strip().splitlines()]
        width, start = max(map(len, lines), default=0), 0
        for i, line in enumerate(lines):
            is_last_line = line.endswith(tuple('.!?"”')) and len(line) < 0.7 * width
            is_heading = i == start and line.istitle() and len(line) < 0.5 * width
            if i + 1 == len(lines) or width > 160 or is_last_line or is_heading:
                yield " ".join(lines[start : i + 1])
                start = i + 1


def _chat(text: str) -> Iterator[str]:
    for row in csv.DictReader(io.StringIO(text)):
        turns = (turn for key, turn in row.items() if str(key).startswith("Answer.sentence"))
        yield from filter(None, turns)


def _stories(text: str) -> Iterator[str]:
    for line in filter(None, text.split("\n")):
        for paragraph in re.split(r"\n\s*\n", json.loads(line)["document"]):
            if "Transcriber" not in paragraph:
                yield re.sub(r"\s+(?=[,.;!?])", "", paragraph)


def _recipe(text: str) -> Iterator[str]:
    """Markdown after its front matter. The markers of lists go, and links keep their text."""
    for line in text.split("---", 2)[-1].splitlines():
        if not line.startswith(("#", "!")):
            line = re.sub(r"^\s*([-*]|\d+\.)\s+|[*_`]", "", line)
            yield re.sub(r"\[([^]]*)\]\([^)]*\)", r"\1", line)


SOURCES = {
    "magazine": Source("oanc-slate", "data/slate/*.txt", _oanc, 24),
    "government": Source("oanc-technical", "technical/government/*.txt", _oanc, 9),
    "report": Source("oanc-technical", "technical/911report/chapter-?.txt", _oanc, 3),
    "books": Source("oanc-books", "written_2/*.txt", _oanc, 11),
    "chat": Source("dialogues", "corpus/*.csv", _chat, 18),
    "stories": Source("stories", "data/v1-3/txt/*.jsonl", _stories, 16),
    "sentences": Source("sentences", "server/data/en/*.txt", str.splitlines, 14),
    "recipes": Source("recipes", "content/*.md", _recipe, 3),
}


def paragraphs(source: Source, assets: Path) -> list[str]:
    """List a source's distinct paragraphs of prose."""
    left_out = tuple(f"/{name}.txt" for name in _IN_MASC.split())
    files = sorted(_members(assets, source.archive, f"*/{source.files}"))
    texts = (
        " ".join(text.split())
        for name, data in files
        if not name.endswith(left_out)
        for text in source.read(data.decode("utf-8-sig", "replace"))
    )
    return [text for text in dict.fromkeys(texts) if _is_prose(text)]


def mix(pools: dict[str, list[str]]) -> Iterator[tuple[str, str]]:
    """Yield the sources' paragraphs, shuffled, so that any beginning has each source's share."""
    left = {name: random.Random(0).sample(pool, len(pool)) for name, pool in pools.items() if pool}
    taken = dict.fromkeys(left, 0.0)
    while left:
        name = min(left, key=taken.__getitem__)
        text = left[name].pop()
        taken[name] += len(text.split()) / SOURCES[name].share
        yield name, text
        if not left[name]:
            del left[name]


def _is_prose(text: str) -> bool:
    is_clean = text.isprintable() and "\ufffd" not in text and len(text) <= _LONGEST
    return is_clean and sum(map(str.isalpha, text)) > 0.62 * len(text)


def _members(assets: Path, name: str, pattern: str) -> list[tuple[str, bytes]]:
    zipped, tarred = assets / f"{name}.zip", assets / f"{name}.tar.xz"
    try:
        if tarred.is_file():
            with tarfile.open(tarred) as tar:
                streams = ((f"/{member.name}", tar.extractfile(member)) for member in tar)
                found = [(path, s.read()) for path, s in streams if s and fnmatch(path, pattern)]
        else:
            with zipfile.ZipFile(zipped) as archive:
                paths = (path for path in archive.namelist() if fnmatch(f"/{path}", pattern))
                found = [(f"/{path}", archive.read(path)) for path in paths]
    except (OSError, zipfile.BadZipFile, tarfile.TarError):
        found = []
    if not found:
        raise DepconstError(
            f"{zipped}: this archive is missing or damaged. Run `spacy project assets --extra`."
        )
    return found
