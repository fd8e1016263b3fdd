"""A page's map: its layers, the HTML round them, and what the page's script needs to know."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from bokeh.embed import json_item

from ..._model.words import printable
from ..layout.scene import AS_TODAY, GAINED, MISSED, PALETTE, Scene
from ..wording import Wording
from .basemap import Basemap
from .frames import frame_of
from .html import text
from .legend import legend
from .plan import as_lines, plan_of, styled
from .sheet import Sheet
from .tables import site_name

_CONTROLS = """<div id="controls">
<button type="button" id="zoom-in" aria-label="Zoom in">+</button>
<button type="button" id="zoom-out" aria-label="Zoom out">&minus;</button>
<button type="button" id="zoom-all" aria-label="Show all"><svg width="14" height="14">
<path d="M1 5V1h4M9 1h4v4M13 9v4H9M5 13H1V9"/></svg></button></div>"""

_CLASSES = {"today": AS_TODAY, "gained": GAINED, "missed": MISSED}


class MapView:
    def __init__(self, steps: Sequence[Sequence[Scene]], basemap: Basemap | None) -> None:
        """Each step has a scene for each piece."""
        self.steps, self.sheet = steps, Sheet(steps[-1], basemap)
        self.scenes = [scene for step in steps for scene in step]
        has_classes = len(steps) > 1 or any(scene.has_classes() for scene in self.scenes)
        self.frames = [frame_of(self.sheet, step, has_classes) for step in steps]
        self.places = self._places()
        fixed = [place for place in self.places.values() if place["kind"] != "new"]
        marks = {key: [place[key] for place in fixed] for key in ("x", "y", "kind")}
        self.kinds = set(marks["kind"]) | ({"dropped"} if self.sheet.dropped() else set())
        self.plot = plan_of(self.sheet, self.frames, marks)

    def _places(self) -> dict[int, dict[str, Any]]:
        """By vertex: every site and candidate of any step, and the ends of a route."""
        found: dict[int, dict[str, Any]] = {}
        for step in self.steps:
            for i, scene in enumerate(step):
                if (served := scene.served) is None or scene.places is None:
                    continue
                new = served.chosen[[0, -1]] if scene.places.shape == "route" else served.chosen
                kinds = {"existing": served.existing, "new": new}
                if step is self.steps[0] and len(others := scene.unchosen_candidates()):
                    # A later step may leave out those that this one chooses.
                    kinds = {"candidate": np.r_[others, new] if self.steps[1:] else others} | kinds
                for kind, own in kinds.items():
                    for v in own.tolist():
                        if (number := int(self.sheet.first[i]) + v) not in found:
                            found[number] = self._place(scene, v, number, kind)
                if (point := scene.point()) is not None:
                    x, y = self.sheet.put(i, point).tolist()
                    found[int(self.sheet.first[i] + new[0])] |= {"x": x, "y": y}
        return found

    def _place(self, scene: Scene, position: int, number: int, kind: str) -> dict[str, Any]:
        (x, y), (title, details) = self.sheet.xy[number].tolist(), site_name(scene.naming, position)
        return {"x": x, "y": y, "kind": kind, "title": title, "details": ", ".join(details)}

    def html(self) -> str:
        basemap = self.sheet.basemap
        credits = [self.scenes[0].vertices.origin.credit, basemap and basemap.credit]
        credit = text(" | ".join(filter(None, credits)))
        return f"""<div id="map"><div id="plan"></div><div id="pins"></div>{_CONTROLS}
<div id="foot"><div id="scale"></div><div id="credit">{credit}</div></div>
<div id="tip" role="tooltip" hidden></div></div>{legend(self.scenes, self.frames, self.kinds)}"""

    def data(self) -> dict[str, Any]:
        sheet, scene = self.sheet, self.scenes[0]
        wording, scale = Wording(scene.solved), sheet.scale()
        to, goal = "", scene.shade_name
        if scene.places is not None:
            to, goal = wording.words("{to}"), f"the {scene.noun}"
        statuses = scene.class_words() if scene.is_cover else {}
        streets = [] if sheet.streets is None else sheet.streets.names
        return {
            "item": json_item(self.plot),
            "size": len(sheet.xy),
            "box": [*sheet.xy.min(axis=0).tolist(), *sheet.xy.max(axis=0).tolist()],
            "places": self.places,
            "drawn": [
                {"marks": styled(one.marks), "trips": as_lines(one.trips)} for one in self.frames
            ],
            "streets": [printable(name, 200) for name in streets],
            "scale": scale and scale._asdict(),
            "isMatrix": sheet.is_matrix,
            "isWeighted": scene.arrays.is_weighted(),
            "hasDots": scene.arrays.demand is not None or len(sheet.shown) <= 300,
            "needsReferrer": sheet.basemap is not None and sheet.basemap.needs_referrer,
            "classes": {name: PALETTE.index(own) for name, own in _CLASSES.items()},
            "words": {
                "classes": {PALETTE.index(own): words for own, words in statuses.items()},
                "units": wording.trip_units(),
                "demand": wording.unit("demand") or wording.demand_noun(),
                "to": to,
                "goal": goal,
            },
        }
