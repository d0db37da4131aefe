"""Correcting English trees where MASC, or a parser trained on it, departs from Penn's brackets."""

from ...trees.tree import Tree

_DASHES = ("--", "---", "—", "–")


def correct_brackets(tree: Tree) -> Tree:
    """Return a copy of a continuous tree, with a PRN over each parenthesis and no REF on hashtags.

    A parenthesis is a pair of brackets, or of dashes, among the children of one phrase. Call
    `for_training` first, which makes brackets siblings.
    """

    def make(node: Tree, children: list[Tree]) -> list[Tree]:
        if node.label == "REF" and children and str(node.leaves()[0].word)[0] in "#@":
            return children
        if node.label not in ("PRN", "LST", "EDITED"):
            children = _enclose(children)
        return [node.over(children)]

    return tree.rebuild(make)[-1]


def _enclose(children: list[Tree]) -> list[Tree]:
    done: list[Tree] = []
    opened: dict[str, int] = {}
    for child in children:
        done.append(child)
        kind = "dash" if child.word in _DASHES else child.label
        if kind == "-LRB-" or (kind == "dash" and kind not in opened):
            opened[kind] = len(done) - 1
        elif start := opened.pop("-LRB-" if kind == "-RRB-" else kind, 0):
            inside = done[start + 1 : -1]
            if len(inside) == 1 and inside[0].label == "PRN":
                inside = inside[0].children
            if _is_aside(inside, kind):
                done[start:] = [Tree("PRN", [done[start], *inside, child])]
                opened = {key: at for key, at in opened.items() if at < start}
    return done


def _is_aside(inside: list[Tree], kind: str) -> bool:
    """A VP or a conjunct between marks may be one that its parent cannot do without."""
    if kind == "dash":
        return len(inside) == 1 and inside[0].label in ("NP", "PP", "ADJP", "ADVP", "SBAR")
    return bool(inside) and not any(child.label == "CC" for child in inside[:1] + inside[-1:])
