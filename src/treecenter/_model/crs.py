"""Coordinate reference systems. They need the extra `geo`."""

from typing import Any

import numpy as np

from .errors import InputError, require
from .numbers import Floats
from .words import option, quote

pyproj = require("pyproj", "geo")


def parse_crs(crs: str) -> Any:
    try:
        return pyproj.CRS.from_user_input(crs).to_2d()
    except pyproj.exceptions.CRSError:
        raise InputError(
            f"unknown reference system {quote(crs)}; give {option('crs')}, such as EPSG:4326"
        ) from None


def transform(xy: Floats, source: str, target: str) -> Floats:
    try:
        change = pyproj.Transformer.from_crs(parse_crs(source), parse_crs(target), always_xy=True)
        return np.column_stack(change.transform(*xy.T.tolist(), errcheck=True))
    except pyproj.exceptions.ProjError as error:
        raise InputError(
            f"cannot transform the coordinates ({error}); check {option('crs')}"
        ) from None
