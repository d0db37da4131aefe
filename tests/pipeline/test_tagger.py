"""Our tagger's short cuts, against spaCy's own tagger."""

import numpy as np
import pytest
from spacy.pipeline import Tagger
from spacy.tokens import Doc
from spacy.training import Example

from spacy_depconst.layers.numerics import softmax
from spacy_depconst.pipeline.tagger import LEAST_CHANCE, _likeliest

from parses import FERRY, parsed


@pytest.mark.parametrize("change", ["none", "no tag", "not this tag", "other tokens"])
def test_the_loss_is_spacys(bundled, change):
    tagger, gold = bundled.get_pipe("tagger"), parsed(bundled.vocab, FERRY)
    words = [word.text for word in gold]
    gold[1].tag_ = {"no tag": "", "not this tag": "!VB"}.get(change, "NN")
    words[:2] = ["Th", "e", "ferry"] if change == "other tokens" else words[:2]
    examples = [Example(Doc(bundled.vocab, words), gold)] * 2
    scores = list(np.random.default_rng(0).random((2, len(words), len(tagger.labels)), np.float32))
    loss, gradients = tagger.get_loss(examples, scores)
    wanted_loss, wanted = Tagger.get_loss(tagger, examples, scores)
    assert loss == pytest.approx(wanted_loss)
    assert np.allclose(gradients, wanted)


def test_the_logits_are_those_of_the_model(bundled):
    tagger, docs = bundled.get_pipe("tagger"), list(bundled.pipe(["The ferry  left.", "Go!"]))
    wanted = np.concatenate(tagger.model.predict(docs))
    assert tagger.predict(docs) == pytest.approx(wanted, abs=0.02 * float(np.abs(wanted).max()))


@pytest.mark.parametrize("n_tags", [1, 2, 3, 50])
def test_the_choices_are_the_likeliest_tags(n_tags):
    logits = np.random.default_rng(0).normal(0, 4, (300, n_tags)).astype(np.float32)
    tags, chances = _likeliest(logits)
    for row, found, found_chances in zip(softmax(logits), tags, chances):
        best = np.argsort(-row)[:3]
        wanted = row[best] * (row[best] >= LEAST_CHANCE)
        if n_tags == 1 or row[best[1]] < LEAST_CHANCE * row[best[0]]:
            wanted[0] = 1
        assert found[:n_tags].tolist() == best.tolist()
        assert found_chances[:n_tags] == pytest.approx(wanted, abs=1e-4)
        assert not found_chances[n_tags:].any()
