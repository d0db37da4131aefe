"""The input of `depconst parse`. The parses written here are model-labelled."""

import io
import json
import random
import sys
from collections import Counter

import pytest
from formats.saving import WAYS, damaged

from spacy_depconst import formats
from spacy_depconst.cli import main
from spacy_depconst.corpora.jobs import JOB_SIZE, read_jobs
from spacy_depconst.corpora.parsing import Task, run_jobs
from spacy_depconst.errors import DepconstError
from spacy_depconst.formats import limits

CONLLU = """\
# sent_id = c1
1\tZoë\t_\tPROPN\tNNP\t_\t2\tnsubj\t_\t_
2-3\tisn't\t_\t_\t_\t_\t_\t_\t_\t_
2\tis\t_\tAUX\tVBZ\t_\t0\troot\t_\t_
3\tn't\t_\tPART\tRB\t_\t2\tneg\t_\t_
3.1\there\t_\t_\t_\t_\t_\t_\t2:advmod\t_

1\tGo\t_\tVB\t_\t_\t0\tROOT
"""
RECORDS = '{"id": 7, "text": "Zoë left.\\n\\nIt rained."}\n{"url": "a", "text": "Go"}\n'
#: The name of a file, its kind, its text and its items.
SAMPLES = [
    ("a", "text", "Zoë  left.\nIt rained.\n\n\n# Go\n", ["Zoë left.\nIt rained.", "# Go"]),
    ("a", "lines", "Zoë  left.\nGo\n", ["Zoë left.", "Go"]),
    ("a", "tokens", "Zoë\t-LRB- a\xa0b\nGo\n", [["Zoë", "(", "a\xa0b"], ["Go"]]),
    ("a", "conllu", CONLLU, [[("Zoë", "NNP"), ("is", "VBZ"), ("n't", "RB")], [("Go", "VB")]]),
    ("a.jsonl", "text", RECORDS, ["Zoë left.", "It rained.", "Go"]),
    ("a.json", "lines", '[\n {"text": "Zoë left."},\n {\n"text": "Go"}\n]\n', ["Zoë left.", "Go"]),
    ("a.csv", "lines", 'id,text\n7,"Zoë said, ""Go""."\n8,Go\n', ['Zoë said, "Go".', "Go"]),
]
each_sample = pytest.mark.parametrize(
    ("name", "kind", "text", "expected"), SAMPLES, ids=[f"{s[1]} {s[0]}" for s in SAMPLES]
)


@pytest.fixture
def read(tmp_path):
    def read(data, kind, name="a", encoding=None, faults=None):
        (tmp_path / name).write_bytes(data if isinstance(data, bytes) else data.encode())
        on_fault = None if faults is None else lambda _, error: faults.append(str(error))
        files = [str(tmp_path / name)]
        jobs = read_jobs(files, kind, encoding, Counter(), on_fault=on_fault, strict=False)
        items = [item for job in jobs for item in job.items]
        if kind == "conllu":
            return [[(leaf.word, leaf.label) for leaf in item.leaves] for item in items]
        return items

    return read


@each_sample
def test_input_reads_the_same_however_it_is_saved(read, name, kind, text, expected):
    found = {way: list(filter(None, read(save(text), kind, name))) for way, save in WAYS.items()}
    assert found == dict.fromkeys(WAYS, expected)


