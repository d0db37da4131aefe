"""The config `transformer`, on tiny encoders with random weights."""

import pickle
import shutil
from unittest.mock import patch

import numpy as np
import pytest
import spacy
from spacy.tokens import Doc, DocBin
from thinc.api import Adam

import spacy_depconst
from spacy_depconst import DepconstError
from spacy_depconst.pipeline.encoders import transformer_encoder
from spacy_depconst.training.loop import train
from spacy_depconst.training.precision import use_bytes

from parses import (
    FERRY_TREE,
    SAMPLE,
    TINY,
    assert_trees_hold_the_words,
    english_trees,
    examples_of,
    fit,
    strings,
)
from training_runs import prepare, stopping_at

transformers = pytest.importorskip("transformers", reason="needs the extra `transformers`")
tokenizers = pytest.importorskip("tokenizers", reason="needs the extra `transformers`")
torch = pytest.importorskip("torch", reason="needs the extra `transformers`")

SIZES = {"hidden_size": 32, "intermediate_size": 32, "num_attention_heads": 2}


def write_encoder(folder, kind, depth=2, **settings):
    tokenizer = tokenizers.Tokenizer(tokenizers.models.WordPiece(unk_token="[UNK]"))
    tokenizer.normalizer = tokenizers.normalizers.BertNormalizer()
    tokenizer.pre_tokenizer = tokenizers.pre_tokenizers.BertPreTokenizer()
    marks = ["[UNK]", "[PAD]", "[CLS]", "[SEP]"]
    trainer = tokenizers.trainers.WordPieceTrainer(vocab_size=300, special_tokens=marks)
    tokenizer.train([str(SAMPLE / "train.ptb")], trainer)
    tokenizer.post_processor = tokenizers.processors.BertProcessing(("[SEP]", 3), ("[CLS]", 2))
    transformers.PreTrainedTokenizerFast(
        tokenizer_object=tokenizer, pad_token="[PAD]"
    ).save_pretrained(folder)
    settings = settings or {"max_position_embeddings": 34, **SIZES}
    config = transformers.AutoConfig.for_model(
        kind, vocab_size=300, num_hidden_layers=depth, **settings
    )
    torch.manual_seed(0)
    transformers.AutoModel.from_config(config).save_pretrained(folder)
    return folder


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("transformer")
    encoder = write_encoder(folder / "encoder", "roberta")
    path = prepare(folder, "--config", "transformer", "--encoder", encoder, "--epochs", 8)
    small = {
        "components.tok2vec.model.width": 64,
        "training.optimizer.learn_rate.initial_rate": 0.02,
    }
    config = spacy.util.load_config(path, small)
    train(config, folder)
    return config, folder


@pytest.fixture(scope="module")
def nlp(run, tmp_path_factory):
    """The trained pipeline, loaded where its encoder's folder is gone and nothing unpickles."""
    encoder = run[1] / "encoder"
    away = shutil.move(encoder, tmp_path_factory.mktemp("away"))
    with patch.object(pickle, "loads", None), patch.object(torch, "load", None):
        nlp = spacy.load(run[1] / "model-best")
    shutil.move(away, encoder)
    return nlp


def module_of(nlp):
    return nlp.get_pipe("tok2vec").model.layers[2].shims[0]._model


def test_it_learns_and_asks_for_the_extra(nlp, run):
    assert nlp.meta["performance"]["const_f"] > 0.6
    assert nlp.meta["requirements"][0].startswith("spacy-depconst[transformers]>=")
    before = transformers.AutoModel.from_pretrained(run[1] / "encoder").state_dict()
    moved = {k for k, v in module_of(nlp).state_dict().items() if not v.equal(before[k])}
    assert "encoder.layer.0.output.dense.weight" in moved
    assert "embeddings.word_embeddings.weight" not in moved


@pytest.mark.parametrize(
    "text", ["", " \n", "\u200b \x00 [PAD] 😀", "x" * 3000, "the dog and " * 400], ids=range(5)
)
def test_empty_odd_and_long_docs_get_trees_and_can_be_saved(nlp, text):
    doc = nlp(text)
    assert_trees_hold_the_words(doc)
    assert np.isfinite(doc.tensor).all()
    saved = DocBin().from_bytes(DocBin(store_user_data=True, docs=[doc]).to_bytes())
    assert strings(next(saved.get_docs(nlp.vocab))) == strings(doc)


