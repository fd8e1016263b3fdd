"""Whether a table is long or wide, and which columns of a long one hold the labels and the cost."""

import re
from typing import Literal, NamedTuple

import numpy as np

from ..._model import arrow
from ..._model.errors import InputError
from ..._model.geometry import arc_keys
from ..._model.words import listing, option
from ..columns import names, vocabulary
from ..columns.evidence import Evidence
from ..columns.table import MOST_COLUMNS, Table
from ..reading import Reading
from .cells import holds_costs

OR_WIDE = f"If it has a column for each site, give {option('layout', ['wide'])}"
_FULL = 0.9  # Two columns of costs do not list this share of the pairs of their values by chance.
_MOSTLY = 0.75  # A long table may list some pairs twice, which is then an error of its own.


class Ends(NamedTuple):
    """The two columns of labels, and what chose them. With 'roles', the first holds the sites."""

    source: int
    target: int
    chosen_by: Literal["option", "roles", "direction", "position"]


def is_long(table: Table, reading: Reading) -> bool:
    given = reading.options
    if given.layout is not None:
        return given.layout == "long"
    if any(name is not None for name in (given.source_column, given.target_column, given.length)):
        return True
    columns, evidence = _free_columns(table, reading), Evidence(table)
    if len(columns) < 3:
        return False
    if table.headed and (_named_costs(table) or any(names.usual_ends(table.names))):
        return True
    texts = [column for column in columns if not holds_costs(table, column)]
    repeating = [i for i in texts if len(arrow.encode([evidence.text(i)])[0]) < table.size]
    is_listed_once = bool(texts) and texts[0] not in repeating
    if is_listed_once and (not repeating or len(columns) - len(texts) > 1):
        return False
    if len(texts) > 1:
        return True
    if not all(column in texts or table.looks_whole(column) for column in columns[:2]):
        return False
    (first, (u,)), (second, (v,)) = (arrow.encode([evidence.text(i)]) for i in columns[:2])
    pairs, sizes = len(np.unique(arc_keys(u, v))), (len(first), len(second))
    if pairs < _MOSTLY * table.size or (not texts and max(sizes) == table.size):
        return False
    if min(sizes) > 1 and max(sizes) < table.size and pairs >= _FULL * sizes[0] * sizes[1]:
        return True
    if not texts and (len(columns) > 4 or _is_square(table, columns)):
        return False
    raise InputError(
        "it could have a row for each pair of a site and a customer, or a row for each customer "
        f"and a column for each site; say which with {option('layout', ['long', 'wide'])}"
    )


def _is_square(table: Table, columns: list[int]) -> bool:
    diagonal = (table.cell(row, column) for row, column in enumerate(columns))
    return table.size == len(columns) and not any(str(c or "").strip("0.") for c in diagonal)


def _free_columns(table: Table, reading: Reading) -> list[int]:
    """Those that no name or option gives another role, and that do not just number the rows."""
    given, titles = reading.options, table.names
    asked = [names.find(titles, name) for name in (given.offset, given.demand) if name is not None]
    others = {
        table.index,
        *asked,
        *names.of_vertices(titles, ("offset", "demand", "unit", "shape")),
    }
    others |= {table.shapes, *table.doubted, *table.taken, *names.matching(titles, "demandunit")}
    others |= {column for pair in names.axis_pairs(titles[:MOST_COLUMNS]) for column in pair}
    is_first_a_side = titles[:2] == ["", ""]  # pandas writes a stacked frame so.
    others |= set() if is_first_a_side else set(names.matching(titles[:1], vocabulary.ROW_NUMBER))
    columns = range(min(len(titles), MOST_COLUMNS))
    return [i for i in columns if i not in others and (titles[i] or table.sample(i))]


def _named_costs(table: Table) -> list[int]:
    return [i for i in names.matching(table.names, vocabulary.COST) if holds_costs(table, i)]


def long_columns(table: Table, reading: Reading) -> tuple[Ends, int]:
    """The columns of labels, and that of the cost."""
    asked, free = reading.options.length, _free_columns(table, reading)
    costs = _named_costs(table) if asked is None else [names.named(table.names, asked, "cost")]
    costs = [column for column in costs if asked is not None or column not in table.doubted]
    ends = _ends(table, [column for column in free if column not in costs], bool(costs), reading)
    if ends.source == ends.target:
        raise InputError(f"{table.title(ends.source)} cannot hold both sides; name another")
    costs = costs or [i for i in free if i not in ends[:2] and holds_costs(table, i)]
    if len(costs := [column for column in costs if column not in ends[:2]]) != 1:
        present = listing([table.names[i] for i in costs or free])
        cure = f"Give {option('length')} one of {present}"
        if not costs:
            cure = f"None of {present} has plain numbers; convert durations to minutes or seconds"
        raise InputError(f"which column holds the cost? {cure}. {OR_WIDE}")
    return ends, costs[0]


def _ends(table: Table, free: list[int], has_cost: bool, reading: Reading) -> Ends:
    titles, given = table.names, reading.options
    source, target = (
        None if name is None else names.named(titles, name, role)
        for name, role in ((given.source_column, "source"), (given.target_column, "target"))
    )
    if source is not None and target is not None:
        return Ends(source, target, "option")
    found = _by_names(titles, free)
    # Numbers with decimals are no labels, unless nothing else could be.
    plain = [i for i in free if not holds_costs(table, i) or table.looks_whole(i)]
    likely = plain if len(plain) > 1 else free
    if len(likely) == 3 == len(free) and not has_cost and holds_costs(table, likely[2]):
        likely = likely[:2]
    if len(texts := [i for i in likely if not holds_costs(table, i)]) == 2:
        likely = texts
    if found is None and len(likely) == 2:
        found = Ends(likely[0], likely[1], "position")
    known = source if target is None else target
    if found is None or known not in (None, *found[:2]):
        raise InputError(
            f"which two columns hold the sites and the customers? Present: {listing(titles)}. Give "
            f"--source for the sites, and --target (Python: source_column= and so on). {OR_WIDE}"
        )
    if known is None:
        return found
    other = found.source + found.target - known
    return Ends(known, other, "option") if target is None else Ends(other, known, "option")


def _by_names(titles: list[str], free: list[int]) -> Ends | None:
    site, customer = (
        [i for i in free if names.bare(titles[i]) == plainest]
        or [i for i in free if re.fullmatch(pattern, names.bare(titles[i]))]
        for plainest, pattern in (("site", vocabulary.SITE), ("customer", vocabulary.CUSTOMER))
    )
    if len(site) == len(customer) == 1:
        return Ends(site[0], customer[0], "roles")
    for sources, targets, _ in names.usual_ends(titles):
        return Ends(sources[0], targets[0], "direction")
    for source, target in vocabulary.MATRIX_ENDS:
        if (sources := names.matching(titles, source)) and (
            targets := names.matching(titles, target)
        ):
            return Ends(sources[0], targets[0], "direction")
    return None
