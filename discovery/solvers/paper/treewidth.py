"""Theorem 10: polynomial time for each fixed treewidth w of G and M together.

Idea. The path is a flow of one unit in G, and the tokens are a flow in M. Over a nice tree
decomposition, a state gives each vertex of the bag two balances, of path arcs and of tokens: what
has come in less what has gone out. An arc of the path uses up a token at its head. Each edge is
decided at the one node that introduces it, and a vertex's own tokens are counted where it is
forgotten, so a join only adds.

Time. k^O(w) n, for (6k + 3)^(w + 1) states at each node.

Departures. The paper also pairs the ends of the partial paths, to rule out cycles. A stray cycle
never lowers the cost, so it is cut out afterwards. Spare tokens may stay where they are. Jumping
tokens pass through one extra vertex in place of a clique, which adds at most 1 to the width of G.
The decomposition comes from a heuristic (`tree_decomposition`), not from an approximation.
"""

from collections import Counter, defaultdict
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from discovery.core.digraph import INFINITE, Digraph, Ints, Mask, ints
from discovery.core.distances import without_cycles
from discovery.core.fleet import Cover
from discovery.core.search import Search
from discovery.errors import NotApplicable
from discovery.goals.path import PathProblem
from discovery.solvers.paper import resources
from discovery.solvers.paper.balance_table import PAIRS_AT_ONCE, Layout, Table, cheapest
from discovery.solvers.paper.tree_decomposition import (
    Elimination,
    Kind,
    Node,
    narrow_elimination,
    neighbours_in,
    nice_decomposition,
    width_of,
)

MAX_VERTICES = 20_000
MAX_WIDTH = 6
ASSURED_WIDTH = 3
"""Up to this width only memory sets a limit; beyond it the tables must also be quick to fill."""
_QUICK_SECONDS = 10
_KEY_BITS = 61
"""The sum of two keys must fit into a signed 64-bit integer."""


def estimate(problem: PathProblem) -> float:
    if not problem.fleet.plain:
        raise NotApplicable(
            "treewidth follows a flow and not single tokens, so it takes only the objective total "
            "and no ranges"
        )
    program = _Program.of(problem)
    work = program.work()
    cause = f"width {program.width} with {problem.fleet.tokens:,} tokens"
    size = _table_bytes(work) if program.layout.bits <= _KEY_BITS else INFINITE
    resources.require_memory("treewidth", size, cause)
    seconds = 1e-3 + 1e-4 * work.nodes + 3e-8 * work.pairs
    # The extra vertex of jumping tokens is not held against the instance.
    own_width = program.width - 1 if problem.fleet.jumping else program.width
    if own_width > ASSURED_WIDTH and seconds > _QUICK_SECONDS:
        raise NotApplicable(
            f"treewidth goes beyond width {ASSURED_WIDTH} only with very few tokens, and this "
            f"is {cause}"
        )
    return seconds


def _table_bytes(work: "_Work") -> int:
    """The nodes as Python objects, every table, and the working copies while one is made."""
    at_once = min(work.pairs, PAIRS_AT_ONCE)
    return 1000 * work.nodes + 16 * work.entries + 100 * (work.largest + at_once)


def solve(problem: PathProblem, search: Search) -> None:
    program = _Program.of(problem)
    tables: list[Table] = []
    for node in program.nodes:
        search.checkpoint()
        tables.append(program.table(node, [tables[child] for child in node.children], search))
    cost = int(tables[-1].costs.min(initial=INFINITE))
    if cost < INFINITE:
        path, origins = program.flows(tables).decomposed(problem)
        search.offer(Cover(path, problem.fleet.sites_on(origins), cost))
    search.raise_bound(cost)


def elimination_of(problem: PathProblem) -> Elimination | None:
    """An elimination of the usable part of G together with M, if a narrow one is found."""
    if problem.graph.order > MAX_VERTICES:
        return None
    moves = problem.fleet.judged_by("total").unlimited().single_graph
    return narrow_elimination([problem.candidates, moves], problem.source, MAX_WIDTH)


class _Work(NamedTuple):
    """The nodes, and bounds on the pairs of entries tried, on all entries, and on one table's."""

    nodes: int
    pairs: int
    entries: int
    largest: int


class _Choices(NamedTuple):
    """What can happen on an edge u-v: path arcs and tokens from u to v (negative: from v to u)."""

    arcs: Ints
    tokens: Ints
    table: Table
    """What each choice adds to the balances, and its cost."""


