"""What the bundled weights make of text as people write it. All expectations are model-written."""

import pytest

#: One text a line. A bar is before each sentence but the first, and ⏎ is a line break.
TEXTS = """
See Fig. 2 for the results.
Lee et al. (2020) report a gain.
As shown in Eq. 3 and Tab. 4, the loss falls. |This is expected.
The rule is in Sec. 5 of the act, and in Art. 12 of the treaty.
She lives at No. 10 on Elm St. near the park.
Smith et al. showed this in 1999 (see p. 12). |Others disagree (cf. Jones, 2001, pp. 3-4).
We bought apples, pears, etc. |Then we left.
Dr. J. R. Smith met Prof. Adams at 5 p.m. on Friday.
He moved to the U.S. |She stayed in France.
The U.S. Senate passed it.
It costs approx. 5 dollars, i.e. very little.
Apple Inc. reported a loss. |Shares fell.
The case is Roe v. Wade.
1. Open the box.
1. Open the box. |2. Remove the cable.
1. Open the box⏎|2. Remove the cable⏎|3. Plug it in
12. Preheat the oven to 350 degrees.
a) Check the oil.⏎|b) Start the engine.
Steps:⏎|1. Open the box.⏎|2. Remove the cable.
He was 12. |She was 9.
The answer is no. |We left.
Are you there? |i need help.
Are you there? |I need help.
hey whats up? |not much. |just got home
thanks! |see you tomorrow. |bye
ok. |i will call you later
can you come? |we are at the bar. |it is fun!
It was late. |"Because I said so."
It was late. |‘It’s too late.’
It was late. |'We should go,' he said. |'Now.'
It was late. |“Go home.” |She did.
It was late. |«Go home», he said.
Did anyone see it go? |"I think so," said Mary (aged 12). |Prices rose 3%.
"Are you there?" she asked. |"Yes!" Tom replied.
"Where is it?" asked Mary. |Nobody knew.
"Stop!" |The car kept moving.
He said, "It is late. |Go home." |We went.
(This is an aside.) |The story goes on.
- Open the box⏎|- Remove the cable
* milk⏎|* eggs⏎|* two loaves of bread
• Fast setup⏎|• No downloads
You will need:⏎|- flour⏎|- sugar
Introduction⏎|This paper studies parsing.
Related Work⏎|Many parsers use charts.
METHODS⏎|We recruited forty students.
2. Results⏎|The model is faster.
Chapter One⏎|It was a dark night.
How to bake bread⏎|Mix the flour and water.
Results and discussion⏎|Table 1 shows the scores.
We end here.⏎|Conclusion⏎|Parsing is useful.
Dear Ann,⏎|Thank you for the book.⏎|Best wishes,⏎|Tom
The ferry⏎left at dawn.
She gave the book to⏎John Smith last week.
When we arrived at the station⏎the train had already left.
hi there⏎|are you coming tonight⏎|i can pick you up
It grew fast.[1] |Then it shrank.
Wait... what happened? |Nothing.
Visit www.example.com. |It is free.
Version 2.0 is out. |It costs $3.50. |Buy it.
Mix flour and sugar. |Book a flight to Denver.
I love it :) |See you soon.
"""
IMPERATIVES = [
    "Mix flour and sugar.",
    "Book a flight to Denver.",
    "Check the oil.",
    "Water the plants every morning.",
    "Slice onions and garlic.",
    "Email the report to Ann.",
    "Press the red button.",
    "Please close the door.",
]
HEADLINES = [
    "PRICES ROSE SHARPLY IN MARCH.",
    "THE FERRY LEFT AT DAWN.",
    "Senate Backs New Budget Plan",
    "Storm hits coast",
    "Police Arrest Three in Bank Raid",
    "Council approves plan for new bridge",
]


def parse(nlp, text):
    (tree,) = nlp(text)._.constituents
    return tree


def labels(node):
    return [child.label for child in node.children if child.label != "."]


@pytest.mark.parametrize("marked", TEXTS.strip().splitlines())
def test_sentences_start_where_a_reader_starts_them(bundled, marked):
    marked = marked.replace("⏎", "\n")
    assert "|".join(s.text_with_ws for s in bundled(marked.replace("|", "")).sents) == marked


@pytest.mark.parametrize(
    "text", ["1. Open the box.", "12. Preheat the oven.", "(a) Check the oil.", "• Save your work."]
)
def test_a_list_marker_has_an_lst(bundled, text):
    tree = parse(bundled, text)
    assert (tree.label, labels(tree)) == ("S", ["LST", "VP"])


@pytest.mark.parametrize(
    ("text", "word", "tag"),
    [
        ("We met in 1982.", "1982", "CD"),
        ("The 2019 report was late.", "2019", "CD"),
        ("It opened on May 4, 1865.", "1865", "CD"),
        ("We left at 10:30.", "10:30", "CD"),
        ("She went to school.", "to", "IN"),
        ("The book, which I read, is long.", "which", "WDT"),
        ("It costs €5.", "€", "$"),
        ("They paid ¥300 for it.", "¥", "$"),
    ],
)
def test_tags_are_penns(bundled, text, word, tag):
    assert [token.tag_ for token in bundled(text) if token.text == word] == [tag]


@pytest.mark.parametrize("sign", "£€¥$")
def test_a_sum_is_one_qp(bundled, sign):
    tree = parse(bundled, f"The firm lost {sign}2 million last year.")
    assert f"(NP (QP ($ {sign}) (CD 2) (CD million)))" in str(tree)


@pytest.mark.parametrize("text", IMPERATIVES)
def test_an_imperative_is_a_vp_headed_by_its_verb(bundled, text):
    tree = parse(bundled, text)
    assert (tree.label, labels(tree)[-1]) == ("S", "VP")
    assert labels(tree.find("VP")[0])[0] == "VB"


@pytest.mark.parametrize("text", ["Dogs bark.", "Birds sing.", "Prices fell.", *HEADLINES])
def test_a_short_clause_or_a_headline_has_a_subject_and_a_predicate(bundled, text):
    tree = parse(bundled, text)
    assert (tree.label, labels(tree)) == ("S", ["NP", "VP"])


@pytest.mark.parametrize(
    ("text", "label"),
    [
        ("Do dogs dream?", "SQ"),
        ("Can fish swim?", "SQ"),
        ("is it raining?", "SQ"),
        ("Why do cats purr?", "SBARQ"),
    ],
)
def test_a_question_is_labelled_as_one(bundled, text, label):
    assert parse(bundled, text).label == label


def test_a_relative_clause_with_no_pronoun_is_an_sbar(bundled):
    tree = parse(bundled, "They are copying songs it owns related to the film.")
    assert labels(tree.find("VP")[0]) == ["VBP", "VP"]
    assert [node.span.text[:7] for node in tree.find("SBAR")] == ["it owns"]


@pytest.mark.parametrize(
    ("text", "root", "children"),
    [
        ("Mix flour and sugar.", "S", ["VP"]),
        ("Book a flight to Denver.", "S", ["VP"]),
        ("Dogs bark.", "S", ["NP", "VP"]),
        ("PRICES ROSE SHARPLY IN MARCH.", "S", ["NP", "VP"]),
        ("SHE WON THE RACE.", "S", ["NP", "VP"]),
        ("STOCKS DROPPED ON MONDAY.", "S", ["NP", "VP"]),
        ("Do dogs dream?", "SQ", ["VB", "NP", "VP"]),
    ],
)
def test_a_clause_is_found_behind_wrong_tags(sm, text, root, children):
    tree = parse(sm, text)
    assert (tree.label, labels(tree)) == (root, children)
