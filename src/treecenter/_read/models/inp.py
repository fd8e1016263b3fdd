"""EPANET and SWMM input files: sections in brackets, rows of words, and comments after ';'."""

import math
import re
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from ..._model.errors import InputError
from ..._model.geometry import Geometry, lines_through
from ..._model.labels import Objects
from ..._model.words import count, option, quote
from ..columns.table import Table
from ..files.input_file import InputFile
from ..limits import check_field
from ..reading import Reading
from ..record import Ends, Lengths, Record

_NODES = ("JUNCTIONS", "RESERVOIRS", "TANKS", "OUTFALLS", "DIVIDERS", "STORAGE")
_WITH_LENGTH = ("PIPES", "CONDUITS")
_LINKS = (*_WITH_LENGTH, "PUMPS", "VALVES", "ORIFICES", "WEIRS", "OUTLETS")
_ONLY_SWMM = ("CONDUITS", "OUTFALLS", "STORAGE", "XSECTIONS", "SUBCATCHMENTS")
_OTHERS = ("STATUS", "DEMANDS", "POLLUTANTS", "OPTIONS", "COORDINATES", "VERTICES")
# A heading may go on past its stem. These are the stems of SWMM 5 and of EPANET 2.0.
_STEMS = (
    "JUNC", "RESE", "TANK", "OUTFALL", "DIVIDER", "STORAGE", "PIPE", "CONDUIT", "PUMP", "VALV",
    "ORIFICE", "WEIR", "OUTLET", "XSECT", "SUBCATCHMENT", "DEMA", "DWF", "POLLUT", "OPTION",
    "COORDINATE", "VERTICES",
)  # fmt: skip
# The unit of flow decides that of length.
_FLOWS_IN_FEET = {"CFS": "cfs", "GPM": "gpm", "MGD": "MGD", "IMGD": "IMGD", "AFD": "AFD"}
_FLOWS_IN_METRES = {
    "LPS": "L/s", "LPM": "L/min", "MLD": "ML/d", "CMS": "m³/s", "CMH": "m³/h", "CMD": "m³/d",
    "SI": "L/s",
}  # fmt: skip


class Row(NamedTuple):
    line: int
    section: str
    words: list[str]

    def error(self, problem: str) -> InputError:
        return InputError(f"line {self.line}, in [{self.section}]: {problem}")

    def word(self, index: int, what: str) -> str:
        if index >= len(self.words):
            raise self.error(f"the {what} is missing; it belongs in field {index + 1}")
        return self.words[index]

    def says(self, index: int, *stems: str) -> bool:
        """Both programs know a keyword by its stem, in any case and whatever follows."""
        return index < len(self.words) and self.words[index].upper().startswith(stems)

    def number(self, index: int, what: str) -> float:
        word = self.word(index, what)
        is_number = re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", word, re.ASCII)
        if not is_number or not abs(float(word)) < 1e150:
            raise self.error(f"the {what} {quote(word)} is not a number such as 12.5; correct it")
        return float(word)


def _spelled_out(heading: str) -> str:
    """The section that a heading stands for: it starts with the stem, or is the name cut short."""
    start = next((stem for stem in _STEMS if heading.startswith(stem)), heading)
    names = (*_NODES, *_LINKS, *_ONLY_SWMM, *_OTHERS)
    return next((name for name in names if len(start) > 3 and name.startswith(start)), start)


class Model:
    def __init__(self, text: str) -> None:
        self.sections: dict[str, list[Row]] = defaultdict(list)
        section = ""
        for line, content in enumerate(re.split(r"\r\n?|\n", text), 1):
            content = content.partition(";")[0].strip()
            if heading := re.match(r"\[(\w+)", content):
                section = _spelled_out(heading[1].upper())
            elif content:
                words = [word.strip('"') for word in re.findall(r'"[^"]*"|[^ \t]+', content)]
                self.sections[section].append(Row(line, section, words))
            if section == "END":
                break
        self.is_swmm = any(map(self.sections.__contains__, _ONLY_SWMM))
        self.nodes, self.links = self.rows(*_NODES), self.rows(*_LINKS)
        if not self.nodes:
            raise InputError("it has no [JUNCTIONS], so it is no EPANET or SWMM model")
        self.ids: dict[str, int] = {}
        for i, row in enumerate(self.nodes):
            check_field(row.words[0], f"line {row.line}")
            if self.ids.setdefault(self.key(row.words[0]), i) != i:
                raise row.error(f"the node {quote(row.words[0])} is listed twice; keep one")

    def rows(self, *sections: str) -> list[Row]:
        return sorted(row for section in sections for row in self.sections.get(section, ()))

    def key(self, name: str) -> str:
        """SWMM ignores the case of ASCII letters in names, and EPANET does not."""
        return name.encode().upper().decode() if self.is_swmm else name

    def node(self, row: Row, index: int) -> int:
        name = row.word(index, "node")
        if self.key(name) not in self.ids:
            raise row.error(f"there is no node {quote(name)}; add or correct it")
        return self.ids[self.key(name)]


