"""A tree as SVG.

Notebooks and READMEs show SVG as an image, which inherits no colours, so a picture brings its own
background. It has no ids and no style sheet, and its groups are not nested by depth.
"""

from collections.abc import Iterable, Iterator, Mapping
from html import escape
from itertools import accumulate
from tempfile import SpooledTemporaryFile

from ..trees.tree import Tree
from .layout import caption, lay_out

# In pixels. Text is monospaced, so its width is known without the font.
_FONT_SIZE, _CELL, _SPACING, _MARGIN = 14, 8.5, 14, 12
_LEVEL, _WORD, _CORNER = 40, 22, 6
#: From the middle of a label: to where lines end, to its bar, to its baseline.
_CLEARANCE, _BAR, _BASELINE = 10, 20, 5

_FONTS = "Menlo,Consolas,DejaVu Sans Mono,monospace"
_PAPER, _INK, _PHRASE, _FUNCTION = "#ffffff", "#1f2328", "#0b57b0", "#a04100"
_TAG, _LINE, _HEAD = "#59636e", "#7d8791", "#39424c"
_IN_MEMORY = 1 << 22


def to_svg(tree: Tree) -> str:
    """Draw a tree as an `<svg>` element that is also a whole file, with heavy lines to heads."""
    return Picture(tree).element()


def write(trees: Iterable[Tree]) -> Iterator[str]:
    """Stack trees in one document. Its size comes first, so the trees wait in a temporary file."""
    width = height = 0
    with SpooledTemporaryFile(_IN_MEMORY, "w+", encoding="utf-8", newline="") as spool:
        for tree in trees:
            picture = Picture(tree)
            spool.write(f'<g transform="translate(0 {height})">\n{picture.content()}</g>\n')
            width, height = max(width, picture.width), height + picture.height
        yield _start(max(width, 1), max(height, 1))
        spool.seek(0)
        while piece := spool.read(1 << 16):
            yield piece
    yield "</svg>\n"


def _start(width: int, height: int) -> str:
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" font-family="{_FONTS}" font-size="{_FONT_SIZE}" '
        f'text-anchor="middle" fill="{_INK}">\n'
        f'<rect width="{width}" height="{height}" rx="{_CORNER}" fill="{_PAPER}"/>\n'
    )


class Picture:
    """One tree in pixels.

    With `notes`, it is made for a page's script: each node's group has its note, the number of
    its parent's group, and a box to point at.
    """

    def __init__(self, tree: Tree, notes: Mapping[Tree, str] | None = None) -> None:
        self._notes = notes
        self._layout = layout = lay_out(tree)
        self._crosses = not tree.is_continuous()
        self._widths = [2 * round((cells * _CELL + _SPACING) / 2) for cells in layout.widths]
        starts = list(accumulate(self._widths, initial=_MARGIN))
        self._centres = [start + width // 2 for start, width in zip(starts, self._widths)]
        self._tags_y = _MARGIN + _CLEARANCE + layout.level[tree] * _LEVEL
        self.words = layout.words
        self.width = starts[-1] + _MARGIN
        self.height = self._tags_y + _WORD + _CLEARANCE + _MARGIN

    def element(self) -> str:
        return f"{_start(self.width, self.height)}{self.content()}</svg>"

    def content(self) -> str:
        """Give a group for each node, from the top down, so that bars cover what they cross."""
        level = self._layout.level
        nodes = sorted(level, key=lambda node: -level[node])
        parents = {child: number for number, node in enumerate(nodes) for child in node.children}
        groups = [self._group(node, parents.get(node, -1)) for node in nodes]
        gaps = sorted(set(range(len(self.words))) - set(self._layout.column.values()))
        return "\n".join([*groups, *map(self._word, gaps), ""])

    def _place(self, node: Tree) -> tuple[int, int]:
        layout = self._layout
        return self._centres[layout.column[node]], self._tags_y - layout.level[node] * _LEVEL

    def _group(self, node: Tree, parent: int) -> str:
        rest = self._word(self._layout.column[node]) if node.is_word else self._branches(node)
        if self._notes is None:
            return f"<g>{self._label(node)}{rest}</g>"
        kind = "word" if node.is_word else "phrase"
        return (
            f'<g class="{kind}" data-parent="{parent}" data-note="{escape(self._notes[node])}">'
            f"{self._box(node)}{self._label(node)}{rest}</g>"
        )

    def _box(self, node: Tree) -> str:
        x, y = self._place(node)
        width = self._widths[self._layout.column[node]] - 2
        height = 2 * _CLEARANCE + (_WORD if node.is_word else 0)
        return (
            f'<rect x="{x - width // 2}" y="{y - _CLEARANCE}" width="{width}" height="{height}" '
            f'rx="4" fill="none"/>'
        )

    def _label(self, node: Tree) -> str:
        x, y = self._place(node)
        label, function = map(escape, caption(node))
        if function:
            label += f'<tspan fill="{_FUNCTION}" font-weight="normal">{function}</tspan>'
        look = f'fill="{_TAG}" font-size="12"'
        if not node.is_word:
            look = f'fill="{_PHRASE}" font-weight="bold"'
        return f'<text x="{x}" y="{y + _BASELINE}" {look}>{label}</text>'

    def _word(self, column: int) -> str:
        x, y = self._centres[column], self._tags_y + _WORD + _BASELINE
        return f'<text x="{x}" y="{y}">{escape(self.words[column])}</text>'

    def _branches(self, phrase: Tree) -> str:
        x, y = self._place(phrase)
        left, right = (self._centres[end] for end in self._layout.bar(phrase))
        head, bar = phrase.head_child(), y + _BAR
        thin: list[str] = []
        heavy: list[str] = []
        for child in phrase.children:
            child_x, child_y = self._place(child)
            if child_x == x:
                start = f"M{x} {y + _CLEARANCE}"
            elif child_x in (left, right):
                turn = child_x + (_CORNER if child_x == left else -_CORNER)
                start = f"M{x} {bar}H{turn}Q{child_x} {bar} {child_x} {bar + _CORNER}"
            else:
                start = f"M{child_x} {bar}"
            (heavy if child is head else thin).append(f"{start}V{child_y - _CLEARANCE}")
        # A strip of background under the bar breaks the lines that only pass it.
        strip = [f"M{left} {bar}H{right}"] if self._crosses and left < right else []
        return _path(strip, _PAPER, 12) + _path(thin, _LINE, 1.2) + _path(heavy, _HEAD, 2.6)


def _path(steps: list[str], colour: str, width: float) -> str:
    if not steps:
        return ""
    return f'<path d="{"".join(steps)}" fill="none" stroke="{colour}" stroke-width="{width}"/>'
