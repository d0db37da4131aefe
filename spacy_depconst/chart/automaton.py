"""A Markov grammar's counts as a weighted automaton over the children of a phrase.

A state is a parent, its latest child, whether that child is its only one so far, and which of its
core children it has had. A step costs little unless the treebank speaks against it, and no cost is
infinite, so every sentence has a tree.
Costs are in the unit of the labels' gains, where a phrase that is surely right earns about 0.5.
"""

from typing import NamedTuple

import numpy as np

from ..trees.spines import NO_LABEL
from .grammar import ANY_TAG
from .markov import MAX_CORE, MarkovGrammar

#: A tag stands in for another only if at least this share of all words is mistaken so.
LEAST_CONFUSION = 1e-4
#: A parent counts as having this share of the cases of an order, so that a rare one keeps its own.
_LEAST_SHARE = 0.04
#: In this share of a parent's phrases, a child may be a slip of the treebank: a VP under an SBAR.
_SLIPS = 0.0015


class Automaton(NamedTuple):
    """State p, for each parent p, is that of a phrase with no child yet. Costs are float32."""

    #: (states, categories) the state after one more child, and what that child costs.
    next: np.ndarray
    cost: np.ndarray
    #: (tags, parents, categories) what a child costs in a phrase when it starts with a tag.
    opening: np.ndarray
    #: (states,) the cost of ending the phrase, its parent, and its category: `goal` at a root.
    final: np.ndarray
    parent: np.ndarray
    category: np.ndarray
    goal: int
    #: (tags, goal + 1) the category of a phrase that starts with a tag. Followers come after goal.
    #: The default lets an older pickle open, whose Inventory then makes its automaton anew.
    refined: np.ndarray = np.zeros((0, 0), np.int32)


class Costs(NamedTuple):
    """Of a pair, the first is paid for each nat of surprise beyond the second."""

    #: Of two neighbours that the parent never had, and of those that it never had as a root.
    unseen: float = 0.2
    unseen_at_root: float = 0.1
    #: Of a phrase as the only child of a parent that never had it so.
    unseen_unary: float = 4.0
    #: For a phrase as the only child, given the parent: inside, and at a root.
    unary: tuple[float, float] = (0.1, 6.0)
    unary_at_root: tuple[float, float] = (0.5, 5.0)
    #: For the child, given the parent and the child before: any surprise, and a great one.
    usual: float = 0.01
    rare: tuple[float, float] = (0.1, 5.0)
    #: For the parent, given the two neighbours: a preposition and an NP are seldom outside a PP.
    parent_of_pair: tuple[float, float] = (0.3, 5.0)
    #: For the parent, given the child: a finite verb is seldom outside a VP.
    parent_of_child: tuple[float, float] = (0.3, 6.0)
    #: For a child's first tag, in this parent: a VP in an NP seldom starts with a finite verb.
    opening: tuple[float, float] = (0.1, 2.0)
    opening_at_root: tuple[float, float] = (1.5, 2.5)
    #: For a core child, given those that the phrase has had: an S seldom has a second VP.
    core: tuple[float, float] = (1.0, 7.0)
    #: For the end of a phrase, given the last of its several children: that is seldom "and".
    closing: tuple[float, float] = (0.7, 3.5)
    #: For the tag that a word stands in for, given its own.
    stand_in: tuple[float, float] = (0.14, 0.0)


