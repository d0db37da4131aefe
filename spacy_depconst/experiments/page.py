"""The page of results: `page.md`, with a table or a figure in place of each $name."""

import os
import platform
import re
from importlib.resources import files
from pathlib import Path
from string import Template
from typing import Any

from ..evaluation.tables import markdown
from ..pipeline.loading import BUNDLED, find_pipeline
from ..trees import SCHEMES
from . import measures
from .plots import plot
from .workspace import CURVE, EPOCHS, RUNS, SHARE, Workspace

SM = "en_core_web_sm"

# The papers' figures, on the Penn Treebank.
_PAPER_LABELS = {"direct": 75, "delta": 69, "spine": 731}
_PAPER_PRUNING = {
    "none": ("no pruning", 71.2, 92.6),
    "1": ("**Prune 1**", 336.0, 92.5),
    "2": ("Prune 2", 96.6, 92.5),
    "both": ("both", 425.1, 92.5),
    "short": ("no pruning, short sentences", None, None),
    "unconstrained": ("no dependency parse, short sentences", 0.25, 100.0),
}
_PAPER_CURVE = {5: 95.8, 100: 97.7}


def make_page(workspace: Workspace, folder: Path) -> str:
    """Take whatever measurement is missing, draw the plots under `folder`, and fill the page."""
    lengths = workspace.remember(
        "lengths", lambda: measures.time_by_length(workspace.splits["dev"])
    )
    plot(folder / "images" / "lengths.svg", lengths, "words", "milliseconds a sentence", log="xy")
    unaries = workspace.remember(
        "unaries",
        lambda: measures.unary_recovery(workspace.model("gold-100"), workspace.splits["dev"]),
    )
    values = {
        "pruning": _pruning(workspace),
        "decoders": _decoders(workspace),
        "linear": _linear(workspace),
        "curve": _curve(workspace, folder),
        "encodings": _encodings(workspace),
        "parsers": _parsers(workspace),
        "errors": _errors(workspace),
        "calibration": _calibration(workspace, folder),
        "unaries": f"{unaries:.2f}",
        "share": f"{SHARE:.0%}",
        "epochs": EPOCHS,
        "short_sentences": measures.SHORT_SENTENCES,
        "short_length": measures.SHORT_LENGTH,
        "minutes": round(sum(map(workspace.training_seconds, RUNS)) / 60),
        "machine": workspace.remember("machine", _machine),
    }
    return Template((files(__package__) / "page.md").read_text("utf-8")).substitute(values)


def _machine() -> str:
    info = Path("/proc/cpuinfo")
    found = re.search(r"model name\s*:(.*)", info.read_text() if info.exists() else "")
    name = found[1].strip() if found else platform.machine()
    return f"{name}, {os.cpu_count()} cores"


def _speed(result: dict[str, Any]) -> int:
    return int(float(f"{result['speed']:.2g}"))


def _scores(workspace: Workspace, name: str, decoder: str | None = None) -> dict[str, Any]:
    def measure() -> dict[str, Any]:
        return measures.scores(
            workspace.model(name) if name in RUNS else name, workspace.splits["dev"], decoder
        )

    return workspace.remember("-".join(filter(None, ("scores", name, decoder))), measure)


def _encodings(workspace: Workspace) -> str:
    counts = workspace.remember("labels", lambda: measures.label_counts(workspace.splits["train"]))

    def repaired(scheme: str) -> float:
        return workspace.remember(
            f"repaired-{scheme}",
            lambda: measures.repaired_share(
                workspace.model(scheme), scheme, workspace.splits["dev"]
            ),
        )

    def row(title: str, result: dict[str, Any], *more: object) -> list[object]:
        return [
            title,
            result["dependencies"]["uas"],
            result["f1"],
            *more,
            *[None] * (3 - len(more)),
        ]

    rows = [
        row(f"one-shot, {s}", _scores(workspace, s), repaired(s), counts[s], _PAPER_LABELS[s])
        for s in SCHEMES
    ]
    rows.append(row("two-stage, `ordered`", _scores(workspace, "two-stage", "ordered")))
    rows.append(row("**two-stage, `earley`**", _scores(workspace, "two-stage")))
    return markdown("set-up | UAS | F1 | words repaired, % | labels | labels in the paper", rows)


