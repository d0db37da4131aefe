from spacy_depconst import formats
from spacy_depconst.training.punctuation import for_training
from spacy_depconst.trees.cleaning import clean

from support import ROOT


def read(name):
    return list(formats.read(ROOT / "assets" / "sample" / f"{name}.ptb"))


def test_sample_trees_need_no_cleaning():
    trees = read("train") + read("dev")
    assert len(trees) == 235
    for tree in trees:
        assert for_training(clean(tree)).rows() == tree.rows()


def test_dev_has_new_sentences_but_no_new_labels():
    train, dev = read("train"), read("dev")
    sentences = [tuple(leaf.word for leaf in tree.leaves()) for tree in train + dev]
    assert len(set(sentences)) == len(sentences)
    known = {(node.label, node.function) for tree in train for node in tree.preorder()}
    assert {(node.label, node.function) for tree in dev for node in tree.preorder()} <= known
