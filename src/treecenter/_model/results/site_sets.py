"""The results for several sites, and the trade-offs."""

from typing import Any

from ..labels import Label
from ..origin import OwnNames
from .assignment import Assigned, Assignment
from .record import Stop, fill_in, hidden, proof, record, stop_of

# Three hidden fields serve the outputs. `candidates` are those that were given. `solved_on` is the
# network that was solved, where points of sites were attached to the user's own. `own_names` has
# the ids and names from tables of sites that added no vertex.


@record
class Sites(Assigned):
    """New sites (`vertices`), and the worst cost (`radius`) with them and the `existing` ones.

    `optimal` says whether they are proven best, and `stopped` what ended the search. No choice has
    a radius below `bound`; for `cover`, none has fewer sites. `limit` is the radius that `cover`
    was asked to keep. `assignment` says who is served from where.

    `before` is the radius with the existing sites alone: infinite if they cannot serve everyone,
    and None if there are none. With capacities it is that of `assignment_before`, whose `optimal`
    says whether it is proven; and None if no fit was found in time.
    """

    radius: float
    existing: tuple[Label, ...] = ()
    limit: float | None = hidden(default=None, kw_only=True)
    optimal: bool = proof(default=True, kw_only=True)
    bound: float = proof(default=None, kw_only=True)
    candidates: tuple[Label, ...] | None = hidden(default=None, kw_only=True)
    solved_on: Any = hidden(default=None, kw_only=True)
    stopped: Stop = proof(default=None, kw_only=True)
    before: float | None = hidden(default=None, kw_only=True)
    assignment_before: Assignment | None = hidden(default=None, kw_only=True)
    own_names: OwnNames | None = hidden(default=None, kw_only=True)

    def __post_init__(self) -> None:
        fill_in(self, "stopped", stop_of(self.optimal))
        fill_in(self, "bound", self.radius if self.limit is None else len(self.vertices))


@record
class Medians(Assigned):
    """New sites (`vertices`), and the summed cost (`total`) with them and the `existing` ones.

    No choice has a total below `bound`. `optimal`, `stopped`, `assignment` and `before` are as
    in `Sites`.
    """

    total: float
    existing: tuple[Label, ...] = ()
    optimal: bool = proof(default=True, kw_only=True)
    bound: float = proof(default=None, kw_only=True)
    candidates: tuple[Label, ...] | None = hidden(default=None, kw_only=True)
    solved_on: Any = hidden(default=None, kw_only=True)
    stopped: Stop = proof(default=None, kw_only=True)
    before: float | None = hidden(default=None, kw_only=True)
    assignment_before: Assignment | None = hidden(default=None, kw_only=True)
    own_names: OwnNames | None = hidden(default=None, kw_only=True)

    def __post_init__(self) -> None:
        fill_in(self, "stopped", stop_of(self.optimal))
        fill_in(self, "bound", self.total)


@record
class Coverage(Assigned):
    """New sites (`vertices`), and the demand that they and the `existing` ones have in reach.

    That is `covered`, or a `share` of all demand. No choice covers more than `bound`. `limit` is
    the radius that was asked for. `optimal`, `stopped`, `assignment` and `before` are as in
    `Sites`.
    """

    covered: float
    share: float
    existing: tuple[Label, ...] = ()
    limit: float | None = hidden(default=None, kw_only=True)
    optimal: bool = proof(default=True, kw_only=True)
    bound: float = proof(default=None, kw_only=True)
    candidates: tuple[Label, ...] | None = hidden(default=None, kw_only=True)
    solved_on: Any = hidden(default=None, kw_only=True)
    stopped: Stop = proof(default=None, kw_only=True)
    before: float | None = hidden(default=None, kw_only=True)
    assignment_before: Assignment | None = hidden(default=None, kw_only=True)
    own_names: OwnNames | None = hidden(default=None, kw_only=True)

    def __post_init__(self) -> None:
        fill_in(self, "stopped", stop_of(self.optimal))
        fill_in(self, "bound", self.covered)


@record
class PartialCover(Coverage):
    """A `Coverage` with the fewest new sites that reach the share that was asked for (`target`).

    No choice reaches it with fewer sites than `bound`.
    """

    target: float | None = hidden(default=None, kw_only=True)

    def __post_init__(self) -> None:
        fill_in(self, "stopped", stop_of(self.optimal))
        fill_in(self, "bound", len(self.vertices))


