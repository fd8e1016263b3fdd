"""Every question answered by brute force, straight from its definition, in exact fractions."""

import math
import warnings
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import combinations, permutations, product

import networkx as nx

import treecenter as tc


def exact(number):
    """The decimal as it was typed: 0.1 is one tenth."""
    return number if isinstance(number, int) else Fraction(str(number))


@dataclass
class Plain:
    """A tree on 0..n-1 as a list of (u, v, length), with offsets and demands by vertex."""

    edges: list
    offset: list | None = None
    demand: list | None = None
    size: int | None = None  # for anything but one tree
    way: str | None = None  # of travel, if the edges are arcs

    @cached_property
    def vertices(self):
        return range(self.size or len(self.edges) + 1)

    def tree(self):
        if not self.edges:
            return tc.Tree.from_parents([-1], offset=self.offset, demand=self.demand)
        offset, demand = (x and dict(enumerate(x)) for x in (self.offset, self.demand))
        return tc.Tree.from_edges(*zip(*self.edges, strict=True), offset=offset, demand=demand)

    def graph(self):
        graph = nx.MultiDiGraph() if self.way else nx.MultiGraph()
        for v in self.vertices:
            numbers = {"offset": self.offset, "demand": self.demand}
            graph.add_node(v, **{name: values[v] for name, values in numbers.items() if values})
        graph.add_weighted_edges_from(self.edges, "length")
        return graph

    def network(self):
        with warnings.catch_warnings(action="ignore", category=tc.InputWarning):
            return tc.load_network(self.graph(), directed=bool(self.way) or None, travel=self.way)

    def a(self, v):
        return exact(self.offset[v]) if self.offset else 0

    def w(self, v):
        return exact(self.demand[v]) if self.demand else 1

    @cached_property
    def served(self):
        return [v for v in self.vertices if self.w(v) > 0]

    @cached_property
    def _walks(self):
        around = {v: [] for v in self.vertices}
        for u, v, length in self.edges:
            around[u].append((v, exact(length)))
            if not self.way:
                around[v].append((u, exact(length)))
        walks = {}
        for start in self.vertices:
            stack = [((start,), 0)]
            while stack:
                path, length = stack.pop()
                if length >= walks.get((start, path[-1]), (None, math.inf))[1]:
                    continue
                walks[start, path[-1]] = path, length
                stack += [((*path, v), length + x) for v, x in around[path[-1]] if v not in path]
        return walks

    def path(self, u, v):
        return self._walks[u, v][0]

    def d(self, u, v):
        """Between the customer u and the site v."""
        return self._walks.get((v, u) if self.way == "from-sites" else (u, v), (None, math.inf))[1]

    def cost(self, v, sites):
        return self.w(v) and self.w(v) * self.travel(v, sites)

    def travel(self, v, sites):
        return self.a(v) + min((self.d(v, x) for x in sites), default=math.inf)

    def covered(self, sites, radius):
        return sum(self.w(v) for v in self.vertices if self.travel(v, sites) <= radius)

    def worst(self, sites):
        return max(self.cost(v, sites) for v in self.vertices)

    def total(self, sites):
        return sum(self.cost(v, sites) for v in self.vertices)

    def best_vertices(self, score):
        least = min(score([v]) for v in self.vertices)
        return {v for v in self.vertices if score([v]) == least}, least

    def best_paths(self, score, budget=None):
        """The least score, and every path that has it and loses it if an end is dropped."""
        scores = {
            self.path(u, v): score(self.path(u, v))
            for u, v in product(self.vertices, repeat=2)
            if u <= v and (budget is None or self.d(u, v) <= exact(budget))
        }
        least = min(scores.values())
        return least, {
            way
            for p, value in scores.items()
            if value == least and (len(p) == 1 or min(score(p[1:]), score(p[:-1])) > least)
            for way in (p, p[::-1])
        }

    @cached_property
    def routes(self):
        """Every shortest path between any two vertices, with its length."""
        steps = [(u, v, exact(length)) for u, v, length in self.edges]
        steps += [] if self.way else [(v, u, length) for u, v, length in steps]
        found, stack = {}, [((v,), 0) for v in self.vertices]
        while stack:
            path, length = stack.pop()
            if length == self._walks[path[0], path[-1]][1]:
                found[path] = length
                stack += [
                    ((*path, v), length + x) for u, v, x in steps if u == path[-1] and v not in path
                ]
        return found

    def route_steps(self, score):
        """Each length at which the best route's score falls, with that score."""
        steps = []
        for length, value in sorted((length, score(p)) for p, length in self.routes.items()):
            if value < (steps[-1][1] if steps else math.inf):
                steps.append((length, value))
        return steps

    def eccentricity(self, x):
        return max(self.a(v) + self.d(v, x) for v in self.served)

    def diameter(self):
        pairs = permutations(self.served, 2)
        return max((self.a(u) + self.d(u, v) + self.a(v) for u, v in pairs), default=0)

    def _shortest(self, u, v):
        return min(exact(length) for *ends, length in self.edges if set(ends) == {u, v})

    def worst_at(self, u, v, t):
        """The worst cost of the point t from u towards its neighbour v."""
        length = self._shortest(u, v) if u != v else 0
        way = lambda x: min(self.d(x, u) + t, self.d(x, v) + length - t)  # noqa: E731
        return max(self.w(x) * (self.a(x) + way(x)) for x in self.vertices)

    def absolute_radius(self):
        """The best point is an end, or where a cost that rises crosses one that falls."""
        least = self.best_vertices(self.worst)[1]
        for (u, v, length), (x, y) in product(self.edges, product(self.served, repeat=2)):
            rising, falling = self.a(x) + self.d(x, u), self.a(y) + self.d(y, v) + exact(length)
            t = Fraction(self.w(y) * falling - self.w(x) * rising) / (self.w(x) + self.w(y))
            if u != v and 0 < t < self._shortest(u, v):
                least = min(least, self.worst_at(u, v, t))
        return least

    def radius_by_count(self, candidates, existing):
        """The least worst cost with exactly 0, 1, 2, ... new sites."""
        candidates = self.vertices if candidates is None else candidates
        return {
            k: min(self.worst([*new, *existing]) for new in combinations(candidates, k))
            for k in range(0 if existing else 1, len(candidates) + 1)
        }


def canonical_representations(size):
    """Every C(1..size)."""
    return ([0, *rest] for rest in product(*(range(1, i) for i in range(2, size + 1))))
