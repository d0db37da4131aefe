"""The sets of weights that ship for the `depconst` component, and what each one is for.

Every `Language()` imports this module, so it holds only data.
"""

from dataclasses import dataclass
from typing import Any

#: The architecture of a component whose `model` setting is left out.
DEFAULT_MODEL: dict[str, Any] = {
    "@architectures": "spacy_depconst.NeuralScorer.v1",
    "width": 160,
    "depth": 2,
    "hidden_width": 128,
    "use_tags": True,
    "use_relations": True,
    "tok2vec": {
        "@architectures": "spacy_depconst.Encoder.v1",
        "width": 80,
        "depth": 0,
        "embed_width": 80,
        "embed_rows": 9000,
        "drop": 0.12,
    },
}

#: The dependency schemes: three of spaCy's pipelines, and Universal Dependencies.
CLEARNLP, TIGER, MACEDONIAN, UD = "clearnlp", "tiger", "macedonian", "ud"
#: The value of the setting `weights` for a component that is to be trained or loaded.
NO_WEIGHTS = "none"


@dataclass(frozen=True)
class WeightSet:
    """Trained weights for the component, in a file that holds their model's config too."""

    #: The setting `weights` and saved components name it, so it never changes.
    name: str
    #: In the `weights` folder. "" for a scheme that rules convert, with no weights.
    file: str
    #: None for any language.
    lang: str | None
    #: That of the parses that it converts.
    scheme: str
    #: spaCy asks a component for its labels while it loads a saved pipeline. They are listed here
    #: so that the answer does not take a read of the file.
    labels: tuple[str, ...]


_MASC_LABELS = (
    "ADJP ADVP CC CONJP EDITED EQUA FRAG IN INTJ IP JJ LS LST NAC NML NP PP PRN PRT QP RB REF RRC "
    "RS S SBAR SBARQ SINV SQ UCP UH VP WHADJP WHADVP WHNP WHPP WP X"
)
ENGLISH = WeightSet("en", "en_component.gz", "en", CLEARNLP, tuple(_MASC_LABELS.split()))
_GUM_AND_MASC_LABELS = (
    "ADJP ADVP CC CONJP EDITED EQUA FRAG IN INTJ IP JJ LS LST NAC NML NP NX PP PRN PRT QP RB REF "
    "RRC RS S SBAR SBARQ SINV SQ UCP UH VP WHADJP WHADVP WHNP WHPP WP X"
)
ENGLISH_UD = WeightSet("en_ud", "en_ud.gz", "en", UD, tuple(_GUM_AND_MASC_LABELS.split()))
_PLAIN_LABELS = "ADJP ADVP CONJP FRAG INTJ NML NP PP PRN PRT QP S SBAR UCP VP"
UNIVERSAL = WeightSet("universal", "universal.gz", None, UD, tuple(_PLAIN_LABELS.split()))
UNIVERSAL_MK = WeightSet("mk", UNIVERSAL.file, "mk", MACEDONIAN, UNIVERSAL.labels)
_TIGER_LABELS = "AA AP AVP CAC CAP CAVP CH CNP CO CPP CS CVP CVZ DL MTA NM NP PN PP S TOP VP VZ"
GERMAN = WeightSet("tiger", "", None, TIGER, tuple(_TIGER_LABELS.split()))

#: In order of preference.
WEIGHT_SETS = [ENGLISH, ENGLISH_UD, UNIVERSAL, UNIVERSAL_MK, GERMAN]
