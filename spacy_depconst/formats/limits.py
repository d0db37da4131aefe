"""How large input may be. Each reader checks as it goes, so that its memory is bounded."""

from dataclasses import dataclass

from .base import LineError


@dataclass
class Limit:
    most: int
    what: str
    advice: str = ""

    def error(self, line: int) -> LineError:
        return LineError(line, f"over the limit of {self.most:,} {self.what}{self.advice}")

    def check(self, size: int, line: int) -> None:
        if size > self.most:
            raise self.error(line)


LINE = Limit(50_000_000, "characters in a line")
TREE = Limit(50_000_000, "characters for one tree")
NODES = Limit(500_000, "nodes in a tree")
DEPTH = Limit(100_000, "levels of nesting")
LABEL = Limit(10_000, "characters in a label")
ROW = Limit(1_000_000, "characters in the line of one node")
JSON_PARTS = Limit(500_000, "opening brackets in a line of JSON")
JSON_FILE = Limit(500_000_000, "characters in JSON that is read whole", "; use JSON Lines")
UNPACKED = Limit(4_000_000_000, "bytes when unpacked")
SENTENCE = Limit(200_000, "characters in a sentence", "; for running text, use --input text")
