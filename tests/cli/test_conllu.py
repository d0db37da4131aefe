"""`depconst parse` on Universal Dependencies files."""

from pathlib import Path

import pytest
from spacy.tokens import DocBin
from spacy.vocab import Vocab

from ud_parses import conllu_text, untagged

DOCTOR = """\
1\tShe\tshe\tPRON\tPRP\t_\t5\tnsubj\t_\t_
2\tis\tbe\tAUX\tVBZ\tVerbForm=Fin\t5\tcop\t_\t_
3\ta\ta\tDET\tDT\t_\t5\tdet\t_\t_
4\tgood\tgood\tADJ\tJJ\t_\t5\tamod\t_\t_
5\tdoctor\tdoctor\tNOUN\tNN\t_\t0\troot\t_\tSpaceAfter=No
6\t.\t.\tPUNCT\t.\t_\t5\tpunct\t_\t_

"""
DOCTOR_TREE = "(S (NP (PRP She)) (VP (VBZ is) (NP (DT a) (JJ good) (NN doctor))) (. .))\n"
SPANISH = """\
# text = Vamos al mar
1\tVamos\tir\tVERB\t_\tMood=Ind\t0\troot\t0:root\t_
1.1\tnosotros\t_\tPRON\t_\t_\t_\t_\t1:nsubj\t_
2-3\tal\t_\t_\t_\t_\t_\t_\t_\t_
2\ta\ta\tADP\t_\t_\t4\tcase\t4:case\t_
3\tel\tel\tDET\t_\t_\t4\tdet\t4:det\t_
4\tmar\tmar\tNOUN\t_\t_\t1\tobl\t1:obl\t_

"""


@pytest.mark.parametrize("source", ["in/ud.conllu", "in"])
def test_a_file_is_known_by_its_name(run, source):
    Path("in").mkdir()
    Path("in/ud.conllu").write_text(DOCTOR)
    assert run("parse", source) == DOCTOR_TREE


@pytest.mark.parametrize("lang", ["es", "ES-mx", "ja", "gsw"])
def test_any_language_with_multiword_tokens_and_empty_nodes(run, lang):
    found = run("parse", "--input", "conllu", "--lang", lang, stdin=SPANISH)
    assert untagged(found) == "(S (VP Vamos (PP a (NP el mar))))"


def test_saved_docs_keep_what_the_file_says_in_every_job(run, monkeypatch):
    monkeypatch.setattr("spacy_depconst.corpora.jobs.JOB_SIZE", 1)
    run("parse", "--input", "conllu", "-o", "out.spacy", stdin=DOCTOR * 2)
    _, doc = DocBin().from_disk("out.spacy").get_docs(Vocab())
    assert doc.text.strip() == "She is a good doctor."
    assert (doc[1].pos_, doc[1].lemma_, str(doc[1].morph)) == ("AUX", "be", "VerbForm=Fin")


def columns(text, *numbers):
    rows = [line.split("\t") for line in text.splitlines() if line.split("\t")[0].isdigit()]
    return [[row[number] for number in numbers] for row in rows]


def test_conllu_output_has_the_text_ids_universal_tags_and_spaces(run):
    found = run("parse", "--format", "conllu", stdin="I don't know.\n\nIt rained.")
    assert found.startswith("# sent_id = 1\n# text = I don't know.\n")
    assert "\n\n# sent_id = 2\n# text = It rained.\n" in found
    assert "# constituency = (ROOT (S (NP (PRP It)) (VP (VBD rained)) (. .)))\n" in found
    assert columns(found, 1, 3, 4, 9)[:3] == [
        ["I", "PRON", "PRP", "_"],
        ["do", "AUX", "VBP", "SpaceAfter=No"],
        ["n't", "PART", "RB", "_"],
    ]


@pytest.mark.parametrize("text", [DOCTOR, SPANISH, SPANISH.replace("\tADP\t_", "\tADP\tADP")])
@pytest.mark.parametrize("format", ["conllu", "json", "export", "tiger"])
def test_what_the_file_says_of_its_words_is_kept_or_named(run, text, format):
    lang = "en" if text == DOCTOR else "es"
    run("parse", "--input", "conllu", "--lang", lang, "-o", f"out.{format}", stdin=text)
    is_lost = "universal tags" in run.messages
    assert is_lost == (format in ("export", "tiger") and text != SPANISH)
    kept = (1, 2, 5) if is_lost else (1, 2, 3, 4, 5, 9)
    back = run("convert", f"out.{format}", "--to", "conllu")
    assert columns(back, *kept) == columns(text, *kept)


@pytest.mark.parametrize("text", ["She left.", "Go on."])
@pytest.mark.parametrize("options", [[], ["--model", "bundled"], ["--lang", "de"]])
def test_parsing_its_own_output_points_to_convert(run, text, options):
    run("parse", "-o", "own.conllu", stdin="She left. " * bool(options) + text)
    with pytest.raises(SystemExit):
        run("parse", "own.conllu", *options)
    assert "own.conllu: this file holds constituency trees" in run.messages
    assert "depconst convert" in run.messages


def test_other_words_than_english_ones_are_noticed(run):
    run("parse", "--input", "conllu", stdin=SPANISH.replace("\ta\ta", "\tpor\tpor") * 5)
    assert "--lang" in run.messages
    run("parse", "--input", "conllu", stdin=DOCTOR * 10)
    assert run.messages == "Dropped: lemmas: 60; universal tags: 60; morphological tags: 10\n"


@pytest.mark.parametrize(
    ("args", "text", "message"),
    [
        ([], DOCTOR, "line 1: this looks like CoNLL-U. Add --input conllu"),
        (["a.conllu", "b.txt"], "", "a.conllu is CoNLL-U, and b.txt is not"),
        (["a.conllu", "--model", "bundled"], "", "another scheme"),
        (["a.conllu", "--weights", "en"], "", "Universal Dependencies relations (cop)"),
        (["a.conllu", "--lang", "French"], "", "a language's code"),
        (["--lang", "fr"], "Bonjour", "needs a --model"),
        (
            ["--input", "conllu", "--lang", "de"],
            conllu_text("Honden/NOUN/2/su blaffen/VERB/0/root"),
            "--vars.lang=de",
        ),
    ],
)
def test_what_cannot_give_a_right_tree_is_refused(run, args, text, message):
    Path("a.conllu").write_text(DOCTOR)
    Path("b.txt").write_text("Hello")
    with pytest.raises(SystemExit):
        run("parse", *args, stdin=text)
    assert message in run.messages


@pytest.mark.parametrize("between", ["conllu", "spacy"])
def test_sentences_with_no_space_between_them_keep_that(run, between):
    text = DOCTOR.replace("punct\t_\t_", "punct\t_\tSpaceAfter=No") + DOCTOR
    parsed = run("parse", "--input", "conllu", "--format", "conllu", stdin=text)
    assert columns(parsed, 9) == columns(text, 9)
    assert parsed.count("# text = She is a good doctor.\n") == 2
    run("convert", "-", "-o", f"out.{between}", stdin=parsed)
    assert columns(run("convert", f"out.{between}", "--to", "conllu"), 9) == columns(text, 9)


@pytest.mark.parametrize(("gap", "wanted"), [("", "SpaceAfter=No"), (" ", "_"), ("\n", "_")])
def test_the_space_after_a_sentence_of_running_text_is_written(run, gap, wanted):
    found = run("parse", "--format", "conllu", stdin=f"It rained.{gap}We left.")
    assert found.count("# text") == 2
    assert [space for word, space in columns(found, 1, 9) if word == "."] == [wanted, "_"]