def test_bytes_give_nearly_the_same_vectors_and_follow_the_weights(run):
    nlp, text = spacy.load(run[1] / "model-best"), "The ferry left at dawn."
    exact = nlp(text).tensor
    use_bytes(nlp, "pretrained")
    rough = nlp(text).tensor
    assert 0 < np.linalg.norm(rough - exact) < 0.05 * np.linalg.norm(exact)
    assert np.array_equal(pickle.loads(pickle.dumps(nlp))(text).tensor, rough)
    nlp.update(examples_of(nlp, english_trees(FERRY_TREE)), sgd=Adam(0.1))
    assert np.array_equal(nlp(text).tensor, nlp.from_bytes(nlp.to_bytes())(text).tensor)


def test_a_stopped_run_ends_with_the_same_encoder(run, tmp_path):
    config = run[0].merge({"training": {"max_steps": 4}})
    train(config, tmp_path / "whole")
    with stopping_at(2), pytest.raises(KeyboardInterrupt):
        train(config, tmp_path / "stopped")
    train(config, tmp_path / "stopped")
    one, other = (module_of(spacy.load(tmp_path / n / "model-last")) for n in ("whole", "stopped"))
    assert all(a.equal(b) for a, b in zip(one.parameters(), other.parameters()))


@pytest.mark.parametrize("kind", ["bert", "roberta", "mpnet", "distilbert"])
def test_sentences_in_one_batch_get_the_vectors_that_the_library_gives_each(kind, tmp_path):
    folder = write_encoder(tmp_path, kind)
    layer = transformer_encoder(str(folder), width=8).layers[2].initialize()
    sentences = [["the", "dog", "slept"], ["we", "saw", "the", "zorblat"], ["no"]]
    words = [word for sentence in sentences for word in sentence]
    with patch("spacy_depconst.layers.transformer._has_bfloat16", return_value=False):
        found = layer.predict((words, np.arange(8), np.array([0, 3, 7, 8])))
    tokenizer = transformers.AutoTokenizer.from_pretrained(folder)
    module, expected = transformers.AutoModel.from_pretrained(folder), []
    for sentence in sentences:
        pieces = tokenizer(sentence, is_split_into_words=True, return_tensors="pt")
        vectors = module(pieces["input_ids"]).last_hidden_state[0].detach().numpy()
        owner = np.array(pieces.word_ids())
        expected += [vectors[owner == i].mean(axis=0) for i in range(len(sentence))]
    assert np.allclose(found, expected, atol=1e-4)


def test_lower_layers_can_be_kept_and_frozen(tmp_path):
    model = transformer_encoder(str(write_encoder(tmp_path, "bert")), 8, layers=2, frozen=1)
    model.initialize(X=[Doc(spacy.blank("en").vocab, ["a", "a"])])
    named = model.layers[2].shims[0]._model.named_parameters()
    assert {name[:15] for name, p in named if p.requires_grad} == {"encoder.layer.1"}
    cut = transformer_encoder(str(tmp_path), 8, layers=1).layers[2].initialize()
    assert len(cut.shims[0]._model.encoder.layer) == 1


def test_the_layers_above_a_wholly_frozen_encoder_learn(tmp_path):
    model = transformer_encoder(str(write_encoder(tmp_path, "bert")), 8, frozen=2)
    docs = [Doc(spacy.blank("en").vocab, ["a", "a"])]
    before, backprop = model.initialize(X=docs).begin_update(docs)
    backprop([np.ones_like(before[0])])
    assert model.layers[1].layers[0].get_grad("W").any()
    assert all(p.grad is None for p in model.layers[2].shims[0]._model.parameters())


@pytest.mark.parametrize(("depth", "kept"), [(6, 6), (9, 8), (12, 8), (24, 16)])
def test_by_default_the_top_third_goes_without_a_warning(depth, kept, tmp_path, caplog, recwarn):
    folder = str(write_encoder(tmp_path, "bert", depth))
    with patch.object(transformers.logging.get_logger(), "propagate", True):
        layer = transformer_encoder(folder, 8, layers=None).layers[2].initialize()
    assert len(layer.shims[0]._model.encoder.layer) == kept
    assert not caplog.records
    assert not [warning for warning in recwarn if "lacks" in str(warning.message)]


def test_weights_that_an_encoder_lacks_are_named(tmp_path):
    config = transformers.AutoConfig.from_pretrained(write_encoder(tmp_path, "bert"))
    config.num_hidden_layers = 3
    config.save_pretrained(tmp_path)
    with pytest.warns(UserWarning, match=r"lacks 16 .* such as encoder\.layer\.2\."):
        transformer_encoder(str(tmp_path), 8).layers[2].initialize()


