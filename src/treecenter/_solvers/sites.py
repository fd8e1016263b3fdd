"""Several sites, least worst cost."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from .._errors import InfeasibleError, InputError, quote
from .._kernels import sites as kernels
from .._labels import Label
from .._numbers import INFINITIES, ZEROS, Indices, as_count, as_limit
from .._results import Sites
from .._tree import Tree
from . import model
from .search import least_radius


def k_center(
    tree: Tree, k: int, candidates: Iterable[Label] | None = None, existing: Iterable[Label] = ()
) -> Sites:
    """At most `k` new sites that make the worst cost least; the fewest that reach it.

    New sites are taken from `candidates` (default: every vertex). `existing` sites serve too,
    and do not count towards k. Some vertex must be served, and k must be at least 1. A bounded
    search on the radius, at one sweep a step whatever k is; O(n) memory.

    >>> tree = tc.Tree.from_edges(list("abcde"), list("bcdef"), [2, 2, 5, 2, 2])
    >>> tc.k_center(tree, 2)
    Sites(vertices=('b', 'e'), radius=2.0)
    >>> tc.k_center(tree, 1, existing=["a"], candidates=["b", "e"])
    Sites(vertices=('e',), radius=4.0, existing=('a',))
    """
    k = as_count(k, "k")
    siting = Siting(tree, candidates, existing)
    return siting.result(*siting.best(k))


def cover(
    tree: Tree,
    radius: float,
    candidates: Iterable[Label] | None = None,
    existing: Iterable[Label] = (),
) -> Sites:
    """The fewest new sites that keep every cost within `radius`, and the radius they reach.

    `candidates` and `existing` are as in `k_center`. Raises `InfeasibleError` if even all the
    candidates together cannot do it. O(n).

    >>> tree = tc.Tree.from_edges(list("abcde"), list("bcdef"), [2, 2, 5, 2, 2])
    >>> tc.cover(tree, 3)
    Sites(vertices=('b', 'e'), radius=2.0)
    """
    radius = as_limit(radius, "radius")
    siting = Siting(tree, candidates, existing)
    bound = model.tied(tree, radius)
    if siting.floor > bound:
        raise InfeasibleError(
            f"vertex {quote(tree._name(siting.hardest))} cannot be covered within {radius:.12g}: "
            f"the least radius that would do is {siting.floor:.12g}; raise it, or add candidates"
        )
    found = siting.attempt(bound, len(tree))
    assert found is not None
    return replace(siting.result(found, siting.worst_cost(found)), _limit=radius)


class Siting:
    """A tree with its candidates and existing sites, ready to be covered at any radius."""

    def __init__(
        self, tree: Tree, candidates: Iterable[Label] | None, existing: Iterable[Label] | None
    ) -> None:
        model.common_demand(tree)
        self.tree = tree
        self.existing = model.positions_of(tree, () if existing is None else existing, "existing")
        self.to_existing = INFINITIES[: len(tree)]
        if len(self.existing):
            self.to_existing = model.nearest(tree, self.existing)[0]

        self.to_candidate, self.candidate = ZEROS[: len(tree)], None
        if candidates is not None:
            # Existing sites can stand in: opening one is never needed, as it already serves.
            allowed = np.union1d(model.positions_of(tree, candidates, "candidates"), self.existing)
            if not len(allowed):
                raise InputError(
                    "there is no candidate or existing site in the tree of "
                    f"{quote(tree._name(0))}; name at least one"
                )
            self.to_candidate, self.candidate = model.nearest(tree, allowed)

        least = model.costs(tree, self.to_candidate)
        self.hardest = int(least.argmax())
        self.floor = float(least[self.hardest])
        self.state = np.full((len(tree), 2), np.inf)

    def attempt(self, radius: float, limit: int) -> Indices | None:
        """The fewest new sites for a radius of at least `floor`, or None if more than `limit`."""
        tree = self.tree
        opened = kernels.cover(
            tree._parent,
            tree._lengths,
            tree._offsets,
            tree._demands,
            self.to_existing,
            self.to_candidate,
            radius,
            min(limit, len(tree)),
            self.state,
        )
        if opened is None:
            return None
        found = np.setdiff1d(
            opened if self.candidate is None else self.candidate[opened], self.existing
        )
        return found if len(found) or len(self.existing) else self._any_site()

    def best(self, k: int) -> tuple[Indices, float]:
        known = self.existing[:0] if len(self.existing) else self._any_site()
        return least_radius(
            self.tree, lambda r: self.attempt(r, k), self.worst_cost, self.floor, known
        )

    def worst_cost(self, sites: Indices) -> float:
        return float(model.costs_from(self.tree, np.concatenate((sites, self.existing))).max())

    def result(self, sites: Indices, radius: float) -> Sites:
        existing = model.as_set(self.tree, self.existing)["vertices"]
        return Sites(**model.as_set(self.tree, sites), radius=radius, existing=existing)

    def _any_site(self) -> Indices:
        return np.zeros(1, np.int32) if self.candidate is None else self.candidate[:1]
