"""The sparse linear model of "Parsing Dependencies", section 4, with hashed features.

A feature is a context, read off the sentence, joined with a part of a rule. Its weight lies at
the hash of the context plus the number of that part, so the chart can look it up by one addition.
"""

from functools import cached_property
from typing import Any

import numpy as np
from thinc.api import Model

from ..chart import cky
from ..chart.cells import FIRST, HEAD, INNER_LEFT, LAST, OUTER_LEFT, OUTER_RIGHT
from ..chart.derivations import derived_trees, used_weights
from ..chart.grammar import LEFT, RIGHT
from ..errors import DepconstError
from ..layers.numerics import on_cpu
from ..layers.rows import add_rows, spread_rows
from ..trees.ordering import HeadOrdered, from_head_ordered
from ..trees.spines import Spines
from .batch import Targets
from .features import bins
from .inventory import Inventory
from .scorer import Scorer

Template = tuple[str, ...]

#: Figure 4's rule and span features. Each is joined with the whole rule and with its parent A.
#: For a rule over the words i to j, split after k, with head h and modifier m, `x` is a word.
_RULE: list[Template] = [
    (),
    ("x h", "tag m"),
    ("tag h", "x m"),
    ("tag h", "tag m"),
    ("x h",),
    ("tag h",),
    ("x m",),
    ("tag m",),
    *((f"x {place}",) for place in ("i", "j", "i-1", "j+1", "k", "k+1")),
    ("length",),
]
#: Its nonterminal features, joined with A and the head child, and with A and the modifier.
_WITH_HEAD_CHILD: list[Template] = [(), ("tag m",)]
_WITH_MODIFIER: list[Template] = [(), ("tag h",)]
#: The paper's last rule of a phrase is an attachment and a closing step here. These score that
#: step, and so each label over a cell. `l` and `r` are the next modifiers outside it.
_CLOSING: list[Template] = [
    (),
    ("x h",),
    ("tag h",),
    *((f"x {place}",) for place in ("i", "j", "i-1", "j+1")),
    ("length",),
    ("tag h", "tag i", "tag j"),
    ("tag h", "tag l", "tag r"),
    ("tag h", "tag i-1"),
    ("tag h", "tag j+1"),
    ("tag h", "x l"),
    ("tag h", "x r"),
]
_RELATIONS: list[Template] = [("relation m",), ("relation h",), ("relation h", "relation m")]
_CLOSING_RELATIONS: list[Template] = [("relation h",), ("relation h", "relation l", "relation r")]

_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)


def linear_scorer(bits: int = 22, use_relations: bool = False) -> Model:
    """Build the linear architecture, for the decoder `cky`. It predicts no functions.

    bits: there are 2^bits weights for rules, and about as many for labels.
    use_relations: whether dependency relations are features too.
    """
    model: Model = Model(
        "linear_scorer",
        _no_forward,
        init=_init,
        params={"rules": None, "labels": None},
        attrs={"bits": bits, "use_relations": use_relations},
    )
    return on_cpu(model)


def _no_forward(model: Model, X: Any, is_train: bool) -> Any:
    raise DepconstError("The linear model has no forward pass: the chart reads its weights.")


