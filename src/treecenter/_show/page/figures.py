"""Numbers on a page, which show only true digits."""

from typing import Any

import numpy as np
from bokeh import models

from ..._model.numbers import Floats

# As in a report: seven digits, or all of a longer whole part.
_AS_TEXT = """
const size = Math.abs(value);
if (size >= 1e6 && size < 1e15) return value.toLocaleString("en", {maximumFractionDigits: 0});
const notation = size >= 1e15 || (size > 0 && size < 1e-9) ? "scientific" : "standard";
return value.toLocaleString("en", {maximumSignificantDigits: 7, notation}).replace("E", "e");
"""


def hover_formats(*columns: str) -> dict[str, Any]:
    """For the fields of a tooltip that are written as `@column{custom}`."""
    return {f"@{column}": models.CustomJSHover(code=_AS_TEXT) for column in columns}


def tick_format() -> Any:
    return models.CustomJSTickFormatter(code="const value = tick;" + _AS_TEXT)


def packed(values: Floats) -> Any:
    """In single precision only if that changes no value."""
    with np.errstate(over="ignore"):
        single = values.astype(np.float32)
    return single if np.array_equal(single, values) else np.ascontiguousarray(values)
