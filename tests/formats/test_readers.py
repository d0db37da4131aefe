"""Each format's own syntax, on small files. The trees are model-labelled."""

import random
from collections import Counter

import pytest
from formats.saving import WAYS, damaged

from spacy_depconst import formats
from spacy_depconst.errors import DepconstError
from spacy_depconst.trees.brackets import to_brackets

from support import TREEBANKS, needs_treebanks

STANZA = """\
# text = Zoë left (
# constituency = (ROOT (S (NP (NNP Zoë)) (VP (VBD left) (-LRB- -LRB-))))
# sentiment = 1
1\tZoë\tZoë\tPROPN\tNNP\t_\t2\tnsubj\t_\tstart_char=0|end_char=3
2\tleft\tleave\tVERB\tVBD\tTense=Past\t0\troot\t_\t_
3\t(\t(\tPUNCT\t-LRB-\t_\t2\tpunct\t_\t_

# constituency = (ROOT (INTJ (UH Oh)))
1\tOh\t_\tINTJ\tUH\t_\t_\t_\t_\t_
"""
CONLL_2012 = """\
#begin document (nw/a_01); part 000
nw/a_01   0   0     Zoë    NNP  (TOP(S(NP*)   -   -   -   -  (PERSON)   (0)
nw/a_01   0   1    left    VBD        (VP*    -   -   -   -         *     -
nw/a_01   0   2   -LRB-  -LRB-           *    -   -   -   -         *     -
nw/a_01   0   3       *    SYM         *)))   -   -   -   -         *     -

#end document
#begin document (nw/a_01); part 001
nw/a_01   1   0   #   XX   (TOP*   -   -   -   -   *   -
nw/a_01   1   1   )   XX      *)   -   -   -   -   *   -

#end document
"""
ONTONOTES = [
    "(S (NP (NNP 0=Zoë)) (VP (VBD 1=left) (-LRB- 2=-LRB-) (SYM 3=*)))",
    "(TOP (XX 0=#) (XX 1=-RRB-))",
]
PTB = """\
*x*  a banner (with brackets)  *x*
( (S (NP-SBJ-1 (NNP Zoë))
     (VP (VBD left) (NP=2 (-NONE- *T*-1)) (-LRB- -LRB-) (CODE <x>))) )
(ROOT (UH oh) (. !))
"""
CTB = """\
<DOC>
<DOCID>A1</DOCID>
<S ID=1>
( (IP (NP-SBJ (NN 船)) (VP (VV 走))) )
</S>
<S ID=2>( (NP (NN 完)) )</S>
</DOC>
"""
SPMRL = "( (NP-SB##_## (NN-HD##lem=See-Weg|case=nom## Wege) ($-LRB-##lem=--|_## -LRB-)))\n"
DISCBRACKET = "(ROOT (S (VP (ADV 0=Dort) (VVPP 2=gewesen)) (VAFIN 1=wär)))\ta comment\n"
PSD = """\
/~*
he came (twice)
*~/
( (CODE <P_1>))
( (IP-MAT (NP-SBJ *con*) (C 0) (VBD came) (NUM 0) (. .)) (METADATA (YEAR 1400)) (ID TALE,1.2))
"""
EXPORT_3 = """\
%% a comment
#FORMAT 3
#BOT ORIGIN
0 nowhere
#EOT ORIGIN
#BOS 7 0 0 0
Dort\t\tADV\t--\tMO\t500
wär     VAFIN   3.Sg  HD  501  SB 500 %% another
gewesen\tVAPP\t--\tHD\t500
.\t$.\t--\t--\t0
#500\tVP\t--\tOC\t501
#501\tS\t--\t--\t0
#EOS 7
"""
EXPORT_4 = "#BOS 1\n#2024 -- XY -- NK 500\nBoote Boot NN Pl NK 500\n#500 -- NP -- -- 0\n#EOS 1\n"
TIGER = """\
<?xml version="1.0"?>
<corpus><body>
<s id="s9"><graph root="v"><terminals>
<t id="a" word="Dort" pos="ADV" lemma="--" morph="--"/>
<t id="b" word="wär" pos="VAFIN" lemma="sein" morph="3.Sg"><secedge label="X" idref="p"/></t>
<t id="c" word="gewesen" pos="VAPP"/>
<t id="d" word="&amp;" pos="$("/>
</terminals><nonterminals>
<nt id="q" cat="S"><edge label="HD" idref="b"/><edge label="OC" idref="p"/></nt>
<nt id="p" cat="VP"><edge label="HD" idref="c"/><edge label="MO" idref="a"/></nt>
<nt id="v" cat="VROOT"><edge label="--" idref="q"/></nt>
</nonterminals></graph></s>
</body></corpus>
"""
TALBANKEN = """\
<corpus><body><s id="s1"><graph root="r"><terminals><t id="1" form="Båten" postag="NNDD  "/>
</terminals><nonterminals><nt id="r" cat="ROOT"><edge label="MS" idref="n"/></nt>
<nt id="n" cat="NP"><edge label="HD" idref="1"/></nt></nonterminals></graph></s></body></corpus>
"""
ALPINO = """\
<?xml version="1.0" encoding="UTF-8"?>
<alpino_ds version="1.3">
<node cat="top" rel="top" begin="0">
  <node cat="smain" rel="--" begin="0">
    <node rel="hd" begin="1" word="wil" lemma="willen" postag="WW(pv,tgw,ev)"/>
    <node rel="su" begin="2" word="Zoë" index="1" pos="name" root="Zoë"/>
    <node rel="vc" cat="inf" begin="0">
      <node rel="su" begin="2" index="1"/>
      <node rel="hd" begin="0" word="Varen" postag="WW(inf,vrij,zonder)"/>
    </node>
  </node>
  <node rel="--" begin="3" word="." postag="LET()"/>
</node>
<sentence sentid="a.1">Varen wil Zoë .</sentence>
</alpino_ds>
"""
JSON = """\
{"version": 1, "id": "x", "phrases": [{"label": "NP", "parent": null}], \
"words": [{"word": "é", "tag": "NN", "parent": 0, "is_head": true, "colour": "red"}]}
"""
CONLLU = """\
# sent_id = c1
# text = Zoë isn't
1\tZoë\tZoë\tPROPN\tNNP\tNumber=Sing\t2\tSBJ|S#2\t_\t_
2-3\tisn't\t_\t_\t_\t_\t_\t_\t_\t_
2\tis\tbe\tAUX\t_\t_\t0\tROOT\t_\t_
3\tn't\t_\t_\tRB\t_\t2\tdep|VP#1\t_\t_
3.1\there\t_\t_\t_\t_\t_\t_\t2:dep\t_

1\t#\t_\t_\t_\t_\t0\troot\t_\t_

"""
CONLLX = "1\tdrie\tdrie\tNum\tTW\t_\t2\tNP#1\n2\tcafés\tcafé\tN\tN\t_\t0\tROOT\n"
GERMAN = "(S (VP-OC (ADV-MO 0=Dort) (VAPP-HD 2=gewesen)) (VAFIN-HD 1=wär))"
DUTCH = "(TOP (smain (inf-vc (WW_inf-hd 0=Varen)) (WW_pv-hd 1=wil) (name-su 2=Zoë)) (LET 3=.))"
MARKUP = "comments and markup between trees"
SAMPLES = {
    "ptb": (
        PTB,
        [
            "(S (NP-SBJ-1 (NNP 0=Zoë)) (VP (VBD 1=left) (NP-=2 (-NONE- 2=*T*-1))"
            " (-LRB- 3=-LRB-) (CODE 4=<x>)))",
            "(TOP (UH 0=oh) (. 1=!))",
        ],
        {MARKUP: 1},
    ),
    "ptb chinese": (CTB, ["(IP (NP-SBJ (NN 0=船)) (VP (VV 1=走)))", "(NP (NN 0=完))"], {MARKUP: 7}),
    "ptb spmrl": (SPMRL, ["(NP-SB (NN-HD 0=Wege) ($-LRB- 1=-LRB-))"], {}),
    "ptb malformed": (
        "(())\n(S (NP-SBJ -NONE- *) ( (NNP New York)))",
        ["(S (NP-SBJ (-NONE- 0=*)) (NNP 1=New_York))"],
        {
            "trees without words": 1,
            "boundaries between the words of one leaf": 1,
            "brackets without a label": 1,
        },
    ),
    "discbracket": (
        DISCBRACKET,
        ["(S (VP (ADV 0=Dort) (VVPP 2=gewesen)) (VAFIN 1=wär))"],
        {MARKUP: 1},
    ),
    "discbracket older": (
        "(VROOT(S(VP(A 1)(C 3))(B 2)))\tä b c\n",
        ["(S (VP (A 0=ä) (C 2=c)) (B 1=b))"],
        {},
    ),
    "psd": (
        PSD,
        [
            "(CODE 0=<P_1>)",
            "(IP-MAT (NP-SBJ (-NONE- 0=*con*)) (C (-NONE- 1=0)) (VBD 2=came) (NUM 3=0) (. 4=.))",
        ],
        {MARKUP: 1, "metadata nodes": 1},
    ),
    "export 3": (
        EXPORT_3,
        [f"(TOP {GERMAN} ($. 3=.))"],
        {"comments": 2, "header tables": 1, "secondary edges": 1},
    ),
    "export 4": (EXPORT_4, ["(NP (XY-NK 0=#2024) (NN-NK 1=Boote))"], {}),
    "tiger": (TIGER, [f"(TOP {GERMAN} ($-LRB- 3=&))"], {"secondary edges": 1}),
    "tiger talbanken": (TALBANKEN, ["(NP-MS (NNDD-HD 0=Båten))"], {}),
    "alpino": (ALPINO, [DUTCH], {"empty nodes": 1}),
    "alpino joined": (ALPINO.strip() + ALPINO, [DUTCH, DUTCH], {"empty nodes": 2}),
    "alpino collection": (
        "<treebank>" + ALPINO.partition("\n")[2] * 2 + "</treebank>",
        [DUTCH, DUTCH],
        {"empty nodes": 2},
    ),
    "conllu": (
        CONLLU,
        ["(S (NNP-SBJ 0=Zoë) (VP (AUX 1=is) (RB 2=n't)))", "(XX 0=#)"],
        {"multiword tokens": 1, "empty nodes": 1},
    ),
    "conllu stanza": (
        STANZA,
        ["(S (NP (NNP 0=Zoë)) (VP (VBD 1=left) (-LRB- 2=-LRB-)))", "(INTJ (UH 0=Oh))"],
        {"comments": 1, "dependency parses": 1},
    ),
    "conll2012": (
        CONLL_2012,
        ONTONOTES,
        {"rows' speakers, entities, predicates and coreference": 1},
    ),
    "conll2012 bare": ("a\t0\t0\té\tNN\t(TOP(NP*))\t-\t-\t-\t-\t*\t-\n", ["(NP (NN 0=é))"], {}),
    "conllu x": (CONLLX, ["(NP (TW 0=drie) (N 1=cafés))"], {}),
    "json": (JSON, ["(NP (NN 0=é))"], {"'colour' values": 1}),
}


