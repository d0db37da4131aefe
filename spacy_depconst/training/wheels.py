"""Packaging a trained pipeline, through `spacy package`."""

import subprocess
import sys
from pathlib import Path

from spacy.util import load_meta

from ..errors import DepconstError


def package(model: Path, output: Path, name: str, version: str, build: str = "wheel") -> None:
    """Write the package LANG_NAME under `output`. The name may have the language already."""
    if not (model / "meta.json").is_file():
        raise DepconstError(f"{model} is not a pipeline's folder: it has no meta.json.")
    # Given such a name, spaCy adds the language again in setup.py but not in the folders' names.
    prefix = f"{load_meta(model / 'meta.json')['lang']}_"
    while name.startswith(prefix):
        name = name.removeprefix(prefix)
    output.mkdir(parents=True, exist_ok=True)
    command = [sys.executable, "-m", "spacy", "package", str(model), str(output), "--force"]
    options = ["--name", name, "--version", version, "--build", build]
    if subprocess.run([*command, *options], check=False).returncode:
        raise DepconstError(f"`spacy package` failed on {model}; its message is above.")
