"""The rules for spaCy's German parses. The parses and trees are model-labelled."""

import pickle
import random
from pathlib import Path

import pytest
import spacy
from spacy.tokens import Doc, DocBin
from spacy.training import Example

from spacy_depconst import DepconstError
from spacy_depconst.bundling.universal.tiger_parses import round_trip
from spacy_depconst.doc.storage import load_trees
from spacy_depconst.pipeline.loading import load_parser
from spacy_depconst.pretrained import catalog
from spacy_depconst.trees import glossary, tiger

from parses import parsed
from support import need_pipelines, random_heads
from ud_parses import ud_doc

BOOK = "Das/ART/1/nk Buch/NN/4/oa hat/VAFIN/2/ROOT er/PPER/2/sb gelesen/VVPP/2/oc ./$./2/punct"
BOOK_TREE = "(S (VP-OC (NP-OA Das-NK Buch-NK) gelesen-HD) hat-HD er-SB .)"
CASES = {
    "a gap": (BOOK, BOOK_TREE),
    "two subjects": (BOOK.replace("4/oa", "2/sb"), BOOK_TREE),
    "two subjects of a copula": (
        "Das/PDS/1/sb bin/VAFIN/1/ROOT ich/PPER/1/sb",
        "(S Das-PD bin-HD ich-SB)",
    ),
    "a flat PP with a name": (
        "bei/APPR/0/ROOT der/ART/2/nk Ärztin/NN/0/nk Eva/NE/4/pnc Roth/NE/2/nk",
        "(PP bei-AC der-NK Ärztin-NK (PN-NK Eva-PNC Roth-PNC))",
    ),
    "a name with an adjective": (
        "zur/APPRART/0/ROOT Nordischen/ADJA/2/nk Bank/NN/0/nk AG/NN/2/nk",
        "(PP zur-AC (PN-NK (NP-PNC Nordischen-NK Bank-NK AG-NK)))",
    ),
    "an adjective from a place makes no name": (
        "der/ART/2/nk Kölner/ADJA/2/nk Zoo/NN/2/ROOT",
        "(NP der-NK Kölner-NK Zoo-NK)",
    ),
    "a chain of conjuncts": (
        "mit/APPR/0/ROOT Brot/NN/0/nk ,/$,/1/punct altem/ADJA/4/nk Käse/NN/1/cj und/KON/4/cd "
        "Wein/NN/5/cj",
        "(PP mit-AC (CNP-NK Brot-CJ , (NP-CJ altem-NK Käse-NK) und-CD Wein-CJ))",
    ),
    "a shared article": (
        "die/ART/1/nk Äpfel/NN/1/ROOT und/KON/1/cd Birnen/NN/2/cj",
        "(NP die-NK (CNP-NK Äpfel-CJ und-CD Birnen-CJ))",
    ),
    "a cut compound": (
        "die/ART/3/nk Obst-/TRUNC/2/cj und/KON/3/cd Weinbauern/NN/3/ROOT",
        "(NP die-NK (CNP-NK Obst--CJ und-CD Weinbauern-CJ))",
    ),
    "unlike conjuncts": (
        "müde/ADJD/0/ROOT und/KON/0/cd ohne/APPR/1/cj Geld/NN/2/nk",
        "(CO müde-CJ und-CD (PP-CJ ohne-AC Geld-NK))",
    ),
    "a clause without its verb": (
        "Eva/NE/1/sb trinkt/VVFIN/1/ROOT Tee/NN/1/oa und/KON/1/cd Jan/NE/5/sb Saft/NN/3/cj",
        "(CS (S-CJ Eva-SB trinkt-HD Tee-OA) und-CD (S-CJ Jan-SB Saft-PD))",
    ),
    "a placeholder and an infinitive": (
        "Sie/PPER/1/sb hofft/VVFIN/1/ROOT darauf/PROAV/1/op ,/$,/1/punct zu/PTKZU/5/pm "
        "siegen/VVINF/2/re",
        "(S Sie-SB hofft-HD (PP-OP darauf-PH , (VZ-RE zu-PM siegen-HD)))",
    ),
    "a superlative": ("am/PTKA/1/pm besten/ADJD/1/ROOT", "(AA am-PM besten-HD)"),
    "an inflected superlative": ("am/PTKA/1/pm besten/ADJA/1/ROOT", "(AA am-PM besten-HD)"),
    "a shared degree": (
        "so/ADV/1/mo kalt/ADJD/1/ROOT und/KON/1/cd nass/ADJD/2/cj",
        "(AP so-MO (CAP-HD kalt-CJ und-CD nass-CJ))",
    ),
    "an article that a later conjunct repeats": (
        "die/ART/1/nk Birnen/NN/1/ROOT die/ART/3/nk Äpfel/NN/1/cj und/KON/3/cd Nüsse/NN/4/cj",
        "(CNP (NP-CJ die-NK Birnen-NK) (NP-CJ die-NK Äpfel-NK) und-CD Nüsse-CJ)",
    ),
    "an adjective for a noun": (
        "mehr/ADV/0/ROOT als/KOKOM/2/cm andere/ADJA/0/cc",
        "(AVP mehr-HD (NP-CC als-CM andere-NK))",
    ),
    "an infinitive tagged as finite": (
        "Brot/NN/2/oa zu/PTKZU/2/pm kaufen/VVFIN/2/ROOT",
        "(VP Brot-OA (VZ-HD zu-PM kaufen-HD))",
    ),
    "a finite verb tagged as an infinitive": (
        "weil/KOUS/2/cp wir/PPER/2/sb kommen/VVINF/2/ROOT",
        "(S weil-CP wir-SB kommen-HD)",
    ),
    "modifiers of an auxiliary": (
        "Er/PPER/1/sb hat/VAFIN/1/ROOT noch/ADV/1/mo einmal/ADV/1/mo gelacht/VVPP/1/oc",
        "(S Er-SB hat-HD (VP-OC (AVP-MO noch-MO einmal-HD) gelacht-HD))",
    ),
    "a modal's negation": (
        "Er/PPER/1/sb will/VMFIN/1/ROOT nicht/PTKNEG/3/ng gehen/VVINF/1/oc",
        "(S Er-SB will-HD nicht-NG gehen-OC)",
    ),
    "a finite conjunct of a participle": (
        "Er/PPER/1/sb hat/VAFIN/1/ROOT gelacht/VVPP/1/oc und/KON/2/cd geht/VVFIN/3/cj",
        "(CS (S-CJ Er-SB hat-HD gelacht-OC) und-CD (S-CJ geht-HD))",
    ),
    "a modal's dative, and an infinitive as a conjunct of the modal": (
        "Er/PPER/1/sb soll/VMFIN/1/ROOT ihr/PPER/1/da helfen/VVINF/1/oc und/KON/1/cd "
        "schweigen/VVINF/4/cj",
        "(S Er-SB soll-HD (CVP-OC (VP-CJ ihr-DA helfen-HD) und-CD schweigen-CJ))",
    ),
    "an imperative tagged as a name": (
        "Mach/NE/0/ROOT das/PDS/0/oa zu/PTKVZ/0/svp",
        "(S Mach-HD das-OA zu-SVP)",
    ),
    "a participle tagged as an adjective": (
        "Er/PPER/1/sb hat/VAFIN/1/ROOT es/PPER/3/oa verloren/ADJD/1/oc",
        "(S Er-SB hat-HD (VP-OC es-OA verloren-HD))",
    ),
    "a pair of brackets": (
        "Roth/NE/4/sb (/$(/4/punct Kiel/NE/0/par )/$(/4/punct kommt/VVFIN/4/ROOT",
        "(S (NP-SB Roth-NK ( Kiel-PAR )) kommt-HD)",
    ),
    "one word": ("Hallo/ITJ/0/ROOT !/$./0/punct", "(TOP Hallo !)"),
}