@pytest.fixture
def read(tmp_path):
    def read(content, format=None, dropped=None, encoding=None):
        path = tmp_path / "trees"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        dropped = Counter() if dropped is None else dropped
        return list(formats.read(path, format, encoding=encoding, dropped=dropped))

    return read


def shown(trees):
    return [to_brackets(tree, functions=True, indices=True) for tree in trees]


@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.parametrize("is_named", [False, True])
def test_a_sample_gives_its_trees_and_counts_what_is_dropped(read, name, is_named):
    text, expected, lost = SAMPLES[name]
    dropped = Counter()
    assert shown(read(text, name.split()[0] if is_named else None, dropped)) == expected
    assert dropped == lost


@pytest.mark.parametrize("name", SAMPLES)
def test_a_sample_reads_the_same_however_it_is_saved(read, name):
    text, expected, _ = SAMPLES[name]
    found = {way: shown(read(save(text))) for way, save in WAYS.items()}
    assert found == dict.fromkeys(WAYS, expected)


@pytest.mark.parametrize("name", [name for name in SAMPLES if not SAMPLES[name][0].isascii()])
def test_a_western_code_page_is_recognised_and_another_is_read_once_it_is_named(read, name):
    text, expected, _ = SAMPLES[name]
    encoding = "gb18030" if "chinese" in name else "cp1252"
    if encoding == "cp1252":
        with pytest.warns(UserWarning, match="read as Windows-1252"):
            assert shown(read(text.encode(encoding))) == expected
    else:
        with pytest.raises(DepconstError, match=r"line \d+: this is not .*--encoding"):
            read(text.encode(encoding))
    assert shown(read(text.encode(encoding), encoding=encoding)) == expected


