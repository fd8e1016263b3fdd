"""Tables that are no lists of edges, though two of their columns could pass for ends."""

import re
from itertools import combinations

import numpy as np

from ..._model import arrow
from ..._model.errors import InputError
from ..._model.geometry import arc_keys
from ..columns import names, vocabulary
from ..columns.evidence import Evidence
from ..columns.table import MOST_COLUMNS, Table

_MOST_IN_A_LONG_TABLE = 8  # Its two columns of labels are among the first so many.
_OR_EDGES = "If its rows are edges, give --source and --target (Python: source_column= and so on)"


def refuse_other_tables(evidence: Evidence) -> None:
    """For a table whose names suggest no ends."""
    table = evidence.table
    columns = [i for i, name in enumerate(table.names[:MOST_COLUMNS]) if name]
    numeric = [i for i in columns if table.looks_numeric(i)]
    if _is_square_matrix(table):
        kind = (
            "a square matrix. For one of costs, give --matrix (Python: load_matrix); for a "
            "network, write a row for each edge, with its source, target and length"
        )
    elif len(columns) - len(numeric) > 1:  # Two columns of text may well be the ends.
        return
    elif len(names.axis_pairs(table.names)) > 1 or _are_segments(table, numeric):
        kind = (
            "segments, each with the coordinates of its two ends; write those as a column WKT, "
            "such as LINESTRING (0 0, 3 4)"
        )
    elif _are_points(evidence, columns, numeric):
        kind = "points, which are no network; give them with --vertices, beside a file of edges"
    else:
        return
    raise InputError(f"it holds {kind}. {_OR_EDGES}")


def may_list_costs(evidence: Evidence) -> bool:
    """Whether it could be a long cost matrix: by its names, or by all the pairs of two sets."""
    table = evidence.table
    if all(names.matching(table.names, side) for side in (vocabulary.SITE, vocabulary.CUSTOMER)):
        return True
    columns = [i for i, name in enumerate(table.names[:_MOST_IN_A_LONG_TABLE]) if name]
    columns = [i for i in columns if table.looks_whole(i) or not table.looks_numeric(i)]
    coded = (arrow.encode([evidence.text(i)]) for i in columns)
    sides = [(len(labels), ids) for labels, (ids,) in coded if 1 < len(labels) < table.size]
    return any(
        table.size == one * other == len(np.unique(arc_keys(u, v)))
        for (one, u), (other, v) in combinations(sides, 2)
    )


def _is_square_matrix(table: Table) -> bool:
    """With or without a first row and a first column of labels."""
    for top, left in ((0, 0), (0, 1), (1, 1), (1, 0)):
        n = table.size - top
        if n < 2 or n != len(table.names) - left:
            continue
        near = range(min(n, 20))
        cells = [[str(table.cell(top + i, left + j) or 0) for j in near] for i in near]
        is_named = left and all(str(table.cell(top + i, 0)) == table.names[1 + i] for i in near)
        is_hollow = not any(names.is_number(cells[i][i]) and cells[i][i].strip("0.,") for i in near)
        is_numeric = all(names.is_number(cells[i][j]) for i in near for j in near if i != j)
        is_symmetric = all(cells[i][j] == cells[j][i] for i in near for j in near)
        is_plain = n > 3 or (n == 3 and (is_symmetric or table.headed or top))
        if is_numeric and ((is_named and table.headed) or (is_hollow and is_plain)):
            return True
    return False


def _are_segments(table: Table, numeric: list[int]) -> bool:
    """Whether most rows start at a point at which another one ends."""
    for at in range(min(len(numeric) - 3, 2)):
        x1, y1, x2, y2 = (list(map(str, table.sample(i))) for i in numeric[at : at + 4])
        starts, stops = list(zip(x1, y1, strict=False)), list(zip(x2, y2, strict=False))
        met = sum(a in stops and a != b for a, b in zip(starts, stops, strict=False))
        if 2 * met >= len(starts) > 1 and 2 * len(set(stops)) > len(stops):
            return True
    return False


def _are_points(evidence: Evidence, columns: list[int], numeric: list[int]) -> bool:
    """Whether there are coordinates, and no two columns that connect anything."""
    table = evidence.table

    def is_coordinate(column: int) -> bool:
        cells = list(map(str, table.sample(column)))
        return 2 * sum(bool(re.search(r"[.,]\d*[1-9]|\d{6}", cell)) for cell in cells) > len(cells)

    if pairs := names.axis_pairs(table.names):
        links = (evidence.link(*two) for two in combinations(evidence.label_columns(pairs[0]), 2))
        is_edges = any(link.overlap > 0.2 and 2 * link.flaws < table.size for link in links)
        return not is_edges and (len(columns) > 2 or not evidence.shares(*pairs[0]))
    if table.size < 2 or len(numeric) < 2 or not all(map(is_coordinate, numeric[-2:])):
        return False
    return not evidence.shares(*columns[:2]) and 2 * evidence.link(*columns[:2]).flaws >= table.size
