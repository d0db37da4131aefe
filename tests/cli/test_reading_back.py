"""Whatever `depconst parse` writes for untidy text reads back to the same trees."""

import random
import re
from collections import Counter
from functools import cache

import pytest
from spacy.tokens import DocBin
from spacy.vocab import Vocab

import spacy_depconst
from spacy_depconst import formats
from spacy_depconst.cli import common, main
from spacy_depconst.corpora.conversion import WRITABLE, Options, read_trees
from spacy_depconst.trees.brackets import to_brackets

READABLE = ["spacy", *(name for name, row in formats.FORMATS.items() if row.read and row.write)]
WORDS = "We left the ferry early and it didn't rain , so Zoë's dog ran to London . Why ?"
ODDITIES = r"""( ) (see) :-) [1] {x} \ a\ \( \) 1\/2 * ** *T* 0 _ -- # #500 #BOS %% % & <a> </s> "
' `` = 3=x | a|b $5 ; 船 😀 👨‍💻 é ﬁ שלום http://a.b/c?d=(e) a@b.c ... !!! TOP -NONE-"""
GAPS = [*" " * 12, "", "", "  ", "\n", "\n", "\t", "\r\n", "\n\n", " \n ", "\xa0", "\u2028", "\x0c"]


def untidy(rng):
    words = WORDS.split() * 25
    for _ in range(250):
        words.insert(rng.randrange(len(words)), rng.choice(ODDITIES.split()))
    return "".join(word + rng.choice(GAPS) for word in words)


def shown(trees):
    """Brackets would hide a word that came back as its escape, or the other way round."""
    return [[(n.label, n.function, n.word, len(n.children)) for n in t.preorder()] for t in trees]


@pytest.fixture(scope="module", params=[(0, "text"), (2, "tokens")], ids=str)
def parsed(request, tmp_path_factory):
    """Give a function that parses some text into a format, and the trees that it should hold."""
    (seed, kind), folder = request.param, tmp_path_factory.mktemp("untidy")
    text = untidy(random.Random(seed))
    if kind == "tokens":  # These are given as in a treebank, where other spaces join.
        text = re.sub(r"[^\S\n]", " ", text).replace("\\/", "/").replace("\\*", "*")
    (folder / "text").write_bytes(text.encode())

    @cache
    def parse(format, *options):
        path = folder / f"trees{len(options)}.{format}"
        main(["parse", str(folder / "text"), "--input", kind, "-o", str(path), *options])
        return path

    trees = list(formats.read(parse("json")))
    assert "".join(leaf.word for tree in trees for leaf in tree.leaves()) == "".join(text.split())
    return parse, trees


@pytest.mark.parametrize("format", READABLE)
def test_each_format_reads_back_by_command_and_in_python(run, parsed, format):
    parse, trees = parsed
    path = parse(format, "--functions")
    assert shown(read_trees([str(path)], None, Options(), Counter())) == shown(trees)
    run("convert", path, "-o", "back.json")
    assert shown(formats.read("back.json")) == shown(trees)
    n_phrases = sum(node.label == "NP" for tree in trees for node in tree.preorder())
    assert int(run("search", "NP < (__ < __)", path, "--count")) == n_phrases > 10


def test_plain_brackets_and_saved_docs_hold_the_same_trees(bundled, parsed):
    parse, trees = parsed
    lines = parse("ptb").read_text("utf-8").split("\n")
    plain = [to_brackets(tree) for tree in trees]
    assert list(map(to_brackets, formats.read(parse("ptb")))) == plain
    assert len(list(filter(None, lines))) == len(plain)
    docs = DocBin().from_disk(parse("spacy", "--functions")).get_docs(Vocab())
    assert [str(tree) for doc in docs for tree in doc._.constituents] == plain


@pytest.mark.filterwarnings("ignore:.*dropped")
@pytest.mark.parametrize("format", READABLE)
def test_the_files_open_as_docs(parsed, format):
    parse, trees = parsed
    docs = spacy_depconst.read(parse(format, "--functions"))
    found = [tree.to_string(functions=True) for doc in docs for tree in doc._.constituents]
    assert found == [to_brackets(tree, functions=True) for tree in trees]


def test_the_help_names_every_format():
    assert sorted(re.split(", | or ", common.FORMATS)) == sorted(WRITABLE)
