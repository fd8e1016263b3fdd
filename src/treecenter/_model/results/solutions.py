"""What the solvers return: frozen records that hold the user's own labels."""

from dataclasses import field
from typing import Any

from numpy.typing import NDArray

from ..labels import Label
from ..numbers import Floats
from ..vertices import Point
from .record import fill_in, hidden, proof, record

# Two hidden fields serve the outputs. `candidates` are those that were given. `solved_on` is the
# network that was solved, where points of sites were attached to the user's own.


@record
class Chosen:
    """Some vertices. `coordinates` has an (x, y) for each, or is None if the input gave none.

    `z` has the third coordinate of each, where there is one.
    """

    vertices: tuple[Label, ...]
    coordinates: tuple[Point, ...] | None = field(default=None, kw_only=True)
    z: tuple[float, ...] | None = field(default=None, kw_only=True, compare=False)


@record
class Center(Chosen):
    """Every vertex of least worst cost, that cost (`radius`), and the tree's `diameter`."""

    radius: float
    diameter: float


@record
class JordanCenter(Center):
    """A center found by counting edges."""

    radius: int
    diameter: int


@record
class AbsoluteCenter:
    """The point `position` from `source` towards `target`, and its worst cost (`radius`).

    On a vertex, `source` equals `target` and `position` is 0. `coordinates` is the point's
    (x, y), or None if the input gave none; `z` is its third coordinate, where there is one.
    """

    source: Label
    target: Label
    position: float
    radius: float
    coordinates: Point | None = field(default=None, kw_only=True)
    z: float | None = field(default=None, kw_only=True, compare=False)


@record
class PathCenter(Chosen):
    """A route's `vertices` in order, its `length`, and its worst cost (`radius`)."""

    length: float
    radius: float


@record
class Median(Chosen):
    """Every vertex of least summed cost, and that sum (`total`)."""

    total: float


@record
class PathMedian(Chosen):
    """A route's `vertices` in order, its `length`, and its summed cost (`total`)."""

    length: float
    total: float


@record
class Sites(Chosen):
    """New sites (`vertices`), and the worst cost (`radius`) with them and the `existing` ones.

    `optimal` says whether they are proven best. No choice has a radius below `bound`; for `cover`,
    none has fewer sites. `limit` is the radius that `cover` was asked to keep.
    """

    radius: float
    existing: tuple[Label, ...] = ()
    limit: float | None = hidden(default=None, kw_only=True)
    optimal: bool = proof(default=True, kw_only=True)
    bound: float = proof(default=None, kw_only=True)
    candidates: tuple[Label, ...] | None = hidden(default=None, kw_only=True)
    solved_on: Any = hidden(default=None, kw_only=True)

    def __post_init__(self) -> None:
        fill_in(self, "bound", self.radius if self.limit is None else len(self.vertices))


@record
class Medians(Chosen):
    """New sites (`vertices`), and the summed cost (`total`) with them and the `existing` ones.

    `optimal` says whether they are proven best. No choice has a total below `bound`.
    """

    total: float
    existing: tuple[Label, ...] = ()
    optimal: bool = proof(default=True, kw_only=True)
    bound: float = proof(default=None, kw_only=True)
    candidates: tuple[Label, ...] | None = hidden(default=None, kw_only=True)
    solved_on: Any = hidden(default=None, kw_only=True)

    def __post_init__(self) -> None:
        fill_in(self, "bound", self.total)


@record
class Coverage(Chosen):
    """New sites (`vertices`), and the demand that they and the `existing` ones have in reach.

    That is `covered`, or a `share` of all demand. `optimal` says whether they are proven best.
    No choice covers more than `bound`. `limit` is the radius that was asked for.
    """

    covered: float
    share: float
    existing: tuple[Label, ...] = ()
    limit: float | None = hidden(default=None, kw_only=True)
    optimal: bool = proof(default=True, kw_only=True)
    bound: float = proof(default=None, kw_only=True)
    candidates: tuple[Label, ...] | None = hidden(default=None, kw_only=True)
    solved_on: Any = hidden(default=None, kw_only=True)

    def __post_init__(self) -> None:
        fill_in(self, "bound", self.covered)


@record
class Diameter(Chosen):
    """A longest path's `vertices` in order, and its `length` with the offsets of both ends."""

    length: float


@record
class Assignment:
    """Each vertex's nearest `site`, `distance` to it and `cost`, in the order of `tree.labels`.

    `radius` is the largest cost and `total` their sum. The arrays are read-only.
    """

    site: NDArray[Any]
    distance: Floats
    cost: Floats
    radius: float
    total: float
    solved_on: Any = hidden(default=None, kw_only=True)

    __eq__ = object.__eq__  # Arrays have no one truth value.
    __hash__ = object.__hash__


@record
class BySites:
    """A value for each number of new `sites`, with `optimal` and `bound` for each.

    `choices` has the sites themselves, for the first 200 numbers.
    """

    sites: tuple[int, ...]
    optimal: tuple[bool, ...] = proof(default=None, kw_only=True)
    bound: tuple[float, ...] = proof(default=None, kw_only=True)
    choices: tuple[tuple[Label, ...], ...] = hidden(default=(), kw_only=True)
    existing: tuple[Label, ...] = hidden(default=(), kw_only=True)
    candidates: tuple[Label, ...] | None = hidden(default=None, kw_only=True)
    solved_on: Any = hidden(default=None, kw_only=True)


@record
class SitesTradeoff(BySites):
    """radius[i] is the least worst cost with at most sites[i] new sites."""

    radius: tuple[float, ...]

    def __post_init__(self) -> None:
        fill_in(self, "optimal", (True,) * len(self.sites))
        fill_in(self, "bound", self.radius)


@record
class TotalTradeoff(BySites):
    """total[i] is the least summed cost with at most sites[i] new sites."""

    total: tuple[float, ...]


@record
class CoveredTradeoff(BySites):
    """covered[i] is the most demand that at most sites[i] new sites reach; share[i] its part."""

    covered: tuple[float, ...]
    share: tuple[float, ...]
    limit: float | None = hidden(default=None, kw_only=True)


@record
class RouteTradeoff:
    """radius[i] is the least worst cost of a route of at most length[i]; no shorter one has it."""

    length: tuple[float, ...]
    radius: tuple[float, ...]
