"""The senter for running text: what it is told, what it learns from, and how it is scored."""

import random

import numpy as np
import pytest
import spacy

import spacy_depconst
from spacy_depconst import DepconstError
from spacy_depconst.bundling.senter import MODEL, train_senter, use_senter
from spacy_depconst.bundling.senter_data import gum_passages, rebuild_passages
from spacy_depconst.bundling.typesetting import START, Typesetter
from spacy_depconst.cli import main
from spacy_depconst.corpora.text_evaluation import evaluate_text
from spacy_depconst.doc.words import Words
from spacy_depconst.pipeline.apply import parse_texts
from spacy_depconst.text.boundaries import find_places
from spacy_depconst.text.paragraphs import read_paragraphs

from support import read_trees

PASSAGE = ["The ferry left at dawn.", "Did Ann see it go?", "We stayed with Tom all day."]


def conllu(*sentences):
    """Write sentences of words such as "Go/VB/VERB". A "+" is for no space after the word."""
    lines = []
    for comment, text in sentences:
        lines.append(f"# {comment}")
        for i, word in enumerate(text.split(), 1):
            form, fine, coarse = word.rstrip("+").split("/")
            misc = "SpaceAfter=No" if word.endswith("+") else "_"
            lines.append(f"{i}\t{form}\t_\t{coarse}\t{fine}\t_\t{int(i > 1)}\tdep\t_\t{misc}")
        lines.append("")
    return "\n".join(lines) + "\n"


def sentences(nlp, text):
    return [sent.text.strip() for sent in nlp(text).sents]


def places(docs):
    words = Words(docs)
    return find_places(words, *words.strings(words.orth))


@pytest.fixture(scope="module")
def trained():
    return train_senter([PASSAGE] * 300, [], 4, lambda epoch, loss: None)


def test_only_some_places_are_asked_about(trained):
    doc = trained.make_doc("See Fig. 2 of Dr. Lee, and the U.S. team. then\nstop")
    words = [token.text for token in doc if not token.is_space]
    assert [words[i] for i in places([doc])[0]] == ["Fig.", "Dr.", "U.S.", "then", "stop"]


def test_a_query_is_the_same_whatever_other_docs_and_paragraphs_there_are(trained):
    rng = random.Random(0)
    pieces = ["The", "end", ".", "(", ")", '"', "1", "-", "\n", "\r\n", "  ", *[" "] * 8]
    for _ in range(60):
        texts = ["".join(rng.choices(pieces, k=rng.randrange(30))) for _ in range(3)]
        docs = [trained.make_doc(text) for text in texts]
        alone = np.concatenate([places([doc])[1].features for doc in docs])
        for together in (docs, [trained.make_doc("\n\n".join(texts))]):
            queries = places(together)[1]
            assert np.array_equal(queries.features, alone)
            assert (queries.features < queries.n_features).all()


def test_tuning_keeps_what_the_senter_knew(trained):
    start = spacy.blank("en")
    start.add_pipe("depconst_senter", "senter", config={"model": MODEL})
    start.get_pipe("senter").from_bytes(trained.get_pipe("senter").to_bytes())
    tuned = train_senter([["Short one."]], [], 1, lambda epoch, loss: None, start)
    assert sentences(tuned, " ".join(PASSAGE)) == sentences(trained, " ".join(PASSAGE))
    assert len(sentences(tuned, " ".join(PASSAGE))) > 1


def test_it_learns_layout_and_survives_a_move_and_a_save(trained, tmp_path):
    nlp = spacy.blank("en")
    use_senter(nlp, trained)
    nlp.to_disk(tmp_path)
    nlp = spacy.load(tmp_path)
    expected = ["We stayed with\nTom all day.", '"Did Ann see it go?"', "The ferry left at dawn."]
    assert sentences(nlp, " ".join(expected)) == expected
    assert [len(doc) for doc in nlp.pipe(["", " \n", "Fig"])] == [0, 1, 1]


def test_typesetting_marks_the_start_of_every_sentence():
    typesetter = Typesetter([PASSAGE], random.Random(0))
    blocks = [typesetter.block([PASSAGE[:2], PASSAGE[2:]]).lower() for _ in range(1000)]
    for block in blocks:
        assert "\n\n" not in block
        assert all(sum(w in s for w in ("dawn", " go", " day")) < 2 for s in block.split(START))
    assert all(mark in "".join(blocks) for mark in ('"', "•", f"{START}1. ", "@", "et al."))


