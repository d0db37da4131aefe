"""The XML formats, and the streaming parser that they share."""
