"""The parsers' models, with their decoding and their losses. Nothing here reads a Doc."""

#: The default comes first. The command line lists them without importing NumPy.
DECODERS = ("earley", "combined", "cky", "ordered")
