"""Asking for other trees than the usual one: with given phrases, or the next best."""
