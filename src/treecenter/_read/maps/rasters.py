"""The cells of a GeoTIFF that hold demand, read a strip at a time."""

import os
import re
import warnings
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..._model import progress
from ..._model.crs import stated_crs
from ..._model.errors import InputError, require
from ..._model.numbers import Floats
from ..._model.words import count, listing, number, option, quote
from ..columns import names, vocabulary
from ..reading import Reading

rasterio = require("rasterio", "raster")

MOST_CELLS = 250_000  # that hold demand. Beyond that, blocks of cells are summed.
_STRIP = 2**21  # cells that are read at once
_CACHE = 128 * 2**20  # bytes that GDAL may keep; its default is a twentieth of all memory
_LARGE_BLOCK = 256 * 2**20  # bytes
_ROUNDING = 1e-9  # Arithmetic may leave an empty cell this far below 0.
_OFFSET_ROUNDING = 1e-6  # relative; a scale and an offset often come from 32-bit floats
_ABSURD = 1e30  # A cell of this size is the largest float, which marks a gap in the data.
# A largest value that stands so far above the next, in such a share of the cells, may be a mark.
_ODD_RATIO, _ODD_SHARE = 5, 0.01
_DECLARE = "declare the no-data value, as with `rio edit-info --nodata VALUE FILE`"


class Window(NamedTuple):
    rows: range
    columns: range

    def size(self) -> int:
        return len(self.rows) * len(self.columns)


