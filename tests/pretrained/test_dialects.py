"""Parses in the ways of spaCy's own pipelines. The parses and trees are model-labelled."""

import random

import pytest
import spacy
from spacy.tokens import Doc

from spacy_depconst import DepconstError
from spacy_depconst.trees.dialects import MACEDONIAN_RELATIONS
from spacy_depconst.trees.universal import UPOS

from parses import assert_trees_hold_the_words, strings
from support import random_heads
from ud_parses import ud_doc, untagged

#: The coarse tags that spaCy's Chinese pipelines give to the fine ones.
COARSE = {
    **dict.fromkeys(("AS", "DEC", "DEG", "DER", "DEV", "ETC", "LC", "SP"), "PART"),
    **{"AD": "ADV", "DT": "DET", "VA": "VERB", "paa+ef": "ADJ"},
    **{"BA": "X", "LB": "X", "CD": "NUM", "M": "NUM", "NN": "NOUN", "NT": "NOUN", "NR": "PROPN"},
    **{"P": "ADP", "PN": "PRON", "VC": "VERB", "VV": "VERB", "CS": "SCONJ"},
    **{"ncn+jcs": "NOUN", "pvg+ecs": "SCONJ", "ncn+jca": "ADV", "pvg+ef": "VERB"},
}
CASES = {
    "an aspect marker and a classifier": (
        "朋友/NN/5/nsubj 昨天/NT/5/nmod:tmod 在/P/4/case 北京/NR/5/nmod:prep 买/VV/0/root "
        "了/AS/5/aux:asp 三/CD/9/nummod 本/M/7/mark:clf 书/NN/5/dobj",
        "(S (NP 朋友) (VP (NP 昨天) (PP 在 (NP 北京)) 买 (PRT 了) (NP (QP 三 本) 书)))",
    ),
    "ba and a localiser": (
        "他/PN/4/nsubj 把/BA/4/aux:ba 书/NN/4/dep 放/VV/0/root 在/P/6/case 桌子/NN/4/nmod:prep "
        "上/LC/6/case",
        "(S (NP 他) (VP (PP 把 (NP 书)) 放 (PP 在 (PP (NP 桌子) 上))))",
    ),
    "bei with an agent, and a possessor": (
        "我/PN/3/nmod:assmod 的/DEG/1/case 车/NN/6/nsubjpass 被/LB/6/auxpass 人/NN/6/nsubj "
        "偷/VV/0/root",
        "(S (NP (NP 我 的) 车) (VP (PP 被 (NP 人)) 偷))",
    ),
    "a relative clause": (
        "我/PN/2/nsubj 买/VV/4/acl 的/DEC/2/mark 书/NN/0/root",
        "(NP (SBAR (S (NP 我) (VP 买)) 的) (NP 书))",
    ),
    "shi with de": (
        "花/NN/4/nsubj 是/VC/4/cop 妈妈/NN/4/nsubj 种/VV/0/root 的/SP/4/discourse",
        "(S (NP 花) (VP 是 (SBAR (S (NP 妈妈) (VP 种)) 的)))",
    ),
    "a subordinator, and a complement with no subject": (
        "如果/CS/2/advmod 下雨/VV/4/dep 我/PN/4/nsubj 想/VV/0/root 回家/VV/4/ccomp",
        "(S (SBAR 如果 (S (VP 下雨))) (NP 我) (VP 想 (S (VP 回家))))",
    ),
    "a demonstrative before a number, and a possessor as predicate": (
        "这/DT/4/det 两/CD/1/dep 辆/M/2/mark:clf 车/NN/6/nsubj 是/VC/6/cop 我/PN/0/root "
        "的/DEG/6/case",
        "(S (NP 这 (QP 两 辆) 车) (VP 是 (NP 我 的)))",
    ),
    "de before a verb, and a verb before the main one": (
        "请/VV/4/xcomp 认真/VA/4/advmod:dvp 地/DEV/2/mark 学习/VV/0/root",
        "(S (VP 请 (VP (ADVP 认真 地) 学习)))",
    ),
    "de after a verb": (
        "他/PN/5/nsubj 说/VV/5/dep 得/DER/5/dep 很/AD/5/advmod 好/VA/0/root",
        "(S (NP 他) (VP 说 (PRT 得) (S (VP (ADVP 很) 好))))",
    ),
    "a subordinator tagged as a preposition": (
        "因为/P/2/case 下雨/VV/4/nmod:prep 我/PN/4/nsubj 回家/VV/0/root",
        "(S (SBAR 因为 (S (VP 下雨))) (NP 我) (VP 回家))",
    ),
    "examples, and a copula as a result": (
        "北京/NR/3/compound:nn 等/ETC/1/etc 城市/NN/4/nsubj 称/VV/0/root 为/VC/4/dep "
        "古都/NN/4/dobj",
        "(S (NP (NP 北京 等) 城市) (VP 称 (PRT 为) (NP 古都)))",
    ),
    "a Japanese copula of several words": (
        "先生/NOUN/0/root で/AUX/1/cop ある/VERB/2/fixed",
        "(S (VP (VP (NP 先生) で) ある))",
    ),
    "a Romanian idiom": (
        "Ana/PROPN/2/nsubj ia/VERB/0/root în/ADP/2/fixed calcul/NOUN/2/fixed planul/NOUN/2/obj",
        "(S (NP Ana) (VP ia (PP în (NP calcul)) (NP planul)))",
    ),
    "Spanish tener que": (
        "Tengo/VERB/0/root que/SCONJ/3/cc salir/VERB/1/conj",
        "(S (VP Tengo (S (VP que (VP salir)))))",
    ),
    "a Korean adjective as predicate": (
        "방이/ncn+jcs/2/nsubj 넓다/paa+ef/0/root",
        "(S (NP 방이) (VP 넓다))",
    ),
    "the Dutch infinitive marker": (
        "Hij/PRON/2/nsubj probeert/VERB/0/root brood/NOUN/5/obj te/ADP/5/mark kopen/VERB/2/xcomp",
        "(S (NP Hij) (VP probeert (S (VP (NP brood) te (VP kopen)))))",
    ),
    "the Japanese progressive": (
        "猫/NOUN/3/nsubj が/ADP/1/case 寝/VERB/0/root て/SCONJ/3/mark いる/VERB/4/fixed",
        "(S (PP (NP 猫) が) (VP (VP (VP 寝) て) いる))",
    ),
    "Korean words tagged by their endings": (
        "비가/ncn+jcs/2/nsubj 와서/pvg+ecs/4/ccomp 집에/ncn+jca/4/advcl 간다/pvg+ef/0/root",
        "(S (VP (SBAR (S (NP 비가) (VP 와서))) (NP 집에) 간다))",
    ),
    "a hyphen tagged as a name": (
        "Paris/PROPN/0/root -/PROPN/1/nmod Lyon/PROPN/1/nmod",
        "(NP (NP Paris) - (NP Lyon))",
    ),
}
MACEDONIAN = {
    "a preposition heads its noun": (
        "Таа/PRON/3/nsubj ја/PRON/3/ppdo чита/VERB/0/root книгата/NOUN/3/dobj во/ADP/3/prep "
        "мала/ADJ/7/att соба/NOUN/5/pobj",
        "(S (NP Таа) (VP (NP ја) чита (NP книгата) (PP во (NP мала соба))))",
    ),
    "a complement with da": (
        "Не/VERB/2/neg сакам/VERB/0/root да/SCONJ/4/aux одам/VERB/2/relcl",
        "(S (VP Не сакам (S (VP да (VP одам)))))",
    ),
    "da above its verb": (
        "Сакам/VERB/0/root да/CCONJ/1/aux одам/VERB/2/relcl",
        "(S (VP Сакам (S (VP да (VP одам)))))",
    ),
    "two subjects, and a modal": (
        "Марко/PROPN/6/nsubj и/CCONJ/1/cc Ана/PROPN/6/nsubj можат/VERB/6/aux да/SCONJ/6/aux "
        "пеат/VERB/0/root",
        "(S (NP (NP Марко) и (NP Ана)) (VP можат (VP да (VP пеат))))",
    ),
    "a subject under its subordinator": (
        "Мислам/VERB/0/root дека/SCONJ/1/prep таа/PRON/2/iobj спие/VERB/1/relcl",
        "(S (VP Мислам (SBAR дека (S (NP таа) (VP спие)))))",
    ),
    "a subordinator beside its clause": (
        "Тој/PRON/2/nsubj рече/VERB/0/root дека/SCONJ/2/dep врне/VERB/2/relcl",
        "(S (NP Тој) (VP рече (SBAR дека (S (VP врне)))))",
    ),
    "conjoined verbs": (
        "Децата/NOUN/2/nsubj играат/VERB/0/root и/CCONJ/2/cc пеат/VERB/2/relcl",
        "(S (NP Децата) (VP (VP играат) и (VP пеат)))",
    ),
}


