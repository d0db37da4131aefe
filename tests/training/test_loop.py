"""Training that can be stopped, and that can start from trained weights."""

import shutil

import numpy as np
import pytest
import spacy
from spacy.tokens import Doc

from spacy_depconst.errors import DepconstError
from spacy_depconst.training.loop import train

from parses import FERRY_TREE, SAMPLE
from training_runs import RECIPES, prepare, stopping_at


def weights(folder):
    nlp = spacy.load(folder / "model-last")
    nodes = (node for _, pipe in nlp.pipeline for node in pipe.model.walk())
    return np.concatenate([n.get_param(p).ravel() for n in nodes for p in n.param_names])


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = tmp_path_factory.mktemp("loop")
    path = prepare(folder, recipe="small", treebank=SAMPLE / "dev.ptb")
    config = spacy.util.load_config(path, {"training.max_steps": 5, "training.eval_frequency": 5})
    train(config, folder)
    return config, folder


def test_a_stopped_run_ends_with_the_same_weights(finished, tmp_path, capsys):
    config, folder = finished
    with stopping_at(2), pytest.raises(KeyboardInterrupt):
        train(config, tmp_path)
    train(config, tmp_path)
    assert "Resuming after step 2" in capsys.readouterr().err
    assert np.array_equal(weights(tmp_path), weights(folder))


def test_a_finished_run_is_not_repeated_unless_its_config_changes(finished, tmp_path, capsys):
    config, folder = finished
    train(config, folder)
    assert "trained already" in capsys.readouterr().err
    shutil.copytree(folder, tmp_path, dirs_exist_ok=True)
    train(config.merge({"training": {"max_steps": 1}}), tmp_path)
    assert "starting anew" in capsys.readouterr().err
    assert not np.array_equal(weights(tmp_path), weights(folder))


def test_a_run_starts_from_the_weights_that_fit(finished, tmp_path):
    config, folder = finished
    changes = {
        "training": {"max_steps": 1, "optimizer": {"learn_rate": {"initial_rate": 0.0}}},
        "components": {"senter": {"model": {"tok2vec": {"embed_rows": 50}}}},
    }
    train(config.merge(changes), tmp_path, str(folder / "model-last"))
    old, new = (spacy.load(path / "model-last") for path in (folder, tmp_path))
    assert np.array_equal(old("The dog slept").tensor, new("The dog slept").tensor)
    rows = []
    for nlp in (old, new):
        words = next(n for n in nlp.get_pipe("senter").model.walk() if n.name == "embed_words")
        rows.append(words.layers[0].get_param("E")[words.attrs["vocabulary"]["wthe"]])
    assert np.array_equal(*rows)


@pytest.mark.parametrize("is_overridden", [False, True])
def test_a_recipe_names_the_weights_to_start_from(finished, tmp_path, is_overridden):
    trained = str(finished[1] / "model-last")
    named, given = ("missing", trained) if is_overridden else (trained, "")
    shutil.copy(RECIPES / "small.yml", tmp_path)
    (tmp_path / "mine.yml").write_text(f"like: small\nstart: '{named}'\n")
    path = prepare(tmp_path, recipe=tmp_path / "mine", treebank=SAMPLE / "dev.ptb")
    still = {"training.max_steps": 1, "training.optimizer.learn_rate.initial_rate": 0.0}
    train(spacy.util.load_config(path, still), tmp_path, given)
    old, new = (spacy.load(folder / "model-last") for folder in (finished[1], tmp_path))
    assert np.array_equal(old("The dog slept").tensor, new("The dog slept").tensor)


def test_a_run_keeps_the_words_that_its_own_corpus_lacks(finished, tmp_path):
    (tmp_path / "trees.ptb").write_text(f"{FERRY_TREE}\n" * 20)
    path = prepare(tmp_path, recipe="small", treebank=tmp_path / "trees.ptb")
    still = {"training.max_steps": 1, "training.optimizer.learn_rate.initial_rate": 0.0}
    train(spacy.util.load_config(path, still), tmp_path, str(finished[1] / "model-last"))
    old, new = (spacy.load(folder / "model-last") for folder in (finished[1], tmp_path))
    words = ["It", "is", "in", "a", "book"]
    tensors = [
        nlp(Doc(nlp.vocab, words, sent_starts=[1, -1, -1, -1, -1])).tensor for nlp in (old, new)
    ]
    assert np.allclose(*tensors, atol=0.02)


def test_a_run_in_bytes_is_another_run_and_its_pipeline_keeps_the_setting(finished, tmp_path):
    config, folder = finished
    shutil.copytree(folder, tmp_path, dirs_exist_ok=True)
    train(config, tmp_path, in_bytes=True)
    encoder = spacy.load(tmp_path / "model-last").get_pipe("tok2vec").model
    assert {node.attrs["bits"] for node in encoder.walk()} == {8}
    assert np.corrcoef(weights(tmp_path), weights(folder))[0, 1] > 0.99


def test_a_run_that_keeps_the_labels_takes_every_weight(finished, tmp_path, capsys, caplog):
    start = finished[1] / "model-last"
    (tmp_path / "trees.ptb").write_text("(S (NP (DT The) (NN yak)) (ODD (VBD slept)))\n" * 20)
    path = prepare(tmp_path, recipe="small", treebank=tmp_path / "trees.ptb")
    still = {"training.max_steps": 1, "training.optimizer.learn_rate.initial_rate": 0.0}
    train(spacy.util.load_config(path, still), tmp_path, str(start), keep=True)
    said = capsys.readouterr().err
    assert all(f"{name}: 100% of the weights" in said for name in ("tagger", "parser", "depconst"))
    assert "lacks ODD" in caplog.text
    old, new = spacy.load(start), spacy.load(tmp_path / "model-last")
    assert new.pipe_labels == old.pipe_labels
    assert ("NP", "DT", "NN") in new.get_pipe("depconst")._inventory.attested()
    assert ("S", "NP", "VP") not in new.get_pipe("depconst")._inventory.attested()


def test_keeping_labels_needs_a_start_that_has_the_tags(finished, tmp_path):
    (tmp_path / "trees.ptb").write_text("(NP (ODD yak))\n" * 20)
    config = spacy.util.load_config(prepare(tmp_path, treebank=tmp_path / "trees.ptb"))
    with pytest.raises(DepconstError, match="needs a pipeline to start from"):
        train(config, tmp_path, keep=True)
    with pytest.raises(DepconstError, match="lacks the tags ODD"):
        train(config, tmp_path, str(finished[1] / "model-last"), keep=True)
