"""From travel to the rows of distances that instances are made of, within a bound on memory."""

import numpy as np

from ..._kernels.capacities import moves
from ..._model.numbers import Floats, Indices
from ..clock import Clock
from ..optimizer.rows import Rows
from ..optimizer.tuning import SIZE_PROBES
from ..site_rules import Plan
from . import tuning
from .instance import LEFT_OUT, Choice, Instance
from .setting import Aim, Setting


class Table:
    """Each customer's distances to some sites, which the rows number from 0.

    A row holds its nearest `depth` sites within the reach. `horizon` is the distance at which a row
    was cut short, or else infinite.
    """

    def __init__(
        self, setting: Setting, sites: Indices, reach: Floats, depth: int, clock: Clock
    ) -> None:
        """The existing sites are added."""
        self.setting, self.sites = setting, np.union1d(sites, setting.existing).astype(np.int32)
        travel = setting.problem.travel.among(self.sites)
        start, site, distance = travel.around(setting.customers, reach, depth, np.inf, clock)
        self.number = np.full(setting.problem.width + 1, LEFT_OUT, np.int32)
        self.number[self.sites] = np.arange(len(self.sites))
        self.horizon = np.full(len(reach), np.inf)
        self.rows = Rows(start, self.number[site], distance, self.horizon, len(self.sites))
        if depth < len(self.sites):
            cut = np.flatnonzero(np.diff(start) == depth)
            self.horizon[cut] = distance[start[cut + 1] - 1]

    @property
    def has_every_site(self) -> bool:
        return len(self.sites) == len(self.setting.sites)

    def is_complete(self, aim: Aim) -> bool:
        """Whether it holds every pair within the reach, so that a proof on it is a proof."""
        is_cut = (self.horizon < np.inf) & (self.horizon <= aim.reach)
        return self.has_every_site and not is_cut.any()

    def instance(self, aim: Aim, k: int) -> Instance:
        setting, rows = self.setting, self.rows
        if aim.reach.min() < np.inf:
            rows = rows.narrowed(np.nextafter(aim.reach, np.inf))
        cost = np.repeat(aim.weight, np.diff(rows.start))
        cost *= rows.cost
        is_open = np.isin(self.sites, setting.existing)
        rows = rows._replace(cost=cost, cap=aim.cap)
        return Instance(rows, setting.size, setting.room[self.sites], is_open, k).tidied()

    def choice(self, plan: Plan, aim: Aim) -> Choice:
        """The plan's sites are in the table."""
        return Choice(self.number[plan.site], aim.losses(plan))

    def plan(self, choice: Choice, earlier: Plan | None) -> Plan:
        """A pair that the rows lack comes from the earlier plan."""
        entry = moves.entries_of(self.rows.start, self.rows.site, choice.site)
        distance = np.full(len(entry), np.inf) if earlier is None else earlier.distance.copy()
        distance[entry >= 0] = self.rows.cost[entry[entry >= 0]]
        distance[choice.site == LEFT_OUT] = np.inf
        return Plan(np.append(self.sites, np.int32(LEFT_OUT))[choice.site], distance)


def table_of(setting: Setting, sites: Indices, reach: Floats, clock: Clock) -> Table:
    """For a few sites that are all meant to open."""
    depth = max(min(_room(setting) / len(reach), len(setting.sites)), tuning.LEAST_DEPTH)
    return Table(setting, sites, reach, int(depth), clock)


def _room(setting: Setting) -> float:
    """The rows of a matrix are no more than the user holds."""
    return tuning.MOST_ENTRIES if setting.problem.travel.is_searched else np.inf


def affordable(setting: Setting, reach: Floats, k: int, clock: Clock) -> tuple[int, int]:
    """How many sites a table can have, and how many in a row, where k new ones will open."""
    customers, sites = setting.customers, len(setting.sites)
    if len(customers) * sites <= (room := _room(setting)):
        return sites, sites
    some = slice(None, None, len(customers) // SIZE_PROBES + 1)
    probes = setting.problem.travel.around(customers[some], reach[some], sites, np.inf, clock)
    length = float(np.diff(probes.start).mean()) + 1
    depth = max(int(room / len(customers)), tuning.LEAST_DEPTH)
    if length <= depth:
        return sites, 2 * depth
    by_cutting = depth * (k + len(setting.existing)) / tuning.OPEN_SITES_IN_A_ROW
    return int(min(max(sites * depth / length, by_cutting), sites)), depth
