"""Coordinate reference systems. All but WGS 84 need the extra `geo`."""

import math
import re
from typing import Any

import numpy as np

from .errors import InputError, require
from .numbers import Floats
from .words import option, quote

WGS84 = "EPSG:4326"


def parse_crs(crs: str) -> Any:
    pyproj = require("pyproj", "geo")
    try:
        return pyproj.CRS.from_user_input(crs).to_2d()
    except pyproj.exceptions.CRSError:
        raise InputError(
            f"unknown reference system {quote(crs)}; give {option('crs')}, such as EPSG:4326"
        ) from None


def transform(xy: Floats, source: str, target: str) -> Floats:
    pyproj = require("pyproj", "geo")
    try:
        change = pyproj.Transformer.from_crs(parse_crs(source), parse_crs(target), always_xy=True)
        return np.column_stack(change.transform(*xy.T.tolist(), errcheck=True))
    except pyproj.exceptions.ProjError as error:
        raise InputError(
            f"cannot transform the coordinates ({error}); check {option('crs')}"
        ) from None


def stated_crs(crs: str | None) -> str | None:
    """A file's reference system, with one name for WGS 84, and None for 'undefined'."""
    if crs in ("EPSG:4979", "OGC:CRS84", "OGC:CRS84h"):
        return WGS84
    if crs is None or re.match(r'(?i)\w+\["undefined[ _](geographic|cartesian)', crs):
        return None
    return crs


def is_cylindrical(parsed: Any) -> bool:
    """Mercator and plate carrée, whose metres are far from true away from the equator."""
    method = parsed.coordinate_operation.method_name if parsed.is_projected else ""
    is_turned = "Transverse" in method or "Oblique" in method
    return ("Mercator" in method and not is_turned) or "Equidistant Cylindrical" in method


def period_of(crs: str) -> float | None:
    """How far x goes once round the earth, in a system that has an antimeridian."""
    parsed = parse_crs(crs)
    parsed = parsed.source_crs if parsed.is_bound else parsed
    if parsed.is_geographic:
        return round(math.tau / float(parsed.axis_info[0].unit_conversion_factor), 9)
    if not is_cylindrical(parsed):
        return None
    pyproj = require("pyproj", "geo")
    change = pyproj.Transformer.from_crs(parsed.geodetic_crs, parsed, always_xy=True)
    return 360 * abs(float(change.transform(1, 0)[0] - change.transform(0, 0)[0]))
