"""An answer's words and units, filled in for the input at hand."""

from .._model.matrices.arrays import MatrixArrays
from .._model.travel import FROM_SITES, SECONDS, TO_SITES
from .._model.words import measure, percent
from .._solve.answer import Series
from .._solve.solved import Solved


class Wording:
    def __init__(self, solved: Solved) -> None:
        self.arrays, self.units = solved.counted, solved.vertices.origin.units
        places = solved.answer.places
        self.has_capacity = places is not None and places.fitted is not None

    def words(self, template: str) -> str:
        arrays = self.arrays
        cost = distance = "number of edges" if arrays.length is None else "distance"
        if isinstance(arrays, MatrixArrays):
            cost = distance = "travel cost"
        elif arrays.travel is not None and self.unit("distance") in SECONDS:
            cost = distance = "travel time"
        end_offsets = ""
        if arrays.offset is not None:
            cost, end_offsets = f"offset + {distance}", ", with its ends' offsets"
        travel = cost
        if arrays.is_weighted():
            cost = f"demand x {cost}" if arrays.offset is None else f"demand x ({cost})"
        unit, cost_unit = (f" {self.unit(key)}".rstrip() for key in ("distance", "cost"))
        words = {"cost": cost, "distance": distance, "travel": travel, "end_offsets": end_offsets}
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
        length = "" if arrays.length is None else units.get("length", "")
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

    def axis_words(self, series: Series) -> str:
        words, unit = self.words(series.words), self.unit(series.key)
        words = words.replace("demand x ", "demand \N{MULTIPLICATION SIGN} ")
        return f"{words} ({unit})" if unit else words