@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.parametrize("is_named", [False, True])
def test_a_title_or_a_comment_above_the_data_is_passed_over_and_counted(read, name, is_named):
    text, expected, lost = SAMPLES[name]
    for title in ["My treebank (draft 2)\n", "Trees\t\t\n=====\n\n", "# Exported in May\n"]:
        dropped = Counter()
        assert shown(read(title + text, name.split()[0] if is_named else None, dropped)) == expected
        assert dropped.total() == sum(lost.values()) + len(title.strip().split("\n"))


@pytest.mark.parametrize(
    "text",
    ["S (x a) (x b))\n" + PTB, "b)\n" + PTB, JSON[5:] + JSON, "1\ta\t_\n\n" + CONLLU],
    ids=["opening", "end", "json", "conllu"],
)
def test_damaged_data_is_not_taken_for_a_title(read, text):
    with pytest.raises(DepconstError, match="line 1: "):
        read(text)


def test_export_whose_fields_are_aligned_with_tabs_is_not_taken_for_conllu(read):
    text = "#BOS 1\n1\t\t\tCARD\t\t--\t\t--\t0\n#EOS 1\n"
    assert shown(read(text)) == ["(CARD 0=1)"]


@pytest.mark.parametrize("value", ["0", "0.0", "0.25", "1"])
def test_a_confidence_is_read_and_written(read, value):
    (tree,) = read(JSON.replace("null", f'null, "confidence": {value}'))
    written = "".join(formats.FORMATS["json"].write([tree], Counter()))
    assert read(written)[0].confidence == float(value)


