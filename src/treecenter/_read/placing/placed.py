"""A table whose rows have found their vertices."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from ..._model.numbers import Floats, Indices
from ..columns.table import Table
from ..reading import Reading


class TooFar(NamedTuple):
    """The customers who lie too far from the network to count."""

    rows: Indices
    limit: str  # in words
    unlisted: float = 0.0  # the demand of a raster's cells that did not even become rows
    is_all: bool = True  # or else the raster has parts that were not read


@dataclass
class Placed:
    """Row rows[i] of the table belongs to vertex ids[i]. Several rows for one vertex add up."""

    table: Table
    rows: Indices | slice
    ids: Indices
    reading: Reading
    by: Literal["key", "place", "input"]  # With 'input', it is the network's own table.
    is_misplaced: bool = False  # whether its coordinates contradict its key
    stray: str = ""  # in words: the rows that name no vertex
    key: int = -1  # the column that names the vertices, if it goes by key
    gap: Floats | None = None  # where gaps count: each of the rows' way to the network, as a length
    too_far: TooFar | None = None
