"""The component factories.

Every `Language()` imports this module, so a component's code is imported only when it is made.
"""

from collections.abc import Callable
from traceback import walk_stack
from typing import Any

from spacy.language import Language
from thinc.api import Model

from ..errors import DepconstError
from ..pretrained.catalog import DEFAULT_MODEL


@Language.factory(
    "depconst",
    requires=["token.head", "token.dep"],
    assigns=["doc._.constituents", "doc.spans"],
    default_config={
        "model": DEFAULT_MODEL,
        "decoder": None,
        "scheme": None,
        "spans_key": "constituents",
        "confidence": False,
        "prune_rules": True,
        "prune_sides": False,
        "scorer": {"@scorers": "spacy_depconst.bracket_scorer.v1"},
        "weights": None,
        "keep_spans": None,
    },
    default_score_weights={
        "const_f": 1.0,
        "const_p": 0.0,
        "const_r": 0.0,
        "const_disc_f": None,
        "const_function_acc": None,
        "const_per_type": None,
    },
)
def make_depconst(
    nlp: Language,
    name: str,
    model: Any,
    decoder: str | None,
    scheme: str | None,
    spans_key: str | None,
    confidence: bool,
    prune_rules: bool,
    prune_sides: bool,
    scorer: Callable | None,
    weights: str | None = None,
    keep_spans: str | None = None,
) -> Any:
    from .constituency_parser import ConstituencyParser

    if not isinstance(model, Model):
        raise DepconstError(
            f"depconst brings its own weights, and `model` is no name such as {model!r}. Drop "
            'that config: nlp.add_pipe("depconst").'
        )
    component = ConstituencyParser(
        nlp.vocab,
        model,
        name,
        decoder=decoder,
        scheme=scheme,
        spans_key=spans_key,
        confidence=confidence,
        prune_rules=prune_rules,
        prune_sides=prune_sides,
        scorer=scorer,
        weights=weights,
        keep_spans=keep_spans,
    )
    ours = ("depconst_encoder", "depconst_tagger", "depconst_parser")
    component.upstream = tuple(
        pipe for other, pipe in nlp.components if nlp.get_pipe_meta(other).factory in ours
    )
    # A component that a config lists is about to be trained or loaded, behind whatever parser.
    if all(frame.f_code.co_name != "from_config" for frame, _ in walk_stack(None)):
        component.selector.follow_parser(nlp)
        component.trust_parser(nlp)
    return component


_ENCODER = {
    "@architectures": "spacy_depconst.Encoder.v1",
    "width": 256,
    "depth": 2,
    "embed_width": 96,
    "embed_rows": 15000,
    "drop": 0.2,
}


@Language.factory(
    "depconst_parser",
    assigns=["token.head", "token.dep"],
    default_config={
        "model": {
            "@architectures": "spacy_depconst.GraphParser.v1",
            "arc_width": 128,
            "label_width": 64,
            "tok2vec": _ENCODER,
        },
        "projective": True,
        "max_length": 150,
        "annotate_on_update": False,
        "scorer": {"@scorers": "spacy_depconst.attachment_scorer.v1"},
    },
    default_score_weights={"dep_uas": 0.5, "dep_las": 0.5},
)
def make_parser(
    nlp: Language,
    name: str,
    model: Model,
    projective: bool,
    max_length: int,
    annotate_on_update: bool,
    scorer: Callable | None,
) -> Any:
    from .graph_parser import GraphParser

    return GraphParser(
        nlp.vocab,
        model,
        name,
        projective=projective,
        max_length=max_length,
        annotate_on_update=annotate_on_update,
        scorer=scorer,
    )


@Language.factory("depconst_encoder", assigns=["doc.tensor"], default_config={"model": _ENCODER})
def make_encoder(nlp: Language, name: str, model: Model) -> Any:
    from .shared_encoder import SharedEncoder

    return SharedEncoder(nlp.vocab, model, name)


@Language.factory(
    "depconst_tagger",
    assigns=["token.tag"],
    default_config={
        "model": {"@architectures": "spacy.Tagger.v2", "normalize": False, "tok2vec": _ENCODER},
        "overwrite": False,
        "neg_prefix": "!",
        "label_smoothing": 0.0,
        "scorer": {"@scorers": "spacy.tagger_scorer.v1"},
    },
    default_score_weights={
        "tag_acc": 1.0,
        "pos_acc": 0.0,
        "tag_micro_p": None,
        "tag_micro_r": None,
        "tag_micro_f": None,
    },
)
def make_tagger(
    nlp: Language,
    name: str,
    model: Model,
    overwrite: bool,
    neg_prefix: str,
    label_smoothing: float,
    scorer: Callable | None,
) -> Any:
    from .tagger import OpenTagger

    return OpenTagger(
        nlp.vocab,
        model,
        name,
        overwrite=overwrite,
        neg_prefix=neg_prefix,
        label_smoothing=label_smoothing,
        scorer=scorer,
    )


@Language.factory(
    "depconst_senter",
    assigns=["token.is_sent_start"],
    default_config={
        "model": {
            "@architectures": "spacy.Tagger.v2",
            "normalize": False,
            "tok2vec": {
                "@architectures": "spacy_depconst.WindowEncoder.v1",
                "width": 32,
                "window": 3,
                "embed_rows": 3000,
                "drop": 0.1,
            },
        },
        "line_breaks": False,
    },
    default_score_weights={"sents_f": 0.0},
)
def make_senter(nlp: Language, name: str, model: Model, line_breaks: bool = False) -> Any:
    from .senter import Senter

    return Senter(nlp.vocab, model, name, line_breaks=line_breaks)


@Language.factory(
    "depconst_attributes", requires=["token.tag", "token.head"], assigns=["token.pos"]
)
def make_attributes(nlp: Language, name: str) -> Any:
    from .english_attributes import EnglishAttributes

    return EnglishAttributes(nlp.vocab)
