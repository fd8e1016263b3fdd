"""What all the trees of one input share. It is indexed by id."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import NamedTuple, TypeAlias, TypeVar

import numpy as np

from .geometry import Geometry, spans
from .labels import Label, Labels
from .numbers import NO_POSITIONS, Floats, Indices

_Item = TypeVar("_Item")


class Dropped(NamedTuple):
    """The edges left out to get a spanning forest, sorted by the piece that they belong to."""

    source: Indices
    target: Indices
    length: Floats
    piece_of_edge: Indices
    piece_of_id: Indices

    def among(self, ids: Indices) -> Indices:
        """Which of them belong to the pieces that hold these vertices."""
        if not len(self.source):
            return NO_POSITIONS
        pieces = np.unique(self.piece_of_id[ids])
        start, stop = (np.searchsorted(self.piece_of_edge, pieces + step) for step in (0, 1))
        return spans(start, stop)[0]


NOTHING_DROPPED = Dropped(NO_POSITIONS, NO_POSITIONS, np.empty(0), NO_POSITIONS, NO_POSITIONS)


class Provenance(NamedTuple):
    """Where loaded trees came from. Outputs cite it, and never replace its files."""

    file: str  # as the user gave it; empty for an object in memory
    name: str  # the same, for people
    paths: list[str]  # absolute
    used: dict[str, str]  # role -> where it came from, in words
    read: dict[str, str]  # the same, with a column by its bare name
    warnings: list[str]
    tips: bool
    unused: list[str]  # the columns and attributes that had no role

    def without(self, roles: list[str]) -> "Provenance":
        used, read = (
            {role: where for role, where in notes.items() if role not in roles}
            for notes in (self.used, self.read)
        )
        return self._replace(used=used, read=read)


class Attached(NamedTuple):
    """A user's point that became a vertex."""

    kind: str  # 'customer', 'candidate', 'existing' or 'site'
    id: Label


class OwnName(NamedTuple):
    """What a table of sites calls one, where that is more than the label of its vertex."""

    id: Label  # None if the label is its id; empty if its row lacks the id that others have
    name: str  # or empty


OwnNames: TypeAlias = dict[Label, tuple[Label, str]]  # by label, in plain tuples for pickles


class Origin(NamedTuple):
    labels: Labels
    geometry: Geometry | None = None
    phylogeny: bool = False
    provenance: Provenance | None = None
    dropped: Dropped | None = None  # None unless a spanning forest was asked for

    units: Mapping[str, str] = MappingProxyType({})  # of the length and the demands, where stated
    is_noded: bool = False  # whether the vertices were found on a map, and so labelled by us
    attach: str = "vertex"  # how points of sites join it
    attached: Mapping[int, Attached] = MappingProxyType({})
    id_column: str | None = None  # which names the rows of later tables of sites too
    credit: str = ""  # that the data's licence asks of every output
    real_demand: Floats | None = None  # where demand only says who is served; capacities count this
    own_names: Mapping[int, OwnName] = MappingProxyType({})
    name_column: str | None = None  # which holds the names in later tables of sites too

    @property
    def length_unit(self) -> str:
        """As the input states it, or as its maker implies it; or else empty."""
        return self.units.get("length") or self.units.get("implied_length", "")


def among(by_id: Mapping[int, _Item], ids: Indices) -> dict[int, _Item]:
    """The items of these ids, by their place in `ids`."""
    if not by_id:
        return {}
    return {i: by_id[v] for i, v in enumerate(ids.tolist()) if v in by_id}
