"""Check the questions with capacities against every assignment of the customers."""

import math
from fractions import Fraction
from typing import NamedTuple

import pytest
from definitions import exact
from enumeration import close

import treecenter as tc


class Outcome(NamedTuple):
    new: int  # how many sites it opens
    total: Fraction
    radius: Fraction
    covered: Fraction


class Filled(NamedTuple):
    """A `Plain` whose sites fill up. `size` has the room that each customer takes."""

    plain: object
    capacity: dict
    existing: list
    size: dict

    def outcomes(self, reach=None):
        """Of every assignment that fits. With a reach, a customer may be left out."""
        plain, states = self.plain, {(frozenset(), 0, 0, 0, self._empty())}
        for v in plain.served:
            later = set(states) if reach is not None else set()
            for j, site in enumerate(self.capacity):
                travel = plain.a(v) + plain.d(v, site)
                if travel == math.inf or (reach is not None and travel > exact(reach)):
                    continue
                cost = 0 if reach is not None else plain.w(v) * travel
                for used, total, radius, covered, spare in states:
                    if spare[j] >= self.size[v]:
                        rest = (*spare[:j], spare[j] - self.size[v], *spare[j + 1 :])
                        sums = total + cost, max(radius, cost), covered + plain.w(v)
                        later.add((used | {site}, *sums, rest))
            states = later
        return {Outcome(len(used - set(self.existing)), *sums) for used, *sums, _ in states}

    def _empty(self):
        return tuple(room if room == math.inf else exact(room) for room in self.capacity.values())

    def outcome_of(self, x, assignment, new, reach=None):
        """What the assignment really achieves. Asserts that it fits, and that it says so."""
        plain, labels = self.plain, x.customers if isinstance(x, tc.CostMatrix) else x.labels
        sites, costs, covered = [*new, *self.existing], [0], 0
        load = dict.fromkeys(sites, 0)
        columns = assignment.site, assignment.distance, assignment.nearest, assignment.detour
        for v, site, distance, nearest, detour in zip(labels, *columns, strict=True):
            if not plain.w(v):
                continue
            if site is None:
                assert reach is not None and distance == detour == math.inf
                continue
            least = min(plain.d(v, other) for other in sites)
            assert distance == close(plain.d(v, site)) and plain.d(v, nearest) == least
            assert detour == pytest.approx(float(plain.d(v, site) - least), rel=1e-6, abs=0)
            assert reach is None or plain.a(v) + plain.d(v, site) <= exact(reach)
            load[site], covered = load[site] + self.size[v], covered + plain.w(v)
            costs.append(plain.w(v) * (plain.a(v) + plain.d(v, site)))
        room = dict(zip(self.capacity, self._empty(), strict=True))
        assert all(load[site] <= room[site] for site in sites)
        assert assignment.load == {site: close(own) for site, own in load.items()}
        assert assignment.capacity == {site: self.capacity[site] for site in sites}
        return Outcome(len(new), sum(costs), max(costs), covered)

    def check_all(self, x, k, radius):
        candidates = [site for site in self.capacity if site not in self.existing]
        given = {"candidates": candidates, "existing": self.existing, "capacity": self.capacity}
        served, covering = self.outcomes(), self.outcomes(radius)
        for key, outcomes, solve, more in (
            ("total", served, tc.k_median, {}),
            ("radius", served, tc.k_center, {}),
            ("covered", covering, tc.max_cover, {"radius": radius}),
        ):
            sign, curve = -1 if more else 1, {}
            for most in range(1, k + 1):
                allowed = [
                    (sign * getattr(one, key), one.new) for one in outcomes if one.new <= most
                ]
                curve |= {most: min(allowed)} if allowed else {}
            if not curve:
                with pytest.raises(tc.InfeasibleError):
                    solve(x, k, **given)
                with pytest.raises(tc.InfeasibleError):
                    tc.tradeoff(x, k, key, **given)
                continue
            found = solve(x, k, **given, **more)
            real = self.outcome_of(x, found.assignment, found.vertices, *more.values())
            assert (sign * getattr(real, key), real.new) == curve[k]
            assert found.optimal and getattr(found, key) == found.bound == close(abs(curve[k][0]))
            if self.existing:
                today = (sign * getattr(one, key) for one in outcomes if not one.new)
                assert found.before == close(abs(min(today, default=math.inf)))
            points = tc.tradeoff(x, k, key, **given, **more)
            assert points.sites[0] == min(curve) and all(points.optimal)
            assert list(getattr(points, key)) == [close(abs(curve[n][0])) for n in points.sites]
        self._check_cover(x, served, given, radius)
        self._check_partial_cover(x, covering, given, radius)
        all_open = self._replace(existing=list(self.capacity))
        all_open._check_assign(x, served)  # noqa: SLF001
        found = tc.assign(x, all_open.existing, radius, capacity=self.capacity)
        most = max(one.covered for one in covering)
        assert all_open.outcome_of(x, found, [], radius).covered == most
        assert found.optimal and found.covered == found.bound == close(most)

    def _check_partial_cover(self, x, outcomes, given, radius):
        total = sum(map(self.plain.w, self.plain.served))
        for needed in {*sorted({one.covered for one in outcomes})[-2:], total}:
            share = float(Fraction(needed) / total)
            if not (
                enough := [(one.new, -one.covered) for one in outcomes if one.covered >= needed]
            ):
                with pytest.raises(tc.InfeasibleError):
                    tc.partial_cover(x, radius, share, **given)
                continue
            found = tc.partial_cover(x, radius, share, **given)
            real = self.outcome_of(x, found.assignment, found.vertices, radius)
            assert (real.new, -real.covered) == min(enough) and found.bound == real.new

    def _check_cover(self, x, outcomes, given, radius):
        for limit in {radius, *sorted({float(one.radius) for one in outcomes})[:2]}:
            if not (counts := [one.new for one in outcomes if one.radius <= exact(limit)]):
                with pytest.raises(tc.InfeasibleError):
                    tc.cover(x, limit, **given)
                continue
            found = tc.cover(x, limit, **given)
            real = self.outcome_of(x, found.assignment, found.vertices)
            assert found.optimal and real.new == found.bound == min(counts)
            assert found.radius == close(real.radius) and real.radius <= exact(limit)

    def _check_assign(self, x, outcomes):
        if not outcomes:
            with pytest.raises((tc.InfeasibleError, tc.InputError)):
                tc.assign(x, self.existing, capacity=self.capacity)
            return
        found = tc.assign(x, self.existing, capacity=self.capacity)
        least = min(one.total for one in outcomes)
        assert self.outcome_of(x, found, []).total == least
        assert found.optimal and found.total == found.bound == close(least)