def _pruning(workspace: Workspace) -> str:
    results = workspace.remember("pruning", lambda: measures.pruning(SM, workspace.splits["dev"]))
    rows = (
        [
            title,
            _speed(results[key]),
            results[key]["oracle"],
            results[key].get("f1"),
            *map(_plain, paper),
        ]
        for key, (title, *paper) in _PAPER_PRUNING.items()
    )
    return markdown(
        "chart | sentences/s | oracle F1 | F1 | paper: sentences/s | paper: oracle F1", rows
    )


def _plain(figure: object) -> str | None:
    return None if figure is None else str(figure)


def _decoders(workspace: Workspace) -> str:
    decoders = ("ordered", "cky", "combined", "earley")

    def behind(parser: str) -> dict[str, Any]:
        rows = {decoder: (parser, decoder) for decoder in decoders}
        return workspace.remember(
            f"decoders-{parser}", lambda: measures.converters(parser, rows, workspace.splits["dev"])
        )

    sm, own = behind(SM), behind(BUNDLED)
    rows = (
        [f"**`{d}`**" if d == "earley" else f"`{d}`", sm[d]["f1"], _speed(sm[d]), own[d]["f1"]]
        for d in decoders
    )
    return markdown(f"decoder | F1 behind {SM} | its words/s | F1 in the bundled pipeline", rows)


def _linear(workspace: Workspace) -> str:
    def measure() -> dict[str, Any]:
        models = {
            "linear": (workspace.model("linear"), "cky"),
            "gold-100": (workspace.model("gold-100"), "earley"),
        }
        return measures.converters(BUNDLED, models, workspace.splits["dev"])

    predicted = workspace.remember("linear", measure)
    rows = (
        [
            title,
            _scores(workspace, run)["f1"],
            predicted[run]["f1"],
            _speed(predicted[run]),
            round(workspace.training_seconds(run)),
        ]
        for title, run in (("linear", "linear"), ("**neural**", "gold-100"))
    )
    return markdown("model | F1, gold parse | F1, predicted parse | words/s | training, s", rows)


def _inputs() -> dict[str, str]:
    """Map the title of each input parser to its run or pipeline."""
    installed = {name: name for name in (SM, "en_core_web_md") if find_pipeline(name)}
    return {
        "gold dependencies": "gold-100",
        "**graph-based**, the bundled pipeline": BUNDLED,
        **installed,
        f"graph-based, {SHARE:.0%} of the trees": "two-stage",
        f"spaCy's parser, {SHARE:.0%} of the trees": "stock",
    }


def _parsers(workspace: Workspace) -> str:
    results = {title: _scores(workspace, name) for title, name in _inputs().items()}
    rows = (
        [title, (r["dependencies"] or {}).get("uas"), r["oracle"]["f1"], r["f1"], _speed(r)]
        for title, r in results.items()
    )
    return markdown("input parser | UAS | oracle F1 | F1 | words/s", rows)


def _errors(workspace: Workspace) -> str:
    rows = (
        [title, *_scores(workspace, name)["errors"].values()] for title, name in _inputs().items()
    )
    return markdown(
        "input parser | missed, forced | missed, our own | wrong, forced | wrong, our own", rows
    )


def _curve(workspace: Workspace, folder: Path) -> str:
    points = [(percent, _scores(workspace, f"gold-{percent}")["f1"]) for percent in CURVE]
    lines = {"MASC dev": points, "the paper, Penn Treebank": list(_PAPER_CURVE.items())}
    plot(folder / "images" / "curve.svg", lines, "percent of the trees", "F1", log="x")
    rows = (
        [f"{percent}%", CURVE[percent], f1, _plain(_PAPER_CURVE.get(percent))]
        for percent, f1 in points
    )
    return markdown("trees | epochs | F1 | paper", rows)


def _calibration(workspace: Workspace, folder: Path) -> str:
    def measure(model: str) -> dict[str, Any]:
        return workspace.remember(
            f"calibration-{model}", lambda: measures.calibration(model, workspace.splits["test"])
        )

    results = {f"behind {SM}": measure(SM), "the bundled pipeline": measure(BUNDLED)}
    lines = {
        name: [(b["confidence"], b["accuracy"]) for b in r["bins"]] for name, r in results.items()
    }
    path = folder / "images" / "reliability.svg"
    plot(path, {**lines, "ideal": [(0, 0), (1, 1)]}, "confidence", "share of right phrases")
    return markdown(
        "model | expected calibration error", ([n, f"{r['error']:.3f}"] for n, r in results.items())
    )
