"""Pickles that name modules and attributes by their former names."""

import pickle
from importlib.util import find_spec

import pytest
import spacy

from spacy_depconst import DepconstError
from spacy_depconst.util import moved

from parses import FERRY, FERRY_TREE, parsed, strings


def through_former_pickle(value):
    """Protocol 2 writes a class as two lines of text, which can be replaced."""
    data = pickle.dumps(value, protocol=2).replace(b"\nTreeIndex\n", b"\nLayout\n")
    for former, present in moved.MODULES.items():
        data = data.replace(*(f"spacy_depconst.{name}\n".encode() for name in (present, former)))
    return pickle.loads(data)


@pytest.mark.parametrize(("former", "present"), moved.MODULES.items())
def test_each_former_path_leads_to_a_file(former, present):
    assert find_spec(f"spacy_depconst.{former}")
    assert find_spec(f"spacy_depconst.{present}").has_location


def test_a_pickled_component_parses_and_knows_its_weights():
    component = spacy.blank("en").add_pipe("depconst")
    component(parsed(component.vocab, FERRY))
    added = ["_pretrained", "_architecture", "selector", "_configured_model", "_shelf", "_check"]
    for name in added:
        delattr(component, name)
    component._is_bundled = True
    loaded = through_former_pickle(component)
    assert type(loaded) is type(component)
    assert strings(loaded(parsed(loaded.vocab, FERRY))) == [FERRY_TREE]
    with pytest.raises(DepconstError, match="Universal Dependencies"):
        loaded(parsed(loaded.vocab, FERRY.replace("pobj", "obl")))


def test_a_pickled_node_keeps_its_tree(blank):
    (tree,) = blank(parsed(blank.vocab, FERRY))._.constituents
    attributes = vars(tree._sentence)
    attributes["layout"] = attributes.pop("tree_index")
    loaded = through_former_pickle(tree)
    assert (str(loaded), loaded.label) == (FERRY_TREE, "S")