class _Flows(NamedTuple):
    """The two flows of a solution."""

    path_heads: dict[int, list[int]]
    """For each vertex, where the path arcs that leave it go."""
    token_tails: dict[int, list[int]]
    """For each vertex, where each token that enters it comes from."""
    spent: Counter[int]
    """How many of its own tokens each vertex gives."""

    def add(self, edge: tuple[int, ...], arcs: int, tokens: int) -> None:
        """Record the choice on an edge u-v, with the signs of `_Choices`."""
        u, v = edge
        if arcs > 0:
            self.path_heads[u].append(v)
        elif arcs < 0:
            self.path_heads[v].append(u)
        if tokens > 0:
            self.token_tails[v] += [u] * tokens
        elif tokens < 0:
            self.token_tails[u] += [v] * -tokens

    def decomposed(self, problem: PathProblem) -> tuple[tuple[int, ...], tuple[int, ...]]:
        """The path, and where the token of each of its vertices starts. This uses up the flows."""
        walk = [problem.source]
        while walk[-1] != problem.target:
            walk.append(self.path_heads[walk[-1]].pop())
        path = without_cycles(walk)
        origins = []
        for v in path:
            while not self.spent[v]:
                v = self.token_tails[v].pop()
            self.spent[v] -= 1
            origins.append(v)
        return tuple(path), tuple(origins)


