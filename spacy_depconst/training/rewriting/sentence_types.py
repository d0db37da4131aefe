"""New English sentences from the parts of a tree, of the types that edited prose has too few of.

Each function returns a new tree, or None if no part of the given one fits.
"""

import random
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from ...trees.tree import Tree

_FINITE = ("VBZ", "VBP", "VBD", "MD")
_BE = ("am", "is", "are", "was", "were")
#: As typed without their apostrophes. None can open a question.
_CLITICS = ("s", "m", "re", "ve", "ll", "d")
#: Verbs that open instructions, and that a tagger knows mostly as nouns or adjectives.
_NOUN_LIKE_VERBS = """
    answer attach back blend boil book brush call change charge chart check chill chop clean clear
    click close coat complete contact cook cool copy cover cross cut dial dice display double
    download draft drain drink drop dry dust email empty file fill filter fold form grate grease
    hand head heat help label light like limit line link list load lock log lower mail map mark
    mash match measure microwave mix name note open order pack paint park paste peel phone picture
    place plan plant plug post pour press print process rate record rent repeat report reserve
    rest return review rinse roast roll sand save scan schedule screw seal search season select
    set shape share ship sign slice sort spray spread sprinkle stack start stir stop store stream
    study stuff switch tag tap taste test text toast top toss track train trim turn type update
    use view visit warm wash watch water whisk wipe wrap
"""
#: The same for headlines. Each takes a plain "s".
_HEADLINE_VERBS = """
    aid attack back ban battle block boost break cap charge claim close cost cut delay demand drop
    end eye face fight fine fuel fund halt hike hit host lead lift limit name offer order plan post
    probe question report review rock score set sign slam spark strike support target test top win
"""
#: The same for verbs that need no object.
_INTRANSITIVE_VERBS = """
    bark bite bloom burn change clash count crash cry dance dream drift fall fight float flow fly
    freeze hunt hurt jump laugh lie matter melt purr rally rise roar rule shine sink sleep slide
    smell smile sting swim talk travel vote win work
"""


def numbered(tree: Tree) -> Tree:
    """Copy a tree that was put together from parts, and number its words from left to right."""
    tree = tree.copy()
    for index, leaf in enumerate(node for node in tree.preorder() if node.is_word):
        leaf.index = index
    return tree


def imperative(tree: Tree, rng: random.Random) -> Tree | None:
    """Make "Book a room." from "... to book a room ...", at times with another verb."""
    phrases = [
        node
        for node in _gapless(tree)
        if node.label == "VP" and len(node.children) > 1 and node.children[0].label == "VB"
        if _text(node.children[0]) not in ("be", "have", "seem") and _is_plain(node, 14)
    ]
    if not phrases:
        return None
    phrase = replace(rng.choice(phrases).copy(), function=None)
    labels = [child.label for child in phrase.children[1:]]
    if labels in (["NP"], ["NP", "PP"]) and rng.random() < 0.6:
        phrase.children[0].word = rng.choice(_NOUN_LIKE_VERBS.split())
    if rng.random() < 0.3:
        phrase = _without_articles(phrase)
    parts, chance = [phrase], rng.random()
    if chance < 0.06:
        parts = [Tree("INTJ", [Tree("UH", word="please")]), phrase]
    elif chance < 0.12:
        parts = [Tree("VP", [Tree("VB", word="do"), Tree("RB", word="n't"), phrase])]
    return replace(_sentence("S", parts, rng.choice("........!")), function="IMP")


def question(tree: Tree, rng: random.Random) -> Tree | None:
    """Make "Do dogs dream?" from "dogs dream", at times after "why" or the like."""
    clause = _bare_clause(tree, rng) if rng.random() < 0.25 else _pick_clause(tree, rng, 14)
    if clause is None:
        return None
    subject, predicate = clause
    verb, *rest = predicate.children
    word = _text(verb)
    if word in _CLITICS:
        return None
    if word in _BE or (word.isalpha() and rest and rest[-1].label == "VP"):
        if not rest or any(_text(child) == "n't" for child in rest):
            return None
        parts = [verb, subject, *rest]
    elif word.isalpha() and verb.label in ("VBP", "VBZ"):
        helpers = [Tree(verb.label, word="do" if verb.label == "VBP" else "does")] * 3
        helpers += [Tree("VBD", word="did"), Tree("MD", word=rng.choice(["can", "will", "should"]))]
        verb.label, verb.word = "VB", word if verb.label == "VBP" else _base_form(word)
        parts = [rng.choice(helpers), subject, predicate]
    else:
        return None
    if rng.random() < 0.7:
        return _sentence("SQ", parts, "?")
    adverb = Tree("WRB", word=rng.choice(["why", "why", "how", "when", "where"]))
    return _sentence("SBARQ", [Tree("WHADVP", [adverb]), Tree("SQ", parts)], "?")


