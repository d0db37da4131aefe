"""What counts as punctuation, in the treebanks that the package knows and in others."""

from .tree import Tree

#: No tag of one treebank here is a tag for words in another.
PUNCTUATION_TAGS = frozenset(
    [
        *(",", ":", ".", "?", "!", "``", "''", "-LRB-", "-RRB-"),  # Penn
        *("$,", "$.", "$(", "$[", "$-LRB-", "$LRB", "$LBR", "$*LRB*"),  # STTS, as files spell it
        *("LET", "LET()", "let", "punct"),  # Alpino and Lassy
        "PONCT",  # French
        "PUN",  # Indonesian
        "PU",  # Chinese
        "PUNCT",  # Universal Dependencies
    ]
)

#: Tags of the revised Penn guidelines that head no phrase, although they are scored.
_SCORED_TAGS = frozenset(["HYPH", "NFP"])
#: The apostrophe is left out: it can be a possessive ending.
_MARKS = '.,;:!?…()[]{}"«»“”„–—。，、；：！？'


def is_punctuation(leaf: Tree) -> bool:
    """Whether a word is punctuation by its tag or, for unknown tag sets, by its characters."""
    has_tag = leaf.label in PUNCTUATION_TAGS or leaf.label in _SCORED_TAGS
    return has_tag or not str(leaf.word).strip(_MARKS)