def test_no_break_spaces_may_indent_and_may_be_a_word(read):
    (tree,) = read("\xa0 (A \xa0 (x a\xa0b)\n\xa0 \xa0 (x \xa0) (x c \xa0))")
    assert [leaf.word for leaf in tree.leaves()] == ["a\xa0b", "\xa0", "c"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CONLL_2012.replace("*)))", "*))"), r"line 2: this tree lacks 1 closing"),
        (CONLL_2012.replace("*)))", "*))))"), r"line 5: a '\)' too many .* line 2"),
        (CONLL_2012.replace("(TOP*", "*"), "line 9: the word '#' stands outside"),
        (CONLL_2012.replace("(VP*", "-"), "line 3: column 6 holds '-'"),
        (CONLL_2012[:55], "line 2: CoNLL-2012 has 6 or more columns"),
        (STANZA.replace(" (-LRB- -LRB-)", ""), "line 4: .* one tree over 3 words, and is 1 over 2"),
        (STANZA.replace("Oh)))", "Oh))"), "line 9: in the constituency comment above, this tree"),
    ],
    ids=range(7),
)
def test_a_bad_parse_column_or_comment_is_refused_with_its_line(read, text, message):
    with pytest.raises(DepconstError, match=message):
        read(text)


def test_conll2012_keeps_its_documents_and_parts(read):
    trees = read(CONLL_2012)
    assert [tree.id for tree in trees] == ["nw/a_01-1", "nw/a_01:1-1"]
    written = "".join(formats.FORMATS["conll2012"].write(trees, Counter()))
    wanted = CONLL_2012.replace("(PERSON)   (0)", "* -").replace(" ) ", " -RRB- ")
    assert [*map(str.split, written.split("\n"))] == [*map(str.split, wanted.split("\n"))]