class Cells(NamedTuple):
    """Each lies at a column and a row, counted from the raster's corner in fractions of a cell."""

    at: Floats
    demand: Floats
    side: int = 1  # of the blocks of cells that are summed

    def blocks(self) -> Any:
        return (self.at // self.side).astype(np.int64)

    def summed(self) -> "Cells":
        """One for each block, at the center of its demand."""
        column, row = self.blocks().T
        block = np.unique(row << 32 | column, return_inverse=True)[1]
        demand = np.bincount(block, self.demand)
        at = np.column_stack([np.bincount(block, self.demand * axis) for axis in self.at.T])
        return Cells(at / demand[:, None], np.asarray(demand, np.float64), self.side)


class Raster:
    """One band of an open dataset."""

    def __init__(self, dataset: Any, reading: Reading) -> None:
        self.dataset, self.reading = dataset, reading
        if dataset.transform.is_identity or not dataset.transform.determinant:
            raise InputError("it does not say where its cells lie; georeference it in a GIS")
        if {kind.name for kind in dataset.colorinterp} & {"palette", "red"}:
            raise InputError("its cells are colours; give the raster of counts that it shows")
        self.whole = Window(range(dataset.height), range(dataset.width))
        self.crs = stated_crs(dataset.crs.to_string() if dataset.crs else None)
        self.band = self._chosen_band()
        self.description: str = dataset.descriptions[self.band - 1] or ""
        self._marks: set[float] = set()  # values that were taken for no data, though not declared
        words = f"{self.description} {dataset.units[self.band - 1] or ''} {Path(reading.name).name}"
        if found := re.search(vocabulary.DENSITY, words):
            reading.warn(
                f"each cell is taken as a count, though {quote(found[0])} suggests a density; if "
                "it is one, multiply it by the cells' area"
            )
        self._warn_of_large_blocks()

    def _warn_of_large_blocks(self) -> None:
        """A compressed block is unpacked whole, however little of it is needed."""
        rows, columns = self.dataset.block_shapes[self.band - 1]
        size = rows * columns * np.dtype(self.dataset.dtypes[self.band - 1]).itemsize
        if self.dataset.compression is not None and size > _LARGE_BLOCK:
            self.reading.warn(
                f"it is compressed in blocks of {size / 2**20:,.0f} MiB, and each is read whole; "
                "to save memory, tile it, as with `rio convert --co tiled=yes --co blockxsize=512 "
                "--co blockysize=512 FILE NEW`"
            )

    def _chosen_band(self) -> int:
        titles = [text or str(i) for i, text in enumerate(self.dataset.descriptions, 1)]
        asked = self.reading.options.demand
        bands = sum(kind.name != "alpha" for kind in self.dataset.colorinterp)
        if asked is None and bands > 1:
            raise InputError(
                f"which band holds the demand? Give {option('demand')} one of {listing(titles)}"
            )
        found = 0 if asked is None else names.find(titles, asked)
        if found is None and bands == 1 and not self.dataset.descriptions[0]:
            return 1  # A lone band without a name goes by whatever the user calls it.
        if found is None:
            raise InputError(f"there is no band {quote(asked)}; present: {listing(titles)}")
        return found + 1

    def places(self, at: Floats) -> Floats:
        """From columns and rows to x and y."""
        return _applied(self.dataset.transform, at)

    def cells_at(self, xy: Floats) -> Floats:
        return _applied(~self.dataset.transform, xy)

    def cells(self, window: Window) -> Cells:
        found, largest, filled = Cells(np.empty((0, 2)), np.empty(0)), Counter[float](), 0
        for first, values in self._strips(window):
            row, column = np.nonzero(values)
            largest.update(_two_largest(values[row, column]))
            filled += len(row)
            at = np.column_stack((column + window.columns.start, row + first)) + 0.5
            found = Cells(np.r_[found.at, at], np.r_[found.demand, values[row, column]], found.side)
            if found.side > 1:
                found = found.summed()
            while len(found.demand) > MOST_CELLS:
                found = found._replace(side=2 * found.side).summed()
        self._doubt_largest(largest, filled)
        return found

    def _doubt_largest(self, largest: Counter[float], filled: int) -> None:
        """`largest` counts the cells that hold the largest values, of those that are `filled`."""
        if len(largest) < 2:
            return
        second, first = sorted(largest)[-2:]
        if first > _ODD_RATIO * second and largest[first] >= max(_ODD_SHARE * filled, 10):
            self.reading.warn(
                f"{largest[first]:,} cells hold just {number(first)}, and no other holds more than "
                f"{number(second)}. They count; if that value means no data, {_DECLARE}"
            )

    def total(self, window: Window) -> float:
        return (
            sum(float(values.sum()) for _, values in self._strips(window)) if window.size() else 0
        )

    def _strips(self, window: Window) -> Iterator[tuple[int, Floats]]:
        """Each one's first row, and its demands, with 0 for no data."""
        (rows, columns), band = window, self.band
        height = max(_STRIP // len(columns), 1)
        scale, offset = self.dataset.scales[band - 1], self.dataset.offsets[band - 1]
        nearly_empty = min(_OFFSET_ROUNDING * abs(offset), abs(scale) / 2)
        for first in rows[::height]:
            progress.note(
                f"reading {count(window.size(), 'cell')}: {rows.index(first) / len(rows):.0%}"
            )
            part = (first, min(first + height, rows.stop)), (columns.start, columns.stop)
            stored = self.dataset.read(band, window=part, masked=True)
            values = stored.data.astype(np.float64)
            is_data = ~np.ma.getmaskarray(stored) & ~np.isnan(values)
            if stored.dtype.kind in "iu" and self.dataset.nodatavals[band - 1] is None:
                self._refuse_largest(stored.data, is_data, first, columns.start)
            demand = values * scale + offset
            demand[np.abs(demand) < nearly_empty] = 0
            is_mark = is_data & ((demand < -_ROUNDING) | (values > _ABSURD))
            self._note_marks(values, is_mark, first, columns.start)
            yield first, np.where(is_data & ~is_mark, demand.clip(min=0), 0)

    def _refuse_largest(self, stored: Any, is_data: Any, row: int, column: int) -> None:
        largest = np.iinfo(stored.dtype).max
        if (is_largest := is_data & (stored == largest)).any():
            raise InputError(
                f"{_first_cell(is_largest, row, column)} holds {largest}, the most that it can, "
                f"which often means no data; {_DECLARE}, or 0 if {largest} is a count"
            )

    def _note_marks(self, values: Floats, is_mark: Any, row: int, column: int) -> None:
        """One impossible value is a no-data value that was not declared. Several are a fault."""
        for value in set(np.unique(values[is_mark])[:3].tolist()) - self._marks:
            cell = _first_cell(is_mark & (values == value), row, column)
            if self._marks:
                raise InputError(
                    f"{cell} holds {number(value)}, which is no demand; correct it, or {_DECLARE}"
                )
            self._marks.add(value)
            self.reading.warn(
                f"cells that hold {number(value)} are taken as no data (first: {cell}); to confirm "
                f"that, {_DECLARE}"
            )


def _two_largest(values: Floats) -> dict[float, int]:
    """With how often each occurs."""
    found = {}
    for _ in range(2):
        if len(values):
            is_largest = values == values.max()
            found[float(values.max())], values = int(is_largest.sum()), values[~is_largest]
    return found


def _applied(transform: Any, points: Floats) -> Floats:
    matrix = np.reshape(transform[:6], (2, 3))
    return np.asarray(points @ matrix[:, :2].T + matrix[:, 2])


def _first_cell(is_one: Any, row: int, column: int) -> str:
    down, across = np.unravel_index(is_one.argmax(), is_one.shape)
    return f"the cell in row {row + down}, column {column + across}"


@contextmanager
def opened_raster(source: Any, reading: Reading) -> Iterator[Raster]:
    """From a path, or from a dataset that the caller has opened with rasterio."""
    is_path = isinstance(source, str | os.PathLike)
    path = Path(source if is_path else source.name).absolute()
    reading.paths.append(str(path))
    try:
        with rasterio.Env(GDAL_CACHEMAX=_CACHE), warnings.catch_warnings():
            warnings.simplefilter("ignore", rasterio.errors.NotGeoreferencedWarning)
            if not is_path:
                yield Raster(source, reading)
                return
            with rasterio.open(path, driver="GTiff") as dataset:
                yield Raster(dataset, reading)
    except (rasterio.errors.RasterioError, rasterio.errors.CRSError) as error:
        cause = quote(str(error.__cause__ or error))
        raise InputError(f"cannot read it as GeoTIFF: {cause}; export it again") from None
