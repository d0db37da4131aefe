"""Silver trees: labelling raw text with teachers that vote, and storing it for training."""
