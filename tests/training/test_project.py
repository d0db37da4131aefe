import gzip
import json
import shutil
import subprocess
import sys
import zipfile
from collections import Counter

import pytest
import spacy
from spacy.cli.debug_config import debug_config
from spacy.cli.evaluate import evaluate
from spacy.cli.train import train

from spacy_depconst import DepconstError
from spacy_depconst.bundling.packing import bundle_pipeline
from spacy_depconst.pretrained.english import unpack_pipeline
from spacy_depconst.training.corpus import Corpus
from spacy_depconst.training.recipes import load_recipe
from spacy_depconst.training.splits import find_treebank, read_splits

from parses import DUTCH, SAMPLE, assert_trees_hold_the_words, strings
from support import ROOT
from training_runs import RECIPES, prepare


def write_trees(path, *words):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("".join(f"(S (X {word}))\n" for word in words))


def split(source, rules=None, dev=None):
    splits = read_splits(source, dev, rules or {}, None, Counter())
    return {
        name: " ".join(tree.leaves()[0].word for tree in trees) for name, trees in splits.items()
    }


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    folder = tmp_path_factory.mktemp("project")
    shutil.copy(ROOT / "project.yml", folder)
    shutil.copytree(ROOT / "configs", folder / "configs")
    shutil.copytree(SAMPLE, folder / "my trees")
    for step in ("train", "evaluate"):
        variables = [
            "--vars.treebank=my trees",
            "--vars.recipe=small",
            "--vars.epochs=10",
            "--vars.license=MIT",
        ]
        subprocess.run(
            [sys.executable, "-m", "spacy", "project", "run", step, folder, *variables], check=True
        )
    return folder


def test_the_project_trains_a_whole_parser_from_a_bare_treebank(project):
    assert json.loads((project / "metrics" / "small-dev.json").read_text())["f1"] > 60
    nlp = spacy.load(project / "training" / "small" / "model-best")
    doc = nlp("The dog slept. We saw the river.")
    assert_trees_hold_the_words(doc)
    assert len(strings(doc)) == 2
    assert (nlp.meta["license"], nlp.meta["sources"]) == ("MIT", [{"name": "my trees"}])
    assert nlp.meta["requirements"][0].startswith("spacy-depconst>=")
    assert nlp.get_pipe("depconst")._calibration != (1, 0)


def test_spacy_evaluate_scores_it_from_raw_text(project):
    scores = evaluate(
        str(project / "training/small/model-best"), project / "corpus/small/dev.spacy"
    )
    assert scores["const_f"] > 0.5


def test_a_bundle_parses_as_its_pipeline_does(project):
    nlp = spacy.load(project / "training" / "small" / "model-best")
    unpacked = unpack_pipeline(gzip.decompress(bundle_pipeline(nlp)))
    assert strings(unpacked("The dog slept.")) == strings(nlp("The dog slept."))
    assert "corpus/small" not in unpacked.config.to_str()


def test_a_component_is_saved_behind_its_upstream(sm, tmp_path):
    config = prepare(tmp_path, "--config", "component", "--epochs", 3)
    train(config, tmp_path)
    nlp = spacy.load(tmp_path / "model-best")
    assert nlp.pipe_names == sm.pipe_names
    assert nlp.meta["performance"]["const_f"] > 0.5
    assert_trees_hold_the_words(nlp("The dog slept."))
    assert len(list((tmp_path / "parses").glob("*.parse"))) == 2


