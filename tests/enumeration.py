"""Check the solvers for several sites against every choice of sites."""

import math
from itertools import combinations

import pytest
from definitions import exact
from strategies import NUMBERS

import treecenter as tc

LIMITS = NUMBERS.flatmap(lambda numbers: numbers)


def close(value, rel=1e-11):
    return pytest.approx(float(value), rel=rel, abs=0)


def check(solve, score, k, candidates, existing, value):
    """`score` is to be least, and the fewest sites are to reach that."""
    choices = (new for size in range(k + 1) for new in combinations(candidates, size))
    least, fewest = min((score([*new, *existing]), len(new)) for new in choices)
    if least == math.inf:
        with pytest.raises(tc.InfeasibleError):
            solve()
        return
    found = solve()
    assert (score([*found.vertices, *existing]), len(found.vertices)) == (least, fewest)
    assert set(found.vertices) <= set(candidates) - set(existing)
    assert getattr(found, value) == found.bound == close(abs(least))
    assert found.optimal and set(found.existing) == set(existing)


def check_all(plain, x, k, radius, candidates=None, existing=()):
    allowed = plain.vertices if candidates is None else candidates
    for solve, score, value in (
        (lambda: tc.k_median(x, k, candidates, existing), plain.total, "total"),
        (lambda: tc.k_center(x, k, candidates, existing), plain.worst, "radius"),
        (
            lambda: tc.max_cover(x, k, radius, candidates, existing),
            lambda sites: -plain.covered(sites, exact(radius)),
            "covered",
        ),
    ):
        check(solve, score, k, allowed, existing, value)


def check_cover(plain, x, radius, candidates, existing):
    allowed = plain.vertices if candidates is None else candidates
    choices = (new for size in range(len(allowed) + 1) for new in combinations(allowed, size))
    enough = next((new for new in choices if plain.worst([*new, *existing]) <= exact(radius)), None)
    if enough is None:
        with pytest.raises(tc.InfeasibleError):
            tc.cover(x, radius, candidates, existing)
    elif sites := [*tc.cover(x, radius, candidates, existing).vertices, *existing]:
        assert len(sites) == len(enough) + len(existing)
        scored = tc.assign(x, sites)
        assert scored.cost.tolist() == [close(plain.cost(v, sites)) for v in x.labels]
