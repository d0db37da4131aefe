"""Lexicalisation: choosing the head child of each phrase."""

from .loading import BUILT_IN, guess_head_rules, load_head_rules
from .rules import HeadRules

__all__ = ["BUILT_IN", "HeadRules", "guess_head_rules", "load_head_rules"]
