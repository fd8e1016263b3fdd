"""Numbers in text, with a decimal point or a decimal comma, and with thousands separators."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..._model import arrow
from ..._model.numbers import Floats, Mask
from ..._model.words import option, quote
from ..reading import Reading
from .table import Table

_GAPS = " '\u00a0\u2009\u202f\u2019"


def _grammar(mark: str, separator: str) -> str:
    grouped = "|".join(rf"[1-9]\d{{0,2}}(?:[{gap}]\d{{3}})+" for gap in (separator, _GAPS))
    return rf"[+-]?(?:(?:{grouped}|\d+)(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][+-]?\d+)?"


_GRAMMAR = {".": _grammar(".", ","), ",": _grammar(",", ".")}


def arrow_floats(values: arrow.Array, table: Table, column: int, reading: Reading) -> Floats:
    """As `read_floats`."""
    try:
        if arrow.is_text(values.type):
            if table.delimiter == ";" or reading.options.decimal == ",":
                return _parse(values, table, column, reading)
        elif values.type == pa.bool_():
            values = values.cast(pa.uint8())
        parts = arrow.side_by_side(_as_floats, getattr(values, "chunks", [values]))
    except pa.ArrowException:
        if not arrow.is_text(values.type):
            raise table.error(0, column, f"its type, {values.type}, is not numeric") from None
        return _parse(values, table, column, reading)
    return np.concatenate([np.empty(0), *parts])


def _as_floats(values: arrow.Array) -> Floats:
    return arrow.to_numpy(arrow.filled(values.cast(pa.float64(), safe=False), np.nan), np.float64)


def _parse(text: arrow.Array, table: Table, column: int, reading: Reading) -> Floats:
    text = pc.utf8_trim_whitespace(arrow.filled(text.cast(arrow.TEXT), ""))
    blank = arrow.text_sizes(text) == 0
    truth = arrow.index_in(pc.utf8_lower(text), arrow.from_strings(["false", "true"]))
    if ((truth >= 0) | blank).all():
        return np.where(blank, np.nan, truth)
    fits = {mark: arrow.matches(text, grammar) | blank for mark, grammar in _GRAMMAR.items()}
    mark = reading.options.decimal or _decimal_mark(text, fits, table, column, reading)
    if not fits[mark].all():
        row = int(fits[mark].argmin())
        other = f" with the decimal mark '{mark}'" if fits["."][row] or fits[","][row] else ""
        raise table.error(
            row, column, f"{quote(text[row].as_py())} is not a number{other}; correct it"
        )
    text = pc.replace_substring_regex(text, f"[{_GAPS}{',' if mark == '.' else '.'}]", "")
    text = pc.replace_substring(text, ",", ".").filter(arrow.from_numpy(~blank))
    floats = np.full(len(blank), np.nan)
    floats[~blank] = arrow.to_numpy(text, np.float64)
    return floats


def _decimal_mark(
    text: arrow.Array, fits: dict[str, Mask], table: Table, column: int, reading: Reading
) -> str:
    """The mark that the column's own values prove, or else that the other columns prove."""
    points, commas = int((fits["."] & ~fits[","]).sum()), int((fits[","] & ~fits["."]).sum())
    if points or commas:
        return "." if points >= commas else ","
    doubtful = arrow.matches(text, ".*[.,].*") & fits["."]
    if not doubtful.any():
        return "."

    others = (i for i in range(min(len(table.names), 100)) if i not in table.label_columns)
    cells = [cell for i in others for cell in table.sample(i) if isinstance(cell, str)]
    fitting = {
        tuple(mark for mark, grammar in _GRAMMAR.items() if re.fullmatch(grammar, cell))
        for cell in cells
    }
    if len(proven := fitting & {(".",), (",",)}) == 1:
        return proven.pop()[0]

    row = int(doubtful.argmax())
    value = text[row].as_py()
    cure = option("decimal", ["point", "comma"])
    if table.delimiter == ";" and "," in value:
        reading.warn(
            f"{table.title(column)}: {value} was read with a decimal comma; or give {cure}"
        )
        return ","
    if table.delimiter != ";" and "." in value:
        return "."
    raise table.error(
        row, column, f"{value} could hold a decimal mark or a thousands separator; give {cure}"
    )
