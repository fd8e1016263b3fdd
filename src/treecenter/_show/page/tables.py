"""A page's tables: where to build, the streets of a route, and who goes where."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..._model.numbers import Indices
from ..._model.words import count, number, printable
from ..._solve.solved import Solved
from ..loads import filling_rows
from ..naming import Naming
from ..routes import joined_stretches
from ..wording import Wording
from .html import Cell, figure, folded, named, paragraph, sortable, text
from .steps import Outcome

MOST_ROWS = 2000
_MORE = "a table of the results has all"


class Listed(NamedTuple):
    """One piece's answer."""

    solved: Solved
    naming: Naming
    plan: Outcome
    today: Outcome | None
    first: int  # the page's number for its first vertex


class Row(NamedTuple):
    site: int  # as the page numbers vertices
    name: tuple[str, list[str]]
    figures: dict[str, Cell]


def site_name(naming: Naming, position: int) -> tuple[str, list[str]]:
    """A title, and details. A bare number would pass for the number of a pin."""
    called = naming.of(position)
    title = called.title()
    return f"id {title}" if title.isdigit() else title, called.details()


def new_rows(pieces: Sequence[Listed]) -> list[Row]:
    """In the order of their pins. Of sites, those that add most come first."""
    rows, compares = [], any(piece.today is not None for piece in pieces)
    for piece in pieces:
        places, chosen = piece.solved.answer.places, piece.plan.service.chosen
        assert places is not None
        if places.shape == "sites":
            rows += _site_rows(piece, chosen, compares)
        elif places.shape == "point" and len(chosen) > 1:
            near, far = (site_name(piece.naming, v)[0] for v in chosen.tolist())
            words = f"{Wording(piece.solved).trip(places.position)} from {near} towards {far}"
            rows.append(Row(piece.first + int(chosen[0]), (words, []), {}))
        else:
            own = list(dict.fromkeys(chosen[[0, -1]] if places.shape == "route" else chosen))
            rows += [Row(piece.first + int(v), site_name(piece.naming, int(v)), {}) for v in own]
    return rows


def _site_rows(piece: Listed, sites: Indices, compares: bool) -> list[Row]:
    """Where it `compares` with today, it gives what each site adds, and orders them by that."""
    plan, wording, places = piece.plan, Wording(piece.solved), piece.solved.answer.places
    assert places is not None
    service, n, own = plan.service, len(plan.trip), np.flatnonzero(plan.is_served)
    site, demand, trip = service.site[own], service.arrays.demands[own], plan.trip[own]
    served, longest, gained, saved = np.bincount(site, demand, n), np.zeros(n), None, None
    mean = np.bincount(site, demand * trip, n) / np.where(served > 0, served, 1)
    np.maximum.at(longest, site, trip)
    # With capacities, a new site also frees room at others, so a gain is not any one site's.
    if compares and service.filling is None:
        today = np.full(len(own), np.inf) if piece.today is None else piece.today.trip[own]
        if places.reach is None:
            saved = np.bincount(site, demand * (today - trip), n)
        else:
            is_new = piece.today is None or ~piece.today.is_served[own]
            gained = np.bincount(site, demand * is_new, n)
    noun, mean_words = (
        wording.unit("demand") or wording.demand_noun(),
        f"Mean {wording.trip_noun()}",
    )

    def amount(value: float) -> Cell:
        return figure(wording.amount_figure(value), float(value))

    rows, worth = [], next(own for own in (gained, saved, served) if own is not None)
    for v in sites[np.argsort(-worth[sites], kind="stable")].tolist():
        figures = {} if gained is None else {"Newly in reach": amount(gained[v])}
        if service.filling is None:
            figures[f"Serves ({noun})"] = amount(served[v])
        else:
            load, capacity = float(service.filling.load[v]), service.filling.capacity[v]
            most = f" of {number(capacity)}" if capacity < np.inf else ""
            figures["Load"] = figure(number(load) + most, load)
        figures[mean_words] = _trip_cell(wording, mean[v], served[v] > 0)
        if saved is not None:
            each = saved[v] / (served[v] or 1)
            figures["Less than today"] = _trip_cell(wording, each, 0 < each < np.inf)
        elif gained is None:
            figures["Longest"] = _trip_cell(wording, longest[v], served[v] > 0)
        rows.append(Row(piece.first + v, site_name(piece.naming, v), figures))
    return rows


def _trip_cell(wording: Wording, length: float, is_shown: bool) -> Cell:
    words = re.sub(" seconds?$", " s", re.sub(" minutes?$", " min", wording.trip(length)))
    return figure(words if is_shown else "", float(length))


