"""An answer's words and units, filled in for the input at hand."""

import re

from .._model.arrays import TreeArrays
from .._model.matrices.arrays import MatrixArrays
from .._model.travel import FROM_SITES, TO_SITES
from .._model.units import SECONDS, symbol_of
from .._model.words import measure, number, percent
from .._read.columns.nouns import counted_by, customer_in
from .._solve.answer import Series
from .._solve.solved import Solved

_MODES = {"driving": "by car", "walking": "on foot", "cycling": "by bike"}
_IN_SECONDS = [(1.0, "seconds"), (60.0, "minutes")]
_EVERYDAY = {
    "s": _IN_SECONDS,
    "sec": _IN_SECONDS,
    "min": [(1.0, "minutes")],
    "h": [(1 / 60, "minutes"), (1.0, "hours")],
    "m": [(1.0, "m"), (1000.0, "km")],
}


class Wording:
    def __init__(self, solved: Solved, is_stated: bool = False) -> None:
        """With `is_stated`, a unit counts only if the input itself states it."""
        self.arrays, self.origin = solved.counted, solved.vertices.origin
        self.units = self.origin.units
        self.length_unit = self.units.get("length", "") if is_stated else self.origin.length_unit
        places = solved.answer.places
        self.has_capacity = places is not None and places.fitted is not None

    def words(self, template: str) -> str:
        arrays = self.arrays
        cost = distance = "number of edges" if arrays.length is None else "distance"
        if symbol_of(self.unit("distance")) in SECONDS:
            cost = distance = "travel time"
        elif isinstance(arrays, MatrixArrays):
            cost = distance = "travel cost"
        end_offsets = ""
        if arrays.offset is not None:
            cost, end_offsets = f"offset + {distance}", ", with its ends' offsets"
        travel = cost
        if arrays.is_weighted():
            cost = f"demand x {cost}" if arrays.offset is None else f"demand x ({cost})"
        unit, cost_unit = (f" {self.unit(key)}".rstrip() for key in ("distance", "cost"))
        words = {"cost": cost, "distance": distance, "travel": travel, "end_offsets": end_offsets}
        words["path"] = "path" if isinstance(arrays, TreeArrays) else "shortest path"
        words["site"] = "each customer's site" if self.has_capacity else "the nearest site"
        is_from = arrays.travel == FROM_SITES
        words["to"] = "from" if is_from else "to"
        words["out_of"], words["out_to"] = (
            ("to", "from") if arrays.travel == TO_SITES else ("from", "to")
        )
        return template.format(unit=unit, cost_unit=cost_unit, **words)

    def unit(self, key: str) -> str:
        """That of a field or a column. It is empty where the input does not state it."""
        arrays, units = self.arrays, self.units
        if not units:
            return ""
        length = "" if arrays.length is None else self.length_unit
        demand = "" if arrays.demand is None else units.get("demand", "")
        if key == "load":
            return units.get("real_demand", demand)
        if key in ("covered", "demand"):
            return demand
        if key in ("radius", "total", "cost") and length and (demand or arrays.is_weighted()):
            return f"{demand or 'demand'}\N{MIDDLE DOT}{length}"
        return "" if key in ("sites", "share") else length

    def measure(self, key: str, value: float, digits: int = 7) -> str:
        return percent(value) if key == "share" else measure(value, self.unit(key), digits)

    def counted_noun(self) -> str:
        """In the plural: what the demand counts, if the name of its column tells. Else empty."""
        provenance = self.origin.provenance
        if provenance is None or self.unit("demand") or self.origin.real_demand is not None:
            return ""
        return (
            counted_by(provenance.read.get("demand", "")) if self.arrays.demand is not None else ""
        )

    def amount(self, demand: float, more: str = "") -> str:
        """Such as '1,400 people', '3 more places' or '12 kW'."""
        if unit := self.unit("demand"):
            return f"{measure(demand, unit, 4)} {more}".rstrip()
        noun, figure = self.demand_noun(), self.amount_figure(demand)
        if figure == "1":
            noun = "person" if noun == "people" else re.sub(r"s\b", "", noun, count=1)
        return " ".join(filter(None, (figure, more, noun)))

    def amount_figure(self, demand: float) -> str:
        """A raster counts people in fractions, which a reader has no use for."""
        return number(round(demand) if demand >= 10 and self.counted_noun() else demand, 4)

    def demand_noun(self) -> str:
        if noun := self.counted_noun():
            return noun
        return "units of demand" if self.arrays.is_weighted() else self.customer_noun() + "s"

    def customer_noun(self) -> str:
        """In the singular, for readers who know nothing of vertices."""
        provenance = self.origin.provenance
        column = "" if provenance is None else provenance.read.get("customers", "")
        if self.origin.phylogeny:
            return "tip" if provenance is not None and provenance.tips else "node"
        return customer_in(column) or "place"

    def mode(self) -> str:
        """Such as 'on foot', for an extract of OpenStreetMap; or else empty."""
        provenance, geometry = self.origin.provenance, self.origin.geometry
        if provenance is None or geometry is None or not geometry.is_extract:
            return ""
        return _MODES.get(provenance.used.get("length", "").rpartition(" ")[2], "")

    def trip_noun(self) -> str:
        """Nobody makes a trip along a cable or a branch."""
        is_trip = self.arrays.travel is not None or isinstance(self.arrays, MatrixArrays)
        is_trip = (
            is_trip
            or symbol_of(self.unit("distance")) in SECONDS
            or self.counted_noun() == "people"
        )
        return "trip" if is_trip else "distance"

    def trip_units(self) -> list[tuple[float, str]]:
        """The units that people use for these lengths, each after its size; the largest last."""
        unit = "edges" if self.arrays.length is None else self.unit("distance")
        return _EVERYDAY.get(symbol_of(unit), [(1, unit)])

    def trip_unit(self, length: float) -> tuple[float, str]:
        """The one of those that suits this length."""
        units = self.trip_units()
        return next((own for own in reversed(units) if length >= own[0]), units[0])

    def trip(self, length: float, digits: int = 3) -> str:
        """Such as '4 minutes' for 240 s, or '1.2 km' for 1,200 m."""
        size, unit = self.trip_unit(length)
        figure = number(length / size, digits)
        is_one = figure == "1" and unit in ("seconds", "minutes", "hours", "edges")
        return f"{figure} {unit[:-1] if is_one else unit}".rstrip()

    def axis_words(self, series: Series) -> str:
        words, unit = self.words(series.words), self.unit(series.key)
        words = words.replace("demand x ", "demand \N{MULTIPLICATION SIGN} ")
        return f"{words} ({unit})" if unit else words