def make_automaton(grammar: MarkovGrammar, costs: Costs = Costs()) -> Automaton:  # noqa: B008
    n_symbols, n_tags = grammar.n_symbols, grammar.n_tags
    edge, symbols = n_tags + n_symbols, np.arange(n_symbols)
    parent, before, after, count = np.array(grammar.pairs, np.intp).reshape(-1, 4).T
    # A context is a symbol and a child that it has had. All its other words share one, and so do
    # its other phrases. Whatever has followed any child may follow those.
    others = [ANY_TAG, n_tags + NO_LABEL]
    is_known = np.zeros((n_symbols, edge), bool)
    is_known[parent[before < edge] % n_symbols, before[before < edge]] = is_known[:, others] = True
    symbol, child = is_known.nonzero()
    context = np.column_stack((n_symbols - 1 + is_known.cumsum().reshape(n_symbols, -1), symbols))
    other = np.repeat(others, [n_tags, n_symbols])
    context[:, :edge] = np.where(is_known, context[:, :edge], context[:, other])
    symbol, child = np.append(symbols, symbol), np.append(np.full(n_symbols, edge), child)

    counts = np.zeros((2, len(symbol), edge + 1), np.float32)
    at_root, parent = np.divmod(parent, n_symbols)
    counts[at_root, context[parent, before], after] = count
    counts[0] += counts[1]
    by_symbol = np.eye(n_symbols, dtype=np.float32)[symbol].T
    children = by_symbol @ counts[0]
    counts[:, context[:, others]] = (by_symbol[:, n_symbols:] @ counts[:, n_symbols:])[:, :, None]
    for table in (counts, children):
        table[..., ANY_TAG] = table[..., :n_tags].sum(axis=-1)
    step = _step_costs(counts, children[symbol], children.sum(axis=0), child, n_tags, costs)
    unary = _unary_costs(grammar, counts[:, :n_symbols].sum(axis=-1), costs)[
        :, symbol, child % edge
    ]

    # Each context has four states: root or not, and with its child as the only one or not.
    n_later = len(symbol) - n_symbols
    rows = np.concatenate((symbols, symbols, np.tile(np.arange(n_symbols, len(symbol)), 4)))
    kind = np.repeat([0, 1, 0, 1, 2, 3], [n_symbols] * 2 + [n_later] * 4)
    is_root, is_empty = kind % 2, rows < n_symbols
    following = n_symbols + n_later * (is_root + 2 * ~is_empty)
    next_state = (context[symbol[rows], :edge] + following[:, None]).astype(np.int32)
    cost, final = step[is_root, rows, :edge], step[is_root, rows, edge]
    final = np.where((kind < 2) & ~is_empty, np.maximum(final, unary[is_root, rows]), final)
    final += (kind == 2) * _closing_costs(grammar, costs)[symbol[rows], child[rows] % edge]
    _allow_stand_ins(grammar, next_state, cost, costs)
    next_state[:, grammar.punctuation] = np.arange(len(rows))[:, None]
    cost[:, grammar.punctuation] = 0
    plain = Automaton(
        next_state,
        cost,
        _opening_costs(grammar, costs),
        final,
        (symbol[rows] + n_symbols * is_root).astype(np.int32),
        np.where(is_root, edge, n_tags + symbol[rows]).astype(np.int32),
        edge,
        np.tile(np.arange(edge + 1, dtype=np.int32), (n_tags, 1)),
    )
    return _with_memory(plain, grammar, costs)


def _price(chance: np.ndarray, slope: float, limit: float) -> np.ndarray:
    return slope * np.maximum(-np.log(chance) - limit, 0)


def _step_costs(
    counts: np.ndarray,
    children: np.ndarray,
    totals: np.ndarray,
    before: np.ndarray,
    n_tags: int,
    costs: Costs,
) -> np.ndarray:
    """Return (2, contexts, categories + 1), the cost of each next child inside and at a root.

    `counts` has the same shape, for all phrases and for roots. `children` has each context's counts
    whatever the child before, and `totals` those whatever the parent.
    """
    seen, edge = counts[0], len(totals) - 1
    backoff = (children + 0.1) / (children + 0.1).sum(axis=1, keepdims=True)
    chance = (seen + backoff) / (seen.sum(axis=1, keepdims=True) + 1)
    cost = _price(chance, costs.usual, 0) + _price(chance, *costs.rare)
    cost += np.float32(costs.unseen) * (seen == 0)
    # A rare parent has few of anything, so its counts are scaled to the commonest parent's size.
    # Those that may be slips are not: two of any pair, and a small share for a phrase.
    size, is_phrase = children[:, edge:], np.arange(edge + 1) >= n_tags
    boost, slips = (size.max() + 1) / (size + 1) - 1, _SLIPS * size * is_phrase
    scaled = children + np.maximum(children - slips, 0) * boost
    cost[:, :edge] += _price((scaled + 0.1) / (totals + 1), *costs.parent_of_child)[:, :edge]
    pairs = np.eye(edge + 1, dtype=np.float32)[:, before] @ seen
    scaled = seen + np.maximum(seen - 2 - slips, 0) * boost
    misplaced = _price((scaled + 0.1) / (pairs[before] + 1), *costs.parent_of_pair)
    misplaced[before == edge] = misplaced[:, edge] = 0
    cost += misplaced
    at_root = costs.unseen_at_root * ((counts[1] == 0) & (seen > 0))
    return np.array((cost, cost + at_root), np.float32)


