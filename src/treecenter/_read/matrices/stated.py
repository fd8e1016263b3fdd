"""What a table says about a cost matrix, before any other table is joined to it."""

from typing import NamedTuple

from ..._model.labels import Labels
from ..._model.matrices.building import Pairs
from ..._model.numbers import Indices
from ..columns.table import Table


class Stated(NamedTuple):
    pairs: Pairs
    customers: Labels
    sites: Labels
    table: Table  # Its other columns may hold the customers' demands and offsets.
    customer_of_row: Indices
    to_swap: str = ""  # advice, in case the customers have been taken for the sites
    axes: tuple[int, int] | None = None  # the columns of the customers' x and y
