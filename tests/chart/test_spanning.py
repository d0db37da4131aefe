import numpy as np
import pytest

from spacy_depconst.chart.dependencies import bottom_up
from spacy_depconst.chart.spanning import best_heads, other_heads

from support import all_dependency_trees


@pytest.mark.parametrize("projective", [True, False])
def test_the_best_tree_agrees_with_brute_force(projective):
    draw = np.random.default_rng(0)
    for _ in range(100):
        blocks = [draw.normal(size=(n, n)).astype(np.float32) for n in draw.integers(1, 6, size=2)]
        starts = np.cumsum([0, *map(len, blocks)]).astype(np.int32)
        found = best_heads(
            np.concatenate([b.ravel() for b in blocks]), starts, projective=projective
        )
        for block, start in zip(blocks, starts):
            totals = {
                heads: sum(block[m, m if h < 0 else h] for m, h in enumerate(heads))
                for heads in all_dependency_trees(len(block), projective)
            }
            local = np.maximum(found[start : start + len(block)] - start, -1)
            assert tuple(local) == max(totals, key=totals.get)


@pytest.mark.parametrize("projective", [True, False])
@pytest.mark.parametrize("score", [0, np.nan])
def test_ties_and_nans_still_give_a_tree(projective, score):
    heads = best_heads(
        np.full(1600, score, np.float32), np.array([0, 40], np.int32), projective=projective
    )
    assert (heads < 0).sum() == 1
    assert len(bottom_up(heads)) == 40


@pytest.mark.parametrize("projective", [True, False])
def test_the_other_trees_are_the_best_for_each_arc_of_the_words_that_may_move(projective):
    draw = np.random.default_rng(1)
    for n in (2, 3, 4, 4, 5):
        scores, may_move = draw.normal(size=(n, n)).astype(np.float32), np.arange(n) != 1
        totals = {
            heads: sum(scores[m, m if h < 0 else h] for m, h in enumerate(heads))
            for heads in all_dependency_trees(n, projective)
        }
        best, *others = sorted(totals, key=totals.get, reverse=True)
        first = {(m, t[m]): t for t in others[::-1] for m in range(n) if m != 1 and t[m] != best[m]}
        losses, trees = zip(*other_heads(scores, np.int32(best), may_move, 99, projective))
        assert list(map(tuple, trees)) == [tree for tree in others if tree in first.values()]
        assert losses == pytest.approx([totals[best] - totals[tuple(t)] for t in trees], abs=1e-5)
