"""Rules that turn spaCy's German dependencies back into TIGER's trees, with crossing branches."""

from .parse import RELATIONS, Parse
from .phrases import FUNCTIONS, SYMBOLS, to_phrases

__all__ = ["FUNCTIONS", "RELATIONS", "SYMBOLS", "Parse", "to_phrases"]
