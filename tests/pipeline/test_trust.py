import spacy

from spacy_depconst.doc.storage import load_trees

from support import ROOT


def spans_of(doc):
    extents = (tree.extents().values() for tree in load_trees(doc))
    return {(first, last) for some in extents for first, last, _ in some}


def behind(las):
    nlp = spacy.blank("en")
    nlp.meta["performance"] = {"dep_las": las}
    nlp.add_pipe("depconst")
    return nlp


def n_phrases_against_the_parse(nlp, docs):
    """Count the phrases from which two words have a head outside."""
    count = 0
    for doc in nlp.pipe(doc.copy() for doc in docs):
        for first, last in spans_of(doc):
            words = (token for token in doc[first : last + 1] if not token.is_punct)
            count += sum(t.head == t or not first <= t.head.i <= last for t in words) > 1
    return count


def test_a_far_better_parser_is_not_overruled_also_after_saving(sm, tmp_path):
    lines = (ROOT / "spacy_depconst" / "benchmark" / "benchmark.txt").read_text("utf-8")
    parsed = sm.pipe(lines.splitlines(), disable=["depconst"])
    docs = [sent.as_doc() for doc in parsed for sent in doc.sents]
    behind(0.94).to_disk(tmp_path)
    usual, trusting, saved = behind(0.90), behind(0.94), spacy.load(tmp_path)
    counts = [n_phrases_against_the_parse(nlp, docs) for nlp in (usual, trusting, saved)]
    assert counts[0] > counts[1] == counts[2]
