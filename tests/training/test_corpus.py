from collections import Counter

import spacy

from spacy_depconst.doc.docbin import write_docs
from spacy_depconst.training import corpus
from spacy_depconst.trees.encodings import Encoding

from parses import sample_trees


def test_cached_parses_are_made_again_only_if_they_are_damaged(tmp_path, monkeypatch):
    path, runs, run = tmp_path / "train.spacy", [], corpus.run_pipes
    path.write_bytes(write_docs(sample_trees(5), Encoding(), Counter()))
    monkeypatch.setattr(corpus, "run_pipes", lambda *given: runs.append(1) or run(*given))

    def heads():
        monkeypatch.setattr(corpus, "_parsed", {})
        (example,) = corpus.Corpus(path, "bundled", tmp_path / "cache")(spacy.blank("en"))
        return [token.head.i for token in example.predicted]

    first = heads()
    assert (heads(), len(runs)) == (first, 1)
    next(tmp_path.glob("cache/*.parse")).write_bytes(b"cut")
    assert (heads(), len(runs)) == (first, 2)
