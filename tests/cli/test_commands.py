import json
import subprocess
import sys

import pytest

from spacy_depconst.benchmark.texts import read_texts
from spacy_depconst.cli import main

from parses import DUTCH, FERRY, FERRY_TREE, SAMPLE

DEV = SAMPLE / "dev.ptb"
COMMAND = [sys.executable, "-m", "spacy_depconst"]


def conllu(text):
    rows = (item.split("/") for item in text.split())
    return "".join(
        f"{i + 1}\t{word}\t_\t_\t{tag}\t_\t{0 if dep == 'ROOT' else int(head) + 1}\t{dep}\t_\t_\n"
        for i, (word, tag, head, dep) in enumerate(rows)
    )


def test_parse_reads_running_text(run):
    lines = run("parse", stdin="The ferry left\nat dawn. It rained.\n\nA heading\n\n").splitlines()
    assert (lines[0], len(lines)) == (FERRY_TREE, 3)


@pytest.mark.parametrize("model", ["bundled", "en_core_web_sm"])
@pytest.mark.parametrize("kind", ["lines", "tokens"])
def test_parse_gives_a_line_for_each_line(run, sm, model, kind):
    text = "\nIt rained . We left ! Who knows ?\n \n\n-LRB- ok )\nlast"
    lines = run("parse", "--model", model, "--input", kind, stdin=text).split("\n")
    assert [bool(line) for line in lines] == [False, True, False, False, True, True, False]


def test_parse_converts_a_given_parse(run):
    assert run("parse", "--input", "conllu", stdin=conllu(FERRY)) == FERRY_TREE + "\n"


def test_parse_adds_functions_and_confidence_when_asked(run):
    assert "(NP-SBJ " in run("parse", "--functions", stdin="The ferry left.")
    record = json.loads(run("parse", "--format", "json", "--confidence", stdin="The ferry left."))
    assert all(0.5 < phrase["confidence"] <= 1 for phrase in record["phrases"])


@pytest.mark.parametrize("format", ["discbracket", "export", "tiger", "json", "spacy"])
def test_what_parse_writes_is_read_back(run, format):
    text = "The ferry left at dawn.\n\nIt rained (a lot)."
    run("parse", "--format", format, "-o", f"out.{format}", stdin=text)
    assert run("convert", f"out.{format}", "--to", "ptb", "--no-functions") == run(
        "parse", stdin=text
    )


@pytest.mark.parametrize(("format", "mark"), [("text", "┃"), ("svg", "<svg"), ("html", "<html")])
def test_three_commands_draw(run, format, mark):
    for output in (
        run("parse", "--format", format, stdin="The ferry left at dawn."),
        run("convert", "-", "--to", format, "--heads", "collins", stdin=FERRY_TREE),
        run("search", "VP", "-", "--format", format, "--heads", "collins", stdin=FERRY_TREE),
    ):
        assert "dawn" in output
        assert mark in output


def test_two_processes_give_the_output_of_one(run):
    text = "".join(f"Ferry {n} left at dawn, and nobody saw it go.\n" for n in range(1200))
    assert run("parse", "--input", "lines", "--n-process", 2, stdin=text) == run(
        "parse", "--input", "lines", stdin=text
    )


@pytest.mark.parametrize("format", ["conllu", "spacy"])
@pytest.mark.parametrize("scheme", ["direct", "delta", "spine"])
def test_labels_for_an_outside_parser_turn_back_into_trees(run, format, scheme):
    run("convert", "-", "--to", format, "--scheme", scheme, "-o", f"out.{format}", stdin=FERRY_TREE)
    back = run("convert", f"out.{format}", "--to", "ptb", "--scheme", scheme)
    assert back.strip() == FERRY_TREE.replace("(NP (NN dawn))", "(NN dawn)")


def test_a_spacy_corpus_holds_whole_trees(run):
    run("convert", DEV, "--to", "spacy", "-o", "dev.spacy")
    assert run("convert", "dev.spacy", "--to", "ptb") == DEV.read_text()


def test_gaps_are_closed_only_when_asked(run):
    with pytest.raises(SystemExit):
        run("convert", "-", "--to", "ptb", stdin=DUTCH)
    assert "--continuous" in run.messages
    first = run(
        "convert", "-", "--to", "ptb", "--continuous", "--no-functions", stdin=DUTCH
    ).splitlines()[0]
    assert first == "(smain (np (LID Dat) (N boek)) (WW heb) (VNW ik) (ppart (WW gelezen)))"


def test_evaluate_scores_two_files(run, tmp_path):
    (tmp_path / "gold").write_text(f"( {FERRY_TREE} )")
    flat = FERRY_TREE.replace("(NP (NN dawn))", "(NN dawn)")
    result = json.loads(run("evaluate", "gold", "-", "--json", "--heads", "collins", stdin=flat))
    assert (result["precision"], result["recall"], result["dependencies"]["uas"]) == (100, 80, 100)


@pytest.mark.parametrize("options", [[], ["--retokenized"]])
def test_evaluate_scores_a_model_and_splits_its_errors(run, options):
    result = json.loads(
        run("evaluate", DEV, "--model", "bundled", "--json", "--confidence", *options)
    )
    errors = result["errors"]
    assert 85 < result["f1"] <= result["oracle"]["f1"]
    assert errors["missed_forced"] + errors["missed_own"] == result["gold"] - result["matched"]
    assert errors["wrong_forced"] + errors["wrong_own"] == result["predicted"] - result["matched"]
    assert sum(row["phrases"] for row in result["calibration"]["bins"]) == result["predicted"]


