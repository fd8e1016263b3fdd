"""What people call a site: by the name or the id in its own table, or by its street."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from .._model.arrays import Amounts
from .._model.labels import Label
from .._model.numbers import Indices, Mask
from .._model.origin import Origin
from .._model.vertices import Vertices
from .._model.words import printable


class Called(NamedTuple):
    label: Label
    id: Label  # The label, where its table has no ids; None where it lacks the one of its row.
    name: str | None
    # In two parts, such as 'High Street' and 'at Mill Lane'. Either may be empty.
    address: tuple[str, str]

    @property
    def street(self) -> str | None:
        street, where = self.address
        return f"{street}{',' * where.startswith('near')} {where}".strip() or None

    @property
    def id_or_label(self) -> Label:
        return self.label if self.id is None else self.id

    def title(self, most: int = 80) -> str:
        return printable(self.name or self.address[0] or self.id_or_label, most)

    def details(self) -> list[str]:
        """What the title leaves out, but for the label."""
        found = [self.street if self.name else self.address[1]]
        if (self.name or self.address[0]) and self.id is not None and str(self.id) != self.name:
            found.append(f"id {self.id}")
        return [printable(words, 160) for words in found if words]

    def in_full(self) -> str:
        """Such as 'North Clinic (id c7, label 5585)'."""
        details = self.details()
        if self.id != self.label and str(self.label) != self.title():
            details.append(f"label {printable(self.label, 80)}")
        return f"{self.title()} ({', '.join(details)})" if details else self.title()

    def as_record(self) -> dict[str, Label]:
        return {"label": self.label, "id": self.id, "name": self.name, "street": self.street}


def has_names(origin: Origin) -> bool:
    """Whether any site may go by more than its label."""
    geometry = origin.geometry
    return bool(origin.own_names) or (geometry is not None and geometry.streets is not None)


class Naming:
    def __init__(self, arrays: Amounts, vertices: Vertices) -> None:
        self.arrays, self.vertices = arrays, vertices
        geometry = vertices.origin.geometry
        self.streets = None if geometry is None else geometry.street_names

    def of(self, position: int) -> Called:
        label, known = self.vertices.name(position), self.vertices.origin.own_names
        own_id, name = known.get(self.vertices.id_of(position), (None, ""))
        if own_id is None:
            own_id = label
        return Called(
            label, None if own_id == "" else own_id, name or None, self._address(position)
        )

    def _address(self, position: int) -> tuple[str, str]:
        if self.streets is None:
            return "", ""
        names, _, first, second = self.streets
        v = self.vertices.id_of(position)
        if second[v]:
            return names[second[v]], f"at {names[first[v]]}"
        if not first[v]:
            near = self.nearest_street[position]
            return f"near {names[near]}" if near else "", ""
        junction = self._nearest_junction[position]
        if junction < 0 or first[v] not in (crossing := {first[junction], second[junction]}):
            return names[first[v]], ""
        return names[first[v]], f"near {names[(crossing - {first[v]}).pop()]}"

    @cached_property
    def nearest_street(self) -> Indices:
        """By position, as an index into the streets' names."""
        assert self.streets is not None
        first = self.streets.first
        nearest, own = self._nearest(first > 0), first[self.vertices.all_ids()]
        return np.where((own > 0) | (nearest < 0), own, first[nearest])

    @cached_property
    def _nearest_junction(self) -> Indices:
        assert self.streets is not None
        return self._nearest(self.streets.second > 0)

    def _nearest(self, is_one: Mask) -> Indices:
        """By position: the id of the nearest of these ids along the network, or -1."""
        ids = self.vertices.all_ids()
        if not len(own := np.flatnonzero(is_one[ids])):
            return np.full(len(ids), -1)
        distance, nearest = self.arrays.nearest(own)
        return np.where(distance < np.inf, ids[nearest], -1)
