"""The models of the experiments, and a memory of all that is finished."""

import random
import sys
import time
from collections.abc import Callable
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from spacy.cli.train import train
from spacy.util import minibatch

from ..corpora.receipts import Notes, once
from ..doc.docbin import SENTENCES_PER_DOC
from ..errors import DepconstError
from ..training.prepare import masc_splits, write_corpus
from ..training.recipes import load_recipe
from ..trees import SCHEMES
from ..trees.tree import Tree


class Run(NamedTuple):
    recipe: str
    #: The share of the training trees.
    share: float
    #: What differs from the recipe.
    changes: dict[str, Any]


#: Parsers are compared on this share of the trees, for so many epochs.
SHARE, EPOCHS = 0.1, 8
_PARSER = {"source": "masc", "epochs": EPOCHS}
#: The epochs for each percentage of the trees.
CURVE = {5: 20, 10: 12, 20: 7, 100: 5}

RUNS = {
    "linear": Run("masc_linear", 1, {}),
    **{f"gold-{n}": Run("masc_gold", n / 100, {"epochs": epochs}) for n, epochs in CURVE.items()},
    "two-stage": Run("small", SHARE, _PARSER),
    **{s: Run("small", SHARE, {**_PARSER, "labels": "constituents", "scheme": s}) for s in SCHEMES},
    "stock": Run("default", SHARE, {**_PARSER, "config": "stock-parser"}),
}


class Workspace:
    def __init__(self, assets: Path, configs: Path, work: Path) -> None:
        self._assets, self._configs, self._work = assets, configs, work

    @cached_property
    def splits(self) -> dict[str, list[Tree]]:
        return masc_splits(self._assets, self._configs)

    def remember(self, name: str, measure: Callable[[], Any]) -> Any:
        """Take a measurement, unless an earlier call has."""

        def work() -> Notes:
            print(f"Experiment: {name}", file=sys.stderr, flush=True)
            return {"result": measure()}

        return once(work, self._work / f"{name}.json", origin=name)[0]["result"]

    def model(self, name: str) -> str:
        """Return the folder of a trained model."""
        self.training_seconds(name)
        return str(self._work / name / "model-last")

    def training_seconds(self, name: str) -> float:
        if name not in RUNS:
            raise DepconstError(f"{name!r} is none of the runs {', '.join(RUNS)}")
        return self.remember(f"train-{name}", lambda: self._train(RUNS[name], self._work / name))

    def _train(self, run: Run, folder: Path) -> float:
        recipe = load_recipe(self._configs / "recipes" / f"{run.recipe}.yml", **run.changes)
        # The last checkpoint counts, so training needs to look at dev only for its log.
        splits = {"train": sample(self.splits["train"], run.share), "dev": self.splits["dev"][:100]}
        write_corpus(recipe, splits, "MASC", self._configs, folder)
        start = time.process_time()
        train(folder / "config.cfg", folder)
        return time.process_time() - start


def sample(trees: list[Tree], share: float) -> list[Tree]:
    """Draw runs of sentences. A smaller share is a part of a larger one."""
    rng = random.Random(0)
    return [t for run in minibatch(trees, SENTENCES_PER_DOC) if rng.random() < share for t in run]
