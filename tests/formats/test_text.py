import bz2
import gzip
import io
import lzma
import sys
from collections import Counter

import pytest

from spacy_depconst import formats
from spacy_depconst.errors import DepconstError
from spacy_depconst.trees.tree import Tree


def words(sources, **options):
    return [leaf.word for tree in formats.read(sources, **options) for leaf in tree.leaves()]


def test_a_folder_is_read_in_natural_order_without_its_other_files(tmp_path):
    for name in ["10.mrg", "2.mrg", "sub/1.mrg", "README.md", "LICENSE", ".git/x", "Copyright"]:
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(f"(X (x {name}))")
    (tmp_path / "3.gz").write_bytes(gzip.compress(b"(X (x zipped))"))
    (tmp_path / "empty").touch()
    dropped = Counter()
    found = words([tmp_path, str(tmp_path / "LICENSE")], dropped=dropped)
    assert found == ["2.mrg", "zipped", "10.mrg", "sub/1.mrg", "LICENSE"]
    assert dropped == {"hidden, README and licence files": 4, "files without trees": 1}


def test_trees_come_with_their_file_and_first_line(tmp_path):
    path = tmp_path / "a"
    path.write_text("\n(X\n (x a))\n\n(X (x b)) (X (x c))")
    places = [place for _, *place in formats.read_located(path)]
    assert places == [[str(path), 2], [str(path), 5], [str(path), 5]]


def test_a_dash_reads_standard_input_and_leaves_it_open(monkeypatch):
    data = io.BufferedReader(io.BytesIO(gzip.compress("(X (x é))".encode("utf-16"))))
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(data))
    assert words("-") == ["é"]
    assert not data.closed


@pytest.mark.parametrize(
    "format", [name for name, row in formats.FORMATS.items() if row.write and row.read]
)
def test_the_first_tree_comes_before_the_whole_file_is_read(tmp_path, format):
    words = [Tree("x", word="a", index=0, is_head=True), Tree("x", word="b", index=1)]
    path = tmp_path / "many"
    with path.open("w", encoding="utf-8") as stream:
        formats.write([Tree("X", words)] * 2500, stream, format, dropped=Counter())
    path.write_bytes(path.read_bytes() + b"\xff")
    trees = formats.read(path, dropped=Counter())
    assert next(trees).label == "X"
    with pytest.raises(DepconstError, match="--encoding"):
        list(trees)


def test_undecodable_bytes_are_an_error_until_the_encoding_is_named(tmp_path):
    path = tmp_path / "a"
    path.write_bytes("(X (x a))\r\n(X (x да))".encode("cp1251"))
    with pytest.raises(DepconstError, match=r"a, line 2: this is not utf-8 .*--encoding"):
        words(path)
    assert words(path, encoding="cp1251") == ["a", "да"]
    with pytest.raises(DepconstError, match="'nonsense' is no known encoding"):
        words(path, encoding="nonsense")


def test_lines_end_only_at_line_ends(tmp_path):
    path = tmp_path / "a"
    path.write_bytes("\ufeffa\r\n\r\nb\u2028c\x0cd\re".encode())
    assert list(formats.read_lines(path)) == ["a\n", "\n", "b\u2028c\x0cd\n", "e"]


def test_a_source_that_cannot_be_read_is_named(tmp_path):
    with pytest.raises(DepconstError, match="holds no file"):
        words(tmp_path)
    with pytest.raises(DepconstError, match="missing: No such file"):
        words(tmp_path / "missing")
    (tmp_path / "cut.gz").write_bytes(gzip.compress(b"(X (x a))")[:-9])
    with pytest.raises(DepconstError, match=r"cut\.gz: Compressed file ended"):
        words(tmp_path / "cut.gz")


@pytest.mark.parametrize(("kind", "compress"), [("bzip2", bz2.compress), ("xz", lzma.compress)])
def test_a_file_that_is_no_text_is_called_what_it_is(tmp_path, kind, compress):
    (tmp_path / "a").write_bytes(compress(b"(X (x a))"))
    with pytest.raises(DepconstError, match=f"a: this is a {kind} file"):
        words(tmp_path)


def test_without_a_counter_one_warning_says_what_was_dropped(tmp_path):
    (tmp_path / "a").write_text("(())\n(X (x a))\n(())")
    with pytest.warns(UserWarning, match="trees without words: 2") as caught:
        words(tmp_path)
    assert len(caught) == 1
