"""What patterns written for Tregex rely on. The trees are model-labelled."""

import pytest

from spacy_depconst.search import compile_pattern
from spacy_depconst.search.regexes import compile_regex

from support import read_trees

FERRY, PARTS, QUESTION, MARKS = read_trees("""
(ROOT (S (NP-SBJ (DT The) (NN ferry)) (VP (VBD left) (PP (IN at) (NP (NN dawn)))) (. .)))
((NP (PRP$ Our) (NN root)) (S (VP (VB Go))))
(SBARQ (WHNP-1 (WP Who)) (SQ (NP-SBJ-2 (-NONE- *T*-1)) (VP (VBD tried)
    (S (NP-SBJ (-NONE- *-2)) (VP (TO to) (VP (VB try)))))))
(X (`` ``) (-LRB- -LCB-) (NNP Öland) ($ $) (NN a.b) (NN ROOT))
""")
WHOLE = "The ferry left at dawn ."


def text(node):
    return node and " ".join(leaf.word for leaf in node.leaves())


def find(pattern, tree=FERRY, **options):
    return list(map(text, compile_pattern(pattern).find(tree, **options)))


def ways(pattern, tree=FERRY):
    matches = (match.map(text) for match in compile_pattern(pattern).matches(tree))
    return [(match.node, match.named | match.variables) for match in matches]


@pytest.mark.parametrize(
    "pattern",
    [
        *("S > ROOT", "ROOT < S", "S > _ROOT_", "_ROOT_", "ROOT !> __", "ROOT <: S", "S ># ROOT"),
        *("S > @ROOT", "S > TOP", "VROOT < S", "S > /^ROOT$/", "S > /^(top|root)/i", "ROOT|S"),
        *("S > ROOT|SBAR", "ROOT <<<2 ferry", "S > (ROOT . __ | !. __)", "ROOT=r : S > =r"),
        *("S !> __", "__ !> __", "S !> /./"),
    ],
)
def test_a_sentence_has_a_root_for_the_patterns_that_name_it(pattern):
    assert find(pattern) == [WHOLE]


@pytest.mark.parametrize("pattern", ["NP > ROOT", "S !> ROOT", "S > !ROOT", "S > !TOP", "top"])
def test_only_the_top_node_is_under_the_root(pattern):
    assert find(pattern) == []


def test_a_wrapper_over_several_parts_is_the_root_itself():
    assert find("__ > ROOT", PARTS) == find("__ > _ROOT_", PARTS) == ["Our root", "Go"]
    assert find("ROOT < ROOT", PARTS) == []


def test_a_part_of_a_sentence_has_no_root_above_it():
    phrase = FERRY.children[1]
    assert find("VP > ROOT", phrase, is_sentence=False) == []
    assert find("PP > _ROOT_", phrase, is_sentence=False) == ["at dawn"]


@pytest.mark.parametrize(
    ("pattern", "expected"),
    [
        ("NP < DT | VP < PP", ["The ferry", "left at dawn"]),
        ("NP < DT |VP < PP | IN", ["The ferry", "left at dawn", "at"]),
        ("IN | NP < DT", ["The ferry", "at"]),
        ("NP < DT | (VP < PP)", ["The ferry", "left at dawn"]),
        ("NP < (DT < The) | @VP", ["The ferry", "left at dawn"]),
        ("NP [< DT | < JJ] | VP !< NP", ["The ferry", "left at dawn"]),
        ("NP < JJ | < DT | IN < at", ["The ferry", "at"]),
        ("DT=a | IN=a", ["The", "at"]),
        ("NP < DT; IN ;", ["The ferry", "at"]),
        ("NP < DT|VP < NN", ["The ferry"]),
        ("NP < DT | VP", ["The ferry"]),
        ("NP < (DT | NN < dawn)", ["dawn"]),
        ("@NP|@PP < NN", ["The ferry", "dawn"]),
    ],
)
def test_a_bar_joins_patterns_or_labels(pattern, expected):
    assert find(pattern) == expected


@pytest.mark.parametrize(
    ("pattern", "expected"),
    [
        ("NP <` NN", ["The ferry", "dawn"]),
        ("NN >>`VP", ["dawn"]),
        ("NP|PP <= (NP <: NN)", ["at dawn", "dawn"]),
        ("NP=n : PP <=n", ["dawn"]),
        ("NP|VP <<< dawn", ["left at dawn", "dawn"]),
        ("VP <<< NN", []),
        ("__ <<<-2 at", ["left at dawn", "at dawn"]),
        ("NP <... { DT ; NN }", ["The ferry"]),
        ("NP <...{NN}", ["dawn"]),
        ("NP <... { DT }", []),
        ("NP !<... { DT ; NN }", ["dawn"]),
        ("VP <... {/^V/;(PP <... {IN < at;NP})}", ["left at dawn"]),
        ("VP <+[PP] NP", ["left at dawn"]),
        ("VP <+/P/ NN", ["left at dawn"]),
        ("VP <+!/^N/ NN", []),
        ("NP < 2 NN", ["The ferry"]),
        ("NP <- 2 (DT < The)", ["The ferry"]),
        ("NP < 2 (< NN)", []),
        ("NP <... {PRP$;PRP$} ; PRP$;", []),
        ("NP$ VP", ["The ferry"]),
        ("NP$ (VP < PP)", ["The ferry"]),
        ("S < (NP = my-np : (=my-np < DT))", [WHOLE]),
        ("IN ![: SBAR]", ["at"]),
        ("NP=a : (@~a !== =a < DT)", ["dawn"]),
        ("NP ?< DT=d <, =d", ["The ferry"]),
        ("NP [< DT=d | < NN] !< =d", ["The ferry", "dawn"]),
    ],
)
def test_relations_and_operators(pattern, expected):
    assert find(pattern) == expected


