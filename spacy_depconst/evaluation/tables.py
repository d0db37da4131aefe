"""A result as plain-text tables, and any rows as a Markdown one."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from .shapes import KINDS

_Row = Sequence[object]

#: The title of each line of the summary, and the keys that lead to its value.
_SUMMARY = [
    ("Sentences", "sentences"),
    ("Scored words", "words"),
    ("Gold brackets", "gold"),
    ("Predicted brackets", "predicted"),
    ("Matched brackets", "matched"),
    ("Precision", "precision"),
    ("Recall", "recall"),
    ("F1", "f1"),
    ("Unlabelled F1", "unlabelled.f1"),
    ("Exact match", "exact_match"),
    ("Tag accuracy", "tag_accuracy"),
    ("Crossing brackets a sentence", "crossing.average"),
    ("No crossing", "crossing.none"),
    ("Two or fewer crossing", "crossing.two_or_fewer"),
    ("Discontinuous gold brackets", "discontinuous.gold"),
    ("Discontinuous precision", "discontinuous.precision"),
    ("Discontinuous recall", "discontinuous.recall"),
    ("Discontinuous F1", "discontinuous.f1"),
    ("Function accuracy", "functions.accuracy"),
    ("  where gold has a function", "functions.accuracy_with_function"),
    ("UAS", "dependencies.uas"),
    ("LAS", "dependencies.las"),
    ("Calibration error, percent", "calibration.percent"),
    ("Ill-formed trees, percent", "ill_formed.percent"),
    *((f"  trees with {title}", f"ill_formed.kinds.{kind}") for kind, title in KINDS.items()),
    ("Unattested trees", "unattested"),
    ("Oracle F1", "oracle.f1"),
    ("Oracle F1 of the alternatives", "best.f1"),
    ("  milliseconds a sentence", "best.milliseconds"),
    ("Missed, forced by the parse", "errors.missed_forced"),
    ("Missed, our own", "errors.missed_own"),
    ("Wrong, forced by the parse", "errors.wrong_forced"),
    ("Wrong, our own", "errors.wrong_own"),
]


def report(result: Mapping[str, Any]) -> str:
    """Lay out what `Evaluation.result` returns, with no line break at the end."""
    columns = {"All": result}
    if cutoff := result["cutoff"]:
        columns[f"Length <= {cutoff['max_length']}"] = cutoff
    summary: list[_Row] = [["", *columns]]
    for title, keys in _SUMMARY:
        if _look_up(result, keys) is not None:
            summary.append([title, *(_look_up(column, keys) for column in columns.values())])
    tables = [summary]
    for title, keys in (("Label", "labels"), ("Function", "functions.tags")):
        if scores := _look_up(result, keys):
            tables.append(_breakdown(title, scores))
    return "\n\n".join(map(_lay_out, tables))


def _look_up(section: Any, keys: str) -> Any:
    for key in keys.split("."):
        section = (section or {}).get(key)
    return section


def _breakdown(title: str, scores: Mapping[str, Mapping[str, Any]]) -> list[_Row]:
    keys = ("gold", "predicted", "precision", "recall", "f1")
    rows = ([name, *(score[key] for key in keys)] for name, score in scores.items())
    return [[title, *(key.capitalize() for key in keys)], *rows]


def _lay_out(rows: Sequence[_Row]) -> str:
    cells = [[_cell(value) for value in row] for row in rows]
    first, *widths = (max(map(len, column)) for column in zip(*cells))
    lines = ([title.ljust(first), *map(str.rjust, rest, widths)] for title, *rest in cells)
    return "\n".join("  ".join(line).rstrip() for line in lines)


def markdown(header: str, rows: Iterable[_Row]) -> str:
    """`header` has " | " between its titles. All columns but the first hold figures."""
    titles = header.split(" | ")
    cells = ([f"{v:,}" if isinstance(v, int) else _cell(v) for v in row] for row in rows)
    lines = (f"| {' | '.join(line)} |" for line in (titles, *cells))
    return "\n".join([next(lines), "|---|" + "--:|" * len(titles[1:]), *lines])


def _cell(value: object) -> str:
    if value is None:
        return ""
    return f"{value:.2f}" if isinstance(value, float) else str(value)
