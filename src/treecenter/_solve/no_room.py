"""Why the customers cannot fit, with the numbers and the cure."""

import numpy as np

from .._model.errors import InfeasibleError
from .._model.numbers import Floats
from .._model.vertices import Vertices
from .._model.words import count, number, quote
from .capacities.setting import Setting


class NoRoom:
    """With `are_given`, the sites are the caller's own, and none is to be chosen."""

    def __init__(
        self, setting: Setting, capacity: Floats, vertices: Vertices, are_given: bool
    ) -> None:
        self.setting, self.capacity, self.vertices = setting, capacity, vertices
        self.demand = number(float(setting.size.sum()), 10)
        self.all_sites = "these sites" if are_given else "all the sites together"
        self.more = "add a site" if are_given else "add candidates"
        self.cure = (
            "raise a capacity" if are_given else "raise a capacity, ask for the maximal cover"
        )

    def check_sums(self, k: int) -> None:
        """Raise if the capacities alone show that k new sites cannot do."""
        setting = self.setting
        if len(large := np.flatnonzero(setting.size > setting.room[setting.sites].max())):
            largest = large[setting.size[large].argmax()]
            others = f", as are {len(large) - 1:,} more" if len(large) > 1 else ""
            raise InfeasibleError(
                f"{self._customer(largest)} is larger than any site{others}: the largest capacity "
                f"is {number(self.capacity[setting.sites].max(), 10)}, and a customer goes whole "
                f"to one site; {self.cure}, or split the customer"
            )
        least, candidates = setting.least_count(), len(setting.by_room())
        if least > candidates:
            raise InfeasibleError(
                f"too little room: the demand is {self.demand}, and {self._room(candidates)}; "
                f"{self.cure}, or {self.more}"
            )
        if least > k:
            raise InfeasibleError(
                f"too little room: the demand is {self.demand}, and {self._room(k)}; the least k "
                f"that could do is {least:,}. Raise k, or ask for the maximal cover"
            )

    def stranded(self, customer: int, radius: float) -> InfeasibleError:
        within = "" if radius == np.inf else f" within {radius:.12g}"
        return InfeasibleError(
            f"{self._customer(customer)} is larger than any site that can serve it{within}; "
            f"{self.cure}, or {self.more}"
        )

    def none_fits(self, k: int, radius: float, enough: tuple[int, int] | None) -> InfeasibleError:
        """Between so many sites would be `enough`, if that is known."""
        within = "that can serve it" if radius == np.inf else f"within {radius:.12g}"
        cure = f"{self.cure}, or {self.more}"
        if enough is not None:
            least, most = enough
            needed = f"{least:,}" if least == most else f"between {least:,} and {most:,}"
            cure = f"the least k that would do is {needed}. Raise k, or ask for the maximal cover"
        return InfeasibleError(
            f"no assignment fits: {self._room(k)} for a demand of {self.demand}, but each customer "
            f"must go whole to one site {within}; {cure}"
        )

    def none_found(self, k: int, reason: str) -> TimeoutError:
        limit, cure = "in time", "a longer time_limit may help, and so may more room"
        if reason == "memory":
            limit, cure = "within the search's memory", "fewer candidates or more room may help"
        return TimeoutError(
            f"no fit was found {limit}, though one may exist: {self._room(k)} for a demand of "
            f"{self.demand}; {cure}"
        )

    def _customer(self, i: int) -> str:
        name = quote(self.vertices.name(int(self.setting.customers[i])))
        return f"customer {name}, with a demand of {number(self.setting.size[i], 10)},"

    def _room(self, k: int) -> str:
        """Such as '2 sites can hold 16'."""
        setting, candidates = self.setting, self.setting.by_room()
        if (k := min(k, len(candidates))) == len(candidates):
            sites = self.all_sites
        elif len(setting.existing):
            sites = f"{count(k, 'new site')} and the existing"
        else:
            sites = count(k, "site")
        new = np.sort(self.capacity[candidates])[::-1][:k]
        stated = float(self.capacity[setting.existing].sum() + new.sum())
        words = f"{sites} can hold {'any amount' if stated == np.inf else number(stated, 10)}"
        if (usable := float(setting.room_by_count()[k])) < setting.size.sum() <= stated:
            words += f", of which whole customers can fill {number(usable, 10)}"
        return words