def show(node):
    function = f"-{node.function}" if node.function else ""
    if node.is_word:
        return node.word + function
    return f"({node.label}{function} {' '.join(map(show, node.children))})"


def shown(doc):
    return " ".join(map(show, load_trees(doc)))


def german(**config):
    nlp = spacy.blank("de")
    nlp.add_pipe("depconst", config=config)
    return nlp


@pytest.fixture(scope="module")
def rules():
    return german(confidence=True)


@pytest.mark.parametrize(("text", "wanted"), CASES.values(), ids=CASES)
def test_constructions(rules, text, wanted):
    assert shown(rules(parsed(rules.vocab, text))) == wanted


def test_a_phrase_with_a_gap_has_a_span_for_each_part_and_no_confidence(rules):
    doc = rules(parsed(rules.vocab, BOOK))
    (vp,) = doc._.constituents[0].find("VP-OC")
    parts = ["Das Buch", "gelesen"]
    assert ([span.text for span in vp.spans], vp.confidence) == (parts, None)
    assert [span.text for span in doc.spans["constituents"] if span.label_ == "VP"] == parts


def test_every_label_and_function_is_listed_and_explained():
    assert catalog.GERMAN.labels == tiger.SYMBOLS[1:]
    terms = {("phrase", label) for label in tiger.SYMBOLS[1:]}
    terms |= {("function", function) for function in tiger.FUNCTIONS[1:]}
    assert terms <= glossary.table_of("de").keys()


