"""Rewriting trees for training: corrections to the guidelines, and variants of a sentence."""
