"""Where sites fill up: their loads, and who is sent past a nearer site, as words and as records."""

import math
from typing import Any

import numpy as np

from .._model.labels import Label
from .._model.words import count, number, percent, printable
from .._solve.answer import Places
from .._solve.service import Service
from .._solve.solved import Solved
from .naming import Naming
from .wording import Wording

_MOST_NAMED = 5


def load_words(solved: Solved, service: Service, site: int) -> str:
    """Such as '68 of 72 kW (94.4%)'."""
    assert service.filling is not None
    load, capacity = service.filling.load[site], service.filling.capacity[site]
    measure = Wording(solved).measure
    if capacity == math.inf:
        return f"{measure('load', load)}, with no limit"
    share = f" ({percent(min(load / capacity, 1))})" if capacity else ""
    return f"{number(load)} of {measure('load', capacity)}{share}"


def filling_rows(
    solved: Solved, service: Service, naming: Naming, reach: float | None, advice: str
) -> list[tuple[str, str]]:
    """For a report: who goes past a nearer site, and who finds no room. `advice` leads to more."""
    if service.filling is None:
        return []
    _, _, nearest, detour, _ = service.filling
    diverted, wording = service.filling.diverted(), Wording(solved)

    def name(position: int) -> str:
        return printable(solved.vertices.name(position), 40)

    customers = count(len(diverted), "customer goes", "customers go")
    rows = [("Diverted", f"{customers if len(diverted) else 'nobody goes'} past a nearer site")]
    for v in diverted[:_MOST_NAMED].tolist():
        way = wording.measure("distance", detour[v], 4)
        own, nearer = (naming.of(site[v]).title(60) for site in (service.site, nearest))
        words = f"{name(v)} to {own}, {way} farther than {nearer}"
        rows.append(("", words))
    if len(diverted) > _MOST_NAMED:
        rows.append(("", f"and {len(diverted) - _MOST_NAMED:,} more; {advice}"))
    if len(left_out := service.turned_away(reach)):
        names = ", ".join(map(name, left_out[:_MOST_NAMED].tolist()))
        more = ", ..." if len(left_out) > _MOST_NAMED else ""
        rows.append(("No room", f"for {count(len(left_out), 'customer')} in reach: {names}{more}"))
    return rows


def crowding(solved: Solved, most: int | None = None) -> list[tuple[float, int]]:
    """For the first points of a trade-off: how full the fullest site is, and how many divert."""
    found = []
    for places in () if solved.answer.curve is None else solved.answer.curve.places[:most]:
        if (own := places.fitted) is not None:
            assert own.load is not None and own.capacity is not None and own.detour is not None
            shares = (load / own.capacity[site] for site, load in own.load.items() if load)
            diverted = np.count_nonzero((own.detour > 0) & (own.detour < np.inf))
            found.append((min(max(shares, default=0.0), 1.0), int(diverted)))
    return found


def filling_fields(solved: Solved) -> dict[str, Any]:
    """For JSON. A trade-off has a list of each, with an item for each of its points."""
    places, curve = solved.answer.places, solved.answer.curve
    if places is not None and places.fitted is not None:
        return _filling_at(solved, places)
    if curve is None or not curve.places or curve.places[0].fitted is None:
        return {}
    points = [_filling_at(solved, own) for own in curve.places]
    return {key: [point[key] for point in points] for key in points[0]}


def _filling_at(solved: Solved, places: Places) -> dict[str, Any]:
    service, names = solved.service(places=places), solved.vertices.names
    assert service.filling is not None
    load, capacity, nearest, detour, _ = service.filling
    order, sites = solved.vertices.order(), np.r_[service.chosen, service.existing]
    served = order[((service.arrays.demands > 0) & (service.distance < np.inf))[order]]
    customers: dict[int, list[Label]] = {site: [] for site in sites.tolist()}
    for site, label in zip(service.site[served].tolist(), names(served), strict=True):
        customers[site].append(label)
    limits = [own if own < math.inf else None for own in capacity[sites].tolist()]
    loads = names(sites), load[sites].tolist(), limits, customers.values()
    own = service.filling.diverted()
    diverted = names(own), names(service.site[own]), names(nearest[own]), detour[own].tolist()
    record: dict[str, Any] = {
        "loads": _as_objects(("site", "load", "capacity", "customers"), loads),
        "diverted": _as_objects(("customer", "site", "nearest", "detour"), diverted),
    }
    if places.reach is not None:
        record["turned_away"] = names(service.turned_away(places.reach))
    return record


def _as_objects(keys: tuple[str, ...], columns: tuple[Any, ...]) -> list[dict[str, Any]]:
    return [dict(zip(keys, row, strict=True)) for row in zip(*columns, strict=True)]
