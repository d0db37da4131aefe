"""Reading head rules: the built-in tables and users' files, which have one format."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path
from urllib.parse import unquote

from ...errors import DepconstError
from ...util.files import read_settings
from .patterns import ANY, Pattern
from .rules import HEADER, LABEL_LISTS, HeadRules, Rule

_BY_LANGUAGE = {
    "en": "collins",
    "zh": "chinese",
    "fr": "french",
    "de": "german",
    "nl": "dutch",
    "id": "indonesian",
    "sv": "swedish",
}
#: The names of the built-in tables.
BUILT_IN = (*_BY_LANGUAGE.values(), "leftmost", "rightmost", "marked")


def guess_head_rules(lang: str) -> str:
    """Name the built-in table for a spaCy language code."""
    return _BY_LANGUAGE.get(lang, "marked")


def load_head_rules(name_or_path: str | Path) -> HeadRules:
    """Get a built-in table by name, or read a rule file, which may have changed since last time."""
    return _built_in(name_or_path) if name_or_path in BUILT_IN else _read(Path(name_or_path))


@cache
def _built_in(name: str) -> HeadRules:
    return _read(Path(__file__).parent / "tables" / f"{name}.rules")


def _read(path: Path) -> HeadRules:
    numbered = enumerate(read_settings(path, BUILT_IN).splitlines(), 1)
    lines = [(n, line.split()) for n, line in numbered if line.strip()[:1] not in ("", "#")]
    number, header = lines.pop(0) if lines else (1, [])
    if header != HEADER.split():
        raise DepconstError(f"{path}, line {number}: a rule file must start with {HEADER!r}")
    rules = []
    labels: dict[str, tuple[str, ...]] = dict.fromkeys(LABEL_LISTS, ())
    for number, (first, *rest) in lines:
        try:
            _refuse_comment(rest)
            if first in labels:
                labels[first] += tuple(map(unquote, rest))
            else:
                rules.append(_read_rule(first, rest))
        except DepconstError as error:
            raise DepconstError(f"{path}, line {number}: {error}") from None
    return HeadRules(tuple(rules), **labels)


def _refuse_comment(fields: Sequence[str]) -> None:
    if any(field.startswith("#") for field in fields):
        raise DepconstError("a comment needs a line of its own; write the label # as %23")


def _read_rule(first: str, rest: Sequence[str]) -> Rule:
    if not first.endswith(":"):
        raise DepconstError(
            f"{first!r} is neither a label with a colon, as in 'VP: left VB', "
            f"nor one of {', '.join(LABEL_LISTS)}"
        )
    if len(rest) < 2 or rest[0] not in ("left", "right"):
        raise DepconstError(f"{first!r} must be followed by left or right, and then by patterns")
    parents = first[:-1].split("|")
    searches = tuple(tuple(map(Pattern.from_text, search.split("|"))) for search in rest[1:])
    return Rule(() if ANY in parents else tuple(map(unquote, parents)), rest[0], searches)
