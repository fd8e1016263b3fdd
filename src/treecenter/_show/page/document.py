"""Put a page together. It holds all its code and data, so it works offline."""

import json
from collections.abc import Callable, Sequence
from importlib.resources import files
from string import Template
from typing import Any

from bokeh.embed import json_item
from bokeh.resources import Resources

from ..._model.errors import InputError
from ..._model.words import option
from ..findings import Findings
from ..layout.placement import NoPlacesError
from ..layout.scene import Scene
from ..layout.titles import title_of
from ..naming import Naming
from ..report import MOST_TREES
from .basemap import Basemap
from .chart import chart_of
from .headline import headline, title_words
from .html import paragraph, sentence, text
from .map_view import MapView
from .notes import about, caveats
from .steps import Outcome, Step, steps_of
from .tables import MOST_ROWS, Listed, customer_table, new_rows, site_tables

_MOST_PIECES = 200
_SCRIPTS = ("words.js", "view.js", "layers.js", "pins.js", "tips.js", "page.js")


def as_page(findings: Findings, basemap: Basemap | None, warn: Callable[[str], None]) -> str:
    first = findings.answers[0]
    if first.answer.objective is None:
        raise InputError("this result has nothing to draw; write a table")
    answers = findings.answers[: _MOST_PIECES if first.answer.curve is None else 1]
    # Each step has an answer for each piece. There are several steps, or several pieces.
    steps = [[step] for step in steps_of(first)]
    steps[0] += [steps_of(solved)[0] for solved in answers[1:]]
    view = _map_view(steps, basemap, warn)
    listings = _listings(steps)
    parts = [_parts(*pair, has_map=view is not None) for pair in zip(steps, listings, strict=True)]
    start = len(steps) // 2 if steps[0][0].is_today else (len(steps) - 1) // 2

    data: dict[str, Any] = {"map": view and view.data(), "chart": None, "start": start}
    data["steps"] = parts if len(parts) > 1 else [{"pins": parts[0]["pins"]}]
    if first.answer.curve is not None:
        data["chart"] = json_item(chart_of(first))
    chart = '<div id="chart"></div>' if first.answer.curve is not None else ""
    stage = view.html() if view else f'<div id="customers">{parts[start]["customers"]}</div>'
    if view is None and not listings[0]:
        stage, chart = chart, ""
    is_one = len(steps) == len(answers) == 1
    title = title_words(steps[0][0]) if is_one else title_of(answers)
    bokeh = Resources(mode="inline", components=["bokeh"], log_level="error")
    return Template(_asset("page.html")).substitute(
        title=text(sentence(title.partition("\n")[0])),
        style=_asset("page.css"),
        headline=parts[start]["headline"],
        caveats=caveats(findings, answers, sum(not own[0].is_today for own in steps)),
        slider=_slider(steps, start),
        layout="mapped" if view else "plain",
        stage=stage,
        chart=chart,
        tables=parts[start]["tables"],
        about=about(answers, view.sheet.left_out if view else [], is_open=not listings[0]),
        bokeh=bokeh.render_js() if view or data["chart"] else "",
        data=json.dumps(data).replace("<", "\\u003c"),
        script="\n".join(map(_asset, _SCRIPTS)),
    )


def _asset(name: str) -> str:
    return (files(__package__) / "assets" / name).read_text("utf-8")


def _map_view(
    steps: Sequence[Sequence[Step]], basemap: Basemap | None, warn: Callable[[str], None]
) -> MapView | None:
    """There is none for a route's trade-off, or for a cost matrix that lacks coordinates."""
    first, view = steps[0][0].solved, None
    if first.answer.curve is None or first.answer.places is not None:
        try:
            scenes = [[Scene(step.solved, None, step.service) for step in steps[0]]]
            scenes += [[Scene(step.solved, scenes[0][0], step.service)] for (step,) in steps[1:]]
            view = MapView(scenes, basemap)
        except NoPlacesError as error:
            if first.vertices.origin.geometry is not None:
                warn(f"the page has no map, as {error}")
    if basemap is not None and (view is None or view.sheet.basemap is None):
        cure = f"give coordinates, and their {option('crs')}"
        warn(f"the page has no basemap, as its place on earth is not known; {cure}")
    return view


def _listings(steps: Sequence[Sequence[Step]]) -> list[list[Listed]]:
    """What the table of sites lists at each step: an entry for each piece that has sites."""
    shared, first = [], 0
    for solved, *_ in steps[0]:
        if (places := solved.answer.places) is not None:
            alone = places.without_new()
            today = None if alone is None else Outcome.of(solved, solved.service(places=alone))
            shared.append((Naming(solved.arrays, solved.vertices), today, first))
        first += len(solved.arrays)
    return [
        [
            Listed(step.solved, naming, Outcome.of(step.solved, step.service), today, first)
            for step, (naming, today, first) in zip(own, shared, strict=False)
            if step.service is not None
        ]
        for own in steps
    ]


def _parts(step: Sequence[Step], pieces: Sequence[Listed], has_map: bool) -> dict[str, Any]:
    """What changes from step to step."""
    rows = new_rows(pieces)
    if len(step) == 1:
        top = headline(step[0], *((pieces[0].plan, pieces[0].today) if pieces else (None, None)))
    else:
        name, *lines = title_of([one.solved for one in step]).split("\n")
        if step[0].value is not None:
            lines = [f"Piece {one.solved.number}: {title_words(one)}." for one in step[:MOST_TREES]]
        top = "".join([f"<h1>{text(name)}</h1>", *map(paragraph, lines)])
    return {
        "headline": top,
        "tables": site_tables(pieces, rows) if pieces else "",
        "customers": customer_table(pieces[0]) if pieces and not has_map else "",
        "pins": [row.site for row in rows[:MOST_ROWS]],
    }


def _slider(steps: Sequence[Sequence[Step]], start: int) -> str:
    if len(steps) == 1:
        return ""
    return (
        '<label id="steps">Fewer sites<input type="range" id="slider" aria-label="New sites" '
        f'min="0" max="{len(steps) - 1}" value="{start}" autocomplete="off">More</label>'
    )
