"""The bundled pipeline's tokeniser: spaCy's algorithm, with rules for the revised Penn guidelines.

Those are the conventions of MASC, GUM and EWT: "well - known" is split but "non-profit" is not,
and a run such as "!!!" is one token. The rules see only the plain spelling of a text.
"""

import re
from collections.abc import Callable
from itertools import pairwise
from typing import Any

import numpy as np
from spacy.attrs import IDX, IS_SPACE, NORM, ORTH, intify_attrs
from spacy.lang.char_classes import ICONS, UNITS
from spacy.lang.en import English
from spacy.language import Language
from spacy.tokenizer import Tokenizer
from spacy.tokens import Doc
from spacy.util import registry
from spacy.vocab import Vocab

from ..layers.typography import INVISIBLE, is_blank, plain, respell
from ..trees.punctuation import BULLETS

NAME = "spacy_depconst.EnglishTokenizer.v1"

#: Abbreviations that spaCy lacks. None is also a common word, as "No." and "Sun." are.
_ABBREVIATIONS = """
    al. approx. Approx. ca. cf. Cf. ch. Ch. chap. Chap. ed. eds. Ed. Eds. eq. Eq. eqs. Eqs. Eqn.
    esp. est. etc. Etc. excl. ext. Ext. ff. fig. Fig. FIG. figs. Figs. ibid. Ibid. incl. misc.
    Nos. nos. para. pp. pg. Ref. Refs. ref. refs. resp. Sec. Sect. Suppl. Tab. Thm. viz. vol. Vol.
    vols. Vols. Vs. Adm. Asst. Atty. Capt. Cmdr. Col. Cpl. Det. Drs. Esq. Fr. Hon. Insp. Lt. Maj.
    Mlle. Mme. Mx. Pres. Pvt. Reps. Sens. Sgt. Sr. Supt. MR. MRS. DR. mr. mrs. dr. prof. Apt. apt.
    Assn. Assoc. Attn. Ave. Bldg. Blvd. Dept. dept. Ft. govt. Govt. Hwy. Inst. Natl. Rd. Ste. Tel.
    Univ. INC. CORP. LTD. Mon. Tue. Tues. Wed. Thu. Thur. Thurs. Fri. Sat. B.Sc. M.Sc. ft. hr. hrs.
    lb. lbs. oz. qt. sq. tbsp. Tbsp. tsp. yr. yrs. spp.
"""
_WHOLE = ("[...]", "Yahoo!")
_SPLIT = ("wan|na", "Wan|na", "out|ta", "I|.")
#: spaCy's special cases that are more often wrong than right.
_DROPPED = ("and/or", "id", "Id", "wed", "Wed", "):", "(=", "8)", "g.", "m.", "s.", "u.", "x.")
#: After these a hyphen splits nothing.
_BOUND_PREFIXES = """
    anti bi co counter cross de e ex extra hyper inter intra macro mega micro mid mini mis mm
    multi neo non over post pre pro pseudo quasi re semi socio sub super trans tri uh ultra um
    un vice
"""

_LETTER, _ALNUM = r"[^\W\d_]", r"[^\W_]"
_DEGREES = "°[CFKcf]"
_ICON = rf"(?!{_DEGREES}\b)[{ICONS}]"
_CURRENCY = "£€¥₹₩₽₪₺₦₱฿¢"
#: A run is matched only from its start, so that a search through a long one stays linear.
_RUNS = "|".join(
    [rf"{mark}(?<!{mark}{mark}){mark}*" for mark in ("[!?]", r"\*", *"_=<>~")]
    + [rf"{mark}(?<!{mark}{mark}){mark}+" for mark in (r"\.", "-")]
)
_MARKS = rf"``|''|[,:;()\[\]{{}}¿¡|\"'`{_CURRENCY}{BULLETS}]|{_ICON}"

_PREFIX = [
    _RUNS,
    rf"(?!'\d\ds?(?!['\w]))(?:{_MARKS})",
    rf"[A-Z]{{1,3}}\$|\$+|[§%&]|#+(?!{_LETTER})|[-+](?![\d.])|\.(?=[A-Z][a-z])",
]
_SUFFIX = [
    _RUNS,
    _MARKS,
    r"(?<!^[A-Z])(?<!\.[A-Za-z])\.",
    r"(?<!\d0)'[sS]",
    rf"(?<={_LETTER})(?i:n't|'(?:d|m|ll|re|ve))",
    rf"(?<=\d)(?:[+$%#°]|[AaPp]\.?[Mm]\.?|k|bn|{UNITS})",
    _DEGREES,
    rf"(?<={_LETTER}{{4}})-",
]
_UNBOUND = "".join(rf"(?<!\b{prefix}-)" for prefix in _BOUND_PREFIXES.split())
_INFIX = [
    rf"\.{{2,}}|-{{2,}}|[()\[\]\"]|(?<=-)'|{_DEGREES}\b|{_ICON}",
    rf"(?<={_LETTER})(?:n't|'(?:s|d|m|ll|re|ve)|[,.!?])(?=\"|--|\.\.)(?<!\.(?=\.))",
    rf"-(?<=[\w.%]-)(?={_LETTER})(?i:{_UNBOUND})",
    r"(?<=\d)(?:[-+*^](?=[\d$])|,(?=\d\d?(?:,\d\d?)*$))",
    r"(?<=[a-z\")])(?:\.(?=[A-Z\"\[])|[,;:](?=[\[\"]|--))",
    rf"(?<={_LETTER})(?:[,;]|[!?]+)(?={_ALNUM})",
    rf"(?<={_ALNUM})[:<>=](?={_LETTER})|(?<=[a-z]{{2}}):(?=\d)",
    rf"(?<={_ALNUM}{{2}})/(?={_LETTER})|(?<={_ALNUM})/(?={_LETTER}{{2}})",
]
#: Telephone numbers, ZIP codes and dates.
_NUMBER = r"\+?\d{1,4}(?:-\d{1,4}){2,4}$|\d{3}-\d{4}$|\d{5}-\d{4}$"

