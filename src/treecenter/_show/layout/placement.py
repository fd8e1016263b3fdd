"""Where each vertex and edge goes in a picture or on a map. All layouts take linear time."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np

from ..._kernels.building import arrange
from ..._kernels.trees import rows, sums
from ..._model.arrays import TreeArrays
from ..._model.building.simple_graph import without_direction
from ..._model.courses import lengths_by_course, shared_courses
from ..._model.errors import InputError
from ..._model.geometry import Geometry, pair_keys
from ..._model.matrices.arrays import AnyArrays, MatrixArrays
from ..._model.matrices.vertices import MatrixVertices
from ..._model.networks.arrays import Arrays, NetworkArrays
from ..._model.networks.directed import DirectedArrays
from ..._model.numbers import Floats, Indices, Ints
from ..._model.vertices import Vertices
from ..._model.words import option, quote
from ..._solve.trees.centers import central_positions


class NoPlacesError(InputError):
    """A cost matrix lacks the coordinates that its map needs."""


@dataclass(frozen=True)
class Placed:
    arrays: AnyArrays
    vertices: Vertices
    xy: Floats  # by position
    kind: str  # 'map', 'phylogram', 'radial' or 'free'
    aspect: float = 1.0
    polar: Floats | None = None  # if radial: each vertex's radius, angle, and depth of its fan
    centers: Floats | None = None  # if radial and in pieces: where each vertex's radius starts

    @property
    def graph(self) -> Arrays:
        assert not isinstance(self.arrays, MatrixArrays)
        return self.arrays

    def edges(self, edges: Indices) -> Any:
        """A polyline for each edge, from its earlier end to its later."""
        return self.lines(*self.graph.ends(edges))

    def streets(self, length: Floats) -> tuple[Indices, Floats, Floats]:
        """The edges to draw, and their lengths each way. Of arcs on one course, one is drawn."""
        graph, geometry = self.graph, self.vertices.origin.geometry
        edges, u, v = graph.edges()
        if graph.travel is None:
            return edges, length[edges], length[edges]
        if self.kind != "map" or geometry is None or geometry.lines is None:
            _, firsts, pair = np.unique(pair_keys(u, v), return_index=True, return_inverse=True)
            return lengths_by_course(firsts[pair], firsts[pair] != edges, length)
        own = geometry.with_lines(geometry.line_numbers(*map(self.vertices.ids_of, (u, v))))
        assert own.lines is not None
        return lengths_by_course(*shared_courses(own.lines), length)

    def drawn(self) -> tuple[Indices, Indices, Indices]:
        """The edges to draw, and their two ends."""
        edges = self.streets(self.graph.lengths)[0]
        return edges, *self.graph.ends(edges)

    def lines(self, above: Indices, lower: Indices) -> Any:
        geometry = self.vertices.origin.geometry
        if self.kind == "map" and geometry is not None and (lines := geometry.lines) is not None:
            u = self.vertices.ids_of(above)
            numbers = geometry.line_numbers(u, self.vertices.ids_of(lower))
            ways = np.where(lines.source[numbers] == u, 1, -1)
            return [
                lines.points[a:b][::way]
                for a, b, way in zip(lines.start[numbers], lines.stop[numbers], ways, strict=True)
            ]
        if self.polar is not None:
            fans = _fanned(self.polar[above], self.polar[lower], _fan_steps(len(self.xy)))
            return fans if self.centers is None else fans + self.centers[lower][:, None]
        a, b = self.xy[above], self.xy[lower]
        corner = [np.column_stack((a[:, 0], b[:, 1]))] if self.kind == "phylogram" else []
        return np.stack((a, *corner, b), axis=1)

    def chords(self, u: Indices, v: Indices) -> Any:
        """A polyline for each edge that a spanning tree lacks."""
        return (
            self.lines(u, v) if self.kind == "map" else np.stack((self.xy[u], self.xy[v]), axis=1)
        )

    def polyline(self, path: Indices) -> Floats:
        along = self.graph.edges_of(path)
        downward, edges = self.graph.ends(along)[0] == path[:-1], self.edges(along)
        parts = [
            edge[1:] if down else edge[-2::-1] for edge, down in zip(edges, downward, strict=True)
        ]
        return np.concatenate((self.xy[path[:1]], *parts))

    def point(self, u: int, v: int, share: float) -> Floats:
        """The point `share` of the way from u to its neighbour v."""
        geometry = self.vertices.origin.geometry
        if self.kind == "map" and geometry is not None:
            i, j = self.vertices.id_of(u), self.vertices.id_of(v)
            return np.array(geometry.point(i, j, share), np.float64)
        if self.polar is not None:
            (line,) = self.edges(np.array([max(u, v)]))
            radius = self.polar[u, 0] + share * (self.polar[v, 0] - self.polar[u, 0])
            line = line[np.argsort(np.hypot(*line.T))]
            return np.array([np.interp(radius, np.hypot(*line.T), axis) for axis in line.T])
        point: Floats = self.xy[u] + share * (self.xy[v] - self.xy[u])
        if self.kind == "phylogram":
            point[1] = self.xy[max(u, v), 1]
        return point


def place_for_drawing(tree: AnyArrays, vertices: Vertices) -> Placed:
    """As `place`, with a map in one piece across the antimeridian."""
    if isinstance(tree, MatrixArrays):
        placed, geometry = place(tree, vertices), vertices.origin.geometry
        assert geometry is not None
        every = np.arange(len(tree))
        return replace(placed, xy=replace(geometry, xy=placed.xy).continuous(every, every).xy)
    if (geometry := vertices.origin.geometry) is not None and vertices.coordinates() is not None:
        ids = vertices.all_ids()
        _, u, v = tree.edges()
        geometry = geometry.continuous(ids[u], ids[v])
        vertices = replace(vertices, origin=vertices.origin._replace(geometry=geometry))
    return place(tree, vertices)


def check_places(vertices: Vertices, positions: Indices) -> None:
    """A cost matrix has no shape of its own, so what is drawn of it needs coordinates."""
    if isinstance(vertices, MatrixVertices) and len(lacking := vertices.lack_places(positions)):
        noun, cure, name = "customer", option("vertices"), quote(vertices.name(lacking[0]))
        if lacking[0] >= vertices.customers:
            noun, cure = "site", f"{option('site_table')}, or as the candidates"
        raise NoPlacesError(
            f"a map of a cost matrix needs coordinates, and {noun} {name} has none; give a table "
            f"that has its label, x and y, with {cure}"
        )


def _on_a_map(matrix: MatrixArrays, vertices: Vertices) -> Placed:
    """A site without coordinates is never drawn, and stands in at the first customer."""
    check_places(vertices, vertices.order())
    geometry = vertices.origin.geometry
    assert geometry is not None
    xy = np.where(np.isnan(geometry.xy), geometry.xy[0], geometry.xy)
    return Placed(matrix, vertices, xy, "map", _aspect(geometry, xy))


def place(tree: AnyArrays, vertices: Vertices) -> Placed:
    if isinstance(tree, MatrixArrays):
        return _on_a_map(tree, vertices)
    xy, geometry = vertices.coordinates(), vertices.origin.geometry
    if xy is not None and geometry is not None:
        return Placed(tree, vertices, xy, "map", _aspect(geometry, xy))
    if isinstance(tree, DirectedArrays):
        return Placed(tree, vertices, _free(without_direction(tree)), "free")
    if not isinstance(tree, TreeArrays):
        return Placed(tree, vertices, _free(tree), "free")
    if vertices.origin.phylogeny:
        depth = sums.depths(tree.parent, _drawn_lengths(tree))
        return Placed(tree, vertices, np.column_stack((depth, -_rows(tree))), "phylogram")
    if tree.parted is not None:
        return _side_by_side(tree, vertices)
    polar = _radial(tree)
    return Placed(tree, vertices, _cartesian(polar[:, 0], polar[:, 1]), "radial", polar=polar)


def _side_by_side(forest: TreeArrays, vertices: Vertices) -> Placed:
    """Each tree round its own center, in rows."""
    length, polar = _drawn_lengths(forest), []
    for start, stop in pairwise(forest.bounds.tolist()):
        parent = forest.parent[start:stop] - np.int32(start)
        parent[0] = -1
        polar.append(_radial(TreeArrays(parent, length[start:stop])))
    centers = in_rows(np.array([one[:, 0].max() for one in polar]))[forest.pieces()]
    whole = np.concatenate(polar)
    xy = _cartesian(whole[:, 0], whole[:, 1]) + centers
    return Placed(forest, vertices, xy, "radial", polar=whole, centers=centers)


def _free(network: NetworkArrays) -> Floats:
    """Each piece with its distances as true as a plane allows, in rows."""
    from .stress import laid_out

    pieces = [laid_out(network.piece(*own)) for own in pairwise(network.bounds.tolist())]
    centers = in_rows(np.array([np.hypot(*xy.T).max() for xy in pieces]))
    return np.concatenate(pieces) + centers[network.pieces()]


def in_rows(radius: Floats) -> Floats:
    """The centers of circles that lie side by side, in rows that make about a square."""
    width = 2 * radius + 0.2 * (radius.max() or 1)
    room = max(math.sqrt((width**2).sum()) * 1.2, width.max())
    centers, x, y, height = np.empty((len(width), 2)), 0.0, 0.0, 0.0
    for i in np.argsort(-width, kind="stable").tolist():
        if x + width[i] > room:
            x, y, height = 0.0, y - height, 0.0
        height = max(height, width[i])
        centers[i] = x + width[i] / 2, y - height / 2
        x += width[i]
    return centers


def _aspect(geometry: Geometry, xy: Floats) -> float:
    """A degree of longitude is shorter than one of latitude."""
    if not geometry.is_lonlat:
        return 1.0
    return 1 / max(math.cos(math.radians(float(xy[:, 1].mean()))), 0.05)


def _drawn_lengths(tree: TreeArrays) -> Floats:
    length = np.where(tree.lengths < np.inf, tree.lengths, 0)
    return length if length[1:].any() else np.ones(len(tree))


def _leaf_spans(parent: Ints) -> tuple[Floats, Floats]:
    """With the leaves in a row: where each vertex's own start, and how many there are."""
    is_leaf = np.bincount(parent[1:], minlength=len(parent)) == 0
    leaves = sums.subtree_sums(parent, is_leaf.astype(np.float64))
    return rows.starts(parent, leaves), leaves


