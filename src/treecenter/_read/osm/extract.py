"""An extract as a record: its roads, with the minutes or the metres of each way."""

from dataclasses import replace

import numpy as np

from ..._model import progress
from ..._model.crs import WGS84
from ..._model.errors import InputError
from ..._model.geometry import Geometry, Streets, spans
from ..._model.numbers import Floats, Mask
from ..._model.units import length_unit
from ..._model.words import count, measure, option, percent, quote
from ..arcs import largest_strong_part
from ..columns.table import without_columns
from ..files.input_file import InputFile
from ..reading import Reading
from ..record import OPENSTREETMAP, Ends, Lengths, Record
from .decoding import Ways, decoded
from .exclusions import Exclusions
from .profile import Profile
from .roads import Roads, roads_of

_DOING = {"drive": "driving", "walk": "walking", "bike": "cycling"}
_NOTABLE_LOSS = 0.05  # Every extract loses stubs at its edge. From this share of length on, warn.


def read(source: InputFile, reading: Reading) -> Record:
    given, in_metres = reading.options, _wants_metres(reading)
    mode, rules = given.mode or "drive", Exclusions(given.exclude)
    # An extract has defaults of its own, and this reader sees to the length and the exclusions.
    directed, attach = given.directed is not False, given.attach or "line"
    reading.options = replace(given, directed=directed, attach=attach, length=None, exclude=())
    ways = decoded(source, Profile(mode, given.speeds or {}), rules)
    rules.report(reading)
    progress.note(f"joining {len(ways.name):,} ways")
    roads = roads_of(ways)
    if not len(roads.way):
        lacking = "lacks the nodes of its ways" if ways.name else f"has no way for {_DOING[mode]}"
        raise InputError(
            f"the extract {lacking}; get one with roads and their nodes, or check --mode"
        )

    left_out = None
    if not given.keep_all:
        roads, left_out = _largest_part(roads, _speeds(ways, roads, reading) > 0, reading)
    speeds, metres = _speeds(ways, roads, reading), roads.metres[:, None]
    minutes = 0.06 * metres / np.where(speeds > 0, speeds, 1)
    there, back = np.where(speeds > 0, metres if in_metres else minutes, np.inf).T.copy()
    words = f"{'metres' if in_metres else 'minutes'} of {_DOING[mode]}"
    if not in_metres:
        reading.used["speeds"] = _speed_words(ways, roads, reading)

    lines = roads.lines
    has_access = np.array([verdict.has_access for verdict in ways.verdicts])[ways.verdict]
    geometry = Geometry(
        roads.xy, WGS84, lines=lines, streets=Streets(roads.way, ways.name, has_access)
    )
    return Record(
        without_columns(len(there), lambda edge: f"node {roads.node[lines.source[edge]]}"),
        Ends(roads.labels(), *roads.ends()),
        lengths=Lengths(there, words, "m" if in_metres else "min", back),
        geometry=geometry,
        left_out=left_out,
        credit=OPENSTREETMAP,
    )


def _wants_metres(reading: Reading) -> bool:
    asked = str(reading.options.length or "minutes")
    if asked.casefold() in ("minutes", "min"):
        return False
    if length_unit(asked) == "m":
        return True
    raise InputError(f"the length of an extract is minutes or metres, not {quote(asked)}")


def _timed_speeds(ways: Ways, roads: Roads) -> Floats:
    """For each edge, the speed that a ferry's duration gives; or 0."""
    minutes = np.array([verdict.minutes for verdict in ways.verdicts])[ways.verdict]
    speed = 0.06 * roads.way_metres / np.where(minutes > 0, minutes, np.inf)
    return np.asarray(speed[roads.way])


def _speeds(ways: Ways, roads: Roads, reading: Reading) -> Floats:
    """A row for each edge: its speed forward and backward. Without direction, the faster counts."""
    speeds = np.array([verdict[:2] for verdict in ways.verdicts], float)[ways.verdict[roads.way]]
    timed = _timed_speeds(ways, roads)[:, None]
    speeds = np.where((speeds > 0) & (timed > 0), timed, speeds)
    return speeds if reading.options.directed else np.maximum(speeds, speeds[:, ::-1])


def _speed_words(ways: Ways, roads: Roads, reading: Reading) -> str:
    is_default = np.array([verdict.is_default for verdict in ways.verdicts])[ways.verdict]
    by_default = is_default[roads.way] & (_timed_speeds(ways, roads) == 0)
    share = float(roads.metres[by_default].sum() / (roads.metres.sum() or 1))
    cure = "with those of --speeds" if reading.options.speeds else "which --speeds overrides"
    return f"{percent(share)} of the length runs on default speeds, {cure}"


def _largest_part(roads: Roads, is_open: Mask, reading: Reading) -> tuple[Roads, Floats | None]:
    """Also the points of the other lines, to which no customer will be attached."""
    ends = np.column_stack(roads.ends())
    is_kept, parts = largest_strong_part(len(roads.node), ends[is_open], ends[:, ::-1][is_open])
    if parts == 1:
        return roads, None
    kept = roads.within(is_kept)
    if not len(kept.way):
        raise InputError(f"no two of its junctions reach each other; give {option('keep_all')}")
    lost = float(roads.metres.sum() - kept.metres.sum())
    share = lost / (float(roads.metres.sum()) or 1)
    vertices = count(len(roads.node) - len(kept.node), "vertex", "vertices")
    left_out = f"{vertices} and {measure(lost / 1000, 'km', 3)} of road ({percent(share)})"
    part = "strongly connected part" if reading.options.directed else "piece"
    reading.used["kept"] = f"the largest {part}, without {left_out}; --keep-all keeps all"
    if share >= _NOTABLE_LOSS:
        reading.warn(
            f"kept the largest {part}, and left out {left_out}; to keep all, give "
            f"{option('keep_all')}"
        )
    lines, is_lost = roads.lines, ~is_kept[ends].all(axis=1)
    return kept, lines.points[spans(lines.start[is_lost], lines.stop[is_lost])[0]]
