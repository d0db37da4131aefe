"""Typography changes neither the sentences, nor the tags, nor the trees of the bundled pipeline."""

import random
import re
import unicodedata

import pytest

from spacy_depconst.doc.words import Words
from spacy_depconst.layers.typography import plain

SUBJECTS = ["The first officer", "Zoë's café", "A well-known firm", "My wife (a pilot)", "Nobody"]
ASIDES = ["", "", "--or so I'm told--", " -- a fine thing -- ", ", in 2010-2014,", "..."]
VERBS = ["finds the flat", "can't reach 180°C", 'said "no, not yet"', "won 3-1", "left: it's late"]
ENDS = [".", ".", "!", "?", "...", " :)", ". :)", ""]


def sentence(rng):
    text = f"{rng.choice(SUBJECTS)}{rng.choice(ASIDES)}"
    text += f"{' ' * (text[-1] not in '- ')}{rng.choice(VERBS)}"
    end = rng.choice(ENDS)
    return (
        f'"{text}{end}"' if '"' not in text and end in "!?." and rng.random() < 0.4 else text + end
    )


def quoted(opening, closing):
    return lambda text, rng: re.sub('"([^"]*)"', rf"{opening}\1{closing}", text)


def swapped(old, *new):
    return lambda text, rng: re.sub(old, lambda match: match.expand(rng.choice(new)), text)


STYLES = {
    "dashes": swapped("--", "—", "―"),
    "spaces around dashes": swapped(" ?-- ?", "—", " — ", " – ", "\u2009—\u2009"),
    "hyphens": swapped(r"(?<=\w)-(?=\w)", "–", "‐", "‑", "−"),
    "curly quotes": quoted("“", "”"),
    "angle quotes": quoted("«", "»"),
    "spaced angle quotes": quoted("« ", "\u202f»"),
    "full-width quotes": quoted("「", "」"),
    "apostrophes": swapped("'", "’", "ʼ", "´"),
    "full-width forms": lambda text, rng: re.sub("[!-~]", lambda m: chr(ord(m[0]) + 0xFEE0), text),
    "full-width commas": swapped(", (?=[a-z])", "，", "、"),
    "ellipses": swapped(r"\.\.\.", "…"),
    "no-break spaces": swapped(" ", " ", "\xa0", "\u202f"),
    "invisible": swapped("", *[""] * 20, "\u200b", "\xad", "\ufeff", "\u2060", "\ufe0f", "\u200e"),
    "ligatures": lambda text, rng: text.replace("ffi", "ﬃ").replace("fi", "ﬁ").replace("fl", "ﬂ"),
    "combining accents": lambda text, rng: unicodedata.normalize("NFD", text),
    "emoji": swapped(r" :\)", " 😋", "👍🏽", " 👩‍💻", " 🇫🇷", " 1️⃣", "❤️"),
    "degrees": swapped("°C", "℃", "ºC"),
}


def analysis(doc):
    """The trees, without their words, and the coarse tags."""
    trees = [re.sub(r" [^\s()]+\)", ")", sent._.parse_string) for sent in doc.sents]
    return trees, [token.pos_ for token in doc if not token.is_space]


@pytest.fixture(scope="module")
def texts(bundled):
    rng = random.Random(0)
    texts = [rng.choice("  \n").join(sentence(rng) for _ in range(3)) for _ in range(40)]
    return dict(zip(texts, map(analysis, bundled.pipe(texts))))


@pytest.mark.parametrize("style", STYLES)
def test_a_text_is_parsed_as_its_plain_spelling_is(bundled, texts, style):
    rng = random.Random(0)
    styled = [STYLES[style](text, rng) for text in texts]
    assert len(set(styled) - set(texts)) >= 10
    for text, doc, expected in zip(styled, bundled.pipe(styled), texts.values()):
        assert doc.text == text
        assert analysis(doc) == expected, text
        assert all(plain(chunk[-1].text) != ":)" for chunk in doc.noun_chunks)


@pytest.mark.parametrize("mark", ["*", "**", "***", "_", "__"])
def test_emphasis_is_parsed_as_quotation_marks_are(bundled, mark):
    for text in (
        'Use "strong" passwords.',
        '"The ferry" left at "dawn". We waited for "the next one".',
        'Thanks for "your help", and do "not" worry!',
    ):
        styled = text.replace('"', mark)
        doc = bundled(styled)
        assert doc.text == styled
        assert analysis(doc) == analysis(bundled(text))


@pytest.mark.parametrize(
    "text", ["It is 2*3*4 or 2 ** 5 ** 6.", "Pass *args to it.", "*Milk\nand eggs*", "*a b** c"]
)
def test_other_stars_are_no_emphasis(bundled, text):
    strings, positions = Words([bundled.make_doc(text)]).spellings()
    assert "".join(strings[position] for position in positions) == "".join(text.split())
