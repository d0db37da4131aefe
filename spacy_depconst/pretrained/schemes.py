"""Telling which dependency scheme a parse is in."""

from collections import Counter
from collections.abc import Iterable

from spacy.tokens import Doc

from ..trees import dialects, glossary, tiger, universal
from .catalog import CLEARNLP, MACEDONIAN, TIGER, UD

NAMES = {
    CLEARNLP: "spaCy's English scheme",
    UD: "Universal Dependencies",
    TIGER: "spaCy's German scheme",
    MACEDONIAN: "spaCy's Macedonian scheme",
}

_ENGLISH = (
    "acl acomp advcl advmod agent amod appos attr aux auxpass case cc ccomp compound conj csubj "
    "csubjpass dative det dobj expl intj mark meta neg nmod nounmod npadvmod npmod nsubj nsubjpass "
    "nummod oprd parataxis pcomp pobj poss preconj predet prep prt quantmod relcl xcomp"
)
_RELATIONS = {
    CLEARNLP: frozenset(_ENGLISH.split()),
    UD: frozenset([*universal.RELATIONS, *universal.OLD_RELATIONS]),
    TIGER: tiger.RELATIONS,
    MACEDONIAN: dialects.MACEDONIAN_RELATIONS,
}
#: Labels that any scheme may have.
_UNTELLING = frozenset(["", "ROOT", "root", "dep", "punct", "subtok"])
#: One of these is enough to show another scheme: TIGER's, SUD, Stanford's, Alpino's, CoNLL's or
#: Prague's. Of any other labels it takes two, as a parser may have added one of its own.
_FOREIGN = (
    "sb oa da nk mo oc pd comp mod udep unk nn num rcmod possessive su obj1 predc SBJ OBJ PRD "
    "NMOD PMOD Sb Obj Atr Adv"
)


def telling(labels: Iterable[str]) -> Counter[str]:
    """Count the labels that say something about their scheme."""
    return Counter(plain for label in labels if (plain := label.split("||")[0]) not in _UNTELLING)


def misfits(scheme: str, labels: Counter[str]) -> list[str]:
    """List those of a parse's or a parser's `telling` labels that rule out a scheme."""
    outside = sorted(label for label in labels if not is_native(label, scheme))
    unknown = [
        label for label in outside if not (is_native(label, CLEARNLP) or is_native(label, UD))
    ]
    n_unknown = sum(labels[label] for label in unknown)
    is_foreign = any(label.partition(":")[0] in _FOREIGN.split() for label in unknown) or (
        len(unknown) > 1 and 5 * n_unknown > labels.total()
    )
    return [label for label in outside if is_foreign or label not in unknown]


def fitting(labels: Counter[str]) -> list[str]:
    """List the schemes that these labels leave possible.

    Macedonian's is never listed: it shares so many with the others that only its language tells.
    """
    found = [scheme for scheme in (CLEARNLP, UD, TIGER) if not misfits(scheme, labels)]
    if labels.keys() <= {"cc"}:
        return found
    is_german = TIGER in found and not _RELATIONS[TIGER].isdisjoint(labels.keys() - {"cc"})
    return [TIGER] if is_german else [scheme for scheme in found if scheme != TIGER]


def is_native(label: str, scheme: str) -> bool:
    """Whether a scheme has a label. In Universal Dependencies, any subtype may follow."""
    label = label.split("||")[0]
    base = label.partition(":")[0] if scheme == UD else label
    return base in _RELATIONS[scheme] or base in _UNTELLING


def has_leading_case(doc: Doc) -> bool:
    """Whether a preposition hangs from its noun, as it never does in spaCy's English scheme."""
    return any(word.dep_ == "case" and word.i < word.head.i for word in doc)


def has_german_tags(doc: Doc) -> bool:
    """Whether a word has a tag of STTS, the set of spaCy's German pipelines."""
    known = glossary.table_of("de")
    return any(("tag", word.tag_) in known for word in doc)


def english_scheme(doc: Doc, default: str | None) -> str:
    """Decide for an English parse whose relations exist in both schemes.

    `default` is the scheme of the pipeline's parser, if it has one. The schemes differ in how they
    use `case`, `cc`, `mark`, `aux` and `advmod`, and in the spelling of the root. A parse that
    shows none of that is right in both, and goes to the weights that can read its tags.
    """
    if has_leading_case(doc):
        return UD
    if any(word.dep_ == "root" for word in doc):
        return UD
    if default:
        return default
    for word in doc:
        if word.dep_ == "cc" and word.head.dep_ == "conj" and word.i < word.head.i:
            return UD
        if word.lower_ == "to" and word.dep_ in ("mark", "aux"):
            return UD if word.dep_ == "mark" else CLEARNLP
        if word.lower_ in ("not", "n't") and word.dep_ == "advmod":
            return UD
        if word.dep_ == "cc" and word.i > word.head.i and word.head.dep_ != "conj":
            return CLEARNLP
    has_other_tags = any(word.tag_ or word.pos_ for word in doc) and not any(
        word.tag_ in universal.PENN_TAGS for word in doc
    )
    return UD if has_other_tags else CLEARNLP
