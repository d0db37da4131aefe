"""Trees that users bring, and nodes by position."""

import random
from itertools import pairwise

import nltk
import pytest
from spacy.tokens import Doc, DocBin
from spacy.vocab import Vocab

from spacy_depconst import DepconstError, from_tree
from spacy_depconst.trees.brackets import to_brackets

from parses import DUTCH, FERRY, FERRY_TREE, parsed, strings
from support import random_tree

LOW = "(S (NP-SBJ (PRP I)) (VP (VBD saw) (NP (NP (NNS men)) (PP (IN with) (NP (NNS hats))))))"
HIGH = "(S (NP-SBJ (PRP I)) (VP (VBD saw) (NP (NNS men)) (PP-MNR (IN with) (NP (NN hats)))))"


def spans(doc):
    return [(span.label_, span.start, span.end) for span in doc.spans["constituents"]]


def random_docs(count):
    rng = random.Random(0)
    for i in range(count):
        tree = random_tree(rng, rng.randint(1, 9), continuous=i % 2, labels="AB")
        yield to_brackets(tree, indices=not tree.is_continuous())


@pytest.mark.parametrize("make", [str, nltk.Tree.fromstring, "(ROOT\n {})".format, "( {})".format])
def test_a_tree_becomes_a_doc_like_a_parsed_one(blank, make):
    doc = from_tree(make(FERRY_TREE))
    assert (doc.text, strings(doc)) == ("The ferry left at dawn.", [FERRY_TREE])
    assert [(t.tag_, t.head.i, t.is_punct) for t in doc[-2:]] == [("NN", 3, False), (".", 2, True)]
    assert spans(doc) == spans(blank(parsed(blank.vocab, FERRY)))


def test_any_tree_goes_through_strings_nltk_and_saving():
    for text in [*random_docs(60), "(NN dog)", "(NP (CD 1=2))", "(TOP (X a) (X b))"]:
        (tree,) = from_tree(text)._.constituents
        data = DocBin(docs=[from_tree(tree.to_nltk()), from_tree(tree)], store_user_data=True)
        assert [strings(doc) for doc in data.get_docs(Vocab())] == [[text], [text]]


def test_a_treebanks_own_heads_hold_unless_rules_are_named():
    text = DUTCH.splitlines()[0]
    assert from_tree(text)._.constituents[0].head.text == "heb"
    assert from_tree(text, heads="rightmost")._.constituents[0].head.text == "ik"


def test_nltk_leaves_may_hold_spaces_and_brackets_or_come_from_a_chunker():
    tree = nltk.Tree("S", [nltk.Tree("GPE", [("New York", "NNP")]), nltk.Tree("SYM", [":-)\\"])])
    assert [(t.text, t.tag_) for t in from_tree(tree)] == [("New York", "NNP"), (":-)\\", "SYM")]


def test_a_deep_tree_needs_no_recursion():
    tree = nltk.Tree("X", ["a"])
    for _ in range(1500):
        tree = nltk.Tree("S", [nltk.Tree("X", ["a"]), tree])
    doc = from_tree(tree)
    doc._.set_tree(tree)
    assert len(doc[0]._.node.path(doc[-1]._.node)) == 1502


def test_traces_go_with_a_warning():
    with pytest.warns(UserWarning, match="traces: 1"):
        assert strings(from_tree("(S (NP-SBJ (-NONE- *)) (VP (VB Go)))")) == ["(S (VP (VB Go)))"]


@pytest.mark.parametrize(
    ("tree", "message"),
    [
        ("(S (NP (NN rain)) fell)", "line 1, column 19: the word 'fell' has no tag"),
        ("(S\n  (NP (NN rain)))\n )", r"line 3, column 2: a '\)' too many"),
        (" (S (NP (NN rain)", "line 1, column 2: this tree lacks 2 closing"),
        ("(S (NP) (VB go))", r"column 7: '\(NP\)' has no word"),
        ("It rained.", "column 1: 'It' stands outside any tree"),
        ("(S (A 0=a) (B 0=b))", "two words have the position 0"),
        ("(S (A a)) (S (A b))", "2 trees, not one"),
        ("", "no word"),
        (None, "not NoneType"),
        (nltk.Tree.fromstring("(S (A a) (NP (A b) c))"), r"position \(1, 1\): 'c' has no tag"),
        (nltk.Tree("S", [nltk.Tree("A", ["a"]), nltk.Tree("NP", [])]), r"position \(1,\)"),
    ],
)
def test_a_bad_tree_is_refused_with_place_and_cause(tree, message):
    with pytest.raises(DepconstError, match=message):
        from_tree(tree)


