import subprocess
import sys

import pytest
import spacy

from spacy_depconst import DepconstError
from spacy_depconst.training.wheels import package


@pytest.fixture
def model(tmp_path):
    spacy.blank("de").to_disk(tmp_path / "model")
    return tmp_path / "model"


@pytest.mark.parametrize(
    ("name", "expected"),
    [("dev_news", "de_dev_news"), ("de_news", "de_news"), ("de_de_news", "de_news")],
)
def test_a_package_has_its_language_once_and_loads(model, tmp_path, name, expected):
    # Building the wheel itself would download its build tools.
    package(model, tmp_path / "packages", name, "1.2.3", build="none")
    folder = tmp_path / "packages" / f"{expected}-1.2.3"
    said = subprocess.check_output([sys.executable, "setup.py", "--name"], cwd=folder, text=True)
    assert said.split()[-1].replace("-", "_") == expected
    assert spacy.util.load_model_from_init_py(folder / expected / "__init__.py").lang == "de"


def test_a_folder_without_a_pipeline_is_named(tmp_path):
    with pytest.raises(DepconstError, match="nowhere is not a pipeline's folder"):
        package(tmp_path / "nowhere", tmp_path, "news", "1.0")


def test_a_name_that_spacy_refuses_is_an_error(model, tmp_path, capfd):
    with pytest.raises(DepconstError, match="`spacy package` failed"):
        package(model, tmp_path, "my news", "1.0")
    assert "not a valid module name" in "".join(capfd.readouterr())
