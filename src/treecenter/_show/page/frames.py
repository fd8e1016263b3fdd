"""What one answer adds to a sheet: each vertex's colour and site, and the marks on top."""

import itertools
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..._model.numbers import Floats, Indices
from ..layout.scene import LEFT_OUT, PALETTE, TERRITORIES, Scene
from .sheet import Sheet

MOST_RINGS = 40  # round those of the longest detours. More would hide the new sites.
SHADES = 32  # A vertex's colour is a number: those of PALETTE, and then the steps of the ramp.


class Frame(NamedTuple):
    """The first four are for all the vertices of all the pieces."""

    colour: Indices
    site: Indices  # -1 for none
    trip: Floats  # with the offset; or the value that is shown, where there are no sites
    detour: Floats | None  # where sites fill up
    marks: dict[str, list[Any]]  # x, y and kind
    trips: list[Floats]  # the worst
    routes: list[Floats]
    arrows: Floats  # along routes that run one way; rows of x0, y0, x1, y1
    shades: tuple[float, float] | None  # the ends of the ramp, if it is in use


def frame_of(sheet: Sheet, scenes: Sequence[Scene], has_classes: bool) -> Frame:
    """For one answer on each of the pieces."""
    shades = None
    if has_classes:
        turns = itertools.cycle(range(len(TERRITORIES)))
        colour = np.concatenate([scene.classes(turns) for scene in scenes])
    else:
        shade = np.concatenate([scene.shade for scene in scenes])
        shades = low, high = float(shade.min()), float(shade.max())
        step = np.rint((shade - low) / (high - low or 1) * (SHADES - 1))
        colour = len(PALETTE) + step.astype(np.int64)
        colour[np.concatenate([scene.is_left_out for scene in scenes])] = PALETTE.index(LEFT_OUT)

    site, marks, trips, routes, arrows = np.full(len(colour), -1), [], [], [], [np.empty((0, 4))]
    for i, scene in enumerate(scenes):
        if (served := scene.served) is None or scene.places is None:
            continue
        if scene.places.shape in ("sites", "alternatives"):
            own = np.where(served.distance < np.inf, served.site + sheet.first[i], -1)
            site[sheet.first[i] : sheet.first[i + 1]] = own
        if scene.places.shape == "route":
            routes.append(sheet.put(i, scene.placed.polyline(served.chosen)))
            arrows.append(scene.route_arrows(routes[-1]).reshape(-1, 4))
        worst = list(scene.worst_trips())
        trips += [sheet.put(i, trip) for _, trip in worst]
        diverted = scene.diverted()[0][:MOST_RINGS].tolist()
        for kind, vertices in (("diverted", diverted), ("worst", [v for v, _ in worst])):
            marks += [(*sheet.xy[sheet.first[i] + v].tolist(), kind) for v in vertices]
    fillings = [scene.served.filling for scene in scenes if scene.served is not None]
    detours = [filling.detour for filling in fillings if filling is not None]
    return Frame(
        colour,
        site,
        np.concatenate(list(map(trips_of, scenes))),
        np.concatenate(detours) if detours else None,
        {key: [mark[j] for mark in marks] for j, key in enumerate(("x", "y", "kind"))},
        trips,
        routes,
        np.concatenate(arrows),
        shades,
    )


def trips_of(scene: Scene) -> Floats:
    if scene.served is None:
        return np.where(scene.is_left_out, np.inf, scene.shade)
    return scene.served.distance + scene.arrays.offsets