def read(source: InputFile, reading: Reading) -> Record:
    model = Model(source.utf8().decode())
    ends = [(model.node(row, 1), model.node(row, 2)) for row in model.links]
    u, v = np.array(ends, np.int32).reshape(-1, 2).T.copy()
    length_unit, flow_unit = _units(model)
    lengths = None
    if reading.wants("length"):
        words = f"the {'conduits' if model.is_swmm else 'pipes'}, in {length_unit}"
        lengths = Lengths(np.array(list(map(_length, model.links)), np.float64), words, length_unit)
    return Record(
        _links(model),
        Ends(Objects([row.words[0] for row in model.nodes]), u, v),
        _demands(model, flow_unit, reading),
        lengths=lengths,
        geometry=_geometry(model, ends, reading),
    )


def _links(model: Model) -> Table:
    """With a column for the status, if a link is closed. [STATUS] overrules a pipe's own."""
    is_closed = {
        row.words[0]: row.says(6, "CLOSED") or row.says(7, "CLOSED") for row in model.rows("PIPES")
    }
    is_closed |= {row.words[0]: row.says(1, "CLOSED") for row in model.rows("STATUS")}
    status = ["closed" if is_closed.get(row.words[0]) else "open" for row in model.links]
    names = ["status"] if "closed" in status else []
    return Table(
        names,
        len(status),
        lambda _: status,
        lambda i: f"line {model.links[i].line}",
        titles={0: "the links' status"},
    )


def _units(model: Model) -> tuple[str, str]:
    flow, flows = "CFS" if model.is_swmm else "GPM", _FLOWS_IN_FEET | _FLOWS_IN_METRES
    for row in model.rows("OPTIONS"):
        if row.says(0, "UNIT", "FLOW_UNITS") and len(row.words) > 1:
            flow = next((name for name in flows if row.says(1, name)), "")
            if not flow:
                raise row.error(f"{quote(row.words[1])} is no unit of flow; use one such as LPS")
    return "ft" if flow in _FLOWS_IN_FEET else "m", flows[flow]


def _length(row: Row) -> float:
    if row.section not in _WITH_LENGTH:
        return 0.0
    if (length := row.number(3, "length")) < 0:
        raise row.error("the length is negative; correct it")
    return length


def _demands(model: Model, unit: str, reading: Reading) -> Table:
    """EPANET's base demands are the default. SWMM's dry weather flows count only if asked for."""
    demand, name, title = np.zeros(len(model.nodes)), "demand", "the base demands"
    if model.is_swmm:
        name, title = "dwf", "the dry weather flows"
        pollutants = {model.key(row.words[0]) for row in model.rows("POLLUTANTS")}
        for row in model.rows("DWF"):  # A node's last flow counts.
            if model.key(row.word(1, "kind")) not in pollutants and row.says(1, "FLOW"):
                demand[model.node(row, 0)] = row.number(2, "flow")
    elif reading.wants("demand"):
        for row in model.rows("JUNCTIONS"):
            demand[model.node(row, 0)] = row.number(2, "demand") if len(row.words) > 2 else 0
        listed: dict[int, float] = defaultdict(float)
        for row in model.rows("DEMANDS"):
            is_multiplier = row.says(0, "MULT") and row.words[0] not in model.ids
            if not is_multiplier and model.nodes[v := model.node(row, 0)].section == "JUNCTIONS":
                listed[v] += row.number(1, "demand")
        demand[list(listed)] = list(listed.values())  # These replace a junction's own.

    values, has_some = demand.clip(min=0).tolist(), bool((demand > 0).any())
    given = reading.options
    if reading.wants("demand") and given.demand is None and given.vertices is None:
        if model.is_swmm and has_some:
            reading.warn(f"every demand is 1; {option('demand', ['dwf'])} takes {title}")
        elif not model.is_swmm and not has_some:
            reading.warn("no junction has a base demand, so every vertex counts 1")
        elif not model.is_swmm and (inflows := int((demand < 0).sum())):
            reading.warn(f"{count(inflows, 'junction')} with an inflow got a demand of 0")
    return Table(
        [name] if has_some else [],
        len(values),
        lambda _: values,
        lambda i: f"line {model.nodes[i].line}",
        noun="attribute",
        titles={0: f"{title}, in {unit}"},
        units={0: unit},
    )


def _geometry(model: Model, ends: list[tuple[int, int]], reading: Reading) -> Geometry | None:
    """No answer depends on coordinates, so faults in them only warn."""
    xy = np.full((len(model.nodes), 2), math.nan)
    bends: dict[str, list[tuple[float, float]]] = defaultdict(list)
    try:
        for row in model.rows("COORDINATES"):
            if model.key(row.words[0]) in model.ids:
                xy[model.node(row, 0)] = row.number(1, "x"), row.number(2, "y")
        for row in model.rows("VERTICES"):
            bends[model.key(row.words[0])].append((row.number(1, "x"), row.number(2, "y")))
    except InputError as error:
        reading.warn(f"coordinates are left out: {error}")
        return None
    if np.isnan(xy).all():
        return None
    crs, stated = reading.options.crs, model.rows("MAP", "BACKDROP")
    in_degrees = any(row.says(0, "UNIT") and row.says(1, "DEG") for row in stated)
    lines = lines_through(xy, ends, [bends[model.key(row.words[0])] for row in model.links])
    return Geometry(xy, crs, planar=crs is None and not in_degrees, lines=lines)
