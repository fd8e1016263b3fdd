"""The results for several sites, and the trade-offs."""

from typing import Any

from numpy.typing import NDArray

from ..labels import Label
from ..numbers import Floats
from .record import fill_in, hidden, proof, record
from .solutions import Chosen

# Two hidden fields serve the outputs. `candidates` are those that were given. `solved_on` is the
# network that was solved, where points of sites were attached to the user's own.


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
