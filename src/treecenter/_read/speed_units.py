"""The unit of each speed in the user's table: km/h, unless a name or a column of units says mph."""

import re

from .._model.errors import InputError
from .._model.words import quote
from .columns import names, vocabulary
from .columns.table import Table
from .options import MODES
from .osm.speeds import MILE
from .reading import Reading

# Each unit is matched on its letters alone, so that m.p.h. is mph.
_PER_HOUR = "(?:per|p|an)?(?:hours?|hrs?|h)"
_KMH = f"(?:kms?|kilomet(?:er|re)s?){_PER_HOUR}|kph"
_MPH = f"(?:mi|miles?){_PER_HOUR}|mph"
_FACTORS = {"km/h": 1.0, "mph": MILE}
_OTHER = r"(?i)(?<![a-z])(?:(?:m|km|ft|mi)[/_](?:s|sec|min|h)|ms|mps|fps|kn|knots|miles)(?![a-z])"
_CONVERT = "give the speeds in one of those, and name the unit so"
SPEED = "(?:max|default)?speed"
UNIT = f"(?:(?:units?)?(?:in)?(?:{_KMH}|{_MPH}))?"


def factors_to_kmh(
    table: Table, column: int, rows: list[int], mode: str, reading: Reading
) -> list[float]:
    """For each of these rows of a column of speeds. A unit that is only a guess gets a warning."""
    named, unit_columns = _named_unit(table, column), _unit_columns(table, mode)
    stated = [_stated_unit(table, row, unit_columns, named) for row in rows]
    if None in stated:
        others = "|".join(other for other in MODES if other != mode)
        understood = unit_columns + names.matching(table.names, f"(?:{others}).*")
        if not _doubt_name(table, column, named, mode, reading) and not named:
            _doubt_cells(table, column, understood, reading)
    return [_FACTORS[unit or named or "km/h"] for unit in stated]


def _letters(text: str) -> str:
    return re.sub(r"[\W_]", "", text[:200]).casefold()


def _units_in(text: str) -> set[str]:
    found = re.finditer(f"({_KMH})|{_MPH}", _letters(text))
    return {"km/h" if match[1] else "mph" for match in found}


def _named_unit(table: Table, column: int) -> str | None:
    """None if the column's name has no unit, or has both."""
    units = _units_in(table.names[column])
    if not units and re.search(_OTHER, table.names[column]):
        raise InputError(f"{table.title(column)} is not in km/h or mph; {_CONVERT}")
    return units.pop() if len(units) == 1 else None


def _unit_columns(table: Table, mode: str) -> list[int]:
    """The mode's own first, then those for any speed."""
    word = vocabulary.ROLES["unit"][1]
    patterns = f"{mode}(?:speed)?{word}", f"{SPEED}{word}|{word}ofspeed", word
    return [i for pattern in patterns for i in names.matching(table.names, pattern)]


def _stated_unit(table: Table, row: int, columns: list[int], named: str | None) -> str | None:
    """What the row's first cell with a unit says, which must agree with the `named` unit."""
    for column in columns:
        cell = names.plain(table.cell(row, column))
        if not cell or cell.casefold() in vocabulary.NONE:
            continue
        units = _units_in(cell)
        if len(units) != 1 or not re.fullmatch(UNIT, names.bare(cell) or _letters(cell)):
            raise table.error(row, column, f"{quote(cell)} is not km/h or mph; {_CONVERT}")
        if named and named not in units:
            raise table.error(
                row, column, f"{quote(cell)} differs from {named} in the speeds' name; correct one"
            )
        return units.pop()
    return None


def _doubt_name(table: Table, column: int, named: str | None, mode: str, reading: Reading) -> bool:
    """Warn if the column has no name, or one with words that were not understood."""
    name = _letters(table.names[column])
    if not table.headed:
        cure = "start with the header highway,speed"
    elif not name or not re.fullmatch(f"(?:{mode})?(?:{SPEED})?{UNIT}", name):
        cure = "name it speed_mph" if named == "mph" else "name it speed"
    else:
        return False
    reading.warn(f"{table.title(column)} is taken as {named or 'km/h'}; to confirm that, {cure}")
    return True


def _doubt_cells(table: Table, column: int, understood: list[int], reading: Reading) -> None:
    """The speeds are taken as km/h. Warn of each column that says mph and was not understood."""
    for other in range(len(table.names)):
        cells = (_letters(str(cell)) for cell in table.sample(other))
        if other not in understood and any(re.fullmatch(_MPH, cell) for cell in cells):
            reading.warn(
                f"{table.title(column)} is taken as km/h, but {table.title(other)} says mph. If it "
                "holds the unit of these speeds, name it unit; if not, name the speeds speed_kmh"
            )
