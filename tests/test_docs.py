"""The docs' links and Python examples, and the examples in docstrings."""

import doctest
import importlib.util
import pkgutil
import re

import pytest

import spacy_depconst

from support import PAGES, ROOT, need_pipelines

CODE = re.compile(r"```python\n(.*?)```", re.DOTALL)


@pytest.mark.parametrize(
    "page", [p for p in PAGES if CODE.search(p.read_text("utf-8"))], ids=lambda p: p.name
)
def test_python_examples_run_and_print_what_they_say(page, capsys, monkeypatch):
    monkeypatch.chdir(ROOT)
    namespace = {}
    for code in CODE.findall(page.read_text("utf-8")):
        need_pipelines(code)
        exec(code, namespace)
        printed, said = (
            capsys.readouterr().out.splitlines(),
            re.findall(r"^# (.*)", code, re.MULTILINE),
        )
        assert printed == said or not said


@pytest.mark.parametrize("page", PAGES, ids=lambda p: p.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        path = page.parent / target if target else page
        assert path.exists()
        if anchor:
            titles = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", t).lower().replace(" ", "-") for t in titles]


def test_docstring_examples_hold():
    names = [
        module.name for module in pkgutil.walk_packages(spacy_depconst.__path__, "spacy_depconst.")
    ]
    if not importlib.util.find_spec("transformers"):
        names.remove("spacy_depconst.layers.transformer")
        names.remove("spacy_depconst.layers.byte_linear")
    results = [doctest.testmod(importlib.import_module(name)) for name in names]
    assert sum(result.attempted for result in results) > 2
    assert sum(result.failed for result in results) == 0