def _dense(rows: list[list[int]], *shape: int) -> np.ndarray:
    *index, count = np.array(rows, np.intp).reshape(-1, len(shape) + 1).T
    table = np.zeros(shape, np.float32)
    table[tuple(index)] = count
    return table


def _unary_costs(grammar: MarkovGrammar, totals: np.ndarray, costs: Costs) -> np.ndarray:
    """Return (2, symbols, categories), the cost of an only child inside and at a root.

    `totals` is (2, symbols), the number of all phrases and of roots.
    """
    n_symbols, n_tags = grammar.n_symbols, grammar.n_tags
    counts = _dense(grammar.unaries, 2 * n_symbols, n_tags + n_symbols).reshape(2, n_symbols, -1)
    counts[0] += counts[1]
    counts[..., ANY_TAG] = counts[..., :n_tags].sum(axis=-1)
    chance = (counts + 1) / (totals[..., None] + 1)
    cost = np.array((_price(chance[0], *costs.unary), _price(chance[1], *costs.unary_at_root)))
    cost[counts == 0] = costs.unseen_unary
    cost[..., :n_tags] = costs.unseen * (counts[..., :n_tags] == 0)
    return cost


def _closing_costs(grammar: MarkovGrammar, costs: Costs) -> np.ndarray:
    """Return (symbols, categories), the cost of a last child that seldom is one, here or anywhere.

    Only children that are not the first count.
    """
    n_symbols, edge = grammar.n_symbols, grammar.n_tags + grammar.n_symbols
    parent, before, after, count = np.array(grammar.pairs, np.intp).reshape(-1, 4).T
    later, last = np.zeros((2, n_symbols, edge + 1), np.float32)
    np.add.at(later, (parent % n_symbols, after), count * (before < edge))
    np.add.at(last, (parent % n_symbols, before), count * (after == edge))
    last -= _dense(grammar.unaries, 2 * n_symbols, edge + 1).reshape(2, n_symbols, -1).sum(axis=0)
    anywhere = (last.sum(axis=0) + 5) / (later.sum(axis=0) + 5)
    return _price(np.maximum(last / (later + 1), anywhere), *costs.closing)[:, :edge]


def _core_costs(grammar: MarkovGrammar, costs: Costs) -> tuple[np.ndarray, np.ndarray]:
    """Return each core child's bit in a memory, and its cost after each memory.

    They are (symbols, children) and (symbols, memories, children), where children are numbered as
    in skeletons. Two core children in an order that another parent has more often cost more.
    """
    n_symbols = grammar.n_symbols
    bits = np.zeros((n_symbols, 2 * n_symbols), np.intp)
    visits = np.zeros((n_symbols, 4**MAX_CORE, 1), np.float32)
    counts = np.zeros((*visits.shape[:2], 2 * n_symbols), np.float32)
    orders = np.zeros((n_symbols, 2 * n_symbols, 2 * n_symbols), np.float32)
    for parent, *row, count in grammar.skeletons:
        memory = 0
        for child in row:
            if not bits[parent, child]:
                bits[parent, child] = bits[parent].sum() + 1
            counts[parent, memory, child] += count
            memory |= bits[parent, child]
            visits[parent, memory] += count
        if len(row) > 1 and (row[0] - row[1]) % n_symbols:
            orders[parent, row[0], row[1]] += count
    chance = (counts + 0.5) / (visits + 0.5)
    share = ((orders + 1) / (orders.sum(axis=0) + 1)).clip(min=_LEAST_SHARE)
    parents, firsts = bits.nonzero()
    chance[parents, bits[parents, firsts]] *= share[parents, firsts]
    return bits, _price(chance, *costs.core) * (bits > 0)[:, None]