def converter(lang, labels=()):
    nlp = spacy.blank(lang)
    for label in labels:
        (nlp.get_pipe("parser") if nlp.pipe_names else nlp.add_pipe("parser")).add_label(label)
    return nlp.add_pipe("depconst")


def tree_of(component, text):
    rows = [item.split("/") for item in text.split()]
    items = ("/".join([word, COARSE.get(tag, tag), *rest]) for word, tag, *rest in rows)
    doc = ud_doc(component.vocab, " ".join(items))
    for token, row in zip(doc, rows):
        token.tag_ = row[1]
    before = doc.to_array(["HEAD", "DEP", "TAG", "POS"])
    (tree,) = strings(component(doc))
    assert (doc.to_array(["HEAD", "DEP", "TAG", "POS"]) == before).all()
    return untagged(tree)


@pytest.fixture(scope="module")
def neutral():
    return converter("xx")


@pytest.fixture(scope="module")
def macedonian():
    return converter("mk", sorted(MACEDONIAN_RELATIONS))


@pytest.mark.parametrize(("text", "wanted"), CASES.values(), ids=CASES)
def test_a_pipelines_own_ways_give_the_usual_trees(neutral, text, wanted):
    assert tree_of(neutral, text) == wanted


@pytest.mark.parametrize(("text", "wanted"), MACEDONIAN.values(), ids=MACEDONIAN)
def test_macedonian(macedonian, text, wanted):
    assert tree_of(macedonian, text) == wanted