def test_search_prints_a_match_a_line(run):
    assert (
        run("search", "NP", "-", stdin=FERRY_TREE) == "(NP (DT The) (NN ferry))\n(NP (NN dawn))\n"
    )
    assert (
        run(
            "search",
            "VP|PP",
            "-",
            "--which",
            "innermost",
            "--format",
            "words",
            "--with-source",
            stdin=FERRY_TREE,
        )
        == "standard input:1\tat dawn\n"
    )
    run("parse", "--format", "spacy", "-o", "saved.spacy", stdin="The ferry left at dawn.")
    assert run("search", "NP-SBJ <# (NN < ferry)", "saved.spacy", "--count") == "1\n"


def test_induced_head_rules_give_the_heads_they_came_from(run):
    wanted = run("convert", DEV, "--to", "conllu", "--heads", "rightmost")
    run("head-rules", DEV, "-", "-o", "my.rules", stdin=wanted)
    assert run("convert", DEV, "--to", "conllu", "--heads", "my.rules") == wanted


def test_benchmark_reports_each_stage(run, sm):
    result = json.loads(run("benchmark", "--tokens", 100, "--json"))
    assert result.pop("model") == "en_core_web_sm"
    assert result.pop("products") in ("vnni", "avx2", "numpy")
    cold = "cold_start_seconds parse_cold_start_ratio compile_seconds first_page_ratio huge_doc_mb"
    for key in (*cold.split(), "first_corpus_ratio", "two_processes"):
        assert result.pop(key) is None
    for shares in (result.pop("stage_percent"), result.pop("bundled_pipe_percent")):
        assert min(shares.values()) > 0
        assert sum(shares.values()) == pytest.approx(100)
    assert min(result.pop("format_percent").values()) > 0
    assert all(value > 0 for value in result.values())


def test_the_benchmarks_own_text_is_long_and_no_paragraph_comes_twice():
    texts = read_texts([], None, 30_000)
    words = " ".join(texts).split()
    assert len(set(texts)) == len(texts)
    assert len(words) > 25_000
    assert len(set(words)) > 4000


def test_distil_writes_the_teachers_trees_and_counts_what_it_leaves_out(run, sm):
    text = "The ferry sailed at dawn.\n\n" + "very " * 80 + "late"
    teachers = ["--teacher", "bundled", "--teacher", "en_core_web_sm"]
    trees = run("distil", *teachers, stdin=text)
    assert run("convert", "-", "--to", "ptb", "--no-functions", stdin=trees).splitlines() == [
        FERRY_TREE.replace("left", "sailed")
    ]
    run("distil", *teachers, stdin=text)
    assert "sentences of more than 70 words: 1" in run.messages


def test_teachers_are_scored_together_on_sentences_of_any_length(run, sm, tmp_path):
    gold = tmp_path / "gold.ptb"
    gold.write_text(f"{DEV.read_text()}(ADJP {'(RB very) ' * 80}(JJ late))\n")

    def score(*options):
        result = json.loads(run("evaluate", gold, "--json", *options))
        return result["sentences"], result["f1"]

    alone = score("--model", "bundled")
    assert score("--teacher", "bundled") == alone
    together = score("--teacher", "bundled", "--teacher", "en_core_web_sm")
    assert together[0] == alone[0]
    assert 0 < abs(together[1] - alone[1]) < 3


@pytest.mark.parametrize(
    ("args", "stdin", "cause"),
    [
        (["parse", "missing.txt"], "", "missing.txt: No such file"),
        (["parse", "--model", "nowhere"], "Hi", "'nowhere' is neither"),
        (["parse", "--format", "alpino"], "Hi", "cannot write 'alpino'"),
        (
            ["parse", "--input", "conllu"],
            conllu(FERRY.replace("pobj", "obl")),
            "Universal Dependencies",
        ),
        (["convert", "-", "--to", "ptb"], FERRY_TREE + "\n(S (NP", "standard input, line 2"),
        (["evaluate", DEV, "-"], FERRY_TREE, "sentence 1: word"),
        (["evaluate", DEV], "", "either PREDICTED or --model"),
        (["evaluate", DEV, "--model", "bundled", "--teacher", "bundled"], "", "either"),
        (["evaluate", DEV, "--teacher", "bundled", "--retokenized"], "", "do not go with"),
        (["search", "NP <", DEV], "", "pattern"),
        (["search", "NP <# NN", DEV], "", "--heads"),
        (["prepare", "none.yml"], "", "no such recipe"),
    ],
)
def test_a_mistake_gives_one_line_and_leaves_the_output_alone(run, tmp_path, args, stdin, cause):
    (tmp_path / "out").write_text("old")
    with pytest.raises(SystemExit) as stop:
        run(*args, "-o", "out", stdin=stdin)
    assert stop.value.code == 1
    assert cause in run.messages
    assert run.messages.count("\n") == 1
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("out", "old")]


def test_help_lists_users_commands_first_and_the_steps_apart(capsys):
    with pytest.raises(SystemExit):
        main(["--help"])
    groups = [
        [line.split()[0] for line in block.splitlines()[1:] if line[2] != " "]
        for block in capsys.readouterr().out.split("\n\n")[2:5]
    ]
    assert [group[0] for group in groups] == ["parse", "prepare", "texts"]
    assert "search" in groups[0] and "bundle" in groups[2]


def test_help_and_convert_import_neither_spacy_nor_numba():
    code = (
        "import sys; from spacy_depconst.cli import main;"
        f"main(['convert', {str(DEV)!r}, '--to', 'tiger']);"
        "sys.exit('spacy' in sys.modules or 'numba' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True).returncode == 0
    assert b"parse" in subprocess.check_output([*COMMAND, "--help"])


def test_a_closed_pipe_ends_the_command_quietly():
    command = [*COMMAND, "convert", *[SAMPLE / "train.ptb"] * 20, "--to", "tiger"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)
