"""How particular treebanks spell words, labels and traces. The trees are model-labelled."""

import io
from collections import Counter

import pytest

from spacy_depconst import formats
from spacy_depconst.errors import DepconstError
from spacy_depconst.trees.brackets import to_brackets
from spacy_depconst.trees.cleaning import clean
from spacy_depconst.trees.tree import Tree

CESS = """\
( (S (sn.e-SUJ *0*) (gv (vmis3s0 Fue ir)) (sp (sps00 a a) (np00000 San_Luis San_Luis)
     (Fpa -Fpa- -Fpa-) (Z 0 0) (Fpt -Fpt- -Fpt-))))
"""
GREYNIR = r"""( (META (ID-CORPUS 7c.3) (ID-LOCAL a.psd,.1) (URL a.is/a_\(b\)) (COMMENT ))
  (S0 (NP (no Skip (lemma skip) (exp_seg skip)) (ao hins vegar (lemma hins vegar)))
      (grm \() (tala 0 (lemma )) (grm &#41; (lemma \)))))

( (META (ID-CORPUS 7c.4) (COMMENT odd (see above) verb)) (S0 (so Far (lemma fara))))
"""
ICELANDIC = """\
( (IP-MAT (NP-SBJ *con*-D) (VBDI fór-fara) (PP (P til-til) (NPR-G Vestur-Eyja-vestur-ey))
  (CODE <P-2>) (, ---) (C 0) (. .-.)) (ID X.1))
"""


@pytest.fixture
def read(tmp_path):
    def read(text, dropped=None):
        (tmp_path / "a").write_text(text, encoding="utf-8")
        return list(formats.read(tmp_path / "a", dropped=Counter() if dropped is None else dropped))

    return read


def words(tree):
    return [leaf.word for leaf in tree.leaves()]


def lemmas(tree):
    return [leaf.lemma for leaf in tree.leaves()]


@pytest.mark.parametrize("name", ["-{}RB-", "-{}rb-", "#{}RB#", "*{}RB*"])
@pytest.mark.parametrize("indices", [("", ""), ("0=", "1=")])
def test_every_name_for_a_bracket_is_read_as_one(read, name, indices):
    left, right = (name.format(side) for side in ("lr" if "rb" in name else "LR"))
    (tree,) = read(f"(S (${left} {indices[0]}{left}) (X {indices[1]}:-{right}))")
    assert (words(tree), tree.children[0].label) == (["(", ":-)"], "$(")


def test_penns_backslashes_are_taken_out_and_others_stay(read):
    (tree,) = read(r"(S (CD 1\/2) (SYM \*) (SYM \*\*) (X \o\/) (X C:\a) (. \) (-NONE- *T*-1))")
    assert words(tree) == ["1/2", "*", "**", "\\o/", "C:\\a", "\\", "*T*-1"]


@pytest.mark.parametrize("format", ["ptb", "discbracket"])
def test_a_word_that_looks_escaped_survives_writing(read, format):
    given = ["\\/", "a\\\\*b", "/\\/\\", "1/2"]
    text = io.StringIO()
    leaves = [Tree("X", word=word, index=i) for i, word in enumerate(given)]
    formats.write([Tree("S", leaves)], text, format)
    assert words(read(text.getvalue())[0]) == given


def test_leaves_of_tag_word_and_lemma_give_both(read):
    dropped = Counter()
    tree = clean(read(CESS, dropped)[0])
    assert words(tree) == ["Fue", "a", "San_Luis", "(", "0", ")"]
    assert lemmas(tree) == ["ir", "a", "San_Luis", "(", "0", ")"]
    assert not dropped


def test_a_few_trees_of_irregular_forms_give_their_lemmas_too(read):
    (tree,) = read("(S (sn (d Los el) (n gatos gato)) (v fueron ir))")
    assert (words(tree), lemmas(tree)) == (["Los", "gatos", "fueron"], ["el", "gato", "ir"])


@pytest.mark.parametrize("space", [" ", "\n  ", "\n"])
@pytest.mark.parametrize(
    "given", [["\\(", "net", "\\)"], ["a", ":-\\)"], ["\\(", "a"], ["f\\(x\\)"], ["\\", "a", "b\\"]]
)
def test_nltks_escaped_brackets_are_told_from_a_backslash_that_ends_a_word(read, given, space):
    leaves = space.join(f"(X {word})" for word in given)
    text = f"(S{space}(NP {leaves}){space}(VP (VBD fell)))\n(S (SYM \\))\n" * 2
    wanted = [word.replace("\\(", "(").replace("\\)", ")") for word in given]
    assert [words(tree) for tree in read(text)] == [[*wanted, "fell"], ["\\"]] * 2


