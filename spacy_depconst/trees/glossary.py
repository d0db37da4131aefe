"""What the labels, tags and functions of treebanks mean. The wording is in glossary.txt."""

import re
from collections.abc import Collection
from functools import cache
from importlib.resources import files

#: A kind ("phrase", "tag" or "function") and a name.
Term = tuple[str, str]
Table = dict[Term, str]

_KINDS = ("phrase", "tag", "function")
_SECTION = re.compile(r"\[(\w+) (\w+)\]")


def explain(name: str, lang: str | None = None) -> str | None:
    """Say what a phrase label, tag or function means, or give None if the name is unknown.

    `lang` chooses the treebank: "en", "nl", "de", "fr" or "id". Without it, they are tried in
    that order; any other language is taken to use Penn labels.

    >>> explain("NP-SBJ")
    'noun phrase; subject'
    >>> explain("PRN", lang="id")
    'pronoun'
    """
    tables = _tables()
    for table in tables.values() if lang is None else [tables.get(lang, tables["en"])]:
        if meaning := _look_up(name, table) or _look_up_parts(name, table):
            return meaning
    return None


def best_table(terms: Collection[Term]) -> Table:
    """Find the treebank that knows most of these terms."""
    return max(_tables().values(), key=lambda table: sum(term in table for term in terms))


def table_of(lang: str) -> Table:
    return _tables()[lang]


def split_names(names: str) -> list[str]:
    """Take joined names apart, without their co-indices.

    >>> split_names("NP-LOC-PRD=2")
    ['NP', 'LOC', 'PRD']
    """
    return [name for name in re.split("[-=]+", names) if not name.isdigit()]


def _look_up(name: str, table: Table) -> str | None:
    return next((table[kind, name] for kind in _KINDS if (kind, name) in table), None)


def _look_up_parts(name: str, table: Table) -> str | None:
    first, *functions = split_names(name) or [""]
    meanings = [_look_up(first, table), *(table.get(("function", part)) for part in functions)]
    return None if None in meanings else "; ".join(map(str, meanings))


@cache
def _tables() -> dict[str, Table]:
    tables: dict[str, Table] = {}
    for line in files(__package__).joinpath("glossary.txt").read_text("utf-8").splitlines():
        if section := _SECTION.fullmatch(line):
            lang, kind = section.groups()
        elif line:
            names, meaning = line.split(maxsplit=1)
            tables.setdefault(lang, {}).update({(kind, name): meaning for name in names.split("|")})
    return tables
