"""What a graph that OSMnx made implies: the units of its lengths, and the names of its streets."""

import re
from dataclasses import replace

import numpy as np

from ..._model.geometry import Streets
from ..columns.table import Table, as_list
from ..edge_list import EdgeList
from ..reading import Reading

_UNITS = {"length": "m", "travel_time": "s"}
_FIRST_OF_A_LIST = r"""\[(['"])(.*?)\1[,\]]"""  # as GraphML holds a list


def add_implied(edges: EdgeList, table: Table, reading: Reading) -> None:
    """Row i of the table is edge i."""
    if unit := _UNITS.get(reading.columns.get("length", "")):
        reading.units["implied_length"] = unit
    if edges.geometry is None or edges.geometry.lines is None or "name" not in table.names:
        return
    table.use("streets", column := table.names.index("name"), reading)
    number: dict[str, int] = {}
    of_line = [number.setdefault(_first(cell), len(number)) for cell in as_list(table.load(column))]
    streets = Streets(np.array(of_line), list(number), np.ones(len(number), bool), is_extract=False)
    edges.geometry = replace(edges.geometry, streets=streets)


def _first(name: object) -> str:
    """An edge that was merged from several ways has a list of their names."""
    if isinstance(name, list) and name:
        name = name[0]
    if not isinstance(name, str):
        return ""
    return match[2] if (match := re.match(_FIRST_OF_A_LIST, name)) else name