@record
class BySites:
    """A value for each number of new `sites`, with `optimal`, `bound` and `stopped` for each.

    `choices` has the sites themselves, for the first 200 numbers. With capacities, `assignments`
    says who is served from where, for as many of those as 10 million rows hold. `before` is the
    value with no new site, as in `Sites`.
    """

    sites: tuple[int, ...]
    optimal: tuple[bool, ...] = proof(default=None, kw_only=True)
    bound: tuple[float, ...] = proof(default=None, kw_only=True)
    choices: tuple[tuple[Label, ...], ...] = hidden(default=(), kw_only=True)
    existing: tuple[Label, ...] = hidden(default=(), kw_only=True)
    candidates: tuple[Label, ...] | None = hidden(default=None, kw_only=True)
    solved_on: Any = hidden(default=None, kw_only=True)

    def __post_init__(self) -> None:
        fill_in(self, "stopped", self.optimal and tuple(map(stop_of, self.optimal)))


@record
class SitesTradeoff(BySites):
    """radius[i] is the least worst cost with at most sites[i] new sites."""

    radius: tuple[float, ...]
    stopped: tuple[Stop, ...] = proof(default=None, kw_only=True)
    assignments: tuple[Assignment, ...] = hidden(default=(), kw_only=True)
    before: float | None = hidden(default=None, kw_only=True)
    assignment_before: Assignment | None = hidden(default=None, kw_only=True)
    own_names: OwnNames | None = hidden(default=None, kw_only=True)

    def __post_init__(self) -> None:
        _fill_in_proofs(self, self.radius)


@record
class TotalTradeoff(BySites):
    """total[i] is the least summed cost with at most sites[i] new sites."""

    total: tuple[float, ...]
    stopped: tuple[Stop, ...] = proof(default=None, kw_only=True)
    assignments: tuple[Assignment, ...] = hidden(default=(), kw_only=True)
    before: float | None = hidden(default=None, kw_only=True)
    assignment_before: Assignment | None = hidden(default=None, kw_only=True)
    own_names: OwnNames | None = hidden(default=None, kw_only=True)


@record
class CoveredTradeoff(BySites):
    """covered[i] is the most demand that at most sites[i] new sites reach; share[i] its part."""

    covered: tuple[float, ...]
    share: tuple[float, ...]
    limit: float | None = hidden(default=None, kw_only=True)
    stopped: tuple[Stop, ...] = proof(default=None, kw_only=True)
    assignments: tuple[Assignment, ...] = hidden(default=(), kw_only=True)
    before: float | None = hidden(default=None, kw_only=True)
    assignment_before: Assignment | None = hidden(default=None, kw_only=True)
    own_names: OwnNames | None = hidden(default=None, kw_only=True)


@record
class RouteTradeoff:
    """radius[i] is the least worst cost of a route of at most length[i]; no shorter one has it.

    Each point has its own `optimal`, `bound` and `stopped`, as in `PathCenter`.
    """

    length: tuple[float, ...]
    radius: tuple[float, ...]
    optimal: tuple[bool, ...] = proof(default=None, kw_only=True)
    bound: tuple[float, ...] = proof(default=None, kw_only=True)
    stopped: tuple[Stop, ...] = proof(default=None, kw_only=True)

    def __post_init__(self) -> None:
        _fill_in_proofs(self, self.radius)


@record
class RouteTotalTradeoff:
    """As `RouteTradeoff`, with the least summed cost (`total`) for each length."""

    length: tuple[float, ...]
    total: tuple[float, ...]
    optimal: tuple[bool, ...] = proof(default=None, kw_only=True)
    bound: tuple[float, ...] = proof(default=None, kw_only=True)
    stopped: tuple[Stop, ...] = proof(default=None, kw_only=True)

    def __post_init__(self) -> None:
        _fill_in_proofs(self, self.total)


def _fill_in_proofs(curve: Any, values: tuple[float, ...]) -> None:
    fill_in(curve, "optimal", (True,) * len(values))
    fill_in(curve, "bound", values)
    fill_in(curve, "stopped", tuple(map(stop_of, curve.optimal)))
