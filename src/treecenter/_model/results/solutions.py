"""The results for one site or one route: frozen records that hold the user's own labels."""

from dataclasses import field

from ..labels import Label
from ..vertices import Point
from .record import Stop, fill_in, proof, record, stop_of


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
    """Every vertex of least worst cost, that cost (`radius`), and the tree's `diameter`.

    A cost matrix has no diameter, so there it is None. So it is on a directed network where some
    served vertex has no way to another.
    """

    radius: float
    diameter: float | None


@record
class JordanCenter(Center):
    """A center found by counting edges."""

    radius: int
    diameter: int | None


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
    """A route's `vertices` in order, its `length`, and its worst cost (`radius`).

    `optimal` says whether it is proven best, and `stopped` what ended the search. No route within
    the budget has a radius below `bound`.
    """

    length: float
    radius: float
    optimal: bool = proof(default=True, kw_only=True)
    bound: float = proof(default=None, kw_only=True)
    stopped: Stop = proof(default=None, kw_only=True)

    def __post_init__(self) -> None:
        fill_in(self, "stopped", stop_of(self.optimal))
        fill_in(self, "bound", self.radius)


@record
class Median(Chosen):
    """Every vertex of least summed cost, and that sum (`total`)."""

    total: float


@record
class PathMedian(Chosen):
    """A route's `vertices` in order, its `length`, and its summed cost (`total`).

    No route within the budget has a total below `bound`. `optimal` and `stopped` are as in
    `PathCenter`.
    """

    length: float
    total: float
    optimal: bool = proof(default=True, kw_only=True)
    bound: float = proof(default=None, kw_only=True)
    stopped: Stop = proof(default=None, kw_only=True)

    def __post_init__(self) -> None:
        fill_in(self, "stopped", stop_of(self.optimal))
        fill_in(self, "bound", self.total)


@record
class Diameter(Chosen):
    """A longest path's `vertices` in order, and its `length` with the offsets of both ends."""

    length: float