@pytest.mark.parametrize("layout", ["[{0}, {0}]", "\n[\n{0},\n{0}\n]\n", "{1}\n{1}"])
def test_json_trees_may_be_in_an_array_or_indented(read, layout):
    text = layout.format(JSON.strip(), JSON.strip().replace("{", "{\n"))
    assert shown(read(text)) == ["(NP (NN 0=é))"] * 2


def test_labels_are_split_and_words_unescaped(read):
    nodes = [(n.label, n.function, n.word) for n in read(PTB)[0].preorder()]
    assert nodes[1] == ("NP", "SBJ-1", None)
    assert nodes[5:8] == [("NP", "=2", None), ("-NONE-", None, "*T*-1"), ("-LRB-", None, "(")]


@pytest.mark.parametrize(
    ("text", "index", "expected"),
    [
        (SPMRL, 0, (None, "See-Weg", "case=nom", False)),
        (PSD, 0, ("TALE,1.2", None, None, False)),
        (EXPORT_3, 1, ("7", None, "3.Sg", False)),
        (EXPORT_4, 1, ("1", "Boot", "Pl", False)),
        (TIGER, 0, ("s9", None, None, False)),
        (TIGER, 1, ("s9", "sein", "3.Sg", False)),
        (ALPINO, 1, ("a.1", "willen", "WW(pv,tgw,ev)", False)),
        (CONLLU.partition("\n\n")[0], 0, ("c1", "Zoë", "Number=Sing", False)),
        (JSON, 0, ("x", None, None, True)),
    ],
)
def test_id_lemma_morphology_and_head_mark_are_kept(read, text, index, expected):
    tree = read(text)[-1]
    word = tree.leaves()[index]
    assert (tree.id, word.lemma, word.morph, word.is_head) == expected


def test_the_encoding_that_xml_declares_is_used(read):
    text = ALPINO.replace("UTF-8", "ISO-8859-1")
    assert shown(read(text.encode("latin-1"))) == [DUTCH]


def with_doctype(doctype):
    return TIGER.replace("<corpus>", f"<!DOCTYPE corpus {doctype}><corpus>")


