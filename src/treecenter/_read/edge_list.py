"""What every reader returns."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from .._model.building.blocks import Blocks
from .._model.geometry import Geometry, Lines
from .._model.labels import Labels
from .._model.numbers import Floats, Indices, Ints, taken
from .._model.origin import Attached, Dropped
from .columns.table import Table


@dataclass
class EdgeList:
    """Any graph, as read. Vertices are ids from 0, and lengths are valid."""

    labels: Labels
    source: Ints
    target: Ints
    length: Floats | None
    place: Callable[[int], str]  # where an edge stands in the input, such as 'line 7'
    attributes: tuple[Table, Indices] | None = None  # a table of vertices, and each row's id
    geometry: Geometry | None = None
    blocks: Blocks | None = None  # the trees, where the file lists them or once they are found
    phylogeny: bool = False
    on_pieces: Callable[[Ints], str] | None = None  # advice, given each vertex's piece
    is_noded: bool = False  # whether the vertices were found on a map, and so labelled by us
    dropped: Dropped | None = None
    attached: dict[int, Attached] = field(default_factory=dict)  # by id
    elsewhere: tuple[Floats, Floats] | None = None  # segments a-b of the input's other pieces

    def degrees(self) -> Indices:
        n = len(self.labels)
        return np.bincount(self.source, minlength=n) + np.bincount(self.target, minlength=n)

    def lengths(self) -> Floats:
        return np.ones(len(self.source)) if self.length is None else self.length

    def only(self, kept: Indices) -> "EdgeList":
        geometry = self.geometry
        if geometry is not None and (lines := geometry.lines) is not None:
            source, target, start, stop = (column[kept] for column in lines[:4])
            lines = Lines(source, target, start, stop, lines.points, lines.along)
            geometry = replace(geometry, lines=lines)
        return replace(
            self,
            source=self.source[kept],
            target=self.target[kept],
            length=taken(self.length, kept),
            geometry=geometry,
            place=lambda edge: self.place(int(kept[edge])),
        )