@pytest.mark.parametrize(
    ("symbol", "label", "function"),
    [
        ("NP*SBJ", "NP", "SBJ"),
        ("PP*LOC*PRD-1", "PP", "LOC-PRD-1"),
        ("MD*", "MD*", None),
        ("NP-*T*", "NP", "*T*"),
    ],
)
def test_a_star_may_join_a_function_to_its_label(read, symbol, label, function):
    node = read(f"(S ({symbol} (NN rain)) (VP (VBD fell)))")[0].children[0]
    assert (node.label, node.function) == (label, function)


def test_words_of_two_parts_are_not_taken_for_word_and_lemma(read):
    assert words(read("(S (N học sinh) (V làm việc))")[0]) == ["học sinh", "làm việc"]
    assert words(read("(S (NNP Sing Sing) (VBD shut))")[0]) == ["Sing Sing", "shut"]


def test_greynir_is_read_with_its_lemmas_ids_and_brackets(read):
    first, second = read(GREYNIR)
    assert words(first) == ["Skip", "hins vegar", "(", "0", ")"]
    assert lemmas(first) == ["skip", "hins vegar", None, None, ")"]
    assert words(clean(first)) == words(first)
    assert (first.label, first.id, second.id) == ("S0", "a.psd,.1", "7c.4")
    assert to_brackets(second) == "(S0 (so Far))"


@pytest.mark.parametrize(
    "leaf", ["(no Skip (NP x))", "(no Skip (lemma (a b)))", "(no a (lemma a) b)"]
)
def test_only_an_annotation_may_follow_a_word(read, leaf):
    with pytest.raises(DepconstError, match=r"line 6: the word .* has no tag"):
        read(f"{GREYNIR}( (S0 {leaf}))")


def test_lemmas_after_hyphens_are_split_off_where_a_corpus_has_them_throughout(read):
    tree = clean(read(ICELANDIC * 2)[0])
    assert words(tree) == ["fór", "til", "Vestur-Eyja", "-", "."]
    assert lemmas(tree) == ["fara", "til", "vestur-ey", "-", "."]
    (tree,) = read("( (IP-MAT (ADJ so-so) (N to-day)) (ID A.1))")
    assert words(tree) == ["so-so", "to-day"]


@pytest.mark.parametrize(
    "trace", ["*speaker+hearer*", "*con*-D", "*T*-1", "*ICH*=2", "*を*", "*", "*-3", "0", "0-1"]
)
def test_every_kind_of_trace_is_cleaned_away(read, trace):
    (tree,) = read(f"( (IP-MAT (NP-SBJ {trace}) (VB 行こう) (PU *) (NUM 0)) (ID 1_x;JP))")
    assert (words(clean(tree)), tree.id) == (["行こう", "*", "0"], "1_x;JP")


@pytest.mark.parametrize(
    ("symbol", "label", "function"),
    [
        ("NP;*SBJ*", "NP", None),
        ("NP;*", "NP", None),
        ("NP-OB1;{A-B}", "NP", "OB1"),
        ("PP-SBJ;{TARO}-1", "PP", "SBJ-1"),
        (";", ";", None),
    ],
)
def test_a_note_after_a_semicolon_is_no_part_of_the_label(read, symbol, label, function):
    node = read(f"( (IP-MAT ({symbol} (N 本))) (ID 1))")[0].children[0]
    assert (node.label, node.function) == (label, function)


def test_switchboards_markup_is_cleaned_away(read):
    turn, tree = read("( (CODE (SYM SpeakerA1) (. .)))\n( (S (UH Uh) (. .) (-DFL- E_S)))")
    assert clean(turn) is None and words(clean(tree)) == ["Uh", "."]


@pytest.mark.parametrize(
    "last", ["#2024", "#500", "#501", "#750", "#BOS", "#EOS", "#2024 #2025", "#501 #500"]
)
@pytest.mark.parametrize("parent", [0, 500])
def test_hashtags_that_end_an_export_sentence_are_words(read, last, parent):
    rows = "".join(f"{word}\tNE\t--\tNK\t{parent}\n" for word in last.split())
    (tree,) = read(f"#BOS 1\nFrohes\tADJA\t--\tNK\t500\n{rows}#500\tNP\t--\t--\t0\n#EOS 1\n")
    assert words(tree) == ["Frohes", *last.split()]
    assert words(read(f"#BOS 1\n{rows.replace(chr(9) + '500', ' 0')}#EOS 1\n")[0]) == last.split()
