"""Who is served from where, under one answer."""

from typing import NamedTuple

import numpy as np

from .._model.arrays import Amounts
from .._model.numbers import Floats, Indices, Mask
from . import costs
from .answer import Places


class Load(NamedTuple):
    """What one site serves."""

    site: int
    customers: int
    demand: float
    farthest: int  # The site itself, if it serves nobody.


class Filling(NamedTuple):
    """Where sites fill up. All by position."""

    load: Floats
    capacity: Floats
    nearest: Indices
    detour: Floats  # how much farther a customer's site is than the nearest; infinite if left out
    least: Floats  # the distance to the nearest

    def diverted(self) -> Indices:
        """The customers who are sent past a nearer site, the longest detour first."""
        found = np.flatnonzero((self.detour > 0) & (self.detour < np.inf))
        return found[np.argsort(-self.detour[found], kind="stable")]


class Service(NamedTuple):
    """All by position."""

    arrays: Amounts  # with the numbers that the answer counts
    chosen: Indices  # in order for a route; for a point inside an edge, that edge's ends
    existing: Indices
    distance: Floats
    site: Indices
    share: float | None = None  # for a point inside an edge: of the way from chosen[0] to chosen[1]
    filling: Filling | None = None

    @property
    def cost(self) -> Floats:
        return self.arrays.costs(self.distance)

    def is_covered(self, radius: float) -> Mask:
        return costs.are_covered(self.arrays, self.distance, radius)

    def turned_away(self, reach: float | None) -> Indices:
        """The customers who have a site within reach, and are left out for lack of room."""
        assert self.filling is not None
        is_near = costs.are_covered(
            self.arrays, self.filling.least, np.inf if reach is None else reach
        )
        return np.flatnonzero(is_near & (self.distance == np.inf) & (self.arrays.demands > 0))

    def value(self, key: str, places: Places) -> float:
        """Its radius, total or covered demand."""
        if places.reach is not None:
            return float(self.arrays.demands[self.is_covered(places.reach)].sum())
        return float(self.cost.max() if key == "radius" else self.cost.sum())

    def loads(self, reach: float | None) -> list[Load]:
        """For each new and each existing site. With a reach, only who is covered counts."""
        sites = np.r_[self.chosen, self.existing]
        is_served = (self.arrays.demands > 0) & self.is_covered(np.inf if reach is None else reach)
        rank = np.zeros(len(self.site), np.int32)
        rank[sites] = np.arange(len(sites))
        area = np.where(is_served, rank[self.site], len(sites))  # The last is for all others.
        customers = np.bincount(area, minlength=len(sites) + 1)
        demand = np.bincount(area, self.arrays.demands, len(sites) + 1)
        longest, farthest = np.zeros(len(sites) + 1), np.append(sites, 0)
        np.maximum.at(longest, area, self.distance)
        hits = np.flatnonzero(self.distance == longest[area])
        farthest[area[hits]] = hits
        columns = sites, customers, demand, farthest
        return list(map(Load, *(column[: len(sites)].tolist() for column in columns)))

    def between_ends(self) -> float:
        """The shortest way between a route's ends, with their offsets."""
        ends = np.unique(self.chosen[[0, -1]])
        offsets = self.arrays.offsets[ends].sum() if len(ends) > 1 else 0
        return float(self.arrays.nearest(ends[:1])[0][ends[-1]] + offsets)
