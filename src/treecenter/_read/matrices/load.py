"""`load_matrix`: from what a user holds to a `CostMatrix`."""

from collections.abc import Mapping
from typing import Any, Unpack

from ..._model.labels import Label
from ..._model.matrix import CostMatrix
from ..files.input_file import name_of
from ..options import MatrixOptions, checked_options
from ..reading import Reading, warning_in_python


def load_matrix(
    source: Any,
    *,
    length: str | None = None,
    offset: str | Mapping[Label, float] | None = None,
    demand: str | Mapping[Label, float] | None = None,
    vertices: Any = None,
    **options: Unpack[MatrixOptions],
) -> CostMatrix:
    """Read a cost matrix from a table in any format, a data frame, an array or a sparse matrix.

    A long table has a row for each pair, and a wide one a row for each customer and a column for
    each site. docs/matrices.md has the rules. The arguments are those of `load_forest`, and:

    length
        The column of a long table that holds the cost.
    vertices
        A table of the customers, with their labels and any of `offset`, `demand`, `x` and `y`.
    site_table
        A table of the sites, with their labels and coordinates, for maps and pictures.
    travel
        In a long table, trips run "from-sites", so that the source is the site; or "to-sites".
    layout
        "long" or "wide", where the table does not show which; "transposed" has a row for each site.
    diagonal
        The cost from a site to the customer of its own label, where the table has none.

    >>> import io
    >>> tc.load_matrix(io.StringIO("site,customer,minutes\\nA,x,4\\nA,y,9\\nB,y,2\\n"))
    <CostMatrix: 2 customers, 2 sites, 1 missing pair>
    """
    from .assembly import read_matrix  # It imports Arrow.

    named = {"length": length, "offset": offset, "demand": demand, "vertices": vertices}
    reading = Reading(checked_options({**named, **options}), name_of(source))
    with warning_in_python(reading):
        return read_matrix(source, reading)[0]
