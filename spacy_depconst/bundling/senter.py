"""Training the bundled pipeline's sentence splitter, apart from its other components."""

import random
from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate, groupby

import numpy as np
import spacy
from spacy.language import Language
from spacy.tokens import Doc
from spacy.util import fix_random_seed, minibatch
from thinc.api import Adam, set_dropout_rate

from ..errors import DepconstError
from ..text.tokenizer import NAME as TOKENIZER
from .senter_data import Passage
from .typesetting import START, Typesetter

MODEL = {
    "@architectures": "spacy_depconst.BoundaryClassifier.v1",
    "width": 64,
    "embed_width": 32,
    "embed_rows": 4000,
    "drop": 0.15,
}
_LEARN_RATE, _TUNING_RATE, _DROPOUT, _BATCH = 0.004, 0.0005, 0.1, 32
#: Real paragraphs are few, so each is seen so many times an epoch.
_REPEATS = 2


def train_senter(
    real: Sequence[Passage],
    rebuilt: Sequence[Passage],
    epochs: int,
    report: Callable[[int, float], None],
    start: Language | None = None,
) -> Language:
    """Return a pipeline of the English tokeniser and a senter. Each epoch sets the text anew.

    The senter of `start` is tuned, if that is given.
    """
    fix_random_seed(0)
    rng = random.Random(0)
    nlp = spacy.blank("en", config={"nlp": {"tokenizer": {"@tokenizers": TOKENIZER}}})
    if start:
        use_senter(nlp, start)
    else:
        nlp.add_pipe("depconst_senter", "senter", config={"model": MODEL})
    model = nlp.get_pipe("senter").model  # type: ignore[attr-defined]
    set_dropout_rate(model, _DROPOUT)
    rate = _TUNING_RATE if start else _LEARN_RATE
    typesetter, optimizer = Typesetter([*real, *rebuilt], rng), Adam(L2=1e-4)
    for epoch in range(epochs):
        blocks = [b for part in (*[real] * _REPEATS, rebuilt) for b in _blocks(part, typesetter)]
        rng.shuffle(blocks)
        examples = [_example(nlp, block) for block in blocks]
        if epoch == 0 and not start:
            model.initialize(X=[doc for doc, _ in examples])
        loss = 0.0
        for step, batch in enumerate(minibatch(examples, _BATCH)):
            optimizer.learn_rate = rate * (1 - (epoch + step * _BATCH / len(blocks)) / epochs)
            scores, backprop = model.begin_update([doc for doc, _ in batch])
            gradients = [guess - truth for guess, (_, truth) in zip(scores, batch)]
            backprop(gradients)
            model.finish_update(optimizer)
            loss += float(np.square(np.concatenate(gradients)[:, 1]).sum())
        report(epoch + 1, loss)
    return nlp


def use_senter(nlp: Language, source: Language) -> None:
    """Give a pipeline the senter of another, in place of its own."""
    if not source.has_pipe("senter"):
        raise DepconstError("The pipeline to take the senter from has no component of that name.")
    if "senter" in nlp.component_names:
        nlp.remove_pipe("senter")
    nlp.add_pipe("senter", source=source, first=True)


def _blocks(passages: Sequence[Passage], typesetter: Typesetter) -> Iterator[str]:
    """Set the passages, of which some share a block with the one before."""
    numbers = accumulate(typesetter.rng.random() < 0.75 for _ in passages)
    for _, group in groupby(zip(numbers, passages), lambda pair: pair[0]):
        yield typesetter.block([passage for _, passage in group])


def _example(nlp: Language, block: str) -> tuple[Doc, np.ndarray]:
    """Tokenise a block. Return its Doc, and the scores that its tokens should get."""
    sentences = block.split(START)
    doc = nlp.make_doc("".join(sentences))
    is_start = np.isin(doc.to_array("IDX"), list(accumulate(map(len, sentences))))
    is_start[0] = False
    return doc, np.eye(2, dtype=np.float32)[is_start.astype(int)]