@pytest.mark.parametrize(
    ("pattern", "word"),
    [
        ("__ <`` > X", "``"),
        ("__ < {", "{"),
        ("NN < ROOT", "ROOT"),
        (r"NNP < /^\p{Lu}\p{Ll}+$/", "Öland"),
        (r"NNP < /^(?i)öLAND\z/", "Öland"),
        (r"/^\p{Punct}$/", "$"),
        (r"/^\Qa.b\E$/", "a.b"),
        (r"NN < /^(?<first>[a-z&&[^b-z]])/", "a.b"),
    ],
)
def test_odd_words_and_javas_regexes(pattern, word):
    assert word in find(pattern, MARKS)
    assert set(find(pattern, MARKS)) <= {word, "{"}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("regex", "fitting", "other"),
    [
        ("^[N[V]]P$", ["NP", "VP"], ["PP", "[P", "N]P"]),
        ("^[a-c[x-z]&&[^by]]$", ["a", "z"], ["b", "y", "["]),
        ("^[^a[b]]$", ["c"], ["a", "b"]),
        ("^[[(]$", ["[", "("], ["]"]),
        (r"^[[{].[}\]]$", ["[a]", "{a}"], ["aaa"]),
        (r"^\[[NV]\]$", ["[N]"], ["N"]),
        (r"\x{4e}P|[\x{1F600}\x{5d}]", ["NP", "😀", "]"], ["VP"]),
        (r"(?<a>N)\k<a>", ["NN"], ["NP"]),
        (r"^\\x{2}\p{L}", [r"\xxa"], ["\x02a"]),
        (r"^\p{javaUpperCase}\P{javaDigit}\p{IsLatin}\p{InGreek}", ["Éaaβ"], ["éaaβ", "É1aβ"]),
        (r"^\H\h\V\e\cI", ["a b\x1b\t"], ["  b\x1b\t", "a \n\x1b\t"]),
        (r"^\w+$", ["café"], ["a-b"]),
        (r"^\p{Alpha}+$", ["café"], ["a1"]),
    ],
)
def test_what_a_regex_fits(regex, fitting, other):
    assert list(filter(compile_regex(regex, False).search, fitting + other)) == fitting


def test_a_main_clause_has_a_parent_only_where_root_is_named():
    assert [find(pattern) for pattern in ("S > !SBAR", "S > __", "__ < S")] == [[]] * 3
    assert [find(pattern) for pattern in ("S !> SBAR", "S > ROOT|__", "ROOT|__ < S")] == [
        [WHOLE]
    ] * 3


def test_a_match_comes_once_for_each_way_to_set_the_names():
    assert ways("S << NP=np << __") == [(WHOLE, {"np": "The ferry"}), (WHOLE, {"np": "dawn"})]
    assert ways("NP ?< DT=d") == [("The ferry", {"d": "The"}), ("dawn", {"d": None})]
    assert ways("NP <... { __=a ; __=b }") == [("The ferry", {"a": "The", "b": "ferry"})]
    assert ways("NP < DT=a | PP < IN=b") == [
        ("The ferry", {"a": "The", "b": None}),
        ("at dawn", {"a": None, "b": "at"}),
    ]
    assert ways("PP !< VB=hidden") == [("at dawn", {})]


def test_variable_groups_tie_traces_to_their_antecedents():
    pattern = r"/-([0-9]+)$/#1%i !>: -NONE- : (__=gap < (-NONE- < /-([0-9]+)$/#1%i))"
    assert ways(pattern, QUESTION) == [
        ("Who", {"gap": "*T*-1", "i": "1"}),
        ("*T*-1", {"gap": "*-2", "i": "2"}),
    ]


@pytest.mark.parametrize(
    ("pattern", "expected"),
    [
        ("/^(.)(.)$/#1%a#2%b < (/^(.)B$/#1%a)", [("try", {"a": "V", "b": "P"})]),
        ("/(.+)/#1%x < WP", [("Who", {"x": "WHNP-1"})]),
        ("@/(.+)/#1%x < WP", [("Who", {"x": "WHNP"})]),
        ("__#0%x < VP#0%x", [("to try", {"x": "VP"})]),
        ("/^(V)P/#1%x !< /^(.)B/#1%x", [("to try", {"x": "V"})]),
        ("/^(X)?TO/#1%x", [("to", {})]),
    ],
)
def test_variables_hold_one_text_throughout_a_match(pattern, expected):
    assert ways(pattern, QUESTION) == expected
