"""A tree's labels and coordinates, by position. This is how answers get back to the user.

A vertex has three names. Its *label* is the user's, its *id* is its number in the input, and its
*position* is its index in the arrays.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, Self, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from .arrays import GraphArrays
from .errors import InputError
from .labels import Ids, Label
from .numbers import NO_POSITIONS, Floats, Indices, Ints, Mask
from .origin import Origin, OwnName, OwnNames
from .units import as_length
from .words import count, listing, measure, printable, quote

Point: TypeAlias = tuple[float, float]
Named: TypeAlias = tuple[tuple[Label, ...], dict[str, Any]]  # labels, and a result's other keywords
KEEP: Any = ...  # for `replace`: leave these numbers as they are
_Item = TypeVar("_Item", bound=np.generic)


@dataclass(slots=True)
class Vertices:
    """Users see the order of the ids, except that a `rooted` tree lists its root first."""

    origin: Origin
    ids: Ints | None  # None if each position is its own id
    size: int
    rooted: bool = False
    noun: str = "vertex"  # what messages call one that is served

    def ids_of(self, positions: Indices) -> Indices:
        return positions if self.ids is None else self.ids[positions]

    def id_of(self, position: int) -> int:
        return int(position) if self.ids is None else self.ids.item(position)

    def all_ids(self) -> Indices:
        return np.arange(self.size) if self.ids is None else self.ids

    def names(self, positions: Indices) -> tuple[Label, ...]:
        return tuple(self.origin.labels.take(self.ids_of(positions)))

    def name(self, position: int) -> Label:
        return self.origin.labels.one(self.id_of(position))

    def order(self) -> Indices:
        """The positions, in the order of `labels`."""
        order = np.arange(self.size)
        if self.ids is not None and self.size == len(self.origin.labels):
            order[self.ids] = order.copy()
        elif self.ids is not None:
            order = np.argsort(self.ids)
        if self.rooted:
            return np.concatenate(([0], order[order != 0]))
        return order

    def listed(self, values: NDArray[_Item]) -> NDArray[_Item]:
        """An array by position, put in the order of `labels`."""
        return values[self.order()]

    def are_tips(self, degrees: Indices) -> Mask:
        is_tip = degrees <= 1
        if self.origin.phylogeny and self.size > 1:  # A root with one child is no taxon.
            is_tip[self.all_ids().argmin()] = False
        return is_tip

    def tips(self, degrees: Indices) -> tuple[Label, ...]:
        order = self.order()
        return self.names(order[self.are_tips(degrees)[order]])

    def reordered(self, order: Ints) -> "Vertices":
        """For a tree that was rooted anew: position i is now what order[i] was."""
        ids = order if self.ids is None else self.ids[order]
        return Vertices(self.origin, ids, self.size, rooted=True)

    def after_replacing(self, **numbers: object) -> Self:
        """Without what the input said about the numbers that are not KEEP."""
        origin, roles = self.origin, [role for role in numbers if numbers[role] is not KEEP]
        if origin.provenance is not None:
            origin = origin._replace(provenance=origin.provenance.without(roles))
        units = {k: v for k, v in origin.units.items() if k.rpartition("_")[2] not in roles}
        origin = origin._replace(units=units)
        if "length" in roles and origin.geometry is not None:
            spare = np.full(len(origin.geometry.spare), np.nan)  # Their lengths are now unknown.
            origin = origin._replace(geometry=replace(origin.geometry, spare=spare))
        if "demand" in roles:
            origin = origin._replace(real_demand=None)
        if "length" in roles:
            origin = origin._replace(dropped=None)
        return replace(self, origin=origin)

    def with_own_names(self, by_label: OwnNames | None) -> Self:
        """With those that a later table gave its sites, as far as these are here."""
        if not by_label:
            return self
        found = self.origin.labels.search(self.all_ids(), list(by_label)).tolist()
        pairs = zip(found, by_label.values(), strict=True)
        names = {self.id_of(position): OwnName(*own) for position, own in pairs if position >= 0}
        return replace(
            self, origin=self.origin._replace(own_names={**self.origin.own_names, **names})
        )

    def as_length(self, value: object, what: str) -> float:
        """A radius or a budget, which may be written with a unit."""
        return as_length(value, what, self.origin.length_unit)

    def coordinates(self) -> Floats | None:
        """The input's own coordinates, if every vertex has them."""
        if self.origin.geometry is None:
            return None
        xy = self.origin.geometry.xy[self.all_ids()]
        return None if np.isnan(xy).any() else xy

    def find(self, labels: Iterable[Label], what: str) -> Ints:
        """The position of each label."""
        wanted = list(labels)
        if not wanted:
            return NO_POSITIONS
        found = self.origin.labels.search(self.all_ids(), wanted)
        if len(found) and found.min() < 0:
            missing = wanted[found.argmin()]
            hint = self.origin.labels.hint(missing, self.ids_of(self.order()))
            raise InputError(f"{what}: there is no {self.noun} {quote(missing)}; {hint}")
        return found

    def find_own(self, labels: list[Label], what: str) -> Ints:
        """As `find`, but -1 for a label that belongs to another piece of the input."""
        known = self.origin.labels
        found = known.search(self.all_ids(), labels) if labels else NO_POSITIONS
        if others := [labels[i] for i in np.flatnonzero(found < 0)]:
            Vertices(self.origin, None, len(known)).find(others, what)
        return found

    def find_set(self, labels: Iterable[Label], what: str) -> Ints:
        """The distinct positions of a user's labels. A lone string is one label."""
        if isinstance(labels, tuple) and not labels:
            return NO_POSITIONS
        found = self.find(self.as_list(labels, what), what)
        return np.unique(found) if len(found) > 1 else found

    @staticmethod
    def as_list(labels: Iterable[Label], what: str) -> list[Label]:
        if isinstance(labels, str):
            labels = [labels]
        if not isinstance(labels, Iterable):
            example = "result.vertices" if hasattr(labels, "vertices") else f"[{quote(labels)}]"
            raise InputError(f"{what} must be a list of labels, such as {example}")
        wanted: list[Label] = labels.tolist() if isinstance(labels, np.ndarray) else list(labels)
        if len(wanted) > 1 and all(isinstance(label, bool | np.bool_) for label in wanted):
            raise InputError(
                f"{what} takes labels, not a mask; try itertools.compress(labels, mask)"
            )
        return wanted

    def as_set(self, positions: Ids) -> Named:
        """Vertices in no special order, for a result. A short list is faster than an array."""
        ids: Ids
        if isinstance(positions, list):
            ids = sorted(positions if self.ids is None else map(self.ids.item, positions))
        else:
            ids = np.sort(self.ids_of(positions))
        if self.origin.geometry is None:
            return tuple(self.origin.labels.take(ids)), {}
        return self._named(ids)

    def as_route(self, path: Indices, directed: bool = False) -> Named:
        """The same for a path. Without direction, it starts at the end that is listed first."""
        ids: Ids = self.ids_of(path).tolist() if len(path) < 16 else self.ids_of(path)
        return self._named(ids if directed or ids[0] <= ids[-1] else ids[::-1])

    def _named(self, ids: Ids) -> Named:
        labels, geometry = tuple(self.origin.labels.take(ids)), self.origin.geometry
        if geometry is None:
            return labels, {}
        xy = geometry.xy[np.asarray(ids, np.intp)]
        if np.isnan(xy).any():
            return labels, {}
        where: dict[str, Any] = {"coordinates": tuple(map(tuple, xy.tolist()))}
        if geometry.z is not None:
            where["z"] = tuple(geometry.z[np.asarray(ids, np.intp)].tolist())
        return labels, where

    def facts(self, arrays: GraphArrays) -> list[tuple[str, str]]:
        """What a notebook shows of a tree, a forest or a network."""
        edges, units = arrays.edges()[0], self.origin.units
        shown = self.names(self.order()[:6])
        rows = [("vertices", f"{self.size:,}: {listing(shown, self.size)}")]
        rows.append(("edges" if arrays.travel is None else "arcs", f"{len(edges):,}"))
        if (pieces := arrays.piece_count()) > 1:
            rows.append(("pieces", f"{pieces:,}"))
        if arrays.travel is not None:
            rows.append(("travel", arrays.travel))
        elif cycles := len(edges) - self.size + pieces:
            rows.append(("cycles", f"{cycles:,}"))
        if arrays.length is not None:
            rows.append(("length", measure(arrays.length[edges].sum(), units.get("length", ""))))
        if arrays.offset is not None:
            rows.append(
                ("offsets", f"up to {measure(arrays.offset.max(), units.get('length', ''))}")
            )
        if arrays.demand is not None:
            served = count(int(np.count_nonzero(arrays.demand)), "vertex", "vertices")
            total = measure(arrays.demand.sum(), units.get("demand", ""))
            rows.append(("demand", f"{total}, at {served}"))
        if self.origin.geometry is not None:
            rows.append(("coordinates", printable(self.origin.geometry.crs or "x and y", 60)))
        if self.origin.credit:
            rows.append(("credit", self.origin.credit))
        return rows
