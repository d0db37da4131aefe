"""`depconst bundle`."""

import gzip
from pathlib import Path

import numpy as np
import pytest
import spacy
import srsly

from spacy_depconst.layers.lstm import bilstm
from spacy_depconst.layers.products import set_bits
from spacy_depconst.pretrained.codes import expand, shrink

from parses import FERRY_TREE, TINY, english_trees, examples_of


@pytest.mark.parametrize("name", ["weights.gz", "weights.bin"])
def test_the_file_is_gzipped_once_and_holds_its_architecture(run, name):
    nlp = spacy.blank("xx")
    nlp.add_pipe("depconst", config={"model": TINY})
    nlp.initialize(lambda: examples_of(nlp, english_trees(FERRY_TREE)))
    nlp.to_disk("model")
    run("bundle", "model", "--component", "-o", name)
    saved = srsly.msgpack_loads(gzip.decompress(Path(name).read_bytes()))
    assert saved["architecture"]["tok2vec"] == TINY["tok2vec"]


def test_weights_for_8_bit_products_are_stored_as_bytes_and_lose_nothing():
    vectors = np.random.default_rng(0).normal(size=(9, 100)).astype(np.float32)
    inputs, model = (vectors, np.array([0, 9], np.int32)), bilstm(128, 1).initialize(Y=100)
    set_bits(model, 8)
    wanted, n_bytes = model.predict(inputs), len(model.to_bytes())
    shrink(model)
    assert len(model.to_bytes()) < 0.3 * n_bytes
    loaded = expand(bilstm(128, 1).from_bytes(model.to_bytes()))
    assert loaded.predict(inputs) == pytest.approx(wanted, abs=1e-5)