def test_an_external_dtd_is_not_read(read, tmp_path):
    dtd = tmp_path / "corpus.dtd"
    dtd.write_text('<!ATTLIST t lemma CDATA "fetched"><!ENTITY e "fetched">')
    text = with_doctype(f'SYSTEM "{dtd.as_uri()}"')
    assert read(text)[0].leaves()[2].lemma is None
    with pytest.raises(DepconstError, match="line 4: the entity &e; is not read"):
        read(text.replace("Dort", "Dort&e;"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("\nJust words.", "line 2: 'Just words.' starts no known format"),
        ("(A (x y))\n(A (x y)\n(A (x y))", r"line 2: this tree lacks 1 closing"),
        ("( (A (x y))\n( (A (x y)))", "line 1: this tree lacks 1 closing"),
        ("(A (x y))\n(A (x y)))", r"line 2: a '\)' too many"),
        ("(A (x y))\nwords", "line 2: 'words' stands outside any tree"),
        ("(A (x y) z)", "line 1: the word 'z' has no tag"),
        ("(A z (x y))", "line 1: the word 'z' has no tag"),
        ("(A (-LRB- () (x y) (-RRB- )))", "line 1: .* has no word"),
        ("(A (x y))\n/* and on", "line 2: the file ends in a comment"),
        ("(A (x 0=a) (x 0=b))", "line 1: two words have the position 0"),
        ("(A (x 0=a) (x 2=b))", "line 1: no word has the position 1"),
        ("(A (x 0=a) (x 1=b) (x c))", "line 1: the leaf 'c' is not index=word"),
        ("(A (x 0) (x 1))\ta", "line 1: the leaves do not number"),
        (EXPORT_3.replace("#EOS 7", ""), "line 6: this sentence lacks its #EOS"),
        (EXPORT_3.replace("#EOT", ""), "line 3: this table lacks its #EOT"),
        (EXPORT_3.replace("FORMAT 3", "FORMAT 5"), "line 2: .* only versions 3 and 4"),
        (EXPORT_3.replace("FORMAT 3", "FORMAT 4"), "line 7: 5 fields, where version 4 has 6"),
        (EXPORT_3.replace("MO\t500", "MO\t509"), "line 7: the parent '509' is no phrase"),
        (EXPORT_3.replace("#EOS", "#501 S -- -- 0\n#EOS"), "line 13: .* two phrases #501"),
        (EXPORT_3.replace("S\t--\t--\t0", "S\t--\t--\t500"), "line 6: .* its own ancestor"),
        (TIGER.replace('idref="c"', 'idref="z"'), "line 10: the sentence has no node 'z'"),
        (TIGER.replace('<t id="c"', '<t id="a"'), "line 6: two nodes have the id 'a'"),
        (TIGER.replace('word="Dort"', ""), "line 4: <t> lacks the attribute 'word'"),
        (TIGER.replace("&amp;", "&"), "line 7: bad XML"),
        (TIGER.replace("</corpus>", ""), "bad XML: the file ends too early"),
        (with_doctype('[<!ENTITY a "aa"><!ENTITY b "&a;&a;">]'), "line 2: the entity 'a' is not"),
        (ALPINO + ALPINO.replace('"3"', '"x"'), "line 27: begin='x' is no position"),
        (ALPINO.replace('"3"', '"2"'), "line 2: two words .* the same 'begin'"),
        ("A title\n\n(A (x y))\n(A (x y)", "line 4: this tree lacks"),
        (CONLLU.replace("\t", " "), "line 3: CoNLL-U has 10 columns with tabs between, not 1"),
        (CONLLU.replace("\n\n", "\n"), "line 8: expected word 4, not '1'; a blank line"),
        (CONLLU.replace("2-3", "\n2-3"), "line 3: the head 2 lies outside .* cut it short"),
        (CONLLU.replace("\t2\tSBJ", "\t_\tSBJ"), "line 3: the head '_' is no word's number"),
        (CONLLU.replace("\t2\tSBJ", "\t1\tSBJ"), "line 3: the heads form a cycle"),
        (CONLLU.replace("\tis\t", "\t\t"), "line 5: the word is empty"),
        ("# depconst_scheme = odd\n" + CONLLU, "line 4: the scheme 'odd' is none of"),
        (CONLLX.replace("NP#1", "nummod"), "line 1: .* use `depconst parse --input conllu`"),
        (JSON.replace("null", 'null, "confidence": NaN'), "line 1: 'confidence' must be a number"),
        (JSON + "{", "line 2: bad JSON"),
        (JSON + "[" * 100_000, "line 2: bad JSON"),
        (JSON.replace('"version": 1', '"version": 2'), "line 1: this tree was saved in format 2"),
        (JSON.replace('"parent": 0', '"parent": -1'), "line 1: the parent -1 is none of"),
        (JSON.replace('"NN"', "3"), "line 1: 'tag' must be text"),
        (JSON.replace("null", "0"), "line 1: .* its own ancestor"),
    ],
    ids=lambda value: value[-30:],
)
def test_a_fault_is_named_with_its_file_and_line(read, text, message):
    with pytest.raises(DepconstError, match=f"trees, .*{message}"):
        read(text)


@pytest.mark.filterwarnings("ignore:.*read as Windows-1252")
@pytest.mark.parametrize("name", SAMPLES)
def test_a_damaged_file_gives_sound_trees_or_an_error_of_one_line(read, name):
    rng = random.Random(name)
    for data in damaged(SAMPLES[name][0].encode(), rng, 100):
        try:
            trees = read(data, rng.choice([None, name.split()[0]]))
        except DepconstError as error:
            assert "\n" not in str(error) and "trees" in str(error)
            continue
        for tree in trees:
            assert [leaf.index for leaf in tree.leaves()] == list(range(len(tree.leaves())))
            assert all(bool(node.word) != bool(node.children) for node in tree.preorder())


@needs_treebanks
def test_all_of_masc_train_is_read():
    no_text = {"-NONE-", "CODE", "SU"}
    trees = formats.read(TREEBANKS / "masc" / "train", dropped=Counter())
    has_words = (any(n.word and n.label not in no_text for n in tree.preorder()) for tree in trees)
    assert sum(has_words) == 28_578
