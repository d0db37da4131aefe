"""The tok2vec architectures that encode a Doc's words, and running any tok2vec or listener."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
from spacy.pipeline.tok2vec import Tok2VecListener
from spacy.tokens import Doc
from thinc.api import Model, to_numpy

from ..doc.universal_words import UniversalWords
from ..doc.words import CHUNK, Words
from ..errors import DepconstError
from ..layers.embed import embed_words
from ..layers.gather import convolve
from ..layers.lstm import bilstm
from ..layers.numerics import no_backprop, on_cpu
from . import universal_encoder

#: A tensor of bytes holds a BiLSTM's values, which lie between -1 and 1, times this.
_BYTE = np.float32(127)


def encoder(width: int, depth: int, embed_width: int, embed_rows: int, drop: float = 0.2) -> Model:
    """Build a tok2vec model: spelling embeddings, then a BiLSTM over each sentence.

    Whitespace tokens get zeros and change no other vector.

    width, depth: those of the BiLSTM. With depth 0 the embeddings are the output.
    embed_width, embed_rows: the size of the embedding table.
    drop: how often training hides each spelling feature.
    """
    if depth == 0 and width != embed_width:
        raise DepconstError("With depth = 0, width and embed_width must be equal.")
    embed = embed_words(embed_width, embed_rows, drop)
    return _encoder(embed, bilstm(width, depth), across_sentences=False)


def window_encoder(width: int, window: int, embed_rows: int, drop: float = 0.1) -> Model:
    """Build a tok2vec model that sees `window` words on each side, and no sentence boundary."""
    embed = embed_words(width, embed_rows, drop)
    return _encoder(embed, convolve(width, window), across_sentences=True)


def transformer_encoder(
    name: str,
    width: int,
    depth: int = 1,
    embed_width: int = 64,
    embed_rows: int = 5000,
    layers: int | None = 0,
    frozen: int = 0,
    rate: float = 0.05,
) -> Model:
    """Build a tok2vec model: a pretrained transformer, then a BiLSTM over each sentence.

    name: the transformer's name on Hugging Face's hub, or its folder. Only initialising reads it.
    width, depth: those of the BiLSTM.
    embed_width, embed_rows: of the spelling embeddings that the BiLSTM reads too. They give it
        the words' case, which some transformers drop.
    layers: how many of the transformer's layers to keep, from the bottom; 0 keeps all. None
        keeps two thirds, and at least 8: the top ones serve the task that it was pretrained on.
    frozen: how many of those do not learn.
    rate: the transformer's learning rate as a share of the optimizer's, for a width of 768.
    """
    if depth < 1:
        raise DepconstError(f"depth must be at least 1, not {depth}")
    try:
        from ..layers.transformer import transformer
    except ImportError as error:
        raise DepconstError(
            f"This pipeline has a transformer, which needs {error.name}. In a clone of "
            'spacy_depconst, run: pip install ".[transformers]"'
        ) from None
    embed = embed_words(embed_width, embed_rows, drop=0.2)
    pretrained = transformer(name, layers, frozen, rate)
    return _encoder(embed, bilstm(width, depth), pretrained, across_sentences=False)


def _encoder(embed: Model, sequence: Model, *pretrained: Model, across_sentences: bool) -> Model:
    model: Model = Model(
        "encoder",
        _encode,
        init=_init_encoder,
        dims={"nO": sequence.get_dim("nO")},
        layers=[on_cpu(embed), on_cpu(sequence), *pretrained],
        attrs={"across_sentences": across_sentences},
    )
    return model


def _init_encoder(model: Model, X: Sequence[Doc] | None = None, Y: Any = None) -> None:
    embed, sequence, *pretrained = model.layers
    words = Words(X or ())
    strings, positions = words.spellings()
    embed.initialize(X=[strings[position] for position in positions.tolist()])
    extra = sum(layer.initialize().get_dim("nO") for layer in pretrained)
    sequence.initialize(Y=embed.get_dim("nO") + extra)


def _encode(model: Model, docs: Sequence[Doc], is_train: bool) -> tuple[list[np.ndarray], Callable]:
    if not is_train and len(docs) == 1 and len(docs[0]) > CHUNK and _can_cut(model):
        return [model.ops.asarray(long_tensor(model, docs[0], np.float32))], no_backprop
    words = Words(docs)
    vectors, backprop = _encode_words(model, words, is_train)

    def backprop_docs(d_vectors: list[np.ndarray]) -> list[Doc]:
        backprop(words.take([to_numpy(array) for array in d_vectors]))
        return []

    # The layers run on the CPU, but spaCy's own, which take these vectors, may be on a GPU.
    return [model.ops.asarray(array) for array in words.spread(vectors)], backprop_docs


def _encode_words(model: Model, words: Words, is_train: bool) -> tuple[np.ndarray, Callable]:
    embed, sequence, *pretrained = model.layers
    if not len(words):
        return np.empty((0, model.get_dim("nO")), np.float32), lambda d_vectors: None
    if not is_train and len(words) > CHUNK and _can_cut(model):
        return np.concatenate([vectors for _, vectors in _in_chunks(model, words)]), no_backprop
    strings = words.spellings()
    embedded, backprop_embed = embed(strings, is_train)
    if not sequence.layers:
        return embedded, backprop_embed
    if pretrained:
        in_context, backprop_pretrained = pretrained[0]((*strings, words.starts), is_train)
        embedded = np.hstack((embedded, in_context))
    starts = words.doc_words if model.attrs["across_sentences"] else words.starts
    vectors, backprop_sequence = sequence((embedded, starts), is_train)

    def backprop(d_vectors: np.ndarray) -> None:
        d_embedded, width = backprop_sequence(d_vectors), embed.get_dim("nO")
        backprop_embed(d_embedded[:, :width])
        if pretrained:
            backprop_pretrained(d_embedded[:, width:])

    return vectors, backprop


def _can_cut(model: Model) -> bool:
    return not model.attrs["across_sentences"]


def _in_chunks(model: Model, words: Words) -> Iterator[tuple[slice, np.ndarray]]:
    """Predict the vectors of a run of sentences at a time, which fits the processor's cache."""
    embed, sequence, *pretrained = model.layers
    strings, positions = words.spellings()
    for part, starts in words.chunks(CHUNK):
        used, local = np.unique(positions[part], return_inverse=True)
        spelt = [strings[position] for position in used.tolist()], local
        inputs = [embed.predict(spelt), *(layer.predict((*spelt, starts)) for layer in pretrained)]
        yield part, sequence.predict((np.hstack(inputs), starts))


