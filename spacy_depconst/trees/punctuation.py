"""What counts as punctuation, in the treebanks that the package knows and in others."""

from .tree import Tree

#: No tag of one treebank here is a tag for words in another. It may label phrases there: IP does.
PUNCTUATION_TAGS = frozenset(
    [
        *(",", ":", ".", "?", "!", "``", "''", "-LRB-", "-RRB-"),  # Penn
        *("$,", "$.", "$(", "$[", "$-LRB-", "$LRB", "$LBR", "$*LRB*"),  # STTS, as files spell it
        *("LET", "LET()", "LET[]", "let", "let()", "let[]", "punct"),  # Alpino and Lassy
        "PONCT",  # French
        *("IP", "IK", "IU", "I?", "IC", "IG", "IQ", "IR", "IS", "IT"),  # Talbanken
        *("Faa", "Fat", "Fc", "Fd", "Fe", "Fg", "Fh", "Fia", "Fit"),  # CESS and AnCora
        *("Fca", "Fct", "Fp", "Fpa", "Fpt", "Fra", "Frc", "Fs", "Fx"),
        "grm",  # GreynirCorpus
        "PUN",  # Indonesian
        "PU",  # Chinese
        "PUNCT",  # Universal Dependencies
    ]
)
#: The signs that open the items of a list.
BULLETS = "•·◦▪▫‣●○■□►▸➢✓"

#: Tags of the revised Penn guidelines that head no phrase, although they are scored.
_SCORED_TAGS = frozenset(["HYPH", "NFP"])
#: The apostrophe is left out: it can be a possessive ending.
_MARKS = '.,;:!?…()[]{}"«»“”„–—。，、；：！？'


def is_punctuation(leaf: Tree) -> bool:
    """Whether a word is punctuation by its tag or, for unknown tag sets, by its characters."""
    has_tag = leaf.label in PUNCTUATION_TAGS or leaf.label in _SCORED_TAGS
    return has_tag or not str(leaf.word).strip(_MARKS)