def test_a_tree_of_two_sentences_teaches_nothing():
    one, two = "(S (NNP Ann) (VBZ 's) (RB in) (. .))", "(S (VB Go) (. .) (VB Run) (. .))"
    assert rebuild_passages(read_trees(one + two)) == [["Ann's in."]]


def test_only_gums_free_training_documents_are_learnt_from(tmp_path):
    names = ("news_rain", "news_nasa", "bio_ann")
    (tmp_path / "gum").mkdir()
    with pytest.raises(DepconstError, match="none of GUM's documents"):
        gum_passages(tmp_path)
    documents = ((f"newdoc id = GUM_{name}", f"{name}/NN/NOUN") for name in names)
    (tmp_path / "gum" / "all.conllu").write_text(conllu(*documents))
    assert gum_passages(tmp_path) == [["news_rain"]]


@pytest.mark.parametrize("space", ["\n", " \r\n ", "\r", "\u2028"])
def test_the_setting_makes_every_line_break_end_a_sentence(bundled, space, monkeypatch):
    text = f"The ferry left{space}at dawn."
    assert sentences(bundled, text) == [text]
    monkeypatch.setattr(bundled.get_pipe("senter"), "line_breaks", True)
    assert sentences(bundled, text) == ["The ferry left", "at dawn."]


@pytest.mark.parametrize("model", ["bundled", "en_core_web_sm"])
def test_the_option_of_parse_does_the_same_with_any_model(model, request, tmp_path, capsys):
    if model != "bundled":
        request.getfixturevalue("sm")  # It skips if there is none.
    file = tmp_path / "text.txt"
    file.write_text("The last ferry of the night left the old harbour\nat dawn. We stayed in.\n")
    for options, n_trees in (([], 2), (["--line-breaks"], 3)):
        main(["parse", str(file), "--model", model, *options])
        assert len(capsys.readouterr().out.splitlines()) == n_trees


def test_only_a_senter_that_reads_line_breaks_is_given_them(trained):
    texts = [next(parse_texts(nlp, ["a\nb"])).text for nlp in (trained, spacy.blank("en"))]
    assert texts == ["a\nb", "a b"]


def test_load_puts_the_setting_into_the_config():
    nlp = spacy_depconst.load(line_breaks=True)
    assert nlp.config["components"]["senter"]["line_breaks"]
    assert len(sentences(nlp, "The ferry left\nat dawn.")) == 2


def test_raw_text_is_scored_by_exact_spans(tmp_path, capsys):
    gold, nlp = tmp_path / "gold.conllu", spacy.blank("en")
    gold.write_text(
        conllu(
            ("newpar", "Go/VB/VERB+ ././PUNCT"),
            ("text = Run now", "Run/VB/VERB now/RB/ADV"),
            ("text = Stop", "Stop/VB/VERB"),
            ("newpar id = 2", "Re-read/VB/VERB"),
        )
    )
    nlp.add_pipe("sentencizer")
    nlp.add_pipe("attribute_ruler").add([[{}]], {"TAG": "VB"})
    # 6 gold tokens and 8 found, as "Re-read" is split; 4 gold sentences and 3 found.
    assert evaluate_text(nlp, read_paragraphs(gold)) == pytest.approx(
        {"tokens": 500 / 7, "sentences": 400 / 7, "fine tags": 300 / 7, "coarse tags": None}
    )
    nlp.to_disk(tmp_path / "nlp")
    main(["evaluate-text", str(gold), "--model", str(tmp_path / "nlp")])
    assert "| 71.43 | 57.14 | 42.86 |  |" in capsys.readouterr().out
    gold.write_text("1\tGo\n")
    with pytest.raises(DepconstError, match=r"gold\.conllu, line 1"):
        read_paragraphs(gold)


@pytest.mark.parametrize(
    "expected",
    [
        ["« Is it open? »", "Nobody knew."],
        ["He left at 5 p.m.", "She stayed."],
        ["You can also text or email desk@example.org.", "\u200bWe answer."],
        ['"Is it open?" she asked.'],
    ],
)
def test_boundaries_at_quotes_abbreviations_and_addresses(bundled, expected):
    assert sentences(bundled, " ".join(expected)) == expected
