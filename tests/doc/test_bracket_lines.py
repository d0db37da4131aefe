"""Brackets made straight from the records, against those of the format's own writer."""

import random
from collections import Counter

import pytest
from spacy.tokens import Doc

from spacy_depconst import formats
from spacy_depconst.benchmark.texts import warm_up_texts
from spacy_depconst.doc.bracket_lines import bracket_lines
from spacy_depconst.doc.docbin import gold_doc
from spacy_depconst.doc.storage import load_trees
from spacy_depconst.trees.encodings import Encoding
from spacy_depconst.trees.transforms import strip_functions

from parses import DUTCH, marked


@pytest.mark.parametrize("functions", [False, True])
def test_the_lines_are_those_that_the_format_writes(bundled, functions):
    rng = random.Random(0)
    odd = [
        "(",
        ")",
        "[",
        "{x}",
        ":-)",
        "-LRB-",
        "é",
        "水",
        "=",
        "-",
        "1/2",
        "a\\",
        "\\/",
        "\n\n",
        "  ",
    ]
    pieces = [*warm_up_texts(), *odd]
    texts = ["", " ", *(" ".join(rng.sample(pieces, rng.randrange(5))) for _ in range(60))]
    docs = list(bundled.pipe(texts))
    trees = [[t if functions else strip_functions(t) for t in load_trees(doc)] for doc in docs]
    wanted = [list(formats.FORMATS["ptb"].write(some, Counter())) for some in trees]
    assert bracket_lines(docs, functions) == wanted


def test_gaps_and_words_with_spaces_are_left_to_the_format(bundled, tmp_path):
    (tmp_path / "trees").write_text(DUTCH)
    trees = marked(list(formats.read(tmp_path / "trees")), "dutch")
    assert bracket_lines([gold_doc(bundled.vocab, trees, Encoding())]) is None
    assert bracket_lines([gold_doc(bundled.vocab, trees[1:2], Encoding())])
    assert bracket_lines([gold_doc(bundled.vocab, trees[1:2], Encoding())], True) is None
    assert bracket_lines([bundled(Doc(bundled.vocab, ["See", "10\u00a0000"]))]) is None
