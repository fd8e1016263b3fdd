"""A branch of the search for k sites, and the two ways to split it."""

from typing import NamedTuple

import numpy as np

from ..._kernels.optimizer import covers, losses
from ..._model.numbers import Floats, Indices
from . import tuning
from .lagrangian import Relaxation
from .rows import Rows


class Branch(NamedTuple):
    """The choices that have all the `opened` sites, and others only among the `free`."""

    rows: Rows
    opened: Indices
    free: Indices
    multiplier: Floats  # for each row
    demand: Floats
    bound: float
    depth: int = 0


def on_site(branch: Branch, relaxation: Relaxation) -> list[Branch]:
    """Without and with the site whose fate is least clear."""
    clarity = np.abs(relaxation.share - tuning.BRANCH_SHARE)
    is_free = np.isin(relaxation.sites, branch.free)
    site = relaxation.sites[np.where(is_free, clarity, np.inf).argmin()]
    without = branch._replace(free=branch.free[branch.free != site], depth=branch.depth + 1)
    return [without, without._replace(opened=np.r_[branch.opened, site])]


def on_region(branch: Branch, relaxation: Relaxation, penalty: float) -> list[Branch]:
    """Without any site of a region, and with one; or nothing, if no region is half open.

    To close one site of many alike changes little, as its neighbour takes its place. The second
    branch gains a row that loses the `penalty` unless the region has a site.
    """
    rows, share = branch.rows, np.zeros(branch.rows.width)
    share[relaxation.sites] = relaxation.share * (relaxation.k / relaxation.share.sum())
    first, last = losses.half_open(rows.start, rows.site, share, *tuning.HALF_OPEN)
    region = np.intersect1d(rows.site[first:last], branch.free).astype(np.int32)
    if len(region) < 2:
        return []
    start, cap = np.array([0, len(region)]), np.array([penalty])
    with_one = branch._replace(
        rows=rows.followed_by(Rows(start, region, np.zeros(len(region)), cap, rows.width)),
        multiplier=np.append(branch.multiplier, 0),
        demand=np.append(branch.demand, tuning.REGION_STEP * branch.demand.sum() / relaxation.k),
        depth=branch.depth + 1,
    )
    return [branch._replace(free=np.setdiff1d(branch.free, region), depth=with_one.depth), with_one]


def with_rows_merged(rows: Rows, multiplier: Floats, demand: Floats) -> tuple[Rows, Floats, Floats]:
    """For a cover: customers that have the same sites become one, and their numbers add up."""
    kind = covers.alike(*covers.transposed(rows.start, rows.site, rows.width), len(rows.cap))
    _, firsts, of_kind = np.unique(kind, return_index=True, return_inverse=True)
    kept = np.sort(firsts)
    row = np.searchsorted(kept, firsts)[of_kind]
    cap, multiplier, demand = (
        np.asarray(np.bincount(row, values), np.float64)
        for values in (rows.cap, np.minimum(multiplier, rows.cap), demand)
    )
    return rows.only(kept)._replace(cap=cap), multiplier, demand