def long_tensor(model: Model, doc: Doc, kind: type) -> np.ndarray:
    """Predict the vectors of a Doc's tokens, with no second array of that size."""
    words = Words([doc])
    tensor: np.ndarray = np.zeros((len(doc), model.get_dim("nO")), kind)
    for part, vectors in _in_chunks(model, words):
        tensor[words.tokens[part]] = np.rint(_BYTE * vectors) if kind is np.int8 else vectors
    return tensor


def as_floats(rows: np.ndarray) -> np.ndarray:
    """Read some rows of a Doc's tensor."""
    return rows / _BYTE if rows.itemsize == 1 else rows


class _WordRows:
    """The words' rows of a Doc's tensor, which are copied only a slice at a time."""

    def __init__(self, tensor: np.ndarray, tokens: np.ndarray) -> None:
        self._tensor, self._tokens = tensor, tokens

    def __getitem__(self, part: slice) -> np.ndarray:
        return as_floats(self._tensor.take(self._tokens[part], axis=0))


def initialize_from_all(model: Model, docs: Sequence[Doc]) -> None:
    """Initialise our encoders inside a model from all Docs, which their vocabularies need.

    spaCy's components show their models ten Docs, as other layers would run on all they get.
    """
    for node in model.walk():
        if node.name in ("encoder", universal_encoder.NAME):
            node.initialize(X=docs)


def initialize_tok2vec(model: Model, docs: Sequence[Doc]) -> int:
    """Initialise a model's `tok2vec`, and return its width."""
    if not model.has_ref("tok2vec"):
        return 0
    tok2vec = model.get_ref("tok2vec").initialize(X=[doc for doc in docs if len(doc)][:10])
    initialize_from_all(tok2vec, docs)
    return tok2vec.maybe_get_dim("nO") or tok2vec.predict(docs[:1])[0].shape[1]


def word_vectors(model: Model, words: Words, is_train: bool) -> tuple[Any, Callable]:
    """Run a model's `tok2vec`, and keep the vectors of the words. Of many, take only slices."""
    if not model.has_ref("tok2vec"):
        return np.zeros((len(words), 0), np.float32), lambda d_vectors: None
    tok2vec = model.get_ref("tok2vec")
    if tok2vec.name == "encoder":
        return _encode_words(tok2vec, words, is_train)
    if isinstance(words, UniversalWords):
        return universal_encoder.encode_words(tok2vec, words, is_train)
    if not is_train:
        _check_tensors(tok2vec, words.docs)
    vectors, backprop = tok2vec(words.docs, is_train)
    if not is_train and len(vectors) == 1:
        rows = _WordRows(to_numpy(vectors[0]), words.tokens)
        return rows if len(words) > CHUNK else rows[:], no_backprop
    return (
        words.take([as_floats(to_numpy(array)) for array in vectors]),
        lambda d_vectors: backprop([tok2vec.ops.asarray(d) for d in words.spread(d_vectors)]),
    )


def _check_tensors(tok2vec: Model, docs: Sequence[Doc]) -> None:
    """A listener would make do with zeros, or with the vectors of any other encoder."""
    nodes = [tok2vec] if isinstance(tok2vec, Tok2VecListener) else tok2vec.walk()
    listener = next((node for node in nodes if isinstance(node, Tok2VecListener)), None)
    if listener is None:
        return
    for tensor in (doc.tensor for doc in docs if len(doc)):
        if not tensor.size:
            raise DepconstError(
                "This component listens to a tok2vec component, which has not run on this Doc. "
                "Enable it, or give the component its own with nlp.replace_listeners."
            )
        if tensor.shape[1] != listener.get_dim("nO"):
            raise DepconstError(
                f"This component listens to an encoder of width {listener.get_dim('nO')}, not "
                f"{tensor.shape[1]}, so it cannot go into another pipeline. Behind spaCy's "
                'parsers, use nlp.add_pipe("depconst") with no source.'
            )


def pass_on_nothing(model: Model, words: Words) -> None:
    """Learn nothing from a batch. A shared encoder still waits for each listener's gradient."""
    if any(hasattr(node, "upstream_name") for node in model.walk()):
        vectors, backprop = word_vectors(model, words, is_train=True)
        backprop(np.zeros_like(vectors))
