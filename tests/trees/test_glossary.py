import warnings
from itertools import islice

import pytest

from spacy_depconst import explain, formats

from support import TREEBANKS, needs_treebanks


@pytest.mark.parametrize(
    ("name", "meaning"),
    [
        ("NP", "noun phrase"),
        ("NP-SBJ", "noun phrase; subject"),
        ("NP-SBJ-1", "noun phrase; subject"),
        ("NP=2", "noun phrase"),
        ("LOC-PRD", "place; predicate that is no verb phrase"),
        ("PRP", "personal pronoun"),
        ("PP-PRP", "prepositional phrase; purpose or reason"),
        ("-LRB-", "opening bracket"),
        ("np-su", "noun phrase; subject"),
        ("NP-OA", "noun phrase; accusative object"),
        ("CLS-SUJ", "subject clitic; subject"),
        ("VBT", "transitive verb"),
    ],
)
def test_names_and_their_combinations_are_explained(name, meaning):
    assert explain(name) == meaning


def test_the_language_settles_a_clash():
    assert explain("PRN") == explain("PRN", "en") == explain("PRN", "sv") == "parenthetical"
    assert explain("PRN", "id") == "pronoun"
    assert explain("CC", lang="de") == "second term of a comparison"


def test_other_tags_come_from_spacy():
    import spacy

    assert explain("PROPN") == spacy.explain("PROPN") == "proper noun"
    assert explain("SB", "zh") == spacy.explain("SB") != explain("SB")


@pytest.mark.parametrize("name", ["", "-", "12", "NOPE", "NP-NOPE", "NP-VP", "NP-"])
def test_an_unknown_name_gives_none_and_no_warning(name):
    explain("PROPN")  # importing spaCy may warn of other things
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert explain(name) is None


@needs_treebanks
@pytest.mark.filterwarnings("ignore:reading dropped")
@pytest.mark.parametrize(
    ("source", "lang"),
    [
        ("masc/dev", "en"),
        ("craft/dev", "en"),
        ("alpino/dev", "nl"),
        ("pcc/dev", "de"),
        ("sequoia/dev.mrg", "fr"),
        ("icon/dev.txt", "id"),
    ],
)
def test_the_names_of_real_treebanks_are_known(source, lang):
    nodes = [n for tree in islice(formats.read(TREEBANKS / source), 200) for n in tree.preorder()]
    names = {node.label for node in nodes}
    names |= {f"{node.label}-{node.function}" for node in nodes if node.function}
    assert len(names) > 30
    assert {name for name in names if explain(name, lang) is None} == set()
