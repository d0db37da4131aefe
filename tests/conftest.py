import pytest
import spacy

import spacy_depconst
from spacy_depconst import jit

from support import need_pipelines

jit.start_compiling()


@pytest.fixture
def interpreted(monkeypatch):
    """Give a function that makes Python run the kernels, for the rest of the test."""

    def stop_compiling():
        monkeypatch.setattr(jit, "_PATIENCE", float("inf"))
        monkeypatch.setattr(jit._State, "is_compiling", False)

    return stop_compiling


@pytest.fixture(scope="session")
def blank():
    """The bundled component alone, for Docs that come with a parse."""
    nlp = spacy.blank("en")
    nlp.add_pipe("depconst")
    return nlp


@pytest.fixture(scope="session")
def sm():
    need_pipelines("en_core_web_sm")
    nlp = spacy.load("en_core_web_sm")
    nlp.add_pipe("depconst")
    return nlp


@pytest.fixture(scope="session")
def bundled():
    return spacy_depconst.load()


@pytest.fixture(params=["sm", "bundled"])
def english(request):
    return request.getfixturevalue(request.param)