@dataclass(frozen=True)
class _Program:
    """The dynamic program of one problem.

    The path balance of v is the field `field[v]` of the layout, and its token balance is the next.
    """

    problem: PathProblem
    nodes: list[Node]
    width: int
    field: dict[int, int]
    layout: Layout
    most: int
    """The most tokens that a solution uses, and so the most that pass any vertex."""
    held: Counter[int]
    """The tokens that start on each vertex."""

    @staticmethod
    def of(problem: PathProblem) -> "_Program":
        if problem.graph.order > MAX_VERTICES:
            raise NotApplicable(f"treewidth takes at most {MAX_VERTICES:,} vertices")
        elimination = elimination_of(problem)
        if elimination is None:
            raise NotApplicable(
                f"treewidth finds no tree decomposition of width at most {MAX_WIDTH}"
            )
        fleet = problem.fleet
        nodes = nice_decomposition(
            elimination, neighbours_in([problem.candidates, fleet.single_graph])
        )
        width = width_of(elimination)
        most = min(fleet.tokens, len(problem.usable_vertices))
        # A vertex keeps its fields in every bag, so vertices that share a bag get different ones.
        path_fields = set(range(0, 2 * width + 1, 2))
        field: dict[int, int] = {}
        for v, later in reversed(elimination):
            field[v] = min(path_fields - {field[u] for u in later})
        held = Counter(dict(zip(fleet.sites.tolist(), fleet.counts.tolist(), strict=True)))
        return _Program(problem, nodes, width, field, Layout([1, most] * (width + 1)), most, held)

    def table(self, node: Node, below: list[Table], search: Search) -> Table:
        """A node's table, from those of its children."""
        match node.kind:
            case Kind.LEAF:
                return Table(ints([0]), ints([0]))
            case Kind.INTRODUCE:
                return below[0]  # the new vertex's fields are zero already
            case Kind.EDGE:
                choices = self._choices(*node.vertices)
                return self.layout.combined(below[0], choices.table, search.checkpoint)
            case Kind.JOIN:
                return self.layout.combined(below[0], below[1], search.checkpoint)
            case Kind.FORGET:
                settled, _, keys = self._forgetting(node.vertices[0], below[0].keys)
                return cheapest(keys[settled], below[0].costs[settled])

    def flows(self, tables: list[Table]) -> _Flows:
        """Follow the root's entry down to the leaves."""
        flows = _Flows(defaultdict(list), defaultdict(list), Counter())
        stack = [(len(tables) - 1, 0)]  # pairs of a node and a row of its table
        while stack:
            index, row = stack.pop()
            kind, _, children, vertices = self.nodes[index]
            key, cost = int(tables[index].keys[row]), int(tables[index].costs[row])
            below = [tables[child] for child in children]
            if kind is Kind.INTRODUCE:
                stack.append((children[0], row))
            elif kind is Kind.JOIN:
                stack += zip(children, self.layout.split(key, cost, *below), strict=True)
            elif kind is Kind.EDGE:
                choices = self._choices(*vertices)
                row, chosen = self.layout.split(key, cost, below[0], choices.table)
                flows.add(vertices, int(choices.arcs[chosen]), int(choices.tokens[chosen]))
                stack.append((children[0], row))
            elif kind is Kind.FORGET:
                settled, spent, keys = self._forgetting(vertices[0], below[0].keys)
                row = int((settled & (keys == key) & (below[0].costs == cost)).argmax())
                flows.spent[vertices[0]] = int(spent[row])
                stack.append((children[0], row))
        return flows

    def work(self) -> _Work:
        """Bound the tables' sizes without filling them."""
        usable = set(self.problem.usable_vertices.tolist())
        token_balances = 2 * self.most + 1
        pairs = entries = largest = 0
        # For each node: its entries, and how far the sum of their token balances can vary. That
        # goes up by each token on a forgotten vertex, and down by each arc of the path.
        bounds: list[tuple[int, int]] = []
        for kind, bag, children, vertices in self.nodes:
            size, spread = bounds[children[0]] if children else (1, 0)
            if kind is Kind.FORGET:
                spread += self.held[vertices[0]]
            elif kind is Kind.EDGE:
                size *= token_balances
                if usable.issuperset(vertices):
                    size *= 3
                    spread += 1
            elif kind is Kind.JOIN:
                other_size, other_spread = bounds[children[1]]
                size *= other_size
                spread += other_spread
            if kind is not Kind.INTRODUCE:  # which shares its child's table
                pairs += size
                # The path balances have a fixed sum, so the last follows from the others.
                path_states = 3 ** max(len(bag & usable) - 1, 0)
                last_balances = min(token_balances, spread + 1)
                token_states = token_balances ** max(len(bag) - 1, 0) * last_balances
                size = min(size, path_states * token_states)
                entries += size
                largest = max(largest, size)
            bounds.append((size, spread))
        return _Work(len(self.nodes), pairs, entries, largest)

    def _choices(self, u: int, v: int) -> _Choices:
        graph, moves = self.problem.candidates, self.problem.fleet.single_graph
        arcs_each_way = _flow_range(graph, u, v, 1)
        tokens_each_way = _flow_range(moves, u, v, self.most)
        arcs = np.repeat(arcs_each_way, len(tokens_each_way))
        tokens = np.tile(tokens_each_way, len(arcs_each_way))
        # The head of a path arc uses up a token.
        tokens_at_u = -tokens - (arcs < 0)
        tokens_at_v = tokens - (arcs > 0)
        keys = self._key(u, -arcs, tokens_at_u) + self._key(v, arcs, tokens_at_v)
        costs = np.where(tokens > 0, tokens * _weight(moves, u, v), -tokens * _weight(moves, v, u))
        within = np.flatnonzero(np.minimum(tokens_at_u, tokens_at_v) >= -self.most)
        by_key = within[np.argsort(keys[within])]
        return _Choices(arcs[by_key], tokens[by_key], Table(keys[by_key], costs[by_key]))

    def _forgetting(self, v: int, keys: Ints) -> tuple[Mask, Ints, Ints]:
        """Which states are settled at v, how many of v's tokens they spend, and their new keys."""
        arcs = self.layout.balance(keys, self.field[v])
        tokens = self.layout.balance(keys, self.field[v] + 1)
        starts, ends = int(v == self.problem.source), int(v == self.problem.target)
        spent = starts - tokens  # no arc enters the source, so its token is counted here
        settled = (arcs == ends - starts) & (spent >= 0) & (spent <= self.held[v])
        return settled, spent, keys - self._key(v, arcs, tokens)

    def _key(self, v: int, arcs: Ints, tokens: Ints) -> Ints:
        """The keys in which v has these two balances and all others are zero."""
        field = self.field[v]
        return arcs * self.layout.units[field] + tokens * self.layout.units[field + 1]


def _flow_range(graph: Digraph, u: int, v: int, most: int) -> range:
    """What can flow from u to v, with at most `most` on an arc. Negative flow goes from v to u."""
    forwards = most if _has_arc(graph, u, v) else 0
    backwards = most if _has_arc(graph, v, u) else 0
    return range(-backwards, forwards + 1)


def _has_arc(graph: Digraph, tail: int, head: int) -> bool:
    # The extra vertex of jumping tokens is not in the problem graph.
    return tail < graph.order and head in graph.successors(tail)


def _weight(graph: Digraph, tail: int, head: int) -> int:
    """An arc's weight; 0 if there is no such arc, since nothing flows there."""
    if not _has_arc(graph, tail, head):
        return 0
    return int(graph.weights[graph.arc(tail, head)])
