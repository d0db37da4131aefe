import json
import os
import random
import re
import shutil
import subprocess
import sys
from collections import Counter
from html import unescape
from xml.etree import ElementTree

import pytest

from spacy_depconst.drawing import PICTURES, to_svg, to_text
from spacy_depconst.formats import discbracket
from spacy_depconst.trees.tree import Tree

from support import ROOT, random_tree, read_trees

SVG = "{http://www.w3.org/2000/svg}"
BROWSER = shutil.which("chromium")


def english():
    [tree] = read_trees(
        "(S (NP-SBJ (DT The) (JJ last) (NN ferry)) (VP (VBD left) (NP (DT the) (NN harbour))"
        " (PP-TMP (IN at) (NP (NN dawn)))) (. .))"
    )
    for node in tree.preorder():
        node.is_head = node.label in ("VP", "VBD", "NN", "IN")
    return tree


def dutch():
    [(tree, _)] = discbracket.read(
        [
            "(smain (ppart-vc (BW-mod 0=Gisteren) (np-obj1 (LID-det 3=de) (N_soort-hd 4=veerboot))"
            " (WW_vd-hd 5=gemist)) (WW_pv-hd 1=heeft) (VNW_pers-su 2=zij))"
        ],
        Counter(),
    )
    return tree


def draw(format, *trees):
    return "".join(PICTURES[format](trees))


def texts(element):
    return ["".join(text.itertext()) for text in element.iter(f"{SVG}text")]


def pictures_on(page):
    return [ElementTree.fromstring(svg) for svg in re.findall("<svg.*?</svg>", page, re.DOTALL)]


def read_svg(svg):
    """Join each phrase to the labels at which its thin and heavy lines end."""
    nodes, lines = {}, {}
    for group in ElementTree.fromstring(svg).iter(f"{SVG}g"):
        label, *word = group.iter(f"{SVG}text")
        node = Tree(label.text)
        if word:
            node.word, node.index = word[0].text, int(word[0].text[1:])
        nodes[int(label.get("x")), int(label.get("y"))] = node
        lines[node] = group.findall(f"{SVG}path")
    assert len(nodes) == len(lines)
    for node, paths in lines.items():
        for path in paths:
            for x, y in re.findall(r"(\d+) \d+V(\d+)", path.get("d")):
                child = nodes[min(at for at in nodes if at[0] == int(x) and at[1] > int(y))]
                child.is_head = float(path.get("stroke-width")) > 2
                node.children.append(child)
    root = nodes[min(nodes, key=lambda at: at[1])]
    root.sort_children()
    return root


@pytest.mark.parametrize("continuous", [True, False])
def test_following_the_lines_of_an_svg_gives_the_tree_back(continuous):
    rng = random.Random(0)
    for _ in range(40):
        tree = random_tree(rng, rng.randint(1, 16), continuous=continuous)
        assert read_svg(to_svg(tree)).rows() == tree.rows()


def test_an_svg_shares_nothing_with_its_page_and_has_its_own_background():
    svg = ElementTree.fromstring(to_svg(dutch()))
    assert not any(e.tag == f"{SVG}style" or {"id", "class"} & set(e.attrib) for e in svg.iter())
    assert (svg[0].get("width"), svg[0].get("height")) == (svg.get("width"), svg.get("height"))


def test_an_svg_shows_gaps_and_functions():
    subtree = dutch().children[0]
    assert {"…", "ppart-vc"} <= set(texts(ElementTree.fromstring(to_svg(subtree))))


def test_trees_are_stacked_in_one_svg():
    trees = [english(), dutch(), Tree("UH", word="Hi", index=4)]
    singles = [ElementTree.fromstring(to_svg(tree)) for tree in trees]
    heights = [int(svg.get("height")) for svg in singles]
    stack = ElementTree.fromstring(draw("svg", *trees))
    assert int(stack.get("height")) == sum(heights)
    assert int(stack.get("width")) == max(int(svg.get("width")) for svg in singles)
    assert [(group.get("transform"), texts(group)) for group in stack.findall(f"{SVG}g")] == [
        (f"translate(0 {sum(heights[:i])})", texts(svg)) for i, svg in enumerate(singles)
    ]


def test_no_trees_still_give_a_whole_output():
    assert draw("text") == ""
    assert texts(ElementTree.fromstring(draw("svg"))) == []
    assert draw("html").endswith("<p>No trees.</p>\n</body>\n</html>\n")


@pytest.mark.parametrize("format", ["svg", "html"])
def test_markup_and_forbidden_characters_stay_text(format):
    odd, shown = "</svg><i>&amp;\"'\0\ud800\uffff", "</svg><i>&amp;\"'" + r"\x00\ud800\uffff"
    output = draw(format, Tree(odd, [Tree("x", word=odd, index=0, function=odd)], id=odd))
    [svg] = pictures_on(output.encode().decode())
    assert texts(svg) == [shown, f"x-{shown}", shown]
    assert "<i>" not in output


@pytest.mark.parametrize("format", ["text", "html"])
def test_a_tree_is_written_before_the_next_is_read(format):
    trees = iter([english(), dutch()])
    next(piece for piece in PICTURES[format](trees) if "ferry" in piece)
    assert next(trees).label == "smain"