def test_an_edited_tree_replaces_its_sentences_with_tags_and_spans():
    doc = Doc.from_docs([from_tree(tree) for tree in (FERRY_TREE, LOW, FERRY_TREE)])
    doc._.set_tree(nltk.Tree.fromstring(HIGH))
    wanted = Doc.from_docs([from_tree(tree) for tree in (FERRY_TREE, HIGH, FERRY_TREE)])
    assert (strings(doc), spans(doc)) == (strings(wanted), spans(wanted))
    assert doc._.constituents[1].to_string(functions=True) == HIGH


def test_a_doc_changes_all_sentences_with_the_words_and_a_span_its_own():
    doc = Doc.from_docs([from_tree(LOW)] * 3)
    doc._.set_tree(HIGH)
    list(doc.sents)[1]._.set_tree(LOW)
    assert [tree.to_string(functions=True) for tree in doc._.constituents] == [HIGH, LOW, HIGH]


def test_setting_a_tree_unedited_changes_nothing(bundled):
    doc = bundled("She has not left (yet).\n\n1\\/2 of :-) is -LRB- [sic] \\ 3=x #LRB#.\n\n1=2")
    doc[0].tag_, doc[1].tag_ = "NNIS1-----A----", "V__Tense=Pres"
    before = dict(doc.user_data), spans(doc), [token.tag_ for token in doc]
    for tree in doc._.constituents:
        doc._.set_tree(tree.to_nltk(functions=True))
        doc._.set_tree(tree.to_string(functions=True, root=True))
    assert (doc.user_data, spans(doc), [token.tag_ for token in doc]) == before


def test_a_tree_with_gaps_can_be_set_on_a_doc_that_had_none():
    doc = Doc(Vocab(), ["Dat", "boek", "\n", "heb", "ik", "gelezen"])
    doc._.set_tree(DUTCH.splitlines()[0])
    assert doc._.constituents[0].find("ppart")[0].text == "Dat boek gelezen"


@pytest.mark.parametrize(
    ("tree", "message"),
    [
        (HIGH.replace("men", "man"), "word 3 it has 'man', where sentence 2 has 'men'"),
        ("(S (PRP I) (VBD saw) (NNS men))", "word 4 it has no more, where sentence 2 has 'with'"),
    ],
)
def test_a_tree_with_other_words_is_refused(tree, message):
    doc = Doc.from_docs([from_tree(FERRY_TREE), from_tree(LOW)])
    before = strings(doc)
    with pytest.raises(DepconstError, match=message):
        doc._.set_tree(tree)
    assert strings(doc) == before


def test_covering_and_paths_agree_with_brute_force():
    for doc in map(from_tree, random_docs(40)):
        nodes = list(doc._.constituents[0].walk())
        assert len(set(nodes)) == len(nodes)
        for start in range(len(doc)):
            for end in range(start + 1, len(doc) + 1):
                holding = [node for node in nodes if set(doc[start:end]) <= set(node.tokens)]
                assert doc[start:end]._.covering == holding[-1]
                assert holding[-1].ancestors() == holding[-2::-1]
            for other in nodes:
                path = doc[start]._.node.path(other)
                assert (path[0].tokens, path[-1], len(set(path))) == (
                    [doc[start]],
                    other,
                    len(path),
                )
                assert all(a == b.parent or b == a.parent for a, b in pairwise(path))


def test_whitespace_and_two_sentences_have_no_node(bundled):
    doc = bundled("We left\nearly. It rained.")
    assert [doc[2]._.node, doc[:0]._.covering, doc[3:6]._.covering] == [None] * 3
    assert doc[2:4]._.covering == doc[3]._.node
    with pytest.raises(DepconstError, match="different trees"):
        doc[0]._.node.path(doc[-1]._.node)
    with pytest.raises(DepconstError, match="not to a Token"):
        doc[0]._.node.path(doc[1])
