"""A city's plans: the partial cover, and demand from a large raster."""

import sys
import tempfile
import warnings
from functools import partial
from pathlib import Path

from measure import duration, memory, note, peak_memory, timed

import treecenter as tc

ROOT = Path(__file__).resolve().parents[1]
ROADS = ROOT.parent / "shared" / "data" / "roads"


def partial_covers() -> None:
    """95% of Porto Alegre's people. Without candidates, a site may go to any vertex."""
    extract, cells, clinics = (
        ROADS / f"poa.{end}" for end in ("osm.pbf", "cells.csv", "clinics.csv")
    )
    if not all(path.is_file() for path in (extract, cells, clinics)):
        return note("`partial_cover`", f"skipped: {ROADS} lacks Porto Alegre's files")
    with warnings.catch_warnings(action="ignore", category=tc.InputWarning):
        for mode, radius, keyword in (
            ("drive", "4min", "candidates"),
            ("walk", "10min", "existing"),
            ("walk", "10min", None),
        ):
            city = tc.load_network(extract, mode=mode, vertices=cells, demand="population")
            given = {keyword: clinics} if keyword else {}
            seconds, found = timed(partial(tc.partial_cover, city, radius, 0.95, **given), 1)
            words = f"{len(found.vertices)} sites, at least {found.bound}; {duration(seconds)}"
            note(f"`partial_cover`, {mode} {radius}, clinics as {keyword or 'nothing'}", words)


def large_raster() -> None:
    sys.path.append(str(ROOT / "tests"))
    from grids import write_country

    with tempfile.TemporaryDirectory() as folder:
        streets, raster = map(str, write_country(Path(folder)))
        load = f"load_network({streets!r}, vertices={raster!r}, attach='line')"
        run, peak = peak_memory(f"import treecenter; treecenter.{load}")
    memory("a raster to a network, whole process", "10^8 cells", run.seconds, peak, 1)
