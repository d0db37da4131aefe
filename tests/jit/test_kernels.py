import subprocess
import sys

import numpy as np
import pytest

from spacy_depconst import jit
from spacy_depconst.benchmark.texts import warm_up_texts
from spacy_depconst.benchmark.workload import run_everything
from spacy_depconst.chart import cky
from spacy_depconst.doc.storage import export_records
from spacy_depconst.jit.lanes import LANES, larger, largest, load, repeat, smaller, store, swapped

from parses import FERRY_TREE


def use_every_lane_function(values, out, count):
    vector = load(values, 1, count)
    vector = larger(vector, repeat(-30)) * repeat(0.7) + smaller(load(values, 0), repeat(9))
    store(out, 2, (vector - swapped(vector, 5)) / repeat(3), count)
    return largest(vector)


@pytest.mark.parametrize("kind", [np.float32, np.int16, np.uint8])
def test_compiled_vectors_mean_what_they_do_in_python(kind):
    compiled = jit.uncached_kernel(use_every_lane_function)
    values = np.random.default_rng(0).normal(0, 50, LANES + 1).astype(np.float32)
    for count in (1, 7, LANES, 40):
        found, wanted = np.full((2, LANES + 4), 5, kind)
        assert compiled(values, found, count) == use_every_lane_function(values, wanted, count)
        assert found.tolist() == wanted.tolist()
        assert (found[2 + min(count, LANES) :] == 5).all()


@pytest.mark.parametrize("decoder", [None, "combined", "ordered"])
def test_neither_compiling_nor_batching_changes_a_tree(english, decoder, interpreted, monkeypatch):
    def describe(docs):
        return [(export_records(doc), [(t.tag_, t.head.i) for t in doc]) for doc in docs]

    monkeypatch.setattr(english.get_pipe("depconst"), "decoder", decoder)
    texts = [*warm_up_texts()[: 4 if decoder else 16], "", " \n", "Hi", ") ( -- 7 ?"]
    wanted = describe(english.pipe(texts))
    assert describe(map(english, texts)) == wanted
    interpreted()
    assert describe(map(english, texts)) == wanted
    assert not jit.has_feature("avx2")


def test_a_sentence_is_parsed_without_numba_and_a_long_text_with_it():
    code = (
        "import sys, spacy_depconst; from spacy_depconst import jit; jit._PATIENCE = 10;"
        "nlp = spacy_depconst.load();"
        "print(*nlp('The ferry left at dawn.')._.constituents, 'numba' in sys.modules);"
        "nlp('We left. ' * 4000); print('numba' in sys.modules)"
    )
    printed = subprocess.check_output([sys.executable, "-c", code], text=True)
    assert printed.splitlines() == [f"{FERRY_TREE} False", "True"]


def test_the_workload_of_a_build_runs():
    """A wheel is built even if it fails, so only this would show that."""
    run_everything()
    assert cky._parse.compiled.signatures