def test_a_second_upstream_gives_each_doc_a_second_parse(sm, tmp_path):
    prepare(tmp_path, treebank=SAMPLE / "dev.ptb")
    examples = list(
        Corpus(tmp_path / "dev.spacy", "gold", second_upstream="en_core_web_sm")(spacy.blank("en"))
    )
    first, second = examples[: len(examples) // 2], examples[len(examples) // 2 :]
    assert [eg.text for eg in first] == [eg.text for eg in second] != []
    relations = [{token.dep_ for eg in some for token in eg.predicted} for some in (first, second)]
    assert [("SBJ" in some, "nsubj" in some) for some in relations] == [
        (True, False),
        (False, True),
    ]


def test_a_pipeline_learns_from_silver_trees_beside_the_gold_ones(tmp_path):
    (tmp_path / "silver.ptb").write_text("(S (NP (NNS Zorblats)) (VP (VBP glimp)) (. .))\n" * 50)
    options = ["--silver", tmp_path / "silver.ptb", "--epochs", 30]
    train(prepare(tmp_path, *options, recipe="small", treebank=SAMPLE / "dev.ptb"), tmp_path)
    doc = spacy.load(tmp_path / "model-last")("Zorblats glimp.")
    assert [token.tag_ for token in doc] == ["NNS", "VBP", "."]


def test_the_linear_model_trains_on_jackknifed_parses(project, tmp_path, capsys):
    upstream = tmp_path / "upstream"
    spacy.load(project / "training/small/model-best", config={"training.max_steps": 2}).to_disk(
        upstream
    )
    config = prepare(
        tmp_path,
        "--config",
        "linear",
        "--upstream",
        upstream,
        "--epochs",
        1,
        treebank=SAMPLE / "dev.ptb",
    )
    train(
        config,
        tmp_path,
        overrides={"corpora.train.jackknife": 2, "components.depconst.model.bits": 14},
    )
    assert "fold 2 of 2" in capsys.readouterr().err
    assert_trees_hold_the_words(spacy.load(tmp_path / "model-best")("The dog slept."))


@pytest.mark.parametrize("config", sorted(path.stem for path in (ROOT / "configs").glob("*.cfg")))
def test_every_config_is_valid(config):
    overrides = {}
    if config == "transformer":
        pytest.importorskip("transformers", reason="needs the extra `transformers`")
        overrides = {"paths.encoder": "any"}
    debug_config(ROOT / "configs" / f"{config}.cfg", overrides=overrides)


@pytest.mark.parametrize("recipe", sorted(path.stem for path in RECIPES.glob("*.yml")))
def test_every_recipe_gives_a_pipeline_in_its_language(recipe, tmp_path):
    if load_recipe(RECIPES / f"{recipe}.yml").encoder:
        pytest.importorskip("transformers", reason="needs the extra `transformers`")
    write_trees(tmp_path / "trees" / "train.ptb", "a", "b")
    for other in load_recipe(RECIPES / f"{recipe}.yml").also:
        write_trees(tmp_path / other / "train.ptb", "a", "b")
    silver = ["--silver", tmp_path / "trees"] if recipe.startswith("en_") else []
    options = [*silver, "--assets", tmp_path]
    config = spacy.util.load_config(
        prepare(tmp_path / "out", *options, recipe=recipe, treebank=tmp_path / "trees")
    )
    nlp = spacy.util.load_model_from_config(config, auto_fill=True)
    assert (nlp.lang, nlp.pipe_names[-1]) == (
        load_recipe(RECIPES / f"{recipe}.yml").lang,
        "depconst",
    )


@pytest.mark.parametrize(("recipe", "above"), [("default", 0.002), ("small", 0.006)])
def test_an_encoder_keeps_its_learning_rate_in_any_recipe(recipe, above, tmp_path):
    options = ["--config", "transformer", "--encoder", "any"]
    path = prepare(tmp_path, *options, recipe=recipe, treebank=SAMPLE / "dev.ptb")
    config = spacy.util.load_config(path)
    assert config["training"]["optimizer"]["learn_rate"]["initial_rate"] == above
    assert config["components"]["tok2vec"]["model"]["rate"] * above == pytest.approx(1e-4)


def test_a_config_may_have_an_encoder_without_a_rate_of_its_own(tmp_path):
    config = spacy.util.load_config(ROOT / "configs" / "transformer.cfg")
    del config["components"]["tok2vec"]["model"]["rate"]
    config.to_disk(tmp_path / "own.cfg", interpolate=False)
    options = ["--config", tmp_path / "own", "--encoder", "any"]
    path = prepare(tmp_path, *options, recipe="small", treebank=SAMPLE / "dev.ptb")
    assert "rate" not in spacy.util.load_config(path)["components"]["tok2vec"]["model"]


def test_a_discontinuous_treebank_gets_a_non_projective_parser(tmp_path):
    (tmp_path / "trees").write_text(DUTCH)
    config = prepare(tmp_path / "out", "--lang", "nl", treebank=tmp_path / "trees")
    assert spacy.util.load_config(config)["components"]["parser"]["projective"] is False


def test_a_treebank_without_dev_is_split(tmp_path):
    write_trees(tmp_path / "all.ptb", *range(12))
    assert split(tmp_path / "all.ptb") == {"train": "0 1 2 3 4 5 6 7 8 10 11", "dev": "9"}
    write_trees(tmp_path / "all.ptb", 0)
    with pytest.raises(DepconstError, match="too few trees"):
        split(tmp_path / "all.ptb")


def test_named_parts_and_a_given_dev_set_come_first(tmp_path):
    for name in ("fr-train.mrg", "valid/1.mrg", "test.txt", "gold/x.mrg"):
        write_trees(tmp_path / name, name)
    assert split(tmp_path, {"train": {"files": ["*"]}}) == {
        "train": "fr-train.mrg",
        "dev": "valid/1.mrg",
        "test": "test.txt",
    }
    assert split(tmp_path / "gold", dev=tmp_path / "test.txt") == {
        "train": "gold/x.mrg",
        "dev": "test.txt",
    }


def test_the_standard_split_of_the_penn_treebank(tmp_path):
    for number in ("0101", "0200", "2199", "2200", "2300", "2400"):
        write_trees(tmp_path / number[:2] / f"wsj_{number}.mrg", number)
    assert split(tmp_path, load_recipe(RECIPES / "ptb.yml").split) == {
        "train": "0200 2199",
        "dev": "2200",
        "test": "2300",
    }


def test_splits_by_sentence_and_by_share(tmp_path):
    write_trees(tmp_path / "all.ptb", *range(10))
    rules = {"dev": {"sentences": [[2, 3]]}, "train": {"shares": [[0, 0.5]]}}
    assert split(tmp_path, rules) == {"train": "0 3 4", "dev": "1 2"}


def test_a_downloaded_archive_is_unpacked_and_a_failed_download_is_named(tmp_path):
    recipe = load_recipe(RECIPES / "masc.yml")
    with zipfile.ZipFile(tmp_path / "masc.zip", "w") as archive:
        for name in ("a/jokes1", "a/wsj_0006", "b/other", "elsewhere/x"):
            folder = "masc-abc/other" if "elsewhere" in name else f"masc-abc/{recipe.folder}"
            archive.writestr(f"{folder}/{name}.mrg", f"(S (X {name}))")
    found = find_treebank(tmp_path / "masc", recipe.folder, tmp_path / "scratch")
    assert split(found, recipe.split) == {"train": "b/other", "dev": "a/jokes1"}
    (tmp_path / "masc.zip").write_text("Not Found")
    with pytest.raises(DepconstError, match="did its download fail"):
        find_treebank(tmp_path / "masc", recipe.folder, tmp_path / "scratch")
