"""Warnings that a cost matrix may mean something else than it says."""

import re
from collections.abc import Iterator

import numpy as np
import pyarrow.compute as pc

from ..._model import arrow
from ..._model.geometry import pair_keys
from ..._model.labels import Labels, Strings
from ..._model.matrices.building import Pairs
from ..._model.numbers import Floats, Indices, run_numbers
from ..._model.travel import TRAVELS
from ..._model.words import listing, option, quote
from ..columns import names
from ..reading import Reading
from .stated import Stated

_OUT_OF_SCALE = 10  # A line whose mean is so many times beyond all others' may hold no costs.
_NO_COINCIDENCE = 4  # So many cells do not all equal the others' least, or the like, by chance.
_NEARLY_ALL = 0.75  # A triangle may lack some pairs.
_MOST_COMPARED = 1000  # cells of a line


def odd_lines(lines: Floats, titles: list[str], telling: str) -> Iterator[int]:
    """The rows of `lines` that may be no costs: populations, totals, minima and the like.

    Their titles match `telling`. People add them at the ends, so only there do the values count.
    """
    pattern = re.compile(telling)
    named = [i for i, title in enumerate(titles) if title and pattern.fullmatch(names.bare(title))]
    yield from named
    some = lines[:, :: lines.shape[1] // _MOST_COMPARED + 1]
    some = np.where(np.isfinite(some), some, np.nan)
    for end in (0, len(lines) - 1) if len(lines) > 2 else ():
        if end not in named and _is_odd(some[end], np.delete(some, end, axis=0)):
            yield end


@np.errstate(over="ignore", invalid="ignore")
def _is_odd(line: Floats, others: Floats) -> bool:
    is_known = ~np.isnan(others)
    if len(line) < 2 or np.isnan(line).all() or not is_known.any(axis=1).all():
        return False
    own, means = float(np.nanmean(line)), np.nanmean(others, axis=1)
    is_apart = own > _OUT_OF_SCALE * means.max() or 0 < _OUT_OF_SCALE * own < means.min()
    if is_apart and len(line) + len(others) > _NO_COINCIDENCE:
        return True
    if len(line) < _NO_COINCIDENCE or (others == line).all(axis=1).any():
        return False
    total = np.nansum(others, axis=0)
    summaries = (
        total,
        total / is_known.sum(axis=0).clip(min=1),
        np.fmin.reduce(others),
        np.fmax.reduce(others),
    )
    return any(np.allclose(line, summary, rtol=1e-4, atol=0) for summary in summaries)


def doubt_spelling(labels: Labels, title: str, reading: Reading) -> None:
    """In a long table, a slip of case makes another site or customer, with few pairs of its own."""
    if isinstance(labels, Strings) and reading.wants("labels"):
        folded, (same,) = arrow.encode([pc.utf8_lower(labels.text())])
        if len(folded) < len(labels):
            twins = labels.take(np.flatnonzero(same == np.bincount(same).argmax()))
            reading.warn(
                f"{title}: {listing(twins)} differ only in case, and are kept apart; write them "
                "alike, or give --ignore labels"
            )


def doubt_triangle(stated: Stated, reading: Reading) -> None:
    """A table of towns may list each pair once, and mean it both ways."""
    pairs, customers = stated.pairs, stated.customers
    if reading.options.travel is not None or len(pairs.cost) == len(customers) * pairs.columns:
        return
    twin = arrow.find_labels(stated.sites.text(), customers.text())
    by_position = len(customers) == pairs.columns and _is_triangle(pairs, np.arange(pairs.columns))
    if by_position or _is_triangle(pairs, twin):
        reading.warn(
            "no pair is listed both ways, as in one triangle of a table, so no trip can run back; "
            "if the costs are the same both ways, add the other half; or else confirm the "
            f"direction with {option('travel', TRAVELS)}"
        )


def _is_triangle(pairs: Pairs, twin: Indices) -> bool:
    """Site j is at the place of customer twin[j], or at one of its own if that is -1."""
    customers, alone = len(pairs.start) - 1, np.count_nonzero(twin < 0)
    places = customers + alone
    full = places * (places - 1) // 2
    if places < 3 or alone > 1 or not _NEARLY_ALL * full <= len(pairs.cost) <= full + places:
        return False
    u = run_numbers(pairs.start, np.int32)
    v = np.where(twin >= 0, twin, customers).astype(np.int32)[pairs.column]
    keys = pair_keys(u[u != v], v[u != v])
    return bool(_NEARLY_ALL * full <= len(keys) == len(np.unique(keys)))


def doubt_origins(title: str, by_row: Floats, reading: Reading) -> None:
    """For a wide table whose rows are named as the starts of trips, which may well be sites."""
    rows, columns = by_row.shape
    if rows == columns and np.allclose(by_row, by_row.T, atol=0, equal_nan=True):
        return
    if rows <= columns:
        reading.warn(
            f"each row is taken as a customer, so the trips from {title} lead to the sites; "
            f"confirm that with {option('travel', ['to-sites'])}, or if each row is a site, give "
            "--layout transposed"
        )


def with_diagonal(stated: Stated, reading: Reading) -> Pairs:
    """Routers leave out the trip from a place to itself. Fill those in, or say that they lack."""
    pairs, own_cost = stated.pairs, reading.options.diagonal
    start, column, cost, sites = pairs
    if len(cost) == len(stated.customers) * sites:
        return pairs
    twin = arrow.find_labels(stated.customers.text(), stated.sites.text())
    row = run_numbers(start, np.int32)
    lacking = np.setdiff1d(np.flatnonzero(twin >= 0), row[column == twin[row]])
    if own_cost is None:
        if len(lacking) == np.count_nonzero(twin >= 0) == min(len(twin), sites) > 1:
            reading.warn(
                f"no site has a cost to the customer of its own label, such as "
                f"{quote(stated.customers.one(lacking[0]))}, so none can serve its own place. Give "
                f"that cost, such as 0, with {option('diagonal')}; or inf to confirm this"
            )
        return pairs
    if own_cost == np.inf:
        return pairs
    added = np.zeros(len(start), np.int64)
    added[lacking + 1] = 1
    at = start[lacking]
    column, cost = np.insert(column, at, twin[lacking]), np.insert(cost, at, own_cost)
    return Pairs(start + np.cumsum(added), column, cost, sites)
