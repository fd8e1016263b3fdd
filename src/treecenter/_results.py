"""What the solvers return: frozen records that hold the user's own labels."""

from dataclasses import dataclass, field, fields
from typing import Any, TypeAlias

from numpy.typing import NDArray

from ._labels import Label
from ._numbers import Floats

Point: TypeAlias = tuple[float, float]


class _Readable:
    __slots__ = ()

    def __repr__(self) -> str:
        values = ((f.name, getattr(self, f.name), f.default) for f in fields(self) if f.repr)  # type: ignore[arg-type]
        shown = (
            f"{name}={_brief(value)}" for name, value, default in values if value is not default
        )
        return f"{type(self).__name__}({', '.join(shown)})"


def _brief(value: object) -> str:
    if isinstance(value, float):
        return repr(value if value.is_integer() else float(f"{value:.12g}"))
    if isinstance(value, tuple) and len(value) > 12:
        first, last = repr(value[:3])[:-1], repr(value[-3:])[1:]
        return f"{first}, ... {len(value) - 6:,} more ..., {last}"
    return repr(value)


@dataclass(frozen=True, slots=True, repr=False)
class Chosen(_Readable):
    """Some vertices. `coordinates` has an (x, y) for each, or is None if the input gave none."""

    vertices: tuple[Label, ...]
    coordinates: tuple[Point, ...] | None = field(default=None, kw_only=True)


@dataclass(frozen=True, slots=True, repr=False)
class Center(Chosen):
    """Every vertex of least worst cost, that cost (`radius`), and the tree's `diameter`."""

    radius: float
    diameter: float


@dataclass(frozen=True, slots=True, repr=False)
class JordanCenter(Center):
    """A center found by counting edges."""

    radius: int
    diameter: int


@dataclass(frozen=True, slots=True, repr=False)
class AbsoluteCenter(_Readable):
    """The point `position` from `source` towards `target`, and its worst cost (`radius`).

    On a vertex, `source` equals `target` and `position` is 0. `coordinates` is the point's
    (x, y), or None if the input gave none.
    """

    source: Label
    target: Label
    position: float
    radius: float
    coordinates: Point | None = field(default=None, kw_only=True)


@dataclass(frozen=True, slots=True, repr=False)
class PathCenter(Chosen):
    """A route's `vertices` in order, its `length`, and its worst cost (`radius`)."""

    length: float
    radius: float


@dataclass(frozen=True, slots=True, repr=False)
class Median(Chosen):
    """Every vertex of least summed cost, and that sum (`total`)."""

    total: float


@dataclass(frozen=True, slots=True, repr=False)
class PathMedian(Chosen):
    """A route's `vertices` in order, its `length`, and its summed cost (`total`)."""

    length: float
    total: float


@dataclass(frozen=True, slots=True, repr=False)
class Sites(Chosen):
    """New sites (`vertices`), and the worst cost (`radius`) with them and the `existing` ones."""

    radius: float
    existing: tuple[Label, ...] = ()
    _limit: float | None = field(default=None, kw_only=True, compare=False, repr=False)  # cover's


@dataclass(frozen=True, slots=True, repr=False)
class Diameter(Chosen):
    """A longest path's `vertices` in order, and its `length` with the offsets of both ends."""

    length: float


@dataclass(frozen=True, slots=True, repr=False, eq=False)
class Assignment(_Readable):
    """Each vertex's nearest `site`, `distance` to it and `cost`, in the order of `tree.labels`.

    `radius` is the largest cost and `total` their sum. The arrays are read-only.
    """

    site: NDArray[Any]
    distance: Floats
    cost: Floats
    radius: float
    total: float


@dataclass(frozen=True, slots=True, repr=False)
class SitesTradeoff(_Readable):
    """radius[i] is the least worst cost with at most sites[i] new sites."""

    sites: tuple[int, ...]
    radius: tuple[float, ...]


@dataclass(frozen=True, slots=True, repr=False)
class RouteTradeoff(_Readable):
    """radius[i] is the least worst cost of a route of at most length[i]; no shorter one has it."""

    length: tuple[float, ...]
    radius: tuple[float, ...]