@pytest.mark.parametrize("shape", ["deep", "wide", "crossing"])
def test_huge_trees_give_output_in_proportion(shape):
    words = [Tree("x", word=f"w{i}", index=i) for i in range(5000)]
    if shape == "deep":
        tree = words[-1]
        for word in words[-2::-1]:
            tree = Tree("S", [word, tree])
    elif shape == "wide":
        tree = Tree("S", words)
    else:
        tree = Tree("S", [Tree("A", list(pair)) for pair in zip(words[:2500], words[2500:])])
    for output, per_word in [(to_text(tree), 150), (draw("html", tree), 700)]:
        assert len(set(re.findall(r"\bw\d+", output))) == 5000
        assert len(output) < 5000 * per_word


def test_a_page_explains_names_as_the_tree_s_treebank_means_them():
    trees = read_trees(
        "(S (NP (PRN Ia)) (VP (VBI tidur))) (S (PRN (UH oh)) (NP-PRP-1 (PRP it)) (VP (ZZZ z)))"
    )
    indonesian, penn = (
        {texts(group)[0]: group.get("data-note") for group in svg.iter(f"{SVG}g")}
        for svg in pictures_on(draw("html", *trees))
    )
    assert indonesian["PRN"] == "PRN: pronoun"
    assert penn["PRN"] == "PRN: parenthetical"
    assert penn["PRP"] == "PRP: personal pronoun"
    assert penn["NP-PRP-1"].split() == ["NP:", "noun", "phrase", "PRP:", "purpose", "or", "reason"]
    assert penn["ZZZ"] == ""


def test_a_page_refers_to_no_other_file():
    page = draw("html", english()).replace(f'xmlns="{SVG[1:-1]}"', "")
    assert not re.search(r"https?:|\bsrc=|\bhref=|url\(|@import", page)


def test_drawing_imports_neither_spacy_nor_numba():
    program = """
import sys
from spacy_depconst.drawing import PICTURES
from spacy_depconst.trees.tree import Tree
for write in PICTURES.values():
    list(write([Tree("unknown", word="a", index=0)]))
print({"spacy", "numba"} & set(sys.modules))
"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "set()\n"


@pytest.mark.skipif(BROWSER is None, reason="needs chromium")
def test_pointing_and_zooming_work_in_a_browser(tmp_path):
    probe = """<script>
const seen = {};
for (const group of document.querySelectorAll("g")) {
  group.firstChild.dispatchEvent(new PointerEvent("pointerover", {bubbles: true}));
  const words = [...document.querySelectorAll(".word.marked")].map(g => g.lastChild.textContent);
  seen[group.querySelector("text").textContent] = [words, note.hidden ? null : note.textContent];
}
const [small, , wide] = document.querySelectorAll("svg");
const width = svg => svg.getBoundingClientRect().width / svg.viewBox.baseVal.width;
const fits = () => wide.parentNode.scrollWidth <= wide.parentNode.clientWidth;
const [out, closer, fit] = wide.closest("figure").querySelectorAll("button");
seen.zoom = [[width(small), fits()]];
wide.dispatchEvent(new MouseEvent("click", {bubbles: true}));
for (const button of [closer, out, fit]) {
  seen.zoom.push([Math.round(10 * width(wide)) / 10, fits()]);
  button.click();
}
seen.zoom.push(fits() && document.documentElement.scrollWidth <= innerWidth);
document.body.textContent = JSON.stringify(seen);
</script>"""
    page = tmp_path / "trees.html"
    wide = Tree("X", [Tree("x", word="word", index=i) for i in range(80)])
    page.write_text(
        draw("html", english(), dutch(), wide).replace("</body>", probe), encoding="utf-8"
    )
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]
    flags += ["--disable-background-networking", "--disable-component-update"]
    flags += ["--host-resolver-rules=MAP * ~NOTFOUND"]
    flags += ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    command = [BROWSER, *flags, f"--user-data-dir={tmp_path / 'data'}", "--dump-dom", page.as_uri()]
    dom = subprocess.run(command, capture_output=True, text=True, check=True, timeout=120).stdout
    seen = json.JSONDecoder().raw_decode(unescape(dom.partition("<body>")[2]))[0]
    assert seen["NP-SBJ"] == [["The", "last", "ferry"], "NP: noun phrase\nSBJ: subject"]
    assert seen["ppart-vc"][0] == ["Gisteren", "de", "veerboot", "gemist"]
    assert seen["VBD"] == [["left"], "VBD: verb in the past tense"]
    assert seen["zoom"] == [[1, True], [1, False], [1.5, False], [1, False], True]


def test_a_treebanks_caption_has_likely_spaces():
    [tree] = read_trees("(S (NP (PRP It)) (VP (VBD did) (RB n't) (NP ($ $) (CD 5))) (. .))")
    assert "<bdi>It didn&#x27;t $5.</bdi>" in draw("html", tree)


def test_the_pictures_in_the_docs_are_what_is_drawn():
    docs = ROOT / "docs"
    assert (docs / "images/tree.svg").read_text("utf-8") == to_svg(english()) + "\n"
    assert (docs / "images/discontinuous.svg").read_text("utf-8") == to_svg(dutch()) + "\n"
    page = (docs / "drawing.md").read_text("utf-8")
    assert to_text(dutch()) in page
    assert to_text(dutch(), width=40) in page
