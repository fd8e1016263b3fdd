"""The way from a customer's point to the network, in the unit of the network's lengths."""

import numpy as np

from ..._model.errors import InputError
from ..._model.geometry import spans
from ..._model.numbers import run_numbers
from ..._model.travel import WALKING_SPEED
from ..._model.units import METRES, SECONDS
from ..._model.words import option
from ..columns import names
from ..edge_list import EdgeList
from ..maps.metric import Metric
from ..reading import Reading

_LIKELY_UNITS = ("m", "km", "ft", "mi")
_LEAST_RATIO, _MOST_RATIO = 0.9, 1.3  # of a stated length to the drawn one, which may lack bends
_MOST_EDGES = 5000  # that are measured to find that ratio


def gap_factor(edges: EdgeList, metric: Metric, reading: Reading) -> float:
    """The length that one unit of a gap counts for. Times go at walking speed."""
    if edges.length is None:
        raise InputError("--count-gaps needs lengths, and here edges are counted; give --length")
    unit, metres = reading.units.get("length", ""), metric.metres
    reading.used["gaps"] = "each customer's way to the network is its offset"
    if metres is not None and unit in METRES:
        return metres / METRES[unit]
    if metres is not None and unit in SECONDS:
        reading.used["gaps"] += f", at {WALKING_SPEED:g} km/h"
        return metres / (WALKING_SPEED / 3.6) / SECONDS[unit]

    # Where no unit is stated, the name must be that of a distance, and the drawing bear one out.
    name = reading.columns.get("length", "length")
    if unit not in SECONDS and names.matching([name], ".*(?:len|dist).*"):
        likely = {own: metres / METRES[own] for own in _LIKELY_UNITS if metres}
        ratio = _length_of_a_unit(edges, metric)
        for own, factor in (likely or {"the coordinates' unit": 1.0}).items():
            if _LEAST_RATIO <= ratio / factor <= _MOST_RATIO:
                reading.used["gaps"] += f", in {own} as the drawing shows the lengths to be"
                return factor
    if metres is None:
        raise InputError(
            "--count-gaps needs the unit of the coordinates, as the lengths are in another; give "
            f"the network's {option('crs')}"
        )
    raise InputError(
        "--count-gaps needs the unit of the lengths, and the input states none that is known; "
        f"give {option('unit', ['m', 'km', 's', 'min'])}"
    )


def _length_of_a_unit(edges: EdgeList, metric: Metric) -> float:
    """The median ratio of an edge's length to that of its line; NaN if none can be measured."""
    some = edges.only(np.arange(0, len(edges.source), len(edges.source) // _MOST_EDGES + 1))
    assert some.geometry is not None
    xy, lines = some.geometry.xy, some.geometry.lines
    if lines is None:
        drawn = metric.distance(xy[some.source], xy[some.target])
    else:
        steps, bounds = spans(lines.start, lines.stop - 1)
        each = metric.distance(lines.points[steps], lines.points[steps + 1])
        drawn = np.bincount(run_numbers(bounds), each, len(some.source)).astype(np.float64)
    is_drawn = drawn > 0
    return (
        float(np.median(some.lengths()[is_drawn] / drawn[is_drawn])) if is_drawn.any() else np.nan
    )
