"""`to_arrow`, `write` and `plot`: the outputs, for Python users."""

import os
from typing import TYPE_CHECKING

from .._model.errors import InputError, require, warn_caller
from .._model.labels import Extended, Objects
from .._model.words import quote
from .._solve.arguments import Costed
from .._solve.questions import solved
from .findings import findings_of
from .outputs import OUTPUTS, PAGES, OpenOutput, Target, suffix_of
from .page.basemap import as_basemap

if TYPE_CHECKING:
    import geopandas
    import pandas
    import pyarrow as pa
    from matplotlib.axes import Axes


def to_arrow(x: Costed, result: object) -> "pa.Table":
    """The table that `-o` writes: a row for each vertex, or for each point of a trade-off.

    On a cost matrix, it has a row for each customer. That of `cost_matrix` has one for each pair.
    For a forest, give one result for all its trees, or a list with one for each.
    Labels are text, unless all of them are integers.

    >>> tree = tc.Tree.from_edges(["a", "b"], ["b", "c"], [2, 1])
    >>> tc.to_arrow(tree, tc.center(tree)).to_pylist()[0]
    {'tree': 0, 'label': 'a', 'chosen': False, 'site': 'b', 'distance': 2.0, 'cost': 2.0}
    """
    from .rows import as_table, decoded

    return decoded(as_table(findings_of(x, result), keep_integers=True))


def to_pandas(x: Costed, result: object) -> "pandas.DataFrame":
    """The table of `to_arrow`, with the labels as your own values. Needs the extra `pandas`.

    >>> tree = tc.Tree.from_edges(["a", "b"], ["b", "c"], [2, 1])
    >>> tc.to_pandas(tree, tc.center(tree)).set_index("label").distance.to_dict()
    {'a': 2.0, 'b': 0.0, 'c': 1.0}
    """
    pandas = require("pandas", "pandas")
    from .rows import as_table, decoded, label_columns

    findings = findings_of(x, result)
    table = decoded(as_table(findings, keep_integers=True))
    frame = table.to_pandas(integer_object_nulls=True)
    if isinstance(findings.origin.labels, Objects | Extended):
        for name, labels in label_columns(findings).items():
            frame[name] = pandas.Series(labels, dtype=object).infer_objects()
    for name in filter(frame.__contains__, ("id", "step", "site_id")):
        frame[name] = frame[name].convert_dtypes()
    return frame


def to_geopandas(x: Costed, result: object) -> "geopandas.GeoDataFrame":
    """The table of `to_pandas`, with each vertex as a point. Needs the extra `geo`.

    >>> import io
    >>> tree = tc.load(io.StringIO("a,b,5"), vertices=io.StringIO("id,x,y\\na,0,0\\nb,3,4"))
    >>> tc.to_geopandas(tree, tc.center(tree)).geometry[1].wkt
    'POINT (3 4)'
    """
    geopandas = require("geopandas", "geo")
    frame, geometry = to_pandas(x, result), findings_of(x, result).origin.geometry
    if geometry is None or "x" not in frame:
        raise InputError("this needs vertices with coordinates; give x and y, or use to_pandas")
    points = geopandas.points_from_xy(frame.x, frame.y, crs=geometry.crs)
    points[frame.x.isna().to_numpy()] = None
    return geopandas.GeoDataFrame(frame, geometry=points)


def write(
    x: Costed,
    result: object,
    path: str | os.PathLike[str],
    *,
    basemap: bool | str = False,
    basemap_credit: str | None = None,
) -> None:
    """Write a table, JSON lines, a map, a pruned tree, a picture or a page, by the extension.

    `x` and `result` are as in `to_arrow`. The file is written whole or not at all, and never
    over one that `x` was loaded from. docs/output.md describes each kind.

    With `basemap`, a page loads map tiles: OpenStreetMap's, or those of a URL with {z}, {x} and
    {y}. `basemap_credit` is what their provider asks to have shown.

    >>> import pathlib, tempfile
    >>> tree = tc.Tree.from_edges(["a", "b"], ["b", "c"], [2, 1])
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "median.json")
    ...     tc.write(tree, tc.median(tree), path)
    ...     print(path.read_text(), end="")
    {"tree": 0, "size": 3, "vertices": ["b"], "total": 3.0}
    """
    if not isinstance(path, str | os.PathLike) or suffix_of(path) not in OUTPUTS:
        raise InputError(
            f"cannot write {quote(path)}: give a path that ends in {', '.join(OUTPUTS)}"
        )
    tiles, suffix = as_basemap(basemap, basemap_credit), suffix_of(path)
    if tiles is not None and suffix not in PAGES.suffixes:
        raise InputError("a basemap is for a page; give a path that ends in .html")
    findings = findings_of(x, result)
    provenance = findings.origin.provenance
    remarks: list[str] = []
    with OpenOutput(path, [] if provenance is None else provenance.paths) as file:
        file.append(OUTPUTS[suffix].render(findings, Target(suffix, remarks.append, basemap=tiles)))
    for remark in remarks:
        warn_caller(remark)


def plot(tree: Costed, result: object, ax: "Axes | None" = None) -> "Axes":
    """Draw a tree with the result of any solver, or a trade-off curve. Returns the axes.

    The tree is drawn at its coordinates where it has them, as a phylogram if it is a phylogeny,
    and otherwise without crossings around its center. Without `ax`, a new pyplot figure is made.
    Needs the extra `plot`.

    >>> tree = tc.Tree.from_edges(list("hhhhhxy"), list("pqrsxyz"))
    >>> tc.plot(tree, tc.center(tree)).get_title(loc="left")
    'Center\\nMinimized the largest number of edges to the center: 2'
    """
    require("matplotlib", "plot")
    from .pictures import figures

    answer = solved(tree, result)
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.figure(figsize=figures.SIZE).add_axes(figures.frame_for(answer))
    elif not hasattr(ax, "add_collection"):
        raise InputError(
            "ax must be one Matplotlib Axes; to save, use plot(...).figure.savefig(path)"
        )
    figures.draw(ax, [answer])
    return ax