def random_doc(vocab, rng):
    tags = [name for kind, name in glossary.table_of("de") if kind == "tag"]
    tags += ["$(", "$,", "NN", "APPR", "VAFIN", "VVPP", "ADV"] * 6
    relations = sorted(tiger.RELATIONS) + ["cj", "cd", "nk", "mo", "oc", "punct"] * 6
    heads = []
    for _ in range(rng.randint(1, 3)):
        start, some = len(heads), random_heads(rng, rng.randint(1, 14))
        heads += [start + (i if head < 0 else head) for i, head in enumerate(some)]
    return Doc(
        vocab,
        rng.choices(["x", "mal", "erst", "(", ")", '"', "\n"], k=len(heads)),
        tags=rng.choices(tags, k=len(heads)),
        heads=heads,
        deps=["ROOT" if i == head else rng.choice(relations) for i, head in enumerate(heads)],
    )


def n_blocks(indices):
    return sum(index - 1 not in indices for index in indices)


def test_any_parse_gives_trees_in_which_punctuation_makes_no_gap():
    nlp, rng = german(weights="tiger"), random.Random(0)
    docs = [random_doc(nlp.vocab, rng) for _ in range(600)]
    alone = [shown(nlp(doc)) for doc in docs]
    assert list(map(shown, nlp.pipe(docs))) == alone
    for doc in docs:
        for root in doc._.constituents:
            words = root.tokens
            marks = [w.tag_[0] == "$" or w.dep_ == "punct" for w in words]
            kept = [w for w, is_mark in zip(words, marks) if not is_mark or w == root.head]
            for node in filter(lambda node: node.children, root.walk()):
                inside = {kept.index(word) for word in node.tokens if word in kept}
                assert n_blocks({words.index(w) for w in node.tokens}) == n_blocks(inside)


def test_the_component_and_its_docs_can_be_saved(tmp_path):
    nlp = german()
    stored = DocBin(docs=[nlp(parsed(nlp.vocab, BOOK))], store_user_data=True).to_bytes()
    assert list(map(shown, DocBin().from_bytes(stored).get_docs(german().vocab))) == [BOOK_TREE]
    nlp.to_disk(tmp_path)
    for copy in (spacy.load(tmp_path), pickle.loads(pickle.dumps(nlp))):
        assert shown(copy(parsed(copy.vocab, BOOK))) == BOOK_TREE


def test_german_universal_dependencies_keep_the_neutral_trees(rules):
    ud = "Hunde/NOUN/2/nsubj bellen/VERB/0/root"
    docs = [parsed(rules.vocab, BOOK), ud_doc(rules.vocab, ud), parsed(rules.vocab, BOOK)]
    wanted = [BOOK_TREE, "(S (NP-SBJ Hunde) (VP bellen))", BOOK_TREE]
    assert list(map(shown, rules.pipe(docs))) == wanted


def test_what_the_rules_cannot_do_is_refused(rules):
    with pytest.raises(DepconstError, match="STTS tags"):
        rules(ud_doc(rules.vocab, "Hunde/NOUN/2/sb bellen/VERB/0/root"))
    with pytest.raises(DepconstError, match="`decoder` needs trained weights"):
        german(decoder="cky")(parsed(rules.vocab, BOOK))
    with pytest.raises(DepconstError, match="`keep_spans` needs trained weights"):
        german(keep_spans="ents")(parsed(rules.vocab, BOOK))
    with pytest.raises(DepconstError, match="`alternatives` needs trained weights"):
        rules.get_pipe("depconst").alternatives(parsed(rules.vocab, BOOK), 2)
    example = Example(parsed(rules.vocab, BOOK), rules(parsed(rules.vocab, BOOK)))
    with pytest.raises(DepconstError, match="`initialize` needs trained weights"):
        german().update([example])


def test_trees_survive_the_round_trip_through_dependencies(rules, tmp_path):
    docs = rules.pipe(parsed(rules.vocab, text) for text, _ in CASES.values())
    lines = [doc._.constituents[0].to_string(functions=True) for doc in docs]
    Path(tmp_path, "gold.ptb").write_text("\n".join(lines[3:8]), "utf-8")
    result = round_trip(str(tmp_path / "gold.ptb"))
    assert (result["sentences"], result["f1"]) == (5, 100)


def test_behind_a_real_pipeline():
    need_pipelines("de_core_news_sm")
    nlp = load_parser("de_core_news_sm")
    assert shown(nlp("Das Buch hat er gelesen.\n")) == BOOK_TREE
