"""From travel to the rows of distances that instances are made of, within a bound on memory."""

import numpy as np

from ..._kernels.capacities import entries
from ..._model.numbers import NO_POSITIONS, Floats, Indices
from ..clock import Clock
from ..optimizer.rows import Rows
from ..optimizer.tuning import SIZE_PROBES
from ..site_rules import Plan
from . import tuning
from .instance import LEFT_OUT, Choice, Instance
from .setting import Aim, Setting


class Table:
    """Each customer's distances to some sites, which the rows number from 0.

    A row holds the nearest `depth` sites within the reach. `horizon` is the distance at which a row
    was cut short, or else infinite.
    """

    suggested: Indices = NO_POSITIONS  # good sites, where those were chosen to be in it

    def __init__(
        self, setting: Setting, sites: Indices, reach: Floats, depth: int, clock: Clock
    ) -> None:
        """The existing sites are added."""
        self.setting, self.reach = setting, reach
        self.sites = np.union1d(sites, setting.existing).astype(np.int32)
        travel, depth = setting.travel().among(self.sites), min(depth, len(self.sites))
        start, site, distance = travel.around(setting.customers, reach, depth, np.inf, clock)
        self._number = np.full(len(setting.room) + 1, LEFT_OUT, np.int32)
        self._number[self.sites] = np.arange(len(self.sites))
        self.horizon = np.full(len(reach), np.inf)
        if depth < len(self.sites):
            cut = np.flatnonzero(np.diff(start) == depth)
            self.horizon[cut] = distance[start[cut + 1] - 1]
        self.rows = Rows(start, self._number[site], distance, self.horizon, len(self.sites))

    def has_every_site(self) -> bool:
        return len(self.sites) == len(self.setting.sites)

    def is_complete(self, aim: Aim) -> bool:
        """Whether it holds every pair within the reach, so that a proof on it is a proof."""
        is_cut = (self.horizon < np.inf) & (self.horizon <= aim.reach)
        return self.has_every_site() and not (is_cut | (self.reach < aim.reach)).any()

    def numbers(self, sites: Indices) -> Indices:
        """Of those among these sites that it has."""
        numbers = self._number[sites]
        return numbers[numbers >= 0]

    def instance(self, aim: Aim, k: int) -> Instance:
        setting, rows = self.setting, self.rows
        if (aim.reach < self.reach).any():
            rows = rows.narrowed(np.nextafter(aim.reach, np.inf))
        cost = np.repeat(aim.weight, np.diff(rows.start))
        cost *= rows.cost
        is_open = np.isin(self.sites, setting.existing)
        rows = rows._replace(cost=cost, cap=aim.cap)
        return Instance(rows, setting.size, setting.room[self.sites], is_open, k).tidied()

    def choice(self, plan: Plan, aim: Aim) -> Choice:
        """The plan's sites are in the table."""
        return Choice(self._number[plan.site], aim.losses(plan))

    def plan(self, choice: Choice, earlier: Plan | None = None) -> Plan:
        """A pair that the rows lack comes from the earlier plan."""
        entry = entries.entries_of(self.rows.start, self.rows.site, choice.site)
        distance = np.full(len(entry), np.inf) if earlier is None else earlier.distance.copy()
        distance[entry >= 0] = self.rows.cost[entry[entry >= 0]]
        distance[choice.site == LEFT_OUT] = np.inf
        return Plan(np.append(self.sites, np.int32(LEFT_OUT))[choice.site], distance)


def table_of(setting: Setting, new: Indices, reach: Floats, clock: Clock) -> Table:
    """For sites that are all meant to open."""
    return Table(setting, new, reach, _deepest(setting), clock)


def _deepest(setting: Setting) -> int:
    """How long rows may be on average. Those of a matrix are no more than the user holds."""
    if not setting.travel().is_searched:
        return len(setting.sites)
    return max(tuning.MOST_ENTRIES // len(setting.customers), tuning.LEAST_DEPTH)


def affordable(setting: Setting, reach: Floats, k: int, clock: Clock) -> tuple[int, int]:
    """How many sites a table can have, and how many in a row, where k new ones will open."""
    customers, sites, depth = setting.customers, len(setting.sites), _deepest(setting)
    if sites <= depth:
        return sites, sites
    some = slice(None, None, len(customers) // SIZE_PROBES + 1)
    probes = setting.travel().around(customers[some], reach[some], sites, np.inf, clock)
    lengths = np.diff(probes.start)
    if lengths.mean() <= depth:
        return sites, tuning.LONGEST_ROW * depth
    by_cutting = depth * (k + len(setting.existing)) / tuning.OPEN_SITES_IN_A_ROW
    return int(min(max(sites * depth / lengths.mean(), by_cutting), sites)), depth
