"""A layout for a network without coordinates, in which distances on paper follow the real ones.

Pivot MDS (Brandes and Pich, 2007) gives a start. Stress majorization then moves each vertex to
where its edges and the pivots would have it. Time and memory are O(n + m) for each pivot.
"""

import numpy as np
from numpy.typing import NDArray

from ..._model.networks.arrays import Undirected
from ..._model.numbers import Floats, Indices


def laid_out(piece: Undirected) -> Floats:
    """An (x, y) for each position of one piece, around (0, 0)."""
    n, (edges, u, v) = len(piece), piece.edges()
    if n == 1:
        return np.zeros((1, 2))
    unit = float(piece.lengths[edges].mean()) or 1.0
    length = np.maximum(piece.lengths / unit, 0.3)  # Keep the ends of short edges apart.
    pivots, distance = _pivots(piece.with_lengths(length), int(np.clip(300_000 // n, 12, 300)))
    at = _projected(distance) + np.random.default_rng(0).normal(0, 0.05, (n, 2)) @ [1, 1j]

    # A pivot stands for all the vertices nearest to it.
    region = np.bincount(distance.argmin(axis=1), minlength=len(pivots))
    pull = np.divide(region / 2 + 0.5, distance**2, out=np.zeros_like(distance), where=distance > 0)
    near, far, length = np.r_[u, v], np.r_[v, u], np.tile(length[edges], 2)
    tug = 1 / length**2
    weight = pull.sum(axis=1) + np.bincount(near, tug, n)
    apart = np.abs(at[:, None] - at[pivots])
    at *= (distance * apart).sum() / (apart**2).sum()
    for _ in range(int(np.clip(3e7 // distance.size, 5, 200))):
        by_pivots = pull * (at[pivots] + distance * _direction(at[:, None] - at[pivots]))
        by_edges = tug * (at[far] + length * _direction(at[near] - at[far]))
        summed = np.bincount(near, by_edges.real, n) + 1j * np.bincount(near, by_edges.imag, n)
        at = 0.2 * at + 0.8 * (by_pivots.sum(axis=1) + summed) / weight
    xy = np.column_stack((at.real, at.imag)) * unit
    return np.asarray(xy - (xy.min(axis=0) + xy.max(axis=0)) / 2)


def _pivots(piece: Undirected, most: int) -> tuple[Indices, Floats]:
    """Vertices far from each other, and a column of distances for each."""
    pivots, columns = [0], [piece.nearest([0])[0]]
    nearest = columns[0]
    while len(pivots) < min(most, len(piece)):
        pivots.append(int(nearest.argmax()))
        columns.append(piece.nearest(pivots[-1:])[0])
        nearest = np.minimum(nearest, columns[-1])
    return np.array(pivots), np.column_stack(columns)


def _projected(distance: Floats) -> NDArray[np.complex128]:
    squares = distance**2
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    strength, axes = np.linalg.eigh(squares.T @ squares)
    xy = squares @ axes[:, [-1, -2]] / np.maximum(strength[[-1, -2]], 1e-9) ** 0.25
    return np.asarray(xy @ [1, 1j])


def _direction(way: NDArray[np.complex128]) -> NDArray[np.complex128]:
    return np.asarray(way / np.maximum(np.abs(way), 1e-12))
