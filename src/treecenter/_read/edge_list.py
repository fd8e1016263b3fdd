"""What the interpreter makes of a record, and what customers and sites are placed on."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from .._kernels.building import arrange
from .._model.building.blocks import Blocks
from .._model.geometry import Geometry, pair_keys
from .._model.labels import Labels
from .._model.numbers import Floats, Indices, Ints, taken
from .._model.origin import Attached, Dropped, OwnName
from .columns.table import Table

SAME_LENGTH = 1e-6  # relative; wide enough for a length that went through float32
MADE_UP = "the labels 0, 1, ... that treecenter made up for the ends of the lines"
FOR_OWN_IDS = "For ids of your own, give coordinates, or load the layer with --source and --target"


class OwnIds(NamedTuple):
    labels: Any  # a layer's own node ids as Arrow text, or None if none were found
    advice: str  # 'the labels that we made up; for your own, give ...'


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
    own_ids: OwnIds | None = None  # then how to go by the user's ids instead
    is_measured: bool = False  # whether its lengths are those of its lines, whatever a column says
    is_assembled: bool = False  # whether its surplus edges are gone
    dropped: Dropped | None = None
    attached: dict[int, Attached] = field(default_factory=dict)  # by id
    own_names: dict[int, OwnName] = field(default_factory=dict)  # of sites, by id
    elsewhere: tuple[Floats, Floats] | None = None  # segments a-b of the input's other pieces
    side: str = ""  # 'customer' or 'site', if the vertices are one side of a cost matrix
    left_out: Floats | None = None  # the points of an extract's lines that were not kept
    directed: bool = False  # whether each edge is an arc, from its source to its target
    share_of_row: Floats | None = None  # where lines were cut: each edge's part of its feature

    def why_apart(self) -> str:
        """Advice on separate pieces, to follow a sentence."""
        if self.on_pieces is None:
            return ""
        return self.on_pieces(arrange.join(len(self.labels), self.source, self.target)[1])

    def degrees(self) -> Indices:
        """Two opposite arcs count as one edge."""
        n, own = len(self.labels), self
        if self.directed:
            own = self.only(np.unique(pair_keys(self.source, self.target), return_index=True)[1])
        return np.bincount(own.source, minlength=n) + np.bincount(own.target, minlength=n)

    def parts_of(self, lengths: Floats) -> Floats:
        """Each edge's part of the length of its row. A closed way stays infinitely long."""
        if self.share_of_row is None:
            return lengths
        return np.multiply(lengths, self.share_of_row, out=lengths.copy(), where=lengths < np.inf)

    def lengths(self) -> Floats:
        return np.ones(len(self.source)) if self.length is None else self.length

    def only(self, kept: Indices) -> "EdgeList":
        return replace(
            self,
            source=self.source[kept],
            target=self.target[kept],
            length=taken(self.length, kept),
            share_of_row=None,
            geometry=self.geometry and self.geometry.with_lines(kept),
            place=lambda edge: self.place(int(kept[edge])),
        )