def site_tables(pieces: Sequence[Listed], rows: Sequence[Row]) -> str:
    """`rows` are the `new_rows`."""
    first, parts = pieces[0].solved, []
    places = first.answer.places
    assert places is not None
    heading = "Where to build" if places.are_new or first.answer.curve else "The sites"
    if first.vertices.origin.phylogeny:
        heading = "The sites"
    if places.shape != "sites":
        heading = "Where the route starts and ends" if places.shape == "route" else "Where"
        if first.answer.aim is None:
            heading = "Its ends"
    if rows:
        parts += [f"<h2>{heading}</h2>", _table(rows, are_numbered=True)]
    if places.shape == "alternatives" and len(rows) > len(pieces):
        parts.append(paragraph("Sites on one network are tied: any one of them will do."))
    if len(pieces) == 1:
        parts += [_streets(first), _crowding(pieces[0])]
    existing = [
        row
        for piece in pieces
        if len(own := piece.plan.service.existing)
        for row in _site_rows(piece, own, compares=False)
    ]
    if existing:
        table = _table(existing, are_numbered=False)
        parts.append(folded(count(len(existing), "existing site"), table, is_open=not rows))
    return "".join(parts)


def _table(rows: Sequence[Row], are_numbered: bool) -> str:
    headings = list(rows[0].figures)
    lines = []
    for i, row in enumerate(rows[:MOST_ROWS], 1):
        pin = [Cell(f'<span class="badge">{i}</span>', i)] if are_numbered else []
        figures = (row.figures.get(heading, Cell("", 0)) for heading in headings)
        lines.append((row.site, [*pin, named(*row.name), *figures]))
    kind = "sites" if are_numbered else "sites existing"
    return sortable([*["No."] * are_numbered, "Place", *headings], lines, kind) + _left_out(
        len(rows)
    )


def _left_out(rows: int) -> str:
    return (
        paragraph(f"{rows - MOST_ROWS:,} more are not listed.", "quiet") if rows > MOST_ROWS else ""
    )


def _streets(solved: Solved) -> str:
    trip, stretches = Wording(solved).trip, joined_stretches(solved)
    lines = [
        (None, [figure(str(i), i), Cell(text(name), printable(name)), figure(trip(length), length)])
        for i, (name, length) in enumerate(stretches[:MOST_ROWS], 1)
    ]
    table = sortable(["Step", "Street", "Length"], lines) + _left_out(len(stretches))
    return f"<h2>The streets that it follows</h2>{table}" if lines else ""


def _crowding(piece: Listed) -> str:
    places = piece.solved.answer.places
    assert places is not None
    rows = filling_rows(piece.solved, piece.plan.service, piece.naming, places.reach, _MORE)
    items = "".join(f"<li>{text(words)}</li>" for name, words in rows if not name)
    parts = [paragraph(f"{rows[0][1]}:") + f'<ul class="quiet">{items}</ul>'] if items else []
    return "".join(parts + [paragraph(f"{name} {words}") for name, words in rows[1:] if name])


def customer_table(piece: Listed) -> str:
    """In place of a map. The longest trips come first."""
    plan, wording, vertices = piece.plan, Wording(piece.solved), piece.solved.vertices
    service, demands = plan.service, plan.service.arrays.demands
    own = np.flatnonzero(demands > 0)
    own = own[np.argsort(-plan.trip[own], kind="stable")]

    def cells(v: int) -> dict[str, Cell]:
        site = site_name(piece.naming, int(service.site[v]))[0] if plan.is_served[v] else "left out"
        found = {wording.customer_noun().capitalize(): named(str(vertices.name(v)))}
        if service.arrays.is_weighted():
            noun = wording.unit("demand") or wording.demand_noun().capitalize()
            found[noun] = figure(wording.amount_figure(demands[v]), float(demands[v]))
        found |= {
            "Site": Cell(text(site), site),
            "Trip": _trip_cell(wording, plan.trip[v], plan.trip[v] < np.inf),
        }
        if service.filling is not None:
            detour = service.filling.detour[v]
            found["Past the nearest"] = _trip_cell(wording, detour, 0 < detour < np.inf)
        return found

    rows: list[tuple[Any, dict[str, Cell]]] = [
        (int(service.site[v]) if plan.is_served[v] else None, cells(v))
        for v in own[:MOST_ROWS].tolist()
    ]
    table = sortable(list(rows[0][1]), ((site, list(row.values())) for site, row in rows))
    return f"<h2>Who goes where</h2>{table}{_left_out(len(own))}"
