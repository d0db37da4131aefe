"""Each layer's backward pass against finite differences."""

import numpy as np
import pytest
from thinc.api import fix_random_seed, noop

from spacy_depconst.layers.embed import embed_words, spell
from spacy_depconst.layers.gather import Queries, classify, convolve, gather
from spacy_depconst.layers.lstm import bilstm
from spacy_depconst.layers.products import set_bits
from spacy_depconst.models.biaffine import graph_parser, head_loss

STARTS = np.array([0, 3, 4, 9], np.int32)


@pytest.fixture
def vectors():
    fix_random_seed(0)
    return np.random.normal(size=(9, 6)).astype(np.float32)


def assert_gradients(model, vectors, loss_of):
    """`loss_of` returns the loss and a function that backpropagates it."""
    pairs = [(vectors, loss_of()[1]())]
    for node in model.walk():
        pairs += [
            (node.get_param(n), node.get_grad(n)) for n in node.param_names if node.has_grad(n)
        ]
    assert len(pairs) > 2
    for values, gradient in pairs:
        step = 1e-3 * np.sign(gradient)
        values += step
        up = loss_of()[0]
        values -= 2 * step
        down = loss_of()[0]
        values += step
        assert (up - down) / 2 == pytest.approx((gradient * step).sum(), rel=0.05)


def weighted_sum(model, inputs):
    weights = np.random.normal(size=model.predict(inputs).shape).astype(np.float32)

    def loss_of():
        output, backprop = model.begin_update(inputs)
        return float((output * weights).sum(dtype=np.float64)), lambda: backprop(weights)

    return loss_of


@pytest.mark.parametrize("model", [bilstm(8, 2), convolve(5, 1)])
def test_gradients_of_the_sequence_layers(model, vectors):
    model.initialize(Y=6)
    assert_gradients(model, vectors, weighted_sum(model, (vectors, STARTS)))


def test_gradients_of_the_classifier(vectors):
    words, features = (np.random.randint(low, 4, (12, 2), np.int32) for low in (-1, 0))
    inputs = vectors, Queries(words, features, 4)
    model = classify(7).initialize(inputs, 3)
    assert_gradients(model, vectors, weighted_sum(model, inputs))


def test_gradients_of_the_biaffine_scores(vectors):
    model = graph_parser(noop(), 8, 4).initialize(vectors, 3)
    heads = np.array([1, -1, 1, -1, 8, 4, 0, 8, -1])

    def loss_of():
        probabilities, backprop = model.begin_update((vectors, STARTS))
        loss, gradient = head_loss(probabilities, STARTS, heads, np.ones(9, bool))
        return loss, lambda: backprop(gradient)

    assert_gradients(model, vectors, loss_of)


def test_the_lstm_follows_its_equations_sentence_by_sentence(vectors):
    model = bilstm(4, 1).initialize(Y=6)
    W, U, b = (model.layers[0].get_param(name) for name in "WUb")
    wanted = np.zeros((9, 2, 2))
    for start, end in zip(STARTS, STARTS[1:], strict=False):  # noqa: RUF007
        for d, words in enumerate((range(start, end), reversed(range(start, end)))):
            hidden = cell = np.zeros(2)
            for word in words:
                gates = (vectors[word] @ W[d] + hidden @ U[d] + b[d]).reshape(4, 2)
                keep_new, keep_old, show = 1 / (1 + np.exp(-gates[:3]))
                cell = keep_old * cell + keep_new * np.tanh(gates[3])
                hidden = wanted[word, d] = show * np.tanh(cell)
    assert np.allclose(model.predict((vectors, STARTS)), wanted.reshape(9, 4), atol=1e-3)


def test_the_lstm_predicts_what_it_computes_in_training_for_batches_of_any_shape():
    rng = np.random.default_rng(0)
    fix_random_seed(0)
    for n_sentences, longest in [(1, 1), (1, 300), (5, 9), (9, 60), (140, 4), (300, 20)]:
        lengths = rng.integers(longest // 2, longest, n_sentences) + 1
        starts = np.append(0, lengths.cumsum()).astype(np.int32)
        half, depth = rng.integers(1, 20, 2).tolist()
        model = bilstm(2 * half, 2).initialize(Y=depth)
        inputs = rng.normal(size=(starts[-1], depth)).astype(np.float32), starts
        assert np.allclose(model.predict(inputs), model.begin_update(inputs)[0], atol=2e-3)


def random_layers(rng):
    """Yield each kind of layer with an input, in sizes that are no multiple of a vector's."""
    n_words, depth, width, n_queries = rng.integers((1, 1, 1, 0), (90, 40, 150, 500)).tolist()
    vectors = rng.normal(size=(n_words, depth)).astype(np.float32)
    words = rng.integers(-1, n_words, (n_queries, rng.integers(1, 5)), np.int32)
    inputs = vectors, Queries(words, rng.integers(-1, 9, (n_queries, 2), np.int32), 9)
    yield gather(width).initialize(inputs), inputs
    yield classify(width).initialize(inputs, int(rng.integers(1, 70))), inputs
    starts = np.unique([0, n_words, *rng.integers(n_words, size=5)]).astype(np.int32)
    yield bilstm(2 * depth, 2).initialize(Y=depth), (vectors, starts)


@pytest.mark.parametrize("bits", [8, 16])
def test_the_fused_kernels_give_exactly_what_numpy_does(bits, interpreted):
    rng = np.random.default_rng(0)
    cases = [case for _ in range(15) for case in random_layers(rng)]
    for model, _ in cases:
        set_bits(model, bits)
    found = [model.predict(inputs) for model, inputs in cases]
    interpreted()
    for (model, inputs), output in zip(cases, found):
        assert np.array_equal(model.predict(inputs), output)


def test_training_in_bytes_gives_nearly_the_gradients_of_floats():
    fix_random_seed(0)
    for model, inputs in random_layers(np.random.default_rng(1)):
        d_output = np.random.normal(size=model.predict(inputs).shape).astype(np.float32)
        gradients = []
        for bits in (16, 8):
            copy = model.copy()
            set_bits(copy, bits)
            found = [copy.begin_update(inputs)[1](d_output)]
            gradients.append(found + [n.get_grad(p) for n in copy.walk() for p in n.param_names])
        for exact, rough in zip(*gradients, strict=True):
            assert np.linalg.norm(rough - exact) < 0.15 * np.linalg.norm(exact)


def test_a_backprop_after_the_lstms_prediction_raises(vectors):
    model = bilstm(4, 2).initialize(Y=6)
    output, backprop = model((vectors, STARTS), is_train=False)
    with pytest.raises(ValueError, match="only in training"):
        backprop(output)


def test_a_word_seen_once_has_no_embedding_of_its_own():
    vocabulary = embed_words(4, 100, 0).initialize(X=["ferry", "Ferry", "quay"]).attrs["vocabulary"]
    assert "wferry" in vocabulary
    assert "wquay" not in vocabulary


@pytest.mark.parametrize(
    "pair", [("“", "``"), ("''", '"'), ("’s", "'s"), ("1984", "2026"), ("$$", "/")]
)
def test_spellings_of_one_thing_have_the_same_features(pair):
    assert spell(pair[0]) == spell(pair[1])
