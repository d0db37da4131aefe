"""The decoder `earley`: which spans and labels it tries, and the trees that it makes of them."""

import numpy as np

from ..chart import earley
from ..chart.cells import FIRST, LAST, describe
from ..chart.dependencies import bottom_up
from ..chart.derivations import lexicalise
from .batch import Prediction
from .candidates import Sieve, choose
from .neural_scorer import THRESHOLD
from .scorer import Scorer

#: What a tag's probability counts in the search, against that of a label.
TAG_WEIGHT = 1.0
_SIEVE, _LIMITS = Sieve(), earley.Limits()


def search_spans(scorer: Scorer) -> Prediction:
    """Find the best trees under the gold treebank's grammar, with their tags if those are open."""
    parse, (phrases, logits) = scorer.parse, scorer.span_logits()
    roots = scorer.cells.top[parse.trees.heads < 0]
    rows, gains = choose(phrases, logits, roots, len(parse.tags), _SIEVE, THRESHOLD)
    first, last = phrases[:, FIRST], phrases[:, LAST]
    tags, chances = parse.tag_choices or (parse.tags[:, None], np.ones((len(parse.tags), 1)))
    tag_gains = np.where(chances > 0, TAG_WEIGHT * chances, -np.inf).astype(np.float32)
    candidates = earley.Candidates(first[rows], last[rows], gains, tags.copy(), tag_gains)
    found = earley.search(parse.trees.starts, candidates, scorer.inventory.automaton, _LIMITS)
    spines, nodes = lexicalise(found, phrases[rows[found.span]])
    table = describe(spines, bottom_up(spines.heads()))
    return Prediction(
        spines,
        table,
        scorer.choose_functions(spines, table),
        logits=logits[rows[found.span[nodes]], spines.symbol],
        tags=parse.tag_choices and tags[np.arange(len(tags)), found.choice] * (found.choice > 0),
    )
