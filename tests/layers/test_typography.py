import random

import pytest
import spacy
from spacy.tokens import Doc

from spacy_depconst.doc.words import Words
from spacy_depconst.layers.embed import embed_words, spell
from spacy_depconst.layers.typography import plain, respell


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("“It’s ‘so’,” „no“", '"It\'s \'so\'," "no"'),
        (
            "He said « yes », «no», »maybe« and «\u202fso\u202f».",
            'He said "yes", "no", "maybe" and "so".',
        ),
        ("one—two ― three – four–and five", "one--two -- three -- four--and five"),
        ("3–4, 3 – 4, cost–benefit, –5, −5, co‑op", "3-4, 3 - 4, cost-benefit, -5, -5, co-op"),
        ("Ｙｅｓ，we paid １，０００。So（what）？", "Yes, we paid 1,000. So(what)?"),
        ("\ufeffa ﬁne\u200b cafe\u0301… hy\xadphen", "a fine café... hyphen"),
        ("[2]–[4], $5–$9", "[2]-[4], $5-$9"),
        ("180℃, 2½ m², Acme™, E♭", "180°C, 2½ m², Acme™, E♭"),
        ("so😋good 👩🏽‍💻 🇫🇷 1️⃣ ❤️", "so :) good :) :) :) :)"),
    ],
)
def test_the_plain_spelling(text, expected):
    assert respell(text)[0] == expected


def test_offsets_lead_back_in_order_and_plain_text_stays():
    rng = random.Random(0)
    for _ in range(500):
        text = "".join(rng.choices("ab1 \n–—«»ﬁ，…\u200b\u200d😋", k=rng.randrange(12)))
        spelt, origins = respell(text)
        assert len(origins) == len(spelt) and origins == sorted(origins)
        assert [c for c, i in zip(spelt, origins) if text[i] in "ab1\n"] == [
            c for c in text if c in "ab1\n"
        ]
        assert respell(spelt)[0] == spelt


@pytest.mark.parametrize("word", ["—", "–", "«", "ﬁrst", "…", "\u200bThe", "👍🏽", "，", "℃"])
def test_a_word_has_the_features_of_its_plain_spelling(word):
    assert plain(word) != word and spell(word) == spell(plain(word))


def test_an_en_dash_is_read_by_its_neighbours():
    words = ["3", "–", "4", "cats", "–", "so", "cost", "–", "benefit"]
    doc = Doc(spacy.blank("en").vocab, words, [False, False, *[True] * 4, False, False, False])
    strings, positions = Words([doc, doc]).spellings()
    assert [plain(strings[p]) for p in positions[[1, 4, 7, 10, 13]]] == ["-", "--", "-", "-", "--"]


def test_an_older_vocabulary_keeps_the_marks_that_it_learnt():
    model = embed_words(4, 100, 0).initialize(X=list("abcd") * 2)
    model.attrs["vocabulary"] = {"w，": 0, "w-": 1, 'w"': 2, "w«": 3, "w,": 4}
    vectors = model.predict((["，", "—", "«", ","], [0, 1, 2, 3]))
    assert (vectors == model.layers[0].get_param("E")[[0, 1, 2, 4]]).all()
