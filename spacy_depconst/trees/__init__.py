"""The tree type and what can be done to a tree. Knows neither spaCy nor numba."""

# The command line lists these without importing NumPy. `encodings` describes them.
SCHEMES = ("direct", "delta", "spine")
LABEL_SETS = ("constituents", "dependencies", "both")
