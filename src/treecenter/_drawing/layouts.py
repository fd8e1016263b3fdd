"""Where each vertex and edge goes in a picture. All layouts take linear time."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._kernels import arrange, centers, rows, sums
from .._numbers import Floats, Indices, Ints
from .._origin import Geometry
from .._solvers import model
from .._tree import Tree


@dataclass(frozen=True)
class Placed:
    tree: Tree
    xy: Floats  # by position
    kind: str  # 'map', 'phylogram' or 'radial'
    aspect: float = 1.0

    def edges(self, lower: Indices) -> Any:
        """A polyline for each edge, from the parent to the vertex."""
        tree, above = self.tree, self.tree._parent[lower]
        geometry = tree._origin.geometry
        if self.kind == "map" and geometry is not None and (lines := geometry.lines) is not None:
            u = tree._id(above)
            numbers = geometry.line_numbers(u, tree._id(lower))
            ways = np.where(lines.source[numbers] == u, 1, -1)
            return [
                lines.points[a:b][::way]
                for a, b, way in zip(lines.start[numbers], lines.stop[numbers], ways, strict=True)
            ]
        a, b = self.xy[above], self.xy[lower]
        corner = [np.column_stack((a[:, 0], b[:, 1]))] if self.kind == "phylogram" else []
        return np.stack((a, *corner, b), axis=1)

    def polyline(self, path: Indices) -> Floats:
        downward = path[:-1] < path[1:]
        edges = self.edges(model.edges_of(path))
        parts = [
            edge[1:] if down else edge[-2::-1] for edge, down in zip(edges, downward, strict=True)
        ]
        return np.concatenate((self.xy[path[:1]], *parts))

    def point(self, u: int, v: int, share: float) -> Floats:
        """The point `share` of the way from u to its neighbour v."""
        geometry = self.tree._origin.geometry
        if self.kind == "map" and geometry is not None:
            i, j = self.tree._ids_of([u, v])
            return np.array(geometry.point(i, j, share), np.float64)
        point: Floats = self.xy[u] + share * (self.xy[v] - self.xy[u])
        if self.kind == "phylogram":
            point[1] = self.xy[max(u, v), 1]
        return point


def coordinates(tree: Tree) -> Floats | None:
    """The input's own coordinates, if every vertex has them."""
    if (geometry := tree._origin.geometry) is None:
        return None
    xy = geometry.xy[tree._id(np.arange(len(tree)))]
    return None if np.isnan(xy).any() else xy


def place(tree: Tree) -> Placed:
    xy, geometry = coordinates(tree), tree._origin.geometry
    if xy is not None and geometry is not None:
        return Placed(tree, xy, "map", _aspect(geometry, xy))
    if tree._origin.phylogeny:
        return Placed(
            tree,
            np.column_stack((sums.depths(tree._parent, _drawn_lengths(tree)), -_rows(tree))),
            "phylogram",
        )
    return Placed(tree, _equal_angles(tree), "radial")


def _aspect(geometry: Geometry, xy: Floats) -> float:
    """A degree of longitude is shorter than one of latitude."""
    if not geometry.is_lonlat:
        return 1.0
    return 1 / max(math.cos(math.radians(float(xy[:, 1].mean()))), 0.05)


def _drawn_lengths(tree: Tree) -> Floats:
    return tree._lengths if tree._lengths[1:].any() else np.ones(len(tree))


def _leaf_spans(parent: Ints) -> tuple[Floats, Floats]:
    """With the leaves in a row: where each vertex's own start, and how many there are."""
    is_leaf = np.bincount(parent[1:], minlength=len(parent)) == 0
    leaves = sums.subtree_sums(parent, is_leaf.astype(np.float64))
    return rows.starts(parent, leaves), leaves


def _rows(tree: Tree) -> Floats:
    """Tips take a row each, and a fork lies midway between its outermost children."""
    return rows.midway(tree._parent, _leaf_spans(tree._parent)[0])


def _equal_angles(tree: Tree) -> Floats:
    """Felsenstein's layout: each subtree keeps to a wedge as wide as its share of the leaves."""
    root, _ = centers.jordan_center(tree._parent)
    order, parent, edge = arrange.reroot(tree._parent, root)
    start, leaves = _leaf_spans(parent)
    angle = 2 * np.pi * (start + leaves / 2) / leaves[0] + np.pi / 2
    length = _drawn_lengths(tree)[edge]
    length = np.maximum(length, 0.05 * length.mean())  # Keep the ends of zero-length edges apart.
    xy = np.empty((len(tree), 2))
    xy[order] = np.column_stack(
        [sums.depths(parent, length * turn(angle)) for turn in (np.cos, np.sin)]
    )
    return xy
