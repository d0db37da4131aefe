"""Components cut their work into pieces, whatever the batch size or the size of a Doc."""

import numpy as np

from spacy_depconst.benchmark.texts import warm_up_texts
from spacy_depconst.doc.storage import export_records
from spacy_depconst.pipeline import base, encoders, shared_encoder, tagger


def test_a_batch_is_bounded_in_docs_and_in_tokens_and_a_long_doc_goes_alone(monkeypatch):
    monkeypatch.setattr(base, "_BATCH_TOKENS", 10)
    docs = ["x" * size for size in (1, 0, 1, 6, 6, 2, 30, 9, 0, 1, 5)]
    sizes = [[*map(len, batch)] for batch in base.batches(docs, 3)]
    assert sizes == [[1, 0, 1], [6, 6], [2], [30], [9, 0, 1], [5]]


def test_a_doc_that_is_cut_gets_the_same_vectors_and_trees(english, monkeypatch):
    text = "\n\n".join(warm_up_texts()[:10])
    wanted = english(text)
    for module in (encoders, tagger):
        monkeypatch.setattr(module, "CHUNK", 40)
    for found in (english(text), *english.pipe([text, text], batch_size=1)):
        assert np.array_equal(found.tensor, wanted.tensor)
        assert export_records(found) == export_records(wanted)


def test_a_huge_docs_tensor_has_bytes_unless_a_strange_component_listens(bundled, monkeypatch):
    text = "The ferry left\n at dawn. We stayed."
    wanted = bundled(text)
    monkeypatch.setattr(shared_encoder, "_HUGE", 5)
    found = bundled(text)
    assert found.tensor.dtype == np.int8
    assert np.abs(encoders.as_floats(found.tensor) - wanted.tensor).max() < 0.004
    assert [*map(str, found._.constituents)] == [*map(str, wanted._.constituents)]
    monkeypatch.setitem(bundled.get_pipe("tok2vec").listener_map, "ner", [])
    assert bundled(text).tensor.dtype == np.float32
