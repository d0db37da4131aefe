"""Writing the best few trees of each sentence with their scores: `depconst parse --best`."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace

from ..drawing import PICTURES
from ..formats import FORMATS, jsonl
from ..trees.tree import Tree

#: A sentence's trees with their scores, best first.
Ranking = list[tuple[Tree, float]]

#: Where the score goes. The treebank formats stay readable, as it is a comment to them.
_LAYOUTS = {
    "ptb": "{tree}\t{score:.4f}\n",
    "discbracket": "{tree}\t{score:.4f}\n",
    "indented": "# {caption}\n{tree}\n\n",
    "latex": "% {caption}\n{tree}\n\n",
    "text": "{caption}\n{tree}\n\n",
}
RANKED = (*_LAYOUTS, "json", "html")


def write_rankings(
    rankings: Iterable[Ranking], format: str, dropped: Counter[str]
) -> Iterator[str]:
    if format == "html":
        yield from PICTURES[format](
            replace(tree, id=_caption(tree.id or number, rank, score))
            for number, ranking in enumerate(rankings, 1)
            for rank, (tree, score) in enumerate(ranking, 1)
        )
        return
    for number, ranking in enumerate(rankings, 1):
        for rank, (tree, score) in enumerate(ranking, 1):
            if format == "json":
                yield jsonl.to_line(tree, rank=rank, score=round(score, 4))
                continue
            text = "".join(_write(tree, format, dropped)).rstrip("\n")
            caption = _caption(" ".join(str(tree.id or number).split()), rank, score)
            yield _LAYOUTS[format].format(tree=text, score=score, caption=caption)
        if format in ("ptb", "discbracket"):
            dropped.update("sentence ids" for tree, _ in ranking[:1] if tree.id)
            yield "\n"


def _write(tree: Tree, format: str, dropped: Counter[str]) -> Iterator[str]:
    write = format in FORMATS and FORMATS[format].write
    return write([tree], dropped) if write else PICTURES[format]([tree])


def _caption(sentence: object, rank: int, score: float) -> str:
    return f"sentence {sentence}, rank {rank}, score {score:.4f}"