def test_macedonians_scheme_is_only_for_its_language_which_may_have_ud_too(neutral):
    text, wanted = MACEDONIAN["a preposition heads its noun"]
    with pytest.raises(DepconstError, match="convert only"):
        tree_of(neutral, text)
    component, ud = converter("mk"), "Спие/VERB/0/root во/ADP/3/case соба/NOUN/1/obl"
    assert tree_of(component, text) == wanted
    assert tree_of(component, ud) == "(S (VP Спие (PP во (NP соба))))"


@pytest.mark.parametrize(("name", "cases"), [("neutral", CASES), ("macedonian", MACEDONIAN)])
def test_any_mixture_of_those_words_gives_trees(request, name, cases):
    component, rng, docs = request.getfixturevalue(name), random.Random(0), []
    rows = [item.split("/") for text, _ in cases.values() for item in text.split()]
    rows = [row for row in rows if row[3] != "root"]
    for _ in range(400):
        heads = random_heads(rng, rng.randint(1, 12))
        words, tags, _, deps = zip(*rng.choices(rows, k=len(heads)))
        pos = [rng.choice([COARSE.get(tag, tag)] * 40 + list(UPOS)) for tag in tags]
        deps = ["ROOT" if head < 0 else dep for head, dep in zip(heads, deps)]
        heads = [i if head < 0 else head for i, head in enumerate(heads)]
        docs.append(
            Doc(component.vocab, list(words), tags=list(tags), pos=pos, heads=heads, deps=deps)
        )
    component.set_annotations(docs, component.predict(docs))
    for doc in docs:
        assert_trees_hold_the_words(doc)


@pytest.mark.parametrize(
    ("name", "text", "wanted"),
    [
        ("zh_core_web_md", "朋友昨天在北京买了三本书", "买 (PRT 了) (NP "),
        ("nl_core_news_md", "Hij probeert een huis te kopen.", "(NP een huis) te (VP kopen)"),
        ("mk_core_news_md", "Момчето ја чита книгата во градината.", "(PP во (NP градината))"),
    ],
)
def test_behind_real_pipelines(name, text, wanted):
    nlp = pytest.importorskip(name).load()
    nlp.add_pipe("depconst")
    assert wanted in untagged(strings(nlp(text))[0])
