"""The optimizer's answers to the questions for several sites."""

from ..._model.numbers import NO_POSITIONS, Indices
from .. import costs
from ..clock import Clock, LimitReachedError
from ..site_rules import Found
from . import tuning
from .covering import ANY_COST, Covering
from .problem import Problem
from .radius_search import RadiusSearch
from .summed import LeastLoss


class Optimizer:
    """A `SiteSolver` for any `Travel`."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.rules = problem, problem.rules
        self._start: Indices = NO_POSITIONS
        self._radius_search: RadiusSearch | None = None
        self._least_loss: LeastLoss | None = None

    def reaching_all(self, k: int, clock: Clock, fewest: bool) -> Found:
        """With missing pairs or one-way arcs, this is a set covering problem of its own."""
        problem, sites = self.problem, self.rules.one_for_each_piece()
        found = Found(sites, len(sites), len(sites))
        if not problem.travel.reaches_its_piece and self.rules.worst_cost(sites) > ANY_COST:
            found = self._by_covering(k, clock, fewest)
        self._start = found.sites
        return found

    def _by_covering(self, k: int, clock: Clock, fewest: bool) -> Found:
        def smallest(clock: Clock, known: Indices | None = None) -> Found:
            return Covering(self.problem, NO_POSITIONS).fewest(ANY_COST, clock, known)

        covering = Covering(self.problem, NO_POSITIONS)
        try:
            sites = covering.reaching_all(k, clock.share(tuning.SHARE_FOR_REACHING))
        except LimitReachedError:
            return smallest(clock)
        if sites is None:  # The least k is only needed for the error's advice.
            found = smallest(Clock(min(clock.left(), tuning.SECONDS_FOR_ADVICE)))
            return found._replace(bound=max(found.bound, k + 1))
        if fewest:
            return smallest(clock.share(tuning.SHARE_FOR_LEAST_K), sites)
        return Found(sites, len(sites), 1)

    def least_radius(self, k: int, clock: Clock) -> Found:
        self._radius_search = self._radius_search or RadiusSearch(self.problem, self._start)
        return self._radius_search.least_radius(k, clock)

    def fewest_sites(self, radius: float, clock: Clock) -> Found:
        limit = costs.tied(self.problem.amounts, radius)
        found = Covering(self.problem, NO_POSITIONS).fewest(limit, clock)
        return found._replace(value=self.rules.worst_cost(found.sites))

    def least_loss(self, k: int, radius: float | None, clock: Clock, most: int) -> Found:
        self._least_loss = self._least_loss or LeastLoss(self.problem, radius, self._start)
        return self._least_loss.least(k, clock)

    def most_covered(
        self, k: int, radius: float, needed: float | None, start: Indices, clock: Clock
    ) -> Found:
        self._least_loss = self._least_loss or LeastLoss(self.problem, radius, NO_POSITIONS)
        return self._least_loss.afresh(k, needed, start, clock)