def test_an_encoder_can_be_added_to_the_bundled_pipeline(run, tmp_path):
    options = ["--encoder", run[1] / "encoder"]
    path = prepare(tmp_path, *options, recipe="en_roberta")
    still = {"training.max_steps": 1, "training.optimizer.learn_rate.initial_rate": 0.0}
    train(spacy.util.load_config(path, still), tmp_path, "bundled")
    text = "Nobody asked what they had caught."
    old, new = spacy_depconst.load()(text), spacy.load(tmp_path / "model-last")(text)
    assert 0.95 < np.corrcoef(old.tensor.ravel(), new.tensor.ravel())[0, 1] < 1


def test_a_folder_without_an_encoder_is_named(tmp_path):
    with pytest.raises(DepconstError, match="cannot read this encoder"):
        transformer_encoder(str(tmp_path), 8).initialize()


def vectors_of(layer, *words):
    return layer.predict((words, np.arange(len(words)), np.array([0, len(words)])))


def test_the_encoders_own_marks_stay_text_after_pickling(tmp_path):
    layer = transformer_encoder(str(write_encoder(tmp_path, "bert")), 8).layers[2].initialize()
    copy = pickle.loads(pickle.dumps(layer))
    assert np.array_equal(vectors_of(copy, "a", "[PAD]"), vectors_of(layer, "a", "[PAD]"))


def test_a_hub_encoder_without_safetensors_is_not_sent_for_conversion(tmp_path):
    (write_encoder(tmp_path, "bert") / "model.safetensors").rename(tmp_path / "pytorch_model.bin")

    def fetch(path_or_repo_id, filenames, **options):
        found = [str(tmp_path / file) for file in filenames if (tmp_path / file).exists()]
        return found or None

    with (
        patch("transformers.utils.hub.cached_files", fetch, create=True),
        patch("transformers.modeling_utils.auto_conversion") as conversion,
        pytest.raises(DepconstError, match=r"has no model\.safetensors"),
    ):
        transformer_encoder("made-up/encoder", 8).initialize()
    conversion.assert_not_called()


@pytest.mark.parametrize(
    ("kind", "settings"),
    [
        ("longformer", {"attention_window": [4, 4], "max_position_embeddings": 34, **SIZES}),
        ("xlnet", {"d_model": 32, "d_inner": 32, "n_head": 2}),
    ],
)
def test_other_encoders_can_lose_layers_and_be_saved(tmp_path, kind, settings):
    folder = str(write_encoder(tmp_path, kind, **settings))
    layer = transformer_encoder(folder, 8, layers=1).layers[2].initialize()
    found = vectors_of(layer, *["the", "dog"] * 30)
    assert found.shape == (60, 32) and np.isfinite(found).all()
    copy = transformer_encoder("", 8).layers[2].from_bytes(layer.to_bytes())
    assert np.array_equal(vectors_of(copy, *["the", "dog"] * 30), found)


@pytest.mark.parametrize(
    ("kind", "settings", "cause"),
    [
        ("t5", {"d_ff": 32, "d_kv": 16, "d_model": 32}, "t5 has a decoder"),
        ("bart", {"d_model": 32, "decoder_layers": 1, "encoder_ffn_dim": 32}, "bart has a decoder"),
        ("vit", {"image_size": 16, **SIZES}, "cannot read this encoder"),
    ],
)
def test_what_is_no_encoder_of_text_is_refused_on_reading(tmp_path, kind, settings, cause):
    with pytest.raises(DepconstError, match=cause):
        transformer_encoder(str(write_encoder(tmp_path, kind, **settings)), 8).layers[
            2
        ].initialize()


def test_our_components_listen_to_spacy_transformers_too(tmp_path):
    pytest.importorskip("spacy_transformers", reason="needs spacy-transformers")
    nlp = spacy.blank("en")
    nlp.add_pipe("transformer", config={"model": {"name": str(write_encoder(tmp_path, "bert"))}})
    listener = {
        "@architectures": "spacy-transformers.TransformerListener.v1",
        "pooling": {"@layers": "reduce_mean.v1"},
    }
    parser = {"model": {"tok2vec": listener}, "annotate_on_update": True}
    nlp.add_pipe("depconst_parser", config=parser)
    nlp.add_pipe("depconst", config={"model": {**TINY, "use_tags": False, "tok2vec": listener}})
    fit(nlp, examples_of(nlp, english_trees(FERRY_TREE), parse=False), steps=40)
    docs = list(nlp.pipe(["", "The ferry left at dawn."]))
    assert [node.span.text for node in docs[1]._.constituents[0].find("PP")] == ["at dawn"]
    assert strings(docs[0]) == strings(nlp("")) == []
