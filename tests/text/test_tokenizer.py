import pickle
import random
import re

import pytest
import spacy

from spacy_depconst.text.tokenizer import NAME, english_tokenizer

#: A bar is where a token ends without a space.
TEXTS = [
    "Lee et al. (|2020|) use Fig. 2|, i.e. the U.S. data|, etc.",
    "A well|-|known non-profit e-mail ca|n't|, and DO|N'T|, re-enter|.",
    "“|It|’s late|,|” she said|—|‘|too late|.|’ «|Oui|»",
    "I ca|n't|—|wait|...|no",
    "Call 713-555-0100 by 7:30|pm on 2024-01-31|, or read pages 10|-|25 and 3|–|4|.",
    "£|2 million|, US$|5|, 3|% and|/|or 1,000.5|km|.",
    "See https://example.org/a-b?c=1|, www.example.org or ann.lee@example.org|.",
    "wow|!!! really|?! i do|nt wan|na go|... :) #tired @ann",
    "•|One 1|. Two (|a|) Three ______ the '90s and 1980's",
    "It grew|.|[|12|] So did I|. AT&T|. Plan B. Wed. account|(|s|)",
    "180|°C|, 20 °F|. 5|℃ or 45|°|.",
    "so|😋|😋 good|👩🏽‍💻|! 🇫🇷|🇩🇪 1️⃣ ❤️|.",
    "\ufeffIt|’s ﬁ\xadne\u200b|.\u200b \u200bcafe\u0301|，|ｃａ|ｎ＇ｔ|…|no",
]


@pytest.fixture(scope="module")
def tokenizer(tmp_path_factory):
    """The tokeniser of a pipeline that was saved and pickled."""
    folder = tmp_path_factory.mktemp("nlp")
    spacy.blank("en", config={"nlp": {"tokenizer": {"@tokenizers": NAME}}}).to_disk(folder)
    return pickle.loads(pickle.dumps(spacy.load(folder))).tokenizer


@pytest.mark.parametrize("text", TEXTS)
def test_it_splits_as_the_treebanks_do(tokenizer, text):
    assert [t.text for t in tokenizer(text.replace("|", ""))] == text.replace("|", " ").split()


def test_no_character_is_lost_and_no_word_is_invisible(tokenizer):
    rng = random.Random(0)
    characters = "aZ1   .,-—–'\"([)]!$/:\n*_#«»…，ﬁ⑴😋\xa0\u0301\u200b\u200b\u200d\ufe0f"
    for _ in range(1500):
        text = "".join(rng.choices(characters, k=rng.randrange(14)))
        doc = tokenizer(text)
        assert doc.text == text
        for token in doc if len(doc) > 1 else ():
            assert token.is_space or not re.search(r"\s|^[\u200b\u200d\ufe0f]+$", token.text), text


def test_a_token_has_the_norm_of_its_plain_spelling(tokenizer):
    assert [t.norm_ for t in tokenizer("\u200bWon’t ﬁt")] == ["will", "not", "fit"]


def test_a_special_case_holds_in_any_spelling():
    tokenizer = english_tokenizer(spacy.blank("en").vocab)
    tokenizer.add_special_case("c’est", [{"ORTH": "c’"}, {"ORTH": "est"}])
    assert [t.text for t in tokenizer("c’est, c'est")] == ["c’", "est", ",", "c'", "est"]