def _with_memory(plain: Automaton, grammar: MarkovGrammar, costs: Costs) -> Automaton:
    """Copy each state for each set of core children, if its parent has a cost that needs them."""
    n_symbols, n_tags, goal = grammar.n_symbols, grammar.n_tags, plain.goal
    bits, extra = _core_costs(grammar, costs)
    bits[~extra.any(axis=(1, 2))] = 0
    split = np.flatnonzero(bits[:, n_symbols:].any(axis=0))
    for tag, symbol in grammar.followers:
        if symbol in split and tag not in (ANY_TAG, *grammar.punctuation):
            plain.refined[tag, n_tags + symbol] = goal + 1 + split.searchsorted(symbol)
    # The child that each new column is, in a skeleton and in `plain`. No parent has child 0.
    child = np.concatenate((np.zeros(n_tags, int), np.arange(n_symbols), [0], n_symbols + split))
    column = np.concatenate((np.arange(goal), [0], n_tags + split))
    symbol, memories = plain.parent % n_symbols, np.arange(extra.shape[1])
    is_state = memories[:, None] <= bits.sum(axis=1)[symbol]
    memory, state = is_state.nonzero()
    number = is_state.cumsum(dtype=np.int32).reshape(is_state.shape) - 1
    after = memory[:, None] | bits[:, child][symbol[state]]
    return plain._replace(
        next=np.ascontiguousarray(number[after, plain.next[:, column][state]]),
        cost=plain.cost.take(column, 1)[state] + extra.take(child, 2)[symbol[state], memory],
        opening=plain.opening.take(column, 2),
        final=plain.final[state],
        parent=plain.parent[state],
        category=plain.category[state],
    )


def _opening_costs(grammar: MarkovGrammar, costs: Costs) -> np.ndarray:
    """Price a first tag that is much rarer for a child in this parent than for it elsewhere."""
    n_symbols, n_tags = grammar.n_symbols, grammar.n_tags
    counts = _dense(grammar.openings, n_tags, n_symbols, n_symbols)
    expected = counts.sum(axis=0) * counts.sum(axis=1)[:, None] / (counts.sum(axis=(0, 1)) + 1)
    ratio = (counts + 1) / (expected + 1)
    own, opens = ratio.copy(), counts.sum(axis=1)
    for given, gold, _ in _stand_ins(grammar):  # A "noun" that opens a VP is mostly a verb.
        ratio[given] = np.maximum(ratio[given], own[gold] * (opens[gold] > opens[given]))
    table = np.zeros((n_tags, 2 * n_symbols, n_tags + n_symbols), np.float32)
    table[:, :n_symbols, n_tags:] = _price(ratio, *costs.opening)
    table[:, n_symbols:, n_tags:] = _price(ratio, *costs.opening_at_root)
    table[[ANY_TAG, *grammar.punctuation]] = 0
    return table


def _stand_ins(grammar: MarkovGrammar) -> list[tuple[int, int, np.ndarray]]:
    """List each tag with one that it is often given for, and the chance of that.

    Only a commoner tag stands in for a rarer one, since that is what a tagger in doubt gives:
    "Book a flight" gets its VP although "Book" is tagged as a noun.
    """
    counts = _dense(grammar.confusions, grammar.n_tags, grammar.n_tags)
    chance, frequency = counts / (counts.sum(axis=1, keepdims=True) + 1), counts.sum(axis=0)
    is_allowed = (counts > LEAST_CONFUSION * counts.sum()) & (frequency[:, None] > frequency)
    is_allowed[:, [ANY_TAG, *grammar.punctuation]] = is_allowed[ANY_TAG] = False
    return [(given, gold, chance[given, gold]) for given, gold in zip(*is_allowed.nonzero())]


def _allow_stand_ins(
    grammar: MarkovGrammar, next_state: np.ndarray, cost: np.ndarray, costs: Costs
) -> None:
    """Let a word take the step of a tag that it stands in for, where that is cheaper."""
    own_cost, own_next = cost.T.copy(), next_state.T.copy()
    for given, gold, chance in _stand_ins(grammar):
        other = own_cost[gold] + _price(chance, *costs.stand_in)
        (states,) = (other < cost[:, given]).nonzero()
        cost[states, given], next_state[states, given] = other[states], own_next[gold, states]
