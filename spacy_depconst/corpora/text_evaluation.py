"""Scoring a pipeline's tokens, sentences and tags on the raw paragraphs of a CoNLL-U file.

Each figure is an F1 over exact character spans, as in the CoNLL 2018 shared task: a tag is right
only on a token that is right.
"""

from collections import Counter
from collections.abc import Sequence

from spacy.language import Language
from spacy.tokens import Doc

from ..evaluation.tables import markdown
from ..pipeline.apply import parse_texts
from ..text.paragraphs import Paragraph, text_of

MEASURES = ("tokens", "sentences", "fine tags", "coarse tags")

#: A measure, where the span starts and ends, and its tag if it has one.
_Item = tuple[str, int, int, str]


def evaluate_text(nlp: Language, paragraphs: Sequence[Paragraph]) -> dict[str, float | None]:
    """Give each paragraph to the pipeline as a text. A measure that either side lacks is None."""
    texts = ("".join(map(text_of, paragraph.sentences)).rstrip() for paragraph in paragraphs)
    n_gold, n_found, n_right = Counter[str](), Counter[str](), Counter[str]()
    for paragraph, doc in zip(paragraphs, parse_texts(nlp, texts)):
        gold, found = _gold_items(paragraph), _found_items(doc)
        for counts, items in ((n_gold, gold), (n_found, found), (n_right, gold & found)):
            counts.update(item[0] for item in items)
    return {
        name: 200 * n_right[name] / (n_gold[name] + n_found[name])
        if n_gold[name] and n_found[name]
        else None
        for name in MEASURES
    }


def _token_items(start: int, text: str, fine: str, coarse: str) -> list[_Item]:
    end = start + len(text)
    tags = (("fine tags", fine), ("coarse tags", coarse))
    return [("tokens", start, end, ""), *((name, start, end, tag) for name, tag in tags if tag)]


def _gold_items(paragraph: Paragraph) -> set[_Item]:
    items, start = set[_Item](), 0
    for sentence in paragraph.sentences:
        items.add(("sentences", start, start + len(text_of(sentence).rstrip()), ""))
        columns = sentence.leaves, sentence.fine_tags, sentence.coarse_tags, sentence.spaces
        for leaf, fine, coarse, space in zip(*columns):
            items.update(_token_items(start, str(leaf.word), fine, coarse))
            start += len(str(leaf.word)) + space
    return items


def _found_items(doc: Doc) -> set[_Item]:
    items = set[_Item]()
    for token in doc:
        if not token.text.isspace():
            items.update(_token_items(token.idx, token.text, token.tag_, token.pos_))
    for sentence in doc.sents if doc.has_annotation("SENT_START") else ():
        if words := [token for token in sentence if not token.text.isspace()]:
            items.add(("sentences", words[0].idx, words[-1].idx + len(words[-1]), ""))
    return items


def report(results: dict[str, dict[str, float | None]]) -> str:
    """Make a Markdown table with a row for each pipeline."""
    rows = ([name, *scores.values()] for name, scores in results.items())
    return markdown(" | ".join(["F1", *MEASURES]), rows)