def headline(tree: Tree, rng: random.Random) -> Tree | None:
    """Make "Council approves plan" from "the council approves a plan"."""
    clause = _pick_clause(tree, rng, 13)
    if clause is None or not any(leaf.label.startswith("NN") for leaf in clause[0].leaves()):
        return None
    subject, predicate = map(_without_articles, clause)
    verb, *rest = predicate.children
    if [child.label for child in rest] == ["VP"] and _text(verb) == "will":
        verb.label, verb.word = "TO", "to"
    elif [child.label for child in rest] == ["VP"] and _text(verb) in _BE:
        predicate = rest[0]
    elif _text(verb) in _BE:
        return None
    elif rest and rest[0].label == "NP" and subject.children[-1].is_word and rng.random() < 0.6:
        is_plural = subject.children[-1].label in ("NNS", "NNPS")
        verb.label, ending = ("VBP", "") if is_plural else ("VBZ", "s")
        verb.word = rng.choice(_HEADLINE_VERBS.split()) + ending
    return _sentence("S", [subject, predicate], "." if rng.random() < 0.15 else "")


def bare_clause(tree: Tree, rng: random.Random) -> Tree | None:
    """Make "Dogs bark." from a clause about "the dogs"."""
    clause = _bare_clause(tree, rng)
    return _sentence("S", list(clause), ".") if clause else None


def _bare_clause(tree: Tree, rng: random.Random) -> tuple[Tree, Tree] | None:
    clause = _pick_clause(tree, rng, 60)
    if clause is None or clause[0].children[-1].label != "NNS":
        return None
    subject, predicate = clause
    verb, *rest = predicate.children
    has_object = any(child.label not in ("PP", "ADVP") for child in rest)
    if has_object or verb.label == "MD" or _text(verb) in _BE:
        verb = Tree("VBP", word=rng.choice(_INTRANSITIVE_VERBS.split()))
    return replace(subject, children=subject.children[-1:]), Tree("VP", [verb])


def _pick_clause(tree: Tree, rng: random.Random, most: int) -> tuple[Tree, Tree] | None:
    """Copy the subject and the predicate of a finite clause of at most so many words."""
    found = [
        (subject, predicate)
        for node in _gapless(tree)
        if node.label == "S"
        for subject, predicate in pairwise(node.children)
        if (subject.label, predicate.label) == ("NP", "VP") and predicate.children
        if predicate.children[0].label in _FINITE
        if all(child.label != "CC" for child in predicate.children)
        if _is_plain(Tree("S", [subject, predicate]), most)
    ]
    if not found:
        return None
    subject, predicate = (part.copy() for part in rng.choice(found))
    first = subject.leaves()[0]
    if not first.label.startswith("NNP") and first.word != "I" and str(first.word).istitle():
        first.word = _text(first)
    return subject, predicate


def _gapless(tree: Tree) -> Iterator[Tree]:
    """Yield the phrases outside questions, relative clauses and others that may lack a part."""
    stack = [tree]
    while stack:
        node = stack.pop()
        if node.is_word or node.label in ("SBARQ", "SINV", "PRN", "ADJP", "EDITED"):
            continue
        if not any(child.label.startswith("WH") for child in node.children):
            yield node
            inner = ("S", "SBAR") if node.label == "NP" else ()
            stack += (child for child in node.children if child.label not in inner)


def _is_plain(phrase: Tree, most: int) -> bool:
    """Whether a phrase is short, has no quotes, brackets or stops, and reports no quotation."""
    leaves = phrase.leaves()
    return (
        len(leaves) <= most
        and not any(leaf.label in ("``", "''", "-LRB-", "-RRB-", ".", ":") for leaf in leaves)
        and _text(leaves[0]).isalnum()
        and _text(leaves[-1]) not in ("say", "says", "said", ",")
    )


def _text(node: Tree) -> str:
    return (node.word or "").lower()


def _base_form(verb: str) -> str:
    if verb == "has":
        return "have"
    return re.sub(r"(?:(?<=ss|sh|ch|zz)|(?<=[xo]))es$|s$", "", re.sub(r"(?<=..)ies$", "y", verb))


def _without_articles(phrase: Tree) -> Tree:
    def make(node: Tree, children: list[Tree]) -> list[Tree]:
        if len(children) > 1 and children[0].label == "DT" and children[-1].label.startswith("NN"):
            children = children[_text(children[0]) in ("a", "an", "the") :]
        return [node.over(children)]

    return phrase.rebuild(make)[0]


def _sentence(label: str, parts: list[Tree], mark: str) -> Tree:
    tree = numbered(Tree(label, [*parts, Tree(".", word=mark)] if mark else parts))
    first = tree.leaves()[0]
    first.word = str(first.word)[0].upper() + str(first.word)[1:]
    return tree
