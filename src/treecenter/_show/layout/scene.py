"""One answer on its network, ready to be drawn: places, shades, colours and the worst trips."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice
from typing import Any

import numpy as np

from ..._model.matrices.vertices import MatrixVertices
from ..._model.numbers import NO_POSITIONS, Floats, Indices
from ..._model.words import number
from ..._solve.service import Service
from ..._solve.solved import Solved
from ..naming import Naming
from ..wording import Wording
from .placement import Placed, check_places, place_for_drawing

# Okabe and Ito's colours, which stay apart for the colour-blind. The ramp varies in lightness.
ANSWER, INK, GREY, LEFT_OUT = "#D55E00", "#1A1A1A", "#777777", "#C8C8C8"
EXISTING = "#6B7680"
TERRITORIES = ("#0072B2", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#6A4C93")
# Who is served as today, who comes within reach, and who stays out of it.
AS_TODAY, GAINED, MISSED = "#A9B4BE", "#0068B8", "#C4144F"
PALETTE = (*TERRITORIES, LEFT_OUT, AS_TODAY, GAINED, MISSED)
# Streets take a tint, where the customers on them carry the colour.
TINTS = (*TERRITORIES, LEFT_OUT, "#C9D0D6", "#6FB1D8", "#EDB3C5")
RAMP = ("#9CCBE6", "#2B83BA", "#0A2A5E")
DIVERTED = "sent past a nearer site"
_MOST_MARKS = 2000  # More cannot be told apart.
_MOST_ARROWS = 5  # on a route that crosses the whole map
_ARROW_SPAN = 0.08  # of the route. An arrow over less would point across a winding road.
_LAST_STOPS = {"worst trip": "worst served", "costliest trip": "costliest to serve"}


class Scene:
    def __init__(
        self, solved: Solved, like: "Scene | None" = None, served: Service | None = None
    ) -> None:
        """A scene that it is `like` has the same network and existing sites, and lends its work.

        `served` is the answer's service, if the caller has it already.
        """
        self.solved, self.places = solved, solved.answer.places
        self.arrays, self.vertices = solved.counted, solved.vertices
        self.placed: Placed = (
            like.placed if like else place_for_drawing(solved.arrays, self.vertices)
        )
        self.naming: Naming = like.naming if like else Naming(solved.arrays, self.vertices)
        self._like = like
        self.served: Service | None = None
        self.is_left_out = np.zeros(len(self.arrays), bool)
        self.left_out_words = "out of reach" if self.places else "cannot serve everyone"
        if self.places is None:
            assert solved.answer.by_vertex is not None
            ((self.shade_name, values),) = solved.answer.by_vertex.items()
            self.shade = np.empty(len(self.arrays))
            self.shade[self.vertices.order()] = values
            self.is_left_out = self.shade == np.inf
            self.shade[self.is_left_out] = 0 if self.is_left_out.all() else self.shade.min()
        else:
            self.served = served or solved.service()
            self.noun = "new site" if self.places.existing else self.places.noun
            check_places(self.vertices, np.r_[self.served.chosen, self.served.existing])
            if self.places.shape == "point" and self.placed.kind == "phylogram":
                self.noun = "midpoint"
            self.last_stop = _LAST_STOPS.get(self.places.trip, "")
            reach = math.inf if self.places.reach is None else self.places.reach
            self.is_left_out = ~self.served.is_covered(reach)
            if self.served.filling is not None and len(self.served.turned_away(self.places.reach)):
                self.left_out_words = "out of reach, or no room"
            self.area = self.served.site
            if self.served.filling is not None and not solved.is_matrix:
                self._follow_customers()
            self.shade = np.where(self.is_left_out, 0, self.served.distance)
            self.shade_name = Wording(solved).words("{distance} {to} the ") + self.noun
        unit = Wording(solved).unit("distance")
        self.shade_words = f"{self.shade_name} ({unit})" if unit else self.shade_name

    def _follow_customers(self) -> None:
        """With capacities, a site's area lies round its customers, whichever site is nearest."""
        distance, customer = self.arrays.nearest(np.flatnonzero(self.arrays.demands > 0))
        follows = (self.arrays.demands == 0) & (distance < np.inf) & ~self.is_left_out
        own = np.where(follows, customer, np.arange(len(customer)))
        self.area, self.is_left_out = self.area[own], self.is_left_out[own]

    def lines(self) -> tuple[Any, Indices, Indices]:
        """The polylines to draw, and the two positions whose colours each takes.

        A cost matrix has a line from each customer to its site, of no length if that is too far.
        """
        if not self.solved.is_matrix:
            edges, u, v = self.placed.drawn()
            return self.placed.edges(edges), u, v
        assert self.served is not None
        own = np.flatnonzero(self.arrays.demands > 0)
        ends = np.where(self.is_left_out[own], own, self.served.site[own])
        return self.placed.lines(own, ends), own, own

    @property
    def is_cover(self) -> bool:
        return self.places is not None and self.places.reach is not None

    @cached_property
    def today(self) -> "Scene | None":
        """With the existing sites alone."""
        if self._like is not None:
            return self._like.today
        if self.places is None or (alone := self.places.without_new()) is None:
            return None
        return Scene(self.solved.with_places(alone), self)

    def has_classes(self) -> bool:
        """Whether colour says who serves, or who is in reach; and not how far it is."""
        if self.places is None or self.served is None or self.places.shape != "sites":
            return False
        is_split = bool((self.served.site != self.served.site[0]).any())
        return is_split or self.is_cover or bool(self.places.existing)

    def classes(self, turns: Iterator[int]) -> Indices:
        """For each vertex a colour of PALETTE. What stays as it is today recedes."""
        assert self.served is not None
        if not self.is_cover:
            found = self._territories(turns)
            found[np.isin(self.area, self.served.existing)] = PALETTE.index(AS_TODAY)
            return np.where(self.is_left_out, PALETTE.index(LEFT_OUT), found)
        found = np.full(len(self.arrays), PALETTE.index(GAINED))
        if self.served.filling is not None:  # Who finds room today is partly a matter of chance.
            found[np.isin(self.area, self.served.existing)] = PALETTE.index(AS_TODAY)
        elif self.today is not None:
            found[~self.today.is_left_out] = PALETTE.index(AS_TODAY)
        return np.where(self.is_left_out, PALETTE.index(MISSED), found)

    def class_words(self) -> dict[str, str]:
        """For a legend: the colours of `classes` that stand for something other than an area."""
        if not self.is_cover:
            has_existing = self.places is not None and self.places.existing
            return {AS_TODAY: "served by an existing site"} if has_existing else {}
        assert self.places is not None
        if not self.places.existing:
            return {GAINED: "in reach", MISSED: self.left_out_words}
        new, old = "newly in reach", "in reach today"
        if self.places.fitted is not None:
            new, old = "served by a new site", "served by an existing site"
        return {GAINED: new, MISSED: self.left_out_words, AS_TODAY: old}

    def line_colours(self) -> tuple[str, ...]:
        """Those of PALETTE, as lines take them."""
        return TINTS if self.arrays.demand is not None or self.solved.is_matrix else PALETTE

    def _territories(self, turns: Iterator[int]) -> Indices:
        """For each vertex a colour of TERRITORIES, taken in turns such that neighbours differ."""
        sites, area = np.unique(self.area, return_inverse=True)
        u, v = self._near_sites(sites) if self.solved.is_matrix else self.placed.graph.edges()[1:]
        neighbours: list[set[int]] = [set() for _ in sites]
        border = area[u] != area[v]
        for a, b in zip(area[u][border].tolist(), area[v][border].tolist(), strict=True):
            neighbours[a].add(b)
            neighbours[b].add(a)
        colour: dict[int, int] = {}
        for a in sorted(range(len(sites)), key=lambda a: -len(neighbours[a])):
            near = {colour.get(b) for b in neighbours[a]}
            in_turn = list(islice(turns, len(TERRITORIES) + 1))
            colour[a] = next((turn for turn in in_turn if turn not in near), in_turn[0])
        return np.asarray(np.array([colour[a] for a in range(len(sites))])[area])

    def _near_sites(self, sites: Indices) -> tuple[Indices, Indices]:
        """Without edges, the areas of the nearest few sites are taken to border on a site's own."""
        assert self.served is not None
        own = np.intersect1d(sites, np.r_[self.served.chosen, self.served.existing])[:_MOST_MARKS]
        xy = self.placed.xy[own] * (1, self.placed.aspect)
        near = np.argsort(np.linalg.norm(xy[:, None] - xy, axis=2))[:, 1 : len(TERRITORIES) - 1]
        return np.repeat(own, near.shape[1]), own[near.ravel()]

    def unchosen_candidates(self) -> Indices:
        """None are shown where they are the tips of a phylogeny, or are too many to tell apart."""
        if self.places is None or self.served is None or self.placed.kind == "phylogram":
            return NO_POSITIONS
        if not self.places.candidates or len(self.places.candidates) > _MOST_MARKS:
            return NO_POSITIONS
        given = self.vertices.find(self.places.candidates, "the result")
        if isinstance(self.vertices, MatrixVertices):
            given = np.setdiff1d(given, self.vertices.lack_places(given))
        return np.setdiff1d(given, self.served.chosen)

    def diverted(self) -> tuple[Indices, Floats]:
        """Those who go farthest past a nearer site, and a straight line to each one's own."""
        if self.served is None or self.served.filling is None:
            return NO_POSITIONS, np.empty((0, 2, 2))
        own = self.served.filling.diverted()[:_MOST_MARKS]
        return own, self.placed.xy[np.stack((own, self.served.site[own]), axis=1)]

    def captions(self, positions: Indices, most: int) -> list[str]:
        """Their names, cut to this length. With capacities, a site adds how full it is."""
        found = [self.naming.of(v).title(most) for v in positions.tolist()]
        if self.served is None or self.served.filling is None:
            return found
        load, capacity = self.served.filling[:2]
        for i in np.flatnonzero(
            np.isin(positions, np.r_[self.served.chosen, self.served.existing])
        ):
            limit = capacity[positions[i]]
            found[i] += f"\n{number(load[positions[i]], 4)}"
            found[i] += f" of {number(limit, 4)}" if limit < np.inf else ""
        return found

    def point(self) -> Floats | None:
        """Where the answer is, if that is inside an edge."""
        if self.served is None or self.served.share is None:
            return None
        first, second = self.served.chosen.tolist()
        return self.placed.point(first, second, self.served.share)

    def route_arrows(self, line: Floats) -> Floats:
        """For the route's polyline. There are none unless it runs one way."""
        assert self.served is not None
        count, xy = 0, self.placed.xy
        if self.arrays.travel is not None and (extent := np.ptp(xy, axis=0).max()):
            count = math.ceil(_MOST_ARROWS * np.ptp(xy[self.served.chosen], axis=0).max() / extent)
        return arrows_along(line, [(i + 0.5) / count for i in range(count)], _ARROW_SPAN)

    def worst_trips(self) -> Iterator[tuple[int, Floats]]:
        """The worst served vertex and its way; for a point inside an edge, that of each side."""
        served, places, point = self.served, self.places, self.point()
        if served is None or places is None or not places.trip or not served.cost.any():
            return
        worst = [int(served.cost.argmax())]
        if places.shape == "point":
            sides = (np.where(served.site == end, served.cost, -1) for end in served.chosen)
            worst = [int(side.argmax()) for side in sides if side.max() >= 0]
        for v in worst:
            end = int(served.site[v])
            trip = self.placed.xy[[v, end]]
            if not self.solved.is_matrix:
                trip = self.placed.polyline(self.placed.graph.path_between(v, end))
            if point is not None:
                edge = served.chosen if end == served.chosen[0] else served.chosen[::-1]
                trip = np.concatenate((trip, _as_far_as(self.placed.polyline(edge), point)))
            yield v, trip


def arrows_along(line: Floats, shares: Sequence[float], span: float) -> Floats:
    """The tail and the tip of an arrow at each share of the way, each over that span of it."""
    gone = np.r_[0, np.cumsum(np.hypot(*np.diff(line, axis=0).T))]
    at = gone[-1] * np.add.outer(shares if gone[-1] else [], (-span / 2, span / 2))
    return np.stack([np.interp(at, gone, axis) for axis in line.T], axis=-1)


def _as_far_as(line: Floats, point: Floats) -> Floats:
    to_point, steps = (np.linalg.norm(way, axis=1) for way in (line - point, np.diff(line, axis=0)))
    holding = int((to_point[:-1] + to_point[1:] - steps).argmin())
    return np.concatenate((line[: holding + 1], point[None]))