def _init(model: Model, X: Any, Y: Inventory) -> None:
    size, n_items = 2 ** model.attrs["bits"], 3 * len(Y.symbols) + 1
    model.set_param("rules", np.zeros(size + max(Y.grammar.n_rules, n_items**2), np.float32))
    model.set_param("labels", np.zeros((max(size // 32, 1), len(Y.symbols)), np.float32))


class LinearScorer(Scorer):
    decoders = ("cky",)

    @cached_property
    def _columns(self) -> dict[str, np.ndarray]:
        """The words' values, with one more for word -1."""
        values = {"x": self.parse.words, "tag": self.parse.tags, "relation": self.parse.relations}
        return {kind: np.append(v.astype(np.uint64), _MULTIPLIER) for kind, v in values.items()}

    def _places(self, phrases: np.ndarray) -> dict[str, np.ndarray]:
        is_first = np.zeros(len(self.words) + 1, bool)
        is_first[self.parse.trees.starts] = True
        first, last = phrases[:, FIRST], phrases[:, LAST]
        return {
            "h": phrases[:, HEAD],
            "i": first,
            "j": last,
            "i-1": np.where(is_first[first], -1, first - 1),
            "j+1": np.where(is_first[last + 1], -1, last + 1),
            "l": phrases[:, OUTER_LEFT],
            "r": phrases[:, OUTER_RIGHT],
        }

    def _hash(
        self, templates: list[Template], places: dict[str, np.ndarray], size: int
    ) -> np.ndarray:
        values = {"length": bins(places["j"] - places["i"] + 1).astype(np.uint64)}
        for name in {name for template in templates for name in template} - {"length"}:
            kind, place = name.split()
            values[name] = self._columns[kind][places[place]]
        hashes = np.empty((len(places["h"]), len(templates)), np.int32)
        for number, template in enumerate(templates):
            key = np.full(len(hashes), number + 1, np.uint64) * _MULTIPLIER
            for name in template:
                key = (key ^ (key >> np.uint64(29)) ^ values[name]) * _MULTIPLIER
            hashes[:, number] = (key >> np.uint64(32)) * np.uint64(size) >> np.uint64(32)
        return hashes

    def _label_rows(self, phrases: np.ndarray) -> np.ndarray:
        templates = _CLOSING + _CLOSING_RELATIONS * self.model.attrs["use_relations"]
        return self._hash(templates, self._places(phrases), len(self.model.get_param("labels")))

    def _rule_scores(self) -> cky.RuleScores:
        phrases, tables = self.cells.phrases, self.inventory.grammar.tables
        shared = _RULE + _RELATIONS * self.model.attrs["use_relations"]
        templates = 2 * shared + _WITH_HEAD_CHILD + _WITH_MODIFIER
        context = np.zeros((len(phrases), 3, len(templates)), np.int32)
        for place in (LEFT, RIGHT, cky.UNARY):
            if place == cky.UNARY:
                rows = np.arange(len(phrases))
                # A unary rule has no modifier. The word that its head depends on stands in.
                split, modifier = np.full(len(rows), -1), self.parse.trees.heads[phrases[:, HEAD]]
            else:
                rows = np.flatnonzero(self.cells.previous[:, place] >= 0)
                modifier = phrases[rows, INNER_LEFT + place]
                left_part = (
                    self.cells.top[modifier] if place == LEFT else self.cells.previous[rows, RIGHT]
                )
                split = phrases[left_part, LAST]
            places = self._places(phrases[rows])
            places.update({"m": modifier, "k": split, "k+1": np.where(split < 0, -1, split + 1)})
            context[rows, place] = self._hash(templates, places, 2 ** self.model.attrs["bits"])
        unary = np.column_stack((tables.top, tables.base, np.zeros_like(tables.top)))
        parent, head_child, modifier = np.vstack((tables.binary, unary)).T
        n_items = 3 * len(self.inventory.symbols) + 1
        parts = (
            np.arange(len(parent)),
            parent,
            head_child * n_items + parent,
            modifier * n_items + parent,
        )
        counts = (len(shared), len(shared), len(_WITH_HEAD_CHILD), len(_WITH_MODIFIER))
        offset = np.repeat(np.stack(parts, axis=1, dtype=np.int32), counts, axis=1)
        return cky.RuleScores(np.asarray(self.model.get_param("rules")), context, offset)

    def label_logits(self, phrases: np.ndarray) -> np.ndarray:
        gains = np.zeros((len(phrases), len(self.inventory.symbols)), np.float32)
        add_rows(
            gains, np.asarray(self.model.get_param("labels")), self._label_rows(phrases), -np.inf
        )
        return gains

    def chart_scores(self, with_arcs: bool = False) -> cky.Scores:
        cell = self.label_logits(self.cells.phrases)
        scores = cky.label_scores(cell, len(self.words), self.inventory.grammar)
        return scores._replace(rule=self._rule_scores())

    def log_potentials(self) -> cky.Scores:
        return self.chart_scores()

    def label_tree(self) -> Spines:
        """Make one phrase for each head, with the label that scores best."""
        heads = self.parse.trees.heads
        logits = self.label_logits(self.cells.phrases[self.cells.top])
        symbol = logits[:, 1:].argmax(axis=1).astype(np.int32) + 1
        return from_head_ordered(HeadOrdered(heads, symbol[heads], np.ones_like(heads)))

    def choose_functions(self, spines: Spines, phrases: np.ndarray) -> np.ndarray:
        return np.zeros(len(phrases), np.int32)

    def learn(self, targets: Targets) -> tuple[float, np.ndarray]:
        """The structured hinge, with a cost of 1 for each wrong or missed bracket."""
        trees, cells, grammar = self.parse.trees, self.cells, self.inventory.grammar
        scores, gold = self.chart_scores(), self.gold_cells(targets.spines)
        for name in self.model.param_names:
            if not self.model.has_grad(name):
                self.model.set_grad(name, np.zeros_like(self.model.get_param(name)))
        loss, d_labels = 0.0, np.zeros_like(gold)
        for sign, search in (
            (1, cky.cost_augmented(scores, gold, 1)),
            (-1, cky.oracle_scores(gold, cells, grammar)),
        ):
            found = cky.parse(
                trees, cells, self.parse.tags, grammar, search, cky.Pruning(by_side=False)
            )
            used = used_weights(found, cells, grammar, scores.rule)
            np.add.at(np.asarray(self.model.get_grad("rules")), used, np.float32(sign))
            labels = self.gold_cells(derived_trees(found, trees.heads, grammar))
            d_labels += sign * labels
            total = scores.rule.weights[used].sum() + (labels * scores.cell).sum()
            loss += sign * float(total + np.abs(labels - gold).sum())
        spread_rows(
            d_labels, np.asarray(self.model.get_grad("labels")), self._label_rows(cells.phrases)
        )
        return loss, np.zeros_like(self.words)
