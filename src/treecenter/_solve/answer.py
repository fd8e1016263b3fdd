"""The one shape that every result takes on its way to an output.

Words may hold `{cost}`, `{distance}`, `{travel}`, `{path}`, `{end_offsets}`, `{unit}` and
`{cost_unit}`; `{to}`, `{out_of}` and `{out_to}`, which turn round with the way of travel; and
`{site}`, the one that serves a customer.
`_show.wording` fills them in for the input at hand.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeAlias, cast, get_args

from numpy.typing import NDArray

from .._model.labels import Label
from .._model.matrices.arrays import MatrixArrays
from .._model.matrices.vertices import MatrixVertices
from .._model.vertices import Point
from .gap import Gap

if TYPE_CHECKING:
    from .._model.results.assignment import Allocation, Assignment

# Sites serve together. Of alternatives, each alone has the value. A route's vertices are in order.
# A point has the two ends of its edge, or the one vertex that it lies on.
Shape: TypeAlias = Literal["sites", "alternatives", "route", "point"]
# What is made best: the worst cost, the summed cost, or the demand in reach.
Aim: TypeAlias = Literal["radius", "total", "covered"]


class Places(NamedTuple):
    """What was chosen."""

    shape: Shape
    heading: str  # in a report: 'New sites'
    noun: str  # in a legend: 'site'
    labels: tuple[Label, ...]
    coordinates: tuple[Point, ...] | None = None
    existing: tuple[Label, ...] = ()
    position: float = 0.0  # of a point: how far it lies from its first vertex
    trip: str = "worst trip"  # what the trip of largest cost is called; empty to leave it out
    are_new: bool = False  # whether a solver chose them among candidates
    reach: float | None = None  # beyond which a vertex is not covered, where that is the question
    candidates: tuple[Label, ...] | None = None
    allocation: "Allocation | None" = None  # who is served from where, if the result says so
    fitted: "Assignment | None" = None  # the same where sites fill up, with their loads
    before: float | None = None  # the value with the existing sites alone
    fitted_before: "Assignment | None" = None  # as `fitted`, for them
    fewest_for: str = ""  # the target, if they are to be the fewest that meet it

    def without_new(self) -> "Places | None":
        """The existing sites alone. None if there are none, or if no fit to them is known."""
        if not self.existing or (self.fitted is not None and self.fitted_before is None):
            return None
        return self._replace(
            labels=(), coordinates=None, allocation=None, fitted=self.fitted_before
        )


class Objective(NamedTuple):
    """What the answer is best at, or else what it measures."""

    verb: str  # 'Minimized'
    words: str  # 'the largest {cost} to the center'
    caption: str  # in a picture, before the value
    value: float | None = None


def minimized(measure: str, value: float | None = None) -> Objective:
    return Objective("Minimized", f"the {measure}", f"Minimized the {measure}", value)


def measured(measure: str, value: float | None = None) -> Objective:
    return Objective("Measured", f"the {measure}", f"The {measure}", value)


class Series(NamedTuple):
    key: str  # 'sites'
    words: str  # on an axis: 'new sites'
    values: Sequence[float]


class Curve(NamedTuple):
    """What each budget buys."""

    budget: Series
    value: Series
    stepped: bool  # whether there are budgets between the points, which buy nothing more
    places: tuple[Places, ...] = ()  # what the first points choose


class Answer(NamedTuple):
    name: str  # 'Path center'
    fields: dict[str, Any]  # for JSON
    objective: Objective | None = None
    title: str = ""  # where it says more than the name: '3 sites'
    places: Places | None = None
    values: tuple[str, ...] = ()  # the fields that are the answer's figures
    note: str = ""
    names_worst: bool = False  # whether a report names the vertex of largest cost
    counts_edges: bool = False  # whether lengths, offsets and demands were ignored
    by_vertex: dict[str, NDArray[Any]] | None = None  # arrays in the order of `labels`
    curve: Curve | None = None
    by_position: dict[str, NDArray[Any]] | None = None  # arrays in the canonical order
    sequences: tuple[tuple[str, str, Sequence[Any]], ...] = ()  # heading, separator and items
    gap: Gap | None = None
    matrix: tuple[MatrixArrays, MatrixVertices] | None = None  # where that is the answer
    last_keys: tuple[str, ...] = ()  # in JSON and in tables, these come after all others

    @property
    def aim(self) -> Aim | None:
        """None for an answer that serves nobody, such as the diameter."""
        for key in self.values if self.curve is None else (self.curve.value.key,):
            if key in get_args(Aim):
                return cast(Aim, key)
        return None


def fields_of(result: Any) -> dict[str, Any]:
    """A result's positional fields, and its coordinates where it has some."""
    found = {name: getattr(result, name) for name in result.__match_args__}
    for name in ("coordinates", "z", "optimal", "bound", "stopped"):
        if (value := getattr(result, name, None)) is not None:
            found[name] = value
    return found