def _rows(tree: TreeArrays) -> Floats:
    """Tips take a row each, and a fork lies midway between its outermost children."""
    return rows.midway(tree.parent, _leaf_spans(tree.parent)[0])


def _radial(tree: TreeArrays) -> Floats:
    """The center in the middle, every vertex at its distance from it, every subtree in a wedge.

    A vertex's edges fan out to their angles before its nearest child, so that none cross.
    """
    length = _drawn_lengths(tree)
    length = np.maximum(length, 0.2 * length.mean())  # Keep the ends of zero-length edges apart.
    bare = TreeArrays(tree.parent, length)
    order, parent, edge = arrange.reroot(tree.parent, int(central_positions(bare)[0][0]))
    start, leaves = _leaf_spans(parent)
    fan = np.full(len(tree), length.max())
    np.minimum.at(fan, parent[1:], length[edge[1:]])
    radius = sums.depths(parent, length[edge])
    turn = 2 * np.pi * rows.midway(parent, start)
    turn = (turn - turn[parent]) / leaves[0]

    # A fan is drawn in straight steps. Narrow it until no step dips back towards the center.
    widest = np.full(len(tree), 1e-12)
    np.maximum.at(widest, parent[1:], np.abs(turn[1:]))
    steps = _fan_steps(len(tree))
    allowed = np.arccos(1 - fan / steps / (radius + fan)) * steps / (np.pi / 2)
    scale = rows.least_above(parent, np.where(radius > 0, np.minimum(allowed / widest, 1), 1))
    polar = np.empty((len(tree), 3))
    polar[order] = np.column_stack((radius, sums.depths(parent, turn * scale[parent]), fan))
    return polar


def _fan_steps(size: int) -> int:
    return 30 if size < 5000 else 8


def _fanned(a: Floats, b: Floats, steps: int) -> Floats:
    """Polylines between rows of `Placed.polar`."""
    outward = (a[:, 0] < b[:, 0])[:, None]
    inner, outer = np.where(outward, a, b), np.where(outward, b, a)
    t = np.linspace(0, 1, steps + 1)
    radius = np.column_stack((inner[:, :1] + inner[:, 2:] * t, outer[:, 0]))
    first = np.where(inner[:, :1] > 0, inner[:, 1:2], outer[:, 1:2])
    turn = np.append(np.sin(t * np.pi / 2), 1)
    lines = _cartesian(radius, first + (outer[:, 1:2] - first) * turn)
    return np.where(outward[:, None], lines, lines[:, ::-1])


def _cartesian(radius: Floats, angle: Floats) -> Floats:
    return np.stack((radius * np.sin(angle), radius * np.cos(angle)), axis=-1)