@each_sample
def test_a_western_code_page_is_read_with_a_notice_or_by_name(read, name, kind, text, expected):
    with pytest.warns(UserWarning, match="read as Windows-1252"):
        assert read(text.encode("cp1252"), kind, name) == expected
    assert read(text.encode("cp1252"), kind, name, "cp1252") == expected


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.json", '[{"text": "\\"Hi,\\" I said."}, {"id": 2, "text": "Go"}]'),
        ("a.jsonl", '{\n "text": "\\"Hi,\\" I said."\n}\n{\n "text": "Go"\n}'),
        ("a.csv", 'sep=;\nReviews;;\n\nID; Text ;n\n1;"""Hi,"" I said.";2\n;;\n2;Go\n'),
        ("a.csv", 'text\n"Hi," I said.\nGo\n'),
        ("a.TSV", 'id\ttext\n1\t"Hi," I said.\n2\t"Go"\n'),
    ],
)
def test_records_are_read_in_any_usual_layout(read, name, text):
    assert read(text, "text", name) == ['"Hi," I said.', "Go"]


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.csv", "Mine\nid,body\n1,Go\n", "line 2: no column is named 'text'.*: 'id', 'body'"),
        ("a.json", '[{"text": "Go"},\n{"body": "Go"}]', "line 2: .* has no 'text'.*: 'body'"),
        ("a.json", '\n[{"text": "Go"},\n{"text": Go}]', r"line 3: bad JSON \(Expecting value"),
        ("a.json", '[{"text": "Go"}', "line 1: bad JSON"),
    ],
)
def test_records_without_their_texts_are_refused(read, name, text, message):
    with pytest.raises(DepconstError, match=f"{name}, {message}"):
        read(text, "text", name)


def test_a_bad_row_of_a_table_costs_no_other(read):
    faults, text = [], 'id,text\n1,"Oh\n2,Go\n3,Yes, go\n4\n5,"On\nand on"\n'
    assert read(text, "text", "a.csv", faults=faults) == ["Go", "On\nand on"]
    assert [fault[:16] for fault in faults] == [
        "line 2: a quoted",
        "line 4: the head",
        "line 5: the head",
    ]


def test_tabs_between_tokens_make_no_table(read):
    assert read("Go\ton\n", "tokens", "a.tsv") == [["Go", "on"]]


def test_a_title_above_conllu_is_passed_over(read):
    assert read("My parses\n" + CONLLU, "conllu") == read(CONLLU, "conllu")


def test_a_line_of_20_mb_is_cut_at_full_stops(read):
    text = ("a" * 78 + ". ") * 250_000
    pieces = read(text, "text")
    assert " ".join(pieces) == text.strip()
    assert all(len(piece) <= JOB_SIZE and piece.endswith(".") for piece in pieces)


@pytest.mark.parametrize("kind", ["lines", "tokens", "conllu"])
def test_too_long_a_sentence_is_refused(read, kind):
    word = "a" * 200_001
    text = f"\n1\t{word}\t_\t_\t_\t_\t0\troot" if kind == "conllu" else f"\n{word}"
    with pytest.raises(DepconstError, match="a, line 2: over the limit of 200,000 characters"):
        read(text, kind)


@pytest.mark.parametrize(
    ("record", "cause"),
    [
        (b'{"text": "a', "bad JSON (Unterminated string starting at column 10)"),
        (b"A title", "bad JSON"),
        (b"[" * 100_000, "bad JSON (nested too deeply)"),
        (b'"a"', "must be a JSON object"),
        (b'{"body": "a"}', "has no 'text'; --text-key"),
        (b'{"text": null}', "'text' is no string"),
        (b'{"text": "a", "id": []}', "'id' is neither"),
        (b'{"text": "\\ud83d"}', "U+D83D"),
        (b'{"text": "\xff"}', "not utf-8"),
        (b'{"text": "%s"}' % (b"a" * 200_001), "200,000 characters in a sentence"),
    ],
    ids=range(10),
)
def test_a_bad_record_is_reported_and_leaves_a_blank_line(read, record, cause):
    faults = []
    data = b'%s\n{"text": "Go"}\n' % record
    assert read(data, "lines", "a.jsonl", faults=faults) == ["", "Go"]
    assert len(faults) == 1 and faults[0].startswith("line 1: ") and cause in faults[0]


def test_reading_goes_on_after_too_long_a_line(read, monkeypatch):
    monkeypatch.setattr(limits.LINE, "most", 10)
    faults = []
    assert read(b"a\n" + b"b" * 35 + b"\nc\n\xff", "lines", faults=faults) == ["a", "", "c", ""]
    assert [fault[:11] for fault in faults] == ["line 2: ove", "line 4: thi"]


def test_a_bad_line_of_conllu_takes_its_whole_sentence_and_no_other(read):
    faults = []
    data = CONLLU.encode().replace(b"\tn't", b"\t\xff")
    assert read(data, "conllu", faults=faults) == [[("Go", "VB")]]
    assert len(faults) == 1 and faults[0].startswith("line 5: ")


