"""An answer together with its tree, and who is served from where under it."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .._model.arrays import TreeArrays
from .._model.errors import InputError
from .._model.numbers import Floats, Indices, Mask
from .._model.vertices import Vertices
from . import costs
from .answer import Answer


class Service(NamedTuple):
    """All by position."""

    arrays: TreeArrays  # with the numbers that the answer counts
    chosen: Indices  # in order for a route; for a point inside an edge, that edge's ends
    existing: Indices
    distance: Floats
    site: Indices
    share: float | None = None  # for a point inside an edge: of the way from chosen[0] to chosen[1]

    @property
    def cost(self) -> Floats:
        return self.arrays.costs(self.distance)

    def is_covered(self, radius: float) -> Mask:
        return costs.are_covered(self.arrays, self.distance, radius)


class Solved(NamedTuple):
    """What every output renders."""

    arrays: TreeArrays
    vertices: Vertices
    answer: Answer
    number: int = 0  # of the tree, in its forest

    @property
    def counted(self) -> TreeArrays:
        """The arrays, with only the numbers that the answer counts."""
        if self.answer.counts_edges:
            return replace(self.arrays, length=None, offset=None, demand=None)
        return self.arrays

    def words(self, template: str) -> str:
        arrays = self.counted
        cost = distance = "number of edges" if arrays.length is None else "distance"
        end_offsets = ""
        if arrays.offset is not None:
            cost, end_offsets = f"offset + {distance}", ", with its ends' offsets"
        travel = cost
        if arrays.is_weighted():
            cost = f"demand x {cost}" if arrays.offset is None else f"demand x ({cost})"
        return template.format(cost=cost, distance=distance, travel=travel, end_offsets=end_offsets)

    def service(self) -> Service:
        """For an answer that has places. Of alternatives, the first serves all."""
        arrays, places = self.counted, self.answer.places
        assert places is not None
        chosen = self.vertices.find(places.labels, "the result")
        existing = self.vertices.find_set(places.existing, "the result")
        if places.shape in ("route", "point") and not arrays.is_path(chosen):
            raise InputError("the result is not a path in this tree; give the tree that was solved")

        serving = chosen[:1] if places.shape == "alternatives" else np.r_[chosen, existing]
        distance, site = arrays.nearest(serving)
        if places.shape != "point" or len(chosen) == 1:
            return Service(arrays, chosen, existing, distance, site)
        length = arrays.length_of(chosen)
        distance += np.where(site == chosen[0], places.position, length - places.position)
        return Service(arrays, chosen, existing, distance, site, places.position / (length or 1))
