"""What is read off the searches' derivations: their trees, and the rule weights that they use."""

import numpy as np

from ..jit import kernel, subkernel
from ..trees.spines import NO_LABEL, Spines
from .cells import FIRST, HEAD, LAST, SIZE, Cells
from .cky import UNARY, Derivation, RuleScores
from .earley_items import Found
from .grammar import LEFT, RIGHT, Grammar


def derived_trees(found: Derivation, heads: np.ndarray, grammar: Grammar) -> Spines:
    """Read the trees off derivations. The words of a sentence without one stay unattached.

    A derivation is a head-ordered tree whose events are cells, so this is Algorithm 2 of
    "Parsing as Reduction", with the unary chains put in on the way.
    """
    tables = grammar.tables
    nodes = np.empty((2, 2 * len(heads) * (1 + tables.chain.shape[1])), np.int32)
    attach = np.full(len(heads), -1, np.int32)
    rules = tables.binary, tables.chain, grammar.n_symbols
    n_nodes = _raise_spines(found, heads, np.lexsort((found.event, heads)), rules, nodes, attach)
    return Spines(nodes[0, :n_nodes], nodes[1, :n_nodes], attach)


@kernel
def _raise_spines(
    found: Derivation,
    heads: np.ndarray,
    by_event: np.ndarray,
    rules: tuple[np.ndarray, np.ndarray, int],
    nodes: np.ndarray,
    attach: np.ndarray,
) -> int:
    """Fill `attach`, and the heads and symbols of `nodes`. Return the number of nodes."""
    binary, chains, n_symbols = rules
    n_nodes = done = 0
    event = node = -1
    for head in range(len(heads)):
        n_nodes = _add_chain(head, chains, found.on_word[head], nodes, n_nodes)
        while done < len(heads) and heads[by_event[done]] <= head:
            word, done = by_event[done], done + 1
            if found.binary[word] < 0:
                continue
            if found.event[word] != event:
                event, node = found.event[word], n_nodes
                nodes[0, node] = head
                nodes[1, node] = (binary[found.binary[word], 0] - 1) % n_symbols
                n_nodes = _add_chain(head, chains, found.on_phrase[word], nodes, node + 1)
            attach[word] = node
    return n_nodes


@subkernel
def _add_chain(head: int, chains: np.ndarray, rule: int, nodes: np.ndarray, n_nodes: int) -> int:
    for height in range(chains.shape[1] if rule >= 0 else 0):
        if chains[rule, height] != NO_LABEL:
            nodes[0, n_nodes], nodes[1, n_nodes] = head, chains[rule, height]
            n_nodes += 1
    return n_nodes


def lexicalise(found: Found, phrases: np.ndarray) -> tuple[Spines, np.ndarray]:
    """Give heads to the Earley search's trees. Also return the node of `found` that each node is.

    A node's head child is the one that holds the head in its row of the table of phrases.
    """
    head, attach, nodes = _find_heads(found.above, found.parent, phrases)
    return Spines(head, found.symbol[nodes], attach), nodes


@kernel
def _find_heads(
    above: np.ndarray, parent: np.ndarray, phrases: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Climb from each word while it is in the head child. That lists the spines in their order."""
    head, nodes = np.empty(len(parent), np.int32), np.empty(len(parent), np.int32)
    attach, number = np.empty(len(above), np.int32), np.full(len(parent) + 1, -1, np.int32)
    n_nodes = 0
    for word in range(len(above)):
        node, first, last = above[word], np.int32(word), np.int32(word)
        while node >= 0 and first <= phrases[node, HEAD] <= last:
            head[n_nodes], nodes[n_nodes], number[node] = word, node, n_nodes
            n_nodes += 1
            node, first, last = parent[node], phrases[node, FIRST], phrases[node, LAST]
        attach[word] = node
    for word in range(len(above)):
        attach[word] = number[attach[word]]
    return head, attach, nodes


def used_weights(
    found: Derivation, cells: Cells, grammar: Grammar, scores: RuleScores
) -> np.ndarray:
    """List the positions of the rule weights that the derivations sum."""
    modifiers = np.flatnonzero(found.binary >= 0)
    cell = found.cell[modifiers]
    side = np.where(modifiers < cells.phrases[cell, HEAD], LEFT, RIGHT)
    binary = scores.context[cell, side] + scores.offset[found.binary[modifiers]]
    closing = modifiers[cell == found.event[modifiers]]
    word_cells = np.flatnonzero(cells.phrases[:, SIZE] == 1)
    cell = np.concatenate((found.cell[closing], word_cells))
    rule = np.concatenate(
        (found.on_phrase[closing], found.on_word[cells.phrases[word_cells, HEAD]])
    )
    cell, rule = cell[rule >= 0], rule[rule >= 0] + len(grammar.binary)
    return np.concatenate((binary, scores.context[cell, UNARY] + scores.offset[rule])).ravel()