@each_sample
@pytest.mark.filterwarnings("ignore:.*read as Windows-1252")
def test_damaged_input_gives_trees_or_an_error_of_one_line(tmp_path, name, kind, text, expected):
    path, jobs = tmp_path / name, []
    for number, data in enumerate(damaged(text.encode(), random.Random(kind), 200)):
        path.write_bytes(data)
        options = {"on_fault": lambda *_: None, "strict": False} if number % 2 else {}
        try:
            jobs += read_jobs([str(path)], kind, None, Counter(), **options)
        except DepconstError as error:
            assert "\n" not in str(error) and str(error).startswith(str(path))
    items = [item for job in jobs for item in job.items]
    merged = jobs[0]._replace(items=items, names=[name for job in jobs for name in job.names])
    (trees,) = run_jobs(Task(input=kind, format="json"), [merged], 1, Counter())
    assert sum(map(bool, trees)) >= sum(map(bool, items)) > 30
    for tree in filter(None, trees):
        assert [leaf.index for leaf in tree.leaves()] == list(range(len(tree.leaves())))


def parse(path, *options):
    output = path.with_name("trees")
    main(["parse", str(path), "--format", "json", "-o", str(output), *options])
    return [(tree.id, "".join(w.word for w in tree.leaves())) for tree in formats.read(output)]


def save_records(path, *records):
    path.write_text("".join(json.dumps(record) + "\n" for record in records))
    return path


def test_each_tree_takes_the_id_of_its_record(tmp_path, capsys):
    long = "\n\n".join(["b" * (JOB_SIZE // 2)] * 3)
    path = save_records(
        tmp_path / "a.jsonl",
        {"id": "a", "text": "The ferry left at dawn. It rained all day."},
        {"text": "Go."},
        {"id": "blank", "text": " "},
        {"id": 0, "text": long},
    )
    trees = parse(path)
    assert trees[:3] == [("a-1", "Theferryleftatdawn."), ("a-2", "Itrainedallday."), (None, "Go.")]
    assert [id for id, _ in trees[3:]] == ["0-1", "0-2", "0-3"]
    assert "records with a blank text: 1" in capsys.readouterr().err


def test_a_record_of_one_line_keeps_its_id_as_it_is(tmp_path):
    path = save_records(tmp_path / "a.jsonl", {"id": "a", "t": "Go"}, {"id": "b", "t": "Hi\nBye"})
    expected = [("a", "Go"), ("b-1", "Hi"), ("b-2", "Bye")]
    assert parse(path, "--input", "lines", "--text-key", "t") == expected


def test_a_table_in_a_pipe_gives_its_column_and_ids(monkeypatch, capsys):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"id,body\nr7,Go\n")))
    main(["parse", "--text-key", "body", "--format", "json"])
    tree = json.loads(capsys.readouterr().out)
    assert (tree["id"], [word["word"] for word in tree["words"]]) == ("r7-1", ["Go"])


def test_a_parse_keeps_its_sent_id(tmp_path):
    (tmp_path / "a").write_text(CONLLU, encoding="utf-8")
    assert parse(tmp_path / "a", "--input", "conllu") == [("c1", "Zoëisn't"), (None, "Go")]


def test_records_in_a_pipe_are_parsed_past_a_bad_one(monkeypatch, capsys):
    data = b'{"text": "Go"}\n{\n{"text": "Stop"}\n'
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
    with pytest.raises(SystemExit, match="1"):
        main(["parse", "--text-key", "text", "--format", "json"])
    out, err = capsys.readouterr()
    assert [json.loads(line)["words"][0]["word"] for line in out.splitlines()] == ["Go", "Stop"]
    assert "standard input, line 2: bad JSON" in err and "bad records left out: 1" in err


def test_a_text_file_in_another_encoding_stops_the_command(tmp_path, capsys):
    (tmp_path / "a").write_bytes("Go\nЗоя\nЗоя\n".encode("cp1251"))
    with pytest.raises(SystemExit, match="1"):
        parse(tmp_path / "a")
    assert capsys.readouterr().err.count("\n") == 1
    assert not (tmp_path / "trees").exists()
