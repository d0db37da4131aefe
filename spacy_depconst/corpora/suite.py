"""Checking a pipeline against a table of texts, each with what its trees must and must not have.

A row has a construction, a text and its checks. assets/suite/README.md gives their form.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from spacy.language import Language

from ..doc import storage
from ..errors import DepconstError
from ..evaluation.tables import markdown
from ..formats.text import Source, read_lines, source_name
from ..trees.tree import Tree

_CHECK = re.compile(
    r"!?(?:\^(?P<root>\S+)|sentences=(?P<count>\d+)|tag (?P<word>\S+)=(?P<tags>\S+)"
    r"|(?!sentences=)(?P<labels>[^\s=]+)=(?P<words>.*))"
)


class Case(NamedTuple):
    construction: str
    text: str
    checks: list[re.Match[str]]


def read_suite(source: Source, encoding: str | None = None) -> list[Case]:
    cases = []
    for number, line in enumerate(read_lines(source, encoding), 1):
        if line.isspace() or line.startswith("#"):
            continue
        cells, place = line.rstrip().split("\t"), f"{source_name(source)}, line {number}"
        if len(cells) < 3:
            raise DepconstError(f"{place}: expected a construction, a text and checks, with tabs")
        checks = []
        for cell in cells[2:]:
            if not (check := _CHECK.fullmatch(cell.strip())):
                raise DepconstError(
                    f"{place}: {cell!r} is no check such as NP=the dog, ^S, sentences=2 or "
                    "tag dog=NN"
                )
            checks.append(check)
        cases.append(Case(cells[0], cells[1].replace("<ZWSP>", "\u200b"), checks))
    if not cases:
        raise DepconstError(f"{source_name(source)}: found no row")
    return cases


def check_suite(nlp: Language, cases: Sequence[Case]) -> dict[str, Any]:
    """Count the texts whose checks all hold, and list the others by construction."""
    failures = defaultdict(list)
    for case, doc in zip(cases, nlp.pipe(case.text for case in cases)):
        trees = storage.load_trees(doc)
        if failed := [c[0] for c in case.checks if _is_found(c, trees) == c[0].startswith("!")]:
            parses = [sent._.parse_string for sent in doc.sents]
            failures[case.construction].append(
                {"text": case.text, "failed": failed, "trees": parses}
            )
    passed = len(cases) - sum(map(len, failures.values()))
    return {"passed": passed, "texts": len(cases), "failures": dict(failures)}


def _is_found(check: re.Match[str], trees: Sequence[Tree]) -> bool:
    if check["count"]:
        return len(trees) == int(check["count"])
    names = (check["root"] or check["tags"] or check["labels"]).split("|")
    nodes: Iterable[Tree] = (node for tree in trees for node in tree.preorder())
    if check["root"]:
        nodes = trees if len(trees) == 1 else ()
    elif check["tags"]:
        nodes = (node for node in nodes if node.word == check["word"])
    else:
        wanted = _letters([check["words"]])
        phrases = (node for node in nodes if not node.is_word)
        nodes = (node for node in phrases if _letters(w.word for w in node.leaves()) == wanted)
    return any("*" in names or node.label in names for node in nodes)


def _letters(words: Iterable[str | None]) -> str:
    """Keep letters and digits, so that neither tokens nor the place of punctuation matter."""
    return "".join(filter(str.isalnum, "".join(map(str, words))))


def report(results: dict[str, dict[str, Any]]) -> str:
    """List each pipeline's failures, then make a Markdown table with a row for each pipeline."""
    lines, rows = [], []
    for name, result in results.items():
        for construction, failures in result["failures"].items():
            lines.append(f"{name}: {construction}")
            for failure in failures:
                lines.append(f"  {failure['text']}  FAILS {'; '.join(failure['failed'])}")
                lines += (f"    {tree}" for tree in failure["trees"])
            lines.append("")
        texts, passed = result["texts"], result["passed"]
        rows.append([name, texts, passed, f"{100 * passed / texts:.1f}"])
    return "\n".join([*lines, markdown("pipeline | texts | passed | %", rows)])
