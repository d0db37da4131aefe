"""Trees on one HTML page that needs no other file. Pointing at a node marks and explains it.

A picture is shrunk to the page's width, and zoomed by its buttons, a click, or Ctrl and the wheel.
"""

from collections.abc import Iterable, Iterator
from html import escape

from ..trees import glossary
from ..trees.spacing import join_words, spaces_after
from ..trees.tree import Tree
from .characters import printable
from .layout import GAP
from .svg import Picture

_STYLE = """
:root { color-scheme: light dark; }
body { margin: 1.5rem; font: 15px/1.4 system-ui, sans-serif; }
figure { margin: 0 0 2rem; }
figcaption { max-width: 60rem; margin-bottom: .5rem; overflow-wrap: anywhere; }
figcaption b { margin-right: .4rem; opacity: .65; }
figure div { clear: both; overflow-x: auto; }
figure menu { float: inline-end; margin: 0 0 .3rem .6rem; padding: 0; white-space: nowrap; }
figure button { min-width: 2rem; font: inherit; }
svg { display: block; max-width: 100%; height: auto; }
svg.zoomed { max-width: none; }
@media print { figure { break-inside: avoid; } figure menu { display: none; } }
g rect { pointer-events: all; }
g path { pointer-events: none; }
.word.marked rect { fill: #ffe58f; }
.phrase.pointed rect { fill: #d3e6ff; }
#note { position: fixed; z-index: 1; width: max-content; max-width: min(26rem, 85vw);
  padding: .35rem .6rem; border-radius: 6px; outline: 1px solid #7d8791;
  background: #1f2328; color: #fff;
  font-size: 13px; white-space: pre-line; overflow-wrap: anywhere; pointer-events: none; }
@media (prefers-color-scheme: dark) {
  body { background: #0d1117; }
  svg { filter: invert(.94) hue-rotate(180deg); }
  .word.marked rect { fill: #ffd98a; }
}
"""

# The handlers sit on the document, so they serve trees that are still loading. A parent's group
# comes before its children's, so one pass finds all that is below a node.
_SCRIPT = """
const note = document.getElementById("note");

function clear() {
  for (const group of document.querySelectorAll(".marked")) {
    group.classList.remove("marked", "pointed");
  }
  note.hidden = true;
}

function mark(node) {
  const groups = node.parentNode.querySelectorAll("g");
  for (const group of groups) {
    if (group === node || groups[group.dataset.parent]?.classList.contains("marked")) {
      group.classList.add("marked");
    }
  }
  node.classList.add("pointed");
}

function explain(node) {
  note.textContent = node.dataset.note;
  note.hidden = !node.dataset.note;
  const box = node.querySelector("rect").getBoundingClientRect();
  const above = box.top - note.offsetHeight - 6;
  const below = box.bottom + 6;
  const fitsBelow = below + note.offsetHeight < innerHeight;
  const goesBelow = above < 0 || (node.matches(".word") && fitsBelow);
  const rightmost = document.documentElement.clientWidth - note.offsetWidth - 4;
  note.style.left = Math.max(4, Math.min(box.left, rightmost)) + "px";
  note.style.top = (goesBelow ? below : above) + "px";
}

document.addEventListener("pointerover", event => {
  clear();
  const node = event.target.closest("g");
  if (node) {
    mark(node);
    explain(node);
  }
});
document.documentElement.addEventListener("mouseleave", clear);
document.addEventListener("scroll", () => {
  const node = document.querySelector(".pointed");
  if (node) explain(node);
}, true);

// The point under `x` and `y`, in the window, stays where it is.
function zoom(svg, factor, x, y) {
  const frame = svg.parentNode, before = svg.getBoundingClientRect();
  const natural = svg.viewBox.baseVal.width, fitted = Math.min(natural, frame.clientWidth);
  const width = Math.min(before.width * factor, 4 * natural);
  const isZoomed = width > fitted + 1;
  svg.classList.toggle("zoomed", isZoomed);
  svg.style.width = isZoomed ? width + "px" : "";
  const after = svg.getBoundingClientRect(), growth = after.width / before.width;
  x ??= frame.getBoundingClientRect().left + Math.min(before.width, frame.clientWidth) / 2;
  frame.scrollLeft += after.left + (x - before.left) * growth - x;
  if (y !== undefined) scrollBy(0, after.top + (y - before.top) * growth - y);
}

document.addEventListener("click", event => {
  const button = event.target.closest("button"), svg = event.target.closest("svg");
  if (button) {
    zoom(button.closest("figure").querySelector("svg"), Number(button.value));
  } else if (svg && getSelection().isCollapsed) {
    const toNatural = svg.viewBox.baseVal.width / svg.getBoundingClientRect().width;
    zoom(svg, svg.matches(".zoomed") ? 0 : toNatural, event.clientX, event.clientY);
  }
});
document.addEventListener("wheel", event => {
  const svg = event.target.closest("svg");
  if (svg && event.ctrlKey) {
    event.preventDefault();
    const step = Math.max(-40, Math.min(event.deltaY, 40));
    zoom(svg, Math.exp(-step / 150), event.clientX, event.clientY);
  }
}, {passive: false});
"""

_BUTTONS = (
    '<menu><button value="0.667" aria-label="Zoom out">−</button> '
    '<button value="1.5" aria-label="Zoom in">+</button> <button value="0">Fit</button></menu>'
)

_START = f"""\
<!DOCTYPE html>
<html>
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
  content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>Constituency trees</title>
<style>{_STYLE}</style>
</head>
<body>
<div id="note" role="tooltip" hidden></div>
<script>{_SCRIPT}</script>
"""


def write(trees: Iterable[Tree]) -> Iterator[str]:
    yield _START
    number = 0
    for number, tree in enumerate(trees, 1):
        picture = Picture(tree, notes=_notes(tree))
        name, words = escape(printable(tree.id or str(number))), escape(sentence_of(tree))
        yield (
            f"<figure>{_BUTTONS}\n<figcaption><b>{name}</b> <bdi>{words}</bdi></figcaption>\n"
            f"<div>{picture.element()}</div>\n</figure>\n"
        )
    yield ("" if number else "<p>No trees.</p>\n") + "</body>\n</html>\n"


def sentence_of(tree: Tree) -> str:
    """Give the words for a caption, spaced as in their text."""
    leaves = tree.leaves()
    return printable(join_words(leaves, spaces_after(leaves), f" {GAP} "))


def _notes(tree: Tree) -> dict[Tree, str]:
    """Explain each node, a name a line, in the terms of the treebank that knows most names."""
    terms = {node: _terms(node) for node in tree.preorder()}
    table = glossary.best_table({term for some in terms.values() for term in some})
    return {
        node: "\n".join(
            f"{name}: {table[kind, name]}" for kind, name in some if (kind, name) in table
        )
        for node, some in terms.items()
    }


def _terms(node: Tree) -> list[glossary.Term]:
    functions = [("function", name) for name in glossary.split_names(node.function or "")]
    return [("tag" if node.is_word else "phrase", node.label), *functions]