#: Invisible characters that open a word.
_LEADING = re.compile(rf"[{INVISIBLE}](?<!\S.)[{INVISIBLE}]*(?=[^\s{INVISIBLE}])")
#: What follows a word, and the invisible characters that may stand in it.
_GAP = re.compile(rf"\s[\s{INVISIBLE}]*")


class PlainTokenizer(Tokenizer):
    """Cuts a text where spaCy's tokeniser cuts its plain spelling, and keeps it as it is written.

    A token's norm is that of its plain spelling. An invisible character belongs to the word that
    it touches, or else to the whitespace around it.
    """

    def __init__(self, vocab: Vocab, *args: Any, **rules: Any) -> None:
        vocab.lex_attr_getters[IS_SPACE] = is_blank  # type: ignore[attr-defined]
        super().__init__(vocab, *args, **rules)

    def __call__(self, text: str) -> Doc:
        if not isinstance(text, str) or text.isascii():
            return super().__call__(text)
        spelt, origins = respell(text)
        doc = super().__call__(spelt)
        if spelt == text:
            return doc
        table = doc.to_array([IDX, IS_SPACE, NORM]).reshape(-1, 3)
        norms = {origins[idx]: norm for idx, is_space, norm in table.tolist() if not is_space}
        for match in _LEADING.finditer(text):
            norms[match.start()] = norms.pop(match.end(), 0)
        doc = Doc(self.vocab, *_cut(text, sorted({0, *norms, len(text)})))
        found = [norms.get(idx, 0) for idx in doc.to_array(IDX).tolist()]
        return doc.from_array([NORM], np.array(found, np.uint64))

    def add_special_case(self, string: str, substrings: Any) -> None:
        """Enter a special case under its plain spelling, where it will be looked for."""
        if not string.isascii():
            parts = [intify_attrs(part) for part in substrings]
            parts = [{**part, ORTH: plain(part.get(ORTH, ""))} for part in parts]
            if "".join(part[ORTH] for part in parts) == plain(string):
                string, substrings = plain(string), parts
        super().add_special_case(string, substrings)


def _cut(text: str, bounds: list[int]) -> tuple[list[str], list[bool]]:
    """Make spaCy's words and spaces of pieces that each hold a word and the gap after it."""
    words, spaces = [], []
    for start, end in pairwise(bounds):
        word = text[start:end].removesuffix(" ")
        if word.isalnum() or (len(word) == 1 and not is_blank(text[start:end])):
            words.append(word)
            spaces.append(len(word) < end - start)
            continue
        gaps = [gap.start() for gap in _GAP.finditer(text, start, end) if gap.end() == end]
        word = "" if is_blank(text[start:end]) else text[start : min([*gaps, end])]
        gap = text[start + len(word) : end]
        # Whitespace must stay beside an invisible character, which alone would be a word.
        has_space = bool(word) and gap[:1] == " " and (gap == " " or is_blank(gap[1:]))
        if word:
            words.append(word)
            spaces.append(has_space)
        if gap[has_space:]:
            words.append(gap[has_space:])
            spaces.append(False)
    return words, spaces


def english_tokenizer(vocab: Vocab) -> Tokenizer:
    """Make the tokeniser. To be saved with a pipeline, it must be named in its config: `NAME`."""
    defaults = English.Defaults
    rules: dict[str, Any] = {
        text: parts
        for text, parts in defaults.tokenizer_exceptions.items()
        if text not in _DROPPED and not re.search("[‘’—]|^°", text)
    }
    for text in (*_ABBREVIATIONS.split(), *_WHOLE, *_SPLIT):
        rules[text.replace("|", "")] = [{"ORTH": part} for part in text.split("|")]
    return PlainTokenizer(
        vocab,
        rules,
        prefix_search=re.compile(f"^(?:{'|'.join(_PREFIX)})").search,
        suffix_search=re.compile(f"(?:{'|'.join(_SUFFIX)})$").search,
        infix_finditer=re.compile("|".join(_INFIX)).finditer,
        token_match=re.compile(_NUMBER).match,
        url_match=defaults.url_match,
    )


@registry.tokenizers(NAME)
def make_tokenizer() -> Callable[[Language], Tokenizer]:
    return lambda nlp: english_tokenizer(nlp.vocab)
