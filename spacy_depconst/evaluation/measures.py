"""From counts to percentages: of brackets, and of the functions of the right ones."""

from collections import Counter
from typing import Any


def percent(part: int, whole: int) -> float:
    return 100 * part / whole if whole else 0.0


def f_score(matched: int, gold: int, predicted: int) -> dict[str, Any]:
    return {
        "f1": percent(2 * matched, gold + predicted),
        "precision": percent(matched, predicted),
        "recall": percent(matched, gold),
        "matched": matched,
        "gold": gold,
        "predicted": predicted,
    }


def f_scores(
    matched: Counter[str], gold: Counter[str], predicted: Counter[str]
) -> dict[str, dict[str, Any]]:
    """Score each name apart, the most frequent in gold first."""
    names = sorted(gold | predicted, key=lambda name: (-gold[name], name))
    return {name: f_score(matched[name], gold[name], predicted[name]) for name in names}


def function_scores(pairs: Counter[tuple[str | None, str | None]]) -> dict[str, Any] | None:
    """Score counted pairs of a gold and a predicted function. None if a side has none."""
    matched: Counter[str] = Counter()
    gold: Counter[str] = Counter()
    predicted: Counter[str] = Counter()
    right = with_function = right_with_function = 0
    for functions, count in pairs.items():
        wanted, found = (set((function or "").split("-")) - {""} for function in functions)
        for counter, tags in ((matched, wanted & found), (gold, wanted), (predicted, found)):
            counter.update(dict.fromkeys(tags, count))
        right += count * (wanted == found)
        if wanted:
            with_function += count
            right_with_function += count * (wanted == found)
    if not gold or not predicted:
        return None
    return {
        "accuracy": percent(right, pairs.total()),
        "nodes": pairs.total(),
        "accuracy_with_function": percent(right_with_function, with_function),
        "nodes_with_function": with_function,
        "tags": f_scores(matched, gold, predicted),
    }
