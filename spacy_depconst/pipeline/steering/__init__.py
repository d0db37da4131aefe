"""Asking for other trees than the usual one: with given phrases or heads, or the next best."""
