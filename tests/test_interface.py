"""The promised names, and the direction of imports."""

import ast
import inspect
import os
from collections import Counter
from graphlib import TopologicalSorter
from importlib.metadata import distribution
from pathlib import Path

import pytest
import spacy

import spacy_depconst

PACKAGE = Path(spacy_depconst.__file__).parent

#: A part imports only those before it.
LAYERS = [
    *("errors", "util", "jit", "trees", "formats", "evaluation", "search", "drawing"),
    *("chart", "layers", "models", "doc", "text", "pretrained", "pipeline"),
    *("corpora", "training", "registry", "bundling", "benchmark", "experiments", "cli"),
    *("__init__", "__main__"),
]
#: The lowest part that may import each library.
FIRST_USE = {"numba": "jit", "thinc": "layers", "spacy": "doc"}

ARGUMENTS = {
    "NeuralScorer.v1": "tok2vec width depth hidden_width use_tags use_relations",
    "LinearScorer.v1": "bits use_relations",
    "GraphParser.v1": "tok2vec arc_width label_width",
    "Encoder.v1": "width depth embed_width embed_rows drop",
    "WindowEncoder.v1": "width window embed_rows drop",
    "UniversalEncoder.v1": "width embed_rows penn_tags drop",
    "ParsedCorpus.v1": "path parses",
    "BoundaryClassifier.v1": "width embed_width embed_rows drop",
    "TransformerEncoder.v1": "name width depth embed_width embed_rows layers frozen rate",
    "Corpus.v1": "path upstream cache jackknife silver second_upstream",
    "mixed_batches.v1": "size steps first_share last_share",
    "EnglishTokenizer.v1": "",
    "AdaGrad.v1": "learn_rate L1",
    "bracket_scorer.v1": "params",
    "attachment_scorer.v1": "",
    "describe.v1": "license sources author",
    "tokenize_like.v1": "path",
    "behind_upstream.v1": "upstream",
}
SETTINGS = {
    "depconst": (
        "model decoder scheme spans_key confidence prune_rules prune_sides scorer weights "
        "keep_spans"
    ),
    "depconst_parser": "model projective max_length annotate_on_update scorer",
    "depconst_encoder": "model",
    "depconst_tagger": "model overwrite neg_prefix label_smoothing scorer",
    "depconst_senter": "model line_breaks",
    "depconst_attributes": "",
}


def imports(path):
    """Yield the part of the package or the library of each import, and whether it is on top."""
    module, folders = ast.parse(path.read_text("utf-8")), path.relative_to(PACKAGE).parts[:-1]
    for node in ast.walk(module):
        if isinstance(node, ast.Import | ast.ImportFrom):
            level = getattr(node, "level", 0)
            inside = folders[: len(folders) + 1 - level] if level else ()
            for alias in node.names:
                name = getattr(node, "module", None) or alias.name
                yield (*inside, *name.split("."))[0], node in module.body


@pytest.mark.parametrize("part", sorted(p.stem for p in PACKAGE.iterdir() if p.stem in LAYERS))
def test_imports_run_one_way(part):
    for path in [*PACKAGE.glob(f"{part}.py"), *PACKAGE.glob(f"{part}/**/*.py")]:
        for name, is_on_top in imports(path):
            lowest = FIRST_USE.get(name, name) if is_on_top or name in LAYERS else None
            assert lowest not in LAYERS[LAYERS.index(part) + 1 :], f"{path} imports {name}"
            assert name != "numba" or path.stem in ("compiler", "vectors", "tiles"), (
                f"{path} imports numba"
            )


def imported_files(path):
    """Yield the package's files that a file imports, in functions and for type checking too."""
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.level:
            base = path.parents[node.level - 1].joinpath(*(node.module or "").split("."))
            for alias in node.names:
                stems = (base / alias.name, base)
                options = [p for s in stems for p in (s / "__init__.py", s.with_suffix(".py"))]
                yield next(p for p in options if p.exists() and p.name in os.listdir(p.parent))
        elif isinstance(node, ast.Import | ast.ImportFrom):
            assert PACKAGE.name not in ast.unparse(node), f"{path}: use a relative import"


def test_no_files_import_each_other_in_a_circle():
    graph = {path: set(imported_files(path)) for path in PACKAGE.rglob("*.py")}
    assert PACKAGE / "pipeline" / "senter.py" in graph[PACKAGE / "pipeline" / "factories.py"]
    TopologicalSorter(graph).prepare()  # Its error names the files of a circle.


def test_layers_know_no_trees():
    used = {name for path in PACKAGE.glob("layers/*.py") for name, _ in imports(path)}
    assert used & set(LAYERS) <= {"errors", "jit", "layers"}


def test_no_folder_has_more_than_20_files():
    made = {"__pycache__", "built"}
    paths = (p for p in PACKAGE.rglob("*") if p.is_file() and not made & set(p.parts))
    assert {f: n for f, n in Counter(path.parent for path in paths).items() if n > 20} == {}


def test_every_part_has_its_place():
    assert {
        path.relative_to(PACKAGE).parts[0].removesuffix(".py") for path in PACKAGE.rglob("*.py")
    } == set(LAYERS)


def test_the_exported_names():
    assert all(getattr(spacy_depconst, name) for name in spacy_depconst.__all__)
    assert " ".join(spacy_depconst.__all__) == (
        "Constituent DepconstError NonConstituentException StaleTreeError evaluate explain "
        "from_tree load read records register_extensions"
    )
    assert " ".join(name for name in dir(spacy_depconst.Constituent) if name[0] != "_") == (
        "ancestors binarise children clauses confidence depth draw find function head label "
        "matches parent path search span spans text to_nltk to_record to_string tokens unbinarise "
        "walk"
    )


def test_the_registered_names_and_their_arguments():
    points = distribution("spacy-depconst").entry_points
    found = {
        point.name.removeprefix("spacy_depconst."): " ".join(
            inspect.signature(point.load()).parameters
        )
        for point in points
        if point.name.startswith("spacy_depconst.")
    }
    assert found == ARGUMENTS


@pytest.mark.parametrize(("factory", "settings"), SETTINGS.items())
def test_the_factories_and_their_settings(factory, settings):
    assert " ".join(spacy.blank("en").get_factory_meta(factory).default_config) == settings
