"""SWC neuron skeletons: a row for each sample, with id, type, x, y, z, radius and parent."""

import io
import math
import re
import warnings
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from .._model.errors import InputError
from .._model.geometry import Geometry
from .._model.labels import Integers
from .._model.numbers import Floats, Words
from .._model.words import listing, quote
from .columns import names
from .columns.amounts import read_floats
from .columns.table import Table, without_columns
from .files.input_file import InputFile
from .reading import Reading, not_found
from .record import Ends, Lengths, Record

_COLUMNS = {0: "id", 2: "x", 3: "y", 4: "z", 6: "parent"}
_KEYS = ("id", "parent")
_ROW = np.dtype([("id", "i8"), ("x", "f8"), ("y", "f8"), ("z", "f8"), ("parent", "i8")])


def read(source: InputFile, reading: Reading) -> Record:
    text = source.utf8().decode()

    @cache
    def rows() -> list[tuple[int, list[str]]]:
        lines = (line.partition("#")[0] for line in re.split(r"\r\n?|\n", text))
        split = ((number, line.split()) for number, line in enumerate(lines, 1))
        found = [(n, re.split("[,;]", "".join(c)) if len(c) < 7 else c) for n, c in split if c]
        titled = found and not any(map(names.is_number, found[0][1]))
        return found[1:] if titled else found

    def place(row: int) -> str:
        return f"line {rows()[row][0]}"

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            table = np.loadtxt(io.StringIO(text, None), _ROW, usecols=list(_COLUMNS), ndmin=1)
    except (ValueError, OverflowError, Warning):
        table = np.array([_sample(*row) for row in rows()], _ROW)
    if not len(table):
        raise InputError("it has no samples, so there are no vertices")
    xyz = np.column_stack([table[axis] for axis in "xyz"])
    return _skeleton(table["id"].copy(), table["parent"], xyz, place, as_text=True)


def from_table(table: Table, reading: Reading) -> Record:
    """Samples under a header, such as navis' node_id, x, y, z and parent_id."""
    given = reading.options
    columns = {axis: table.pick(axis, None) for axis in "xyz"}
    columns |= {role: table.pick(role, getattr(given, f"{role}_column")) for role in _KEYS}
    if None in (columns["id"], columns["parent"]):
        columns |= _keys_by_values(table, columns)
    found = {}
    for role, column in columns.items():
        if column is None:
            raise not_found(table.names, role, "samples of an SWC table")
        found[role] = read_floats(table, column, reading)
        table.taken.add(column)
        if role in _KEYS:
            table.use(role, column, reading)
    ids, above = found["id"], np.nan_to_num(found["parent"], nan=-1)
    is_whole = (ids % 1 == 0) & (above % 1 == 0) & (np.maximum(abs(ids), abs(above)) < 2**53)
    if not is_whole.all():
        place = table.place(int(is_whole.argmin()))
        raise InputError(f"{place}: the id and the parent must be whole numbers below 2^53")
    xyz = np.column_stack([found[axis] for axis in "xyz"])
    as_text = table.delimiter is not None
    return _skeleton(ids.astype(np.int64), above.astype(np.int64), xyz, table.place, as_text)


def _keys_by_values(table: Table, named: dict[str, int | None]) -> dict[str, int | None]:
    """The one pair of columns in which the second names other rows of the first, without a flaw."""
    from .columns.evidence import Evidence

    evidence = Evidence(table)
    spare = evidence.label_columns(named.values())
    own, above = ([column] if (column := named[role]) is not None else spare for role in _KEYS)
    descents = {(a, b): evidence.descent(a, b) for a in own for b in above if a != b}
    fitting = [pair for pair, one in descents.items() if one.found and one.roots and not one.flaws]
    if marked := [(a, b) for a, b in fitting if "-1" in evidence.words(b)[0]]:
        fitting = marked  # Small codes, such as the type, can pass for parents too.
    if len(fitting) != 1:
        raise InputError(
            f"which columns hold a sample's id and its parent? Give --id and --parent, of "
            f"{listing(table.names)} (Python: id_column=, parent_column=)"
        )
    return dict(zip(_KEYS, fitting[0], strict=True))


def from_navis(neuron: Any, reading: Reading) -> Record:
    """Lengths are in the neuron's own unit, as its cable length is."""
    from .tables.frames import from_pandas

    if hasattr(neuron, "neurons"):
        raise InputError("this is a list of neurons; load them one by one")
    record = from_table(from_pandas(neuron.nodes, reading, of_vertices=False), reading)
    scale = neuron.units_xyz
    if len(set(scale.magnitude.tolist())) > 1:
        reading.warn("x, y and z have different units; convert the neuron with convert_units")
    elif unit := f"{scale.units:~}".replace("\N{MICRO SIGN}", "\N{GREEK SMALL LETTER MU}"):
        size = float(scale.magnitude[0])
        assert record.lengths is not None
        record.lengths = record.lengths._replace(unit=unit if size == 1 else f"({size:g} {unit})")
    return record


def _skeleton(
    ids: Words, above: Words, xyz: Floats, place: Callable[[int], str], as_text: bool
) -> Record:
    if not (np.abs(xyz) < 1e150).all():
        row = int((np.abs(xyz) < 1e150).all(axis=1).argmin())
        raise InputError(
            f"{place(row)}: a coordinate is not a finite number of sane size; correct it"
        )

    order = np.argsort(ids, kind="stable")
    if len(twice := order[1:][np.diff(ids[order]) == 0]):
        raise InputError(f"{place(twice[0])}: sample {ids[twice[0]]} is listed twice; keep one")
    parent = order[np.searchsorted(ids[order], above).clip(max=len(ids) - 1)]
    known = ids[parent] == above
    if len(lost := np.flatnonzero(~known & (above > 0))):
        raise InputError(
            f"{place(lost[0])}: the parent {above[lost[0]]} is no sample; "
            "correct it, or write -1 for a root"
        )
    if known.all():  # With no other root, one that is its own parent is meant.
        known = above != ids
    child = np.flatnonzero(known).astype(np.int32)
    upper = parent[child].astype(np.int32)
    return Record(
        without_columns(len(child), lambda edge: place(child[edge])),
        Ends(Integers(ids, as_text), child, upper),
        lengths=Lengths(
            np.linalg.norm(xyz[child] - xyz[upper], axis=1), "the distance in x, y and z"
        ),
        geometry=Geometry(xyz[:, :2], planar=True, z=xyz[:, 2]),
    )


def _sample(line: int, cells: list[str]) -> tuple[float, ...]:
    if len(cells) < 7:
        raise InputError(
            f"line {line}: too few fields; a sample needs id, type, x, y, z, radius and parent"
        )
    values: list[float] = []
    for i, name in _COLUMNS.items():
        cell, whole = cells[i].rstrip(",;").replace(",", "."), name in ("id", "parent")
        try:
            exact = re.fullmatch(r"([+-]?\d{1,18})(\.0*)?", cell)
            value = int(exact[1]) if exact else float(cell)
            if not math.isfinite(value) or (
                whole and not exact and (value % 1 or abs(value) > 2**53)
            ):
                raise ValueError
        except ValueError:
            kind = "a whole number" if whole else "a number"
            raise InputError(
                f"line {line}, column {i + 1}: the {name} {quote(cells[i])} is not {kind}; "
                "correct it"
            ) from None
        values.append(int(value) if whole else value)
    return tuple(values)
