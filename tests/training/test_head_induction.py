import random

import pytest

from spacy_depconst import formats
from spacy_depconst.errors import DepconstError
from spacy_depconst.training.head_induction import induce_head_rules
from spacy_depconst.trees.heads import load_head_rules
from spacy_depconst.trees.spines import to_spines

from support import ROOT, random_tree


def heads(tree, rules):
    rules.mark(tree)
    return to_spines(tree, {"": 0})[0].heads().tolist()


def induce(trees, rules):
    return induce_head_rules([(tree, heads(tree, rules)) for tree in trees])


@pytest.mark.parametrize("continuous", [True, False])
def test_a_hidden_table_is_recovered(tmp_path, continuous):
    path = tmp_path / "hidden.rules"
    path.write_text("head-rules 1\nA: left x B\nA: right *\nB: right y A z *\nC: left *")
    hidden, rng = load_head_rules(path), random.Random(0)
    trees = [random_tree(rng, 12, continuous=continuous) for _ in range(350)]
    induced = induce(trees[:300], hidden)
    for tree in trees[300:]:
        assert heads(tree, induced) == heads(tree, hidden)


def test_rules_induced_from_the_sample_agree_with_collins_on_unseen_trees():
    collins, sample = load_head_rules("collins"), ROOT / "assets" / "sample"
    induced = induce(formats.read(sample / "train.ptb"), collins)
    dev = list(formats.read(sample / "dev.ptb"))
    assert sum(heads(tree, induced) == heads(tree, collins) for tree in dev) >= 28


def test_an_unseen_label_gets_the_usual_side():
    rng = random.Random(0)
    induced = induce([random_tree(rng, 8) for _ in range(20)], load_head_rules("rightmost"))
    assert heads(random_tree(rng, 8, labels="Q"), induced)[-1] == -1


def test_labels_that_look_like_syntax_survive_the_file(tmp_path):
    rng, odd = random.Random(0), ["#", "*", "A|B", "A/B", "@head", "5%", "a b", "x:", "avoid", "É"]
    trees = [random_tree(rng, 8, labels=odd, tags=odd) for _ in range(50)]
    induced = induce_head_rules((t, to_spines(t, {"": 0})[0].heads().tolist()) for t in trees)
    path = tmp_path / "odd.rules"
    path.write_text(induced.to_text(), encoding="utf-8")
    assert load_head_rules(path) == induced


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ([-1, 0], "sentence 1: the tree has 3 words but there are 2 heads"),
        ([-1, 0, 3], "sentence 1: the head of word 3 lies outside"),
        ([-1, 2, 1], "sentence 1: the heads form a cycle"),
        ([-1, -1, -1], "no rules to induce"),
    ],
)
def test_unusable_heads_are_errors(given, message):
    with pytest.raises(DepconstError, match=message):
        induce_head_rules([(random_tree(random.Random(0), 3), given)])
