"""Customers who lie too far from the network to count, and how much demand they hold."""

from typing import NamedTuple

import numpy as np

from ..._model.errors import InputError
from ..._model.numbers import Floats, Indices
from ..._model.units import converted, number_and_unit
from ..._model.words import number, option, percent, quote
from ..columns.nouns import counted_by
from ..edge_list import EdgeList
from ..maps.metric import Metric, nearest_segments
from ..reading import Reading
from .placed import TooFar


class MaxGap(NamedTuple):
    gap: float  # in the metric's unit
    unlisted: float = 0.0  # These two are as in `TooFar`.
    is_all: bool = True


def given_gap(given: float | str, metric: Metric) -> float:
    """In the metric's unit."""
    if not isinstance(given, str):
        return given
    if metric.metres is None:
        raise InputError(
            f"max_gap is {quote(given)}, but the unit of the coordinates is not known; give the "
            f"network's {option('crs')}, or a bare number"
        )
    own = number_and_unit(given)
    if own is None or (metres := converted(*own, "m")) is None:
        raise InputError(f"max_gap is a straight distance, such as '500m', and not {quote(given)}")
    return metres / metric.metres


def within_the_gap(
    rows: Indices, points: Floats, most: MaxGap, edges: EdgeList, metric: Metric
) -> tuple[Indices, TooFar]:
    """The gap is that to the nearest line, also where a point then goes to a vertex."""
    is_near = nearest_segments(*_segments(edges), points, metric)[2] <= most.gap
    unit = "m" if metric.metres == 1 else f"({metric.unit})"
    limit = f"{number(most.gap, 4)} {unit}"
    if not is_near.any():
        raise InputError(
            f"all of it lies more than {limit} from the network; check the reference systems, or "
            f"raise {option('max_gap')}"
        )
    return rows[is_near], TooFar(rows[~is_near], limit, most.unlisted, most.is_all)


def _segments(edges: EdgeList) -> tuple[Floats, Floats]:
    geometry = edges.geometry
    assert geometry is not None
    if not len(edges.source):
        return geometry.xy, geometry.xy
    if geometry.lines is None:
        return geometry.xy[edges.source], geometry.xy[edges.target]
    return geometry.with_lines(np.flatnonzero(geometry.open_lines())).segments(as_lines=True)


def tell_too_far(too_far: TooFar, demands: Floats, reading: Reading) -> None:
    """`demands` has one for each row of the table."""
    lost = float(demands[too_far.rows].sum()) + too_far.unlisted
    if not lost:
        return
    whole = "all" if too_far.is_all else "that in the window that was read"
    share = percent(lost / (float(np.sum(demands)) + too_far.unlisted))
    noun = counted_by(reading.columns.get("demand", ""))
    amount = (
        f"{number(round(lost))} {noun}" if noun and lost > 2 else f"a demand of {number(lost, 4)}"
    )
    reading.used["too far"] = (
        f"not counted, as more than {too_far.limit} from the network: {amount} ({share} of {whole})"
    )
    reading.warn(f"{reading.used['too far']}; {option('max_gap')} sets that distance")
