"""An answer together with what it was found on, which is what every output renders."""

from typing import NamedTuple

import numpy as np

from .._model.errors import InputError
from .._model.matrices.arrays import AnyArrays, MatrixArrays
from .._model.networks.arrays import Arrays
from .._model.numbers import Indices
from .._model.results.assignment import Assignment
from .._model.vertices import Vertices
from . import costs
from .answer import Answer, Places
from .service import Filling, Service


class Solved(NamedTuple):
    arrays: AnyArrays
    vertices: Vertices
    answer: Answer
    number: int = 0  # of the tree, in its forest

    @property
    def is_matrix(self) -> bool:
        return isinstance(self.arrays, MatrixArrays)

    @property
    def graph(self) -> Arrays:
        """The arrays, where an answer needs edges. They have only the numbers that it counts."""
        if isinstance(self.arrays, MatrixArrays):
            raise InputError("this result is not from a cost matrix; give what was solved")
        return self.arrays.bare() if self.answer.counts_edges else self.arrays

    @property
    def counted(self) -> AnyArrays:
        """The arrays, with only the numbers that the answer counts."""
        return self.graph if self.answer.counts_edges else self.arrays

    def with_places(self, places: Places) -> "Solved":
        """For one point of a trade-off, or for the existing sites alone."""
        return self._replace(answer=self.answer._replace(places=places))

    def service(self, on: Arrays | None = None, places: Places | None = None) -> Service:
        """For an answer that has places. Of alternatives, the first serves all."""
        arrays, places = on or self.counted, places or self.answer.places
        assert places is not None
        chosen = self.vertices.find(places.labels, "the result")
        existing = self.vertices.find_set(places.existing, "the result")
        if places.shape in ("route", "point") and not (on or self.graph).is_path(chosen):
            raise InputError("the result is not a path in this tree; give the tree that was solved")
        if places.fitted is not None:
            service = self._fitted(places.fitted, chosen, existing)
            return service if on is None else _with_distances_on(on, service)
        if places.allocation is not None and places.allocation.arrays is arrays:
            return Service(arrays, chosen, existing, *places.allocation.served)

        serving = chosen[:1] if places.shape == "alternatives" else np.r_[chosen, existing]
        distance, site = arrays.nearest(serving)
        if places.shape != "point" or len(chosen) == 1:
            return Service(arrays, chosen, existing, distance, site)
        graph = on or self.graph
        by_near, by_far = costs.ways_to_point(graph, chosen, places.position)
        site = np.where(by_near <= by_far, chosen[0], chosen[1])
        share = places.position / (graph.length_of(chosen) or 1)
        return Service(arrays, chosen, existing, np.minimum(by_near, by_far), site, share)

    def _fitted(self, fitted: Assignment, chosen: Indices, existing: Indices) -> Service:
        """With capacities, only the result knows who is served from where."""
        assert fitted.load is not None and fitted.capacity is not None
        order, n = self.vertices.order(), len(self.arrays)
        if len(fitted.site) != len(order):
            raise InputError("the result has not one site for each customer; give what was solved")
        sites = self.vertices.find(fitted.capacity, "the result")
        least, nearest = self.arrays.nearest(sites)
        distance, site, (load, capacity, detour) = least.copy(), nearest.copy(), np.zeros((3, n))
        load[sites], capacity[sites] = list(fitted.load.values()), list(fitted.capacity.values())
        distance[order], detour[order] = fitted.distance, fitted.detour
        is_served = fitted.distance < np.inf
        site[order[is_served]] = sites[fitted.site_number[is_served]]
        filling = Filling(load, capacity, np.where(detour > 0, nearest, site), detour, least)
        return Service(self.arrays, chosen, existing, distance, site, filling=filling)


def _with_distances_on(network: Arrays, service: Service) -> Service:
    """Each customer keeps its site."""
    distance = service.distance.copy()
    for site in np.r_[service.chosen, service.existing].tolist():
        is_own = (service.site == site) & (distance < np.inf)
        distance[is_own] = network.nearest([site])[0][is_own]
    return service._replace(arrays=network, distance=distance)
