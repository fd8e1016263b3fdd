"""`info`: what an input holds, whether or not it is a tree."""

import math
from collections.abc import Mapping
from functools import partial
from typing import Any, NamedTuple, Unpack

import numpy as np

from .._kernels.building import arrange
from .._model.building.cycles import find_cycle
from .._model.building.simple_graph import shortest_of_each_pair
from .._model.labels import Label
from .._model.results.info import Info
from .assembly import as_trees, without_repeats
from .files.input_file import name_of
from .load import read_with_customers
from .options import LoadOptions, checked_options
from .reading import Reading, warning_in_python


class Survey(NamedTuple):
    """The facts, and what a report says beside them."""

    facts: Info
    gap: str  # what would join the pieces
    cycle: str  # one of them, in words


def info(
    source: Any,
    *,
    length: str | None = None,
    offset: str | Mapping[Label, float] | None = None,
    demand: str | Mapping[Label, float] | None = None,
    vertices: Any = None,
    **options: Unpack[LoadOptions],
) -> Info:
    """Size, pieces, cycles and columns of any graph. The arguments are those of `load_forest`.

    >>> import io
    >>> facts = tc.info(io.StringIO("source,target\\na,b\\nb,c\\nc,a\\n"))
    >>> facts.size, facts.cycles, facts.is_tree
    (3, 1, False)
    """
    named = {"length": length, "offset": offset, "demand": demand, "vertices": vertices}
    reading = Reading(checked_options({**named, **options}), name_of(source))
    with warning_in_python(reading):
        return survey(source, reading).facts


def survey(source: Any, reading: Reading) -> Survey:
    edges = read_with_customers(source, reading, partial(without_repeats, reading=reading))[0]
    if reading.options.spanning_tree:
        edges = as_trees(edges, reading)
    n, arcs, parts = len(edges.labels), None, None
    if edges.directed:
        from .arcs import largest_strong_part

        arcs = len(shortest_of_each_pair(edges.source, edges.target, None, directed=True))
        parts = largest_strong_part(n, edges.source, edges.target)[1]
        edges = edges.only(shortest_of_each_pair(edges.source, edges.target, edges.length))
    if reading.credit:
        reading.used["credit"] = reading.credit
    joins = arrange.join(n, edges.source, edges.target)[0]
    pieces = n - int(joins.sum())
    cycles = len(joins) - n + pieces
    with np.errstate(over="ignore"):
        total = float(edges.lengths().sum())
    facts = Info(
        file=reading.name,
        format=reading.format,
        size=n,
        edges=len(joins),
        pieces=pieces,
        cycles=cycles,
        leaves=int((edges.degrees() == 1).sum()),
        total_length=total if math.isfinite(total) else None,
        is_tree=pieces == 1 and not cycles and not edges.directed,
        columns=tuple(reading.found()),
        read=reading.roles(),
        warnings=tuple(reading.warnings),
        unused=tuple(reading.unused()),
        arcs=arcs,
        strong_parts=parts,
    )
    gap = edges.why_apart() if pieces > 1 else ""
    cycle = find_cycle(edges.labels, edges.source, edges.target)[1] if cycles else ""
    return Survey(facts, gap, cycle)
