"""An answer together with its network: its words and units, and what it truly costs."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from .._model.building.simple_graph import in_place, shortest_of_each_pair
from .._model.errors import InputError
from .._model.networks.arrays import Arrays
from .._model.numbers import Floats, Indices
from .._model.origin import NOTHING_DROPPED
from .._model.vertices import Vertices
from .._model.words import measure, percent
from . import costs
from .answer import Answer, Places, Series
from .service import Service

SPANNING_NOTE = "the answer holds for the minimum spanning tree alone"


class Solved(NamedTuple):
    """What every output renders."""

    arrays: Arrays
    vertices: Vertices
    answer: Answer
    number: int = 0  # of the tree, in its forest

    @property
    def counted(self) -> Arrays:
        """The arrays, with only the numbers that the answer counts."""
        return self.arrays.bare() if self.answer.counts_edges else self.arrays

    def words(self, template: str) -> str:
        arrays = self.counted
        cost = distance = "number of edges" if arrays.length is None else "distance"
        end_offsets = ""
        if arrays.offset is not None:
            cost, end_offsets = f"offset + {distance}", ", with its ends' offsets"
        travel = cost
        if arrays.is_weighted():
            cost = f"demand x {cost}" if arrays.offset is None else f"demand x ({cost})"
        unit, cost_unit = (f" {self.unit(key)}".rstrip() for key in ("distance", "cost"))
        words = {"cost": cost, "distance": distance, "travel": travel, "end_offsets": end_offsets}
        return template.format(unit=unit, cost_unit=cost_unit, **words)

    def unit(self, key: str) -> str:
        """That of a field or a column. It is empty where the input does not state it."""
        arrays, units = self.counted, self.vertices.origin.units
        if not units:
            return ""
        length = "" if arrays.length is None else units.get("length", "")
        demand = "" if arrays.demand is None else units.get("demand", "")
        if key in ("covered", "demand"):
            return demand
        if key in ("radius", "total", "cost") and length and (demand or arrays.is_weighted()):
            return f"{demand or 'demand'}\N{MIDDLE DOT}{length}"
        return "" if key in ("sites", "share") else length

    def measure(self, key: str, value: float, digits: int = 7) -> str:
        return percent(value) if key == "share" else measure(value, self.unit(key), digits)

    def axis_words(self, series: Series) -> str:
        words, unit = self.words(series.words), self.unit(series.key)
        words = words.replace("demand x ", "demand \N{MULTIPLICATION SIGN} ")
        return f"{words} ({unit})" if unit else words

    def service(self, on: Arrays | None = None, places: Places | None = None) -> Service:
        """For an answer that has places. Of alternatives, the first serves all."""
        arrays, places = on or self.counted, places or self.answer.places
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
        by_near, by_far = costs.ways_to_point(arrays, chosen, places.position)
        distance = np.minimum(by_near, by_far)
        site = np.where(by_near <= by_far, chosen[0], chosen[1])
        return Service(arrays, chosen, existing, distance, site, places.position / (length or 1))

    def dropped_edges(self) -> tuple[Indices, Indices, Floats]:
        """The ends and lengths of the edges that were left out to get this spanning tree."""
        ids, dropped = self.vertices.all_ids(), self.vertices.origin.dropped or NOTHING_DROPPED
        own = dropped.among(ids)
        if not len(own):
            return own, own, dropped.length[own]
        order = np.argsort(ids)
        u = order[np.searchsorted(ids, dropped.source[own], sorter=order)]
        v = order[np.searchsorted(ids, dropped.target[own], sorter=order)]
        return u, v, dropped.length[own]

    def full_network(self) -> Arrays | None:
        """With the dropped edges put back, if there are any."""
        tree, dropped = self.counted, self.dropped_edges()
        if not len(dropped[0]):
            return None
        edges, u, v = tree.edges()
        u, v = np.r_[u, dropped[0]], np.r_[v, dropped[1]]
        length = np.r_[tree.lengths[edges], dropped[2]]
        kept = shortest_of_each_pair(u, v, length)
        network = in_place(
            tree.bounds, u[kept], v[kept], None if tree.length is None else length[kept]
        )
        return replace(network, offset=tree.offset, demand=tree.demand, tolerance=tree.tolerance)

    def true_values(self) -> dict[str, Any]:
        """For a spanning tree: what the same places achieve on the full network."""
        answer, network = self.answer, self.full_network()
        if network is None:
            return {}
        if answer.curve is not None and answer.curve.places:
            key = answer.curve.value.key
            return {key: [self.service(network, p).value(key, p) for p in answer.curve.places]}
        if answer.places is None:
            return {}
        service = self.service(network)
        if answer.values == ("length",):
            return {"length": service.between_ends()}
        keys = (key for key in answer.values if key in ("radius", "total", "covered"))
        return {key: service.value(key, answer.places) for key in keys}

    def true_words(self) -> str:
        figures = (
            f"{key} {', '.join(self.measure(key, one) for one in np.atleast_1d(value).tolist())}"
            for key, value in self.true_values().items()
        )
        words = " and ".join(figures)
        return f"{words} on the full network" if words else ""

    def caveats(self) -> list[str]:
        """What must go with the answer wherever it is shown."""
        words = [] if self.answer.gap is None else [self.answer.gap.words]
        if len(self.dropped_edges()[0]):
            words.append("; ".join(filter(None, (SPANNING_NOTE, self.true_words()))))
        return words
