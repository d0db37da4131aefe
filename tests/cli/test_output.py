import gzip

import pytest

from spacy_depconst.cli import main

from support import need_pipelines

TREE = "(S (NP (PRP It)) (VP (VBD left)))\n"


@pytest.mark.parametrize(
    ("name", "options", "start"),
    [
        ("trees.html", [], "<!doctype html"),
        ("TREES.SVG", [], "<svg"),
        ("trees.jsonl", [], '{"version"'),
        ("trees.txt", [], "(S (NP"),
        ("trees.html", ["--format", "ptb"], "(S (NP"),
    ],
)
def test_parse_writes_the_format_that_the_output_is_named_for(tmp_path, name, options, start):
    (tmp_path / "a").write_text("It left.")
    main(["parse", str(tmp_path / "a"), "-o", str(tmp_path / name), *options])
    assert (tmp_path / name).read_text().lower().startswith(start.lower())


def test_convert_takes_format_and_compression_from_the_name(tmp_path, capsys):
    (tmp_path / "a").write_text(TREE)
    main(["convert", str(tmp_path / "a"), "-o", str(tmp_path / "b.export.gz")])
    assert gzip.decompress((tmp_path / "b.export.gz").read_bytes()).startswith(b"#FORMAT 4\n")
    main(["convert", str(tmp_path / "b.export.gz"), "-o", str(tmp_path / "c.mrg")])
    assert (tmp_path / "c.mrg").read_text() == TREE
    with pytest.raises(SystemExit):
        main(["convert", str(tmp_path / "a"), "-o", str(tmp_path / "d.txt")])
    assert "name a format with --to" in capsys.readouterr().err


def test_a_german_pipeline_writes_a_format_with_room_for_gaps_unless_told_otherwise(run):
    need_pipelines("de_core_news_sm")
    command, text = ("parse", "--model", "de_core_news_sm"), "Das Buch hat er gelesen."
    assert " 4=gelesen)" in run(*command, stdin=text)
    assert " gelesen)" in run(*command, "--continuous", stdin=text)
