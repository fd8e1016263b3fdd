"""How far a step across a drawing really is."""

import math
from typing import NamedTuple

import numpy as np

from ..._model.crs import parse_crs, period_of
from ..._model.words import measure
from ..wording import Wording
from .scene import Scene

_METRES_IN_A_DEGREE = 111_320
_SYMBOLS = {"metre": "m", "foot": "ft", "US survey foot": "ft"}


class Scale(NamedTuple):
    factor: float  # the length of one step along x
    unit: str
    is_rough: bool = False

    def bar(self, width: float) -> tuple[float, str]:
        """The width of a bar of a round length, for a drawing this wide; and its words."""
        length = round_below(width * self.factor / 5)
        words = measure(length, self.unit)
        if self.unit == "m" and length >= 1000:
            words = measure(length / 1000, "km")
        return length / self.factor, f"about {words}" if self.is_rough else words


def round_below(value: float) -> float:
    power = 10.0 ** math.floor(math.log10(value))
    return power * max(step for step in (0.5, 1, 2, 5) if step * power <= value)


def scale_of(scene: Scene) -> Scale | None:
    """From the reference system, or else from the edges. None for a sketch that keeps no scale."""
    placed, geometry = scene.placed, scene.vertices.origin.geometry
    if placed.kind == "map" and geometry is not None and geometry.crs is not None:
        if geometry.is_lonlat:
            return Scale(_METRES_IN_A_DEGREE / placed.aspect, "m")
        axes = parse_crs(geometry.crs).axis_info
        if axes and period_of(geometry.crs) is None:
            return Scale(1.0, _SYMBOLS.get(axes[0].unit_name, axes[0].unit_name))
    if scene.solved.is_matrix:
        return None
    unit, edges = Wording(scene.solved).unit("distance"), placed.graph.edges()[0]
    edges = edges[:: len(edges) // 2000 + 1]
    length = scene.solved.graph.lengths[edges]
    if placed.kind == "phylogram" or scene.arrays.length is None or not length.any():
        return None
    if placed.kind != "map":
        return Scale(1.0, unit, is_rough=True)
    steps = (np.diff(line, axis=0) * (1, placed.aspect) for line in placed.edges(edges))
    drawn = np.array([np.hypot(*step.T).sum() for step in steps])
    is_fair = (drawn > 0) & (length > 0)
    if not is_fair.any():
        return None
    low, middle, high = np.quantile(length[is_fair] / drawn[is_fair], [0.25, 0.5, 0.75])
    return (
        Scale(float(middle), unit, is_rough=bool(high > 1.02 * low)) if high < 1.5 * low else None
    )
