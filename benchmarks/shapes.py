"""Five shapes of tree, relabelled and shuffled so that no order survives from their making."""

from typing import NamedTuple

import numpy as np

SHAPES = ("path", "star", "binary", "random", "deep")


class Sample(NamedTuple):
    parent: np.ndarray  # by label, -1 at the root
    above: np.ndarray  # length of the edge to the parent, by label
    source: np.ndarray
    target: np.ndarray
    length: np.ndarray


def canonical_parents(shape: str, n: int, random: np.random.Generator) -> np.ndarray:
    """The parents of vertices 1..n-1."""
    child = np.arange(1, n)
    if shape == "path":
        return child - 1
    if shape == "star":
        return np.zeros(n - 1, np.int64)
    if shape == "binary":
        return (child - 1) // 2
    if shape == "random":  # a random recursive tree: any earlier vertex
        return random.integers(0, child)
    return np.maximum(child - random.integers(1, 11, n - 1), 0)  # deep: one of the last ten


def edges(shape: str, n: int, seed: int = 0) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Shuffled (child, parent, length) arrays, with lengths from 0.1 to 10."""
    random = np.random.default_rng(seed)
    label, order = random.permutation(n), random.permutation(n - 1)
    above = canonical_parents(shape, n, random)
    return label[1:][order], label[above[order]], random.uniform(0.1, 10, n - 1)


def forest_edges(trees: int, size: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Random trees of one size, as shuffled (child, parent, length) arrays."""
    random = np.random.default_rng(0)
    first = size * np.arange(trees)[:, None]
    child = first + np.arange(1, size)
    parent = first + random.integers(0, np.arange(1, size), (trees, size - 1))
    order = random.permutation(child.size)
    return child.ravel()[order], parent.ravel()[order], random.uniform(0.1, 10, child.size)


def sample(shape: str, n: int) -> Sample:
    child, above, length = edges(shape, n)
    parent, to_parent = np.full(n, -1), np.zeros(n)
    parent[child], to_parent[child] = above, length
    flip = np.random.default_rng(1).random(n - 1) < 0.5
    return Sample(
        parent, to_parent, np.where(flip, above, child), np.where(flip, child, above), length
    )


def newick(tips: int, seed: int = 0) -> str:
    """A random binary phylogeny, made by joining random pairs."""
    random = np.random.default_rng(seed)
    lengths = iter(random.uniform(0.001, 0.1, 2 * tips).tolist())
    clades = [f"t{i}" for i in range(tips)]
    for i, j in random.random((tips - 1, 2)).tolist():
        pair = []
        for pick in (int(i * len(clades)), int(j * (len(clades) - 1))):
            clades[pick], clades[-1] = clades[-1], clades[pick]
            pair.append(f"{clades.pop()}:{next(lengths):.6f}")
        clades.append(f"({','.join(pair)})")
    return clades[0] + ";\n"


def roads(n: int, seed: int = 0) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Random points, one to a unit of area: their minimum spanning tree, and 0.3 n short edges.

    Those are drawn from the shorter half of the Delaunay triangulation's other edges.
    """
    from scipy.sparse import coo_array, triu
    from scipy.sparse.csgraph import minimum_spanning_tree
    from scipy.spatial import Delaunay

    random = np.random.default_rng(seed)
    xy = random.random((n, 2)) * n**0.5
    start, v = Delaunay(xy).vertex_neighbor_vertices
    u = np.repeat(np.arange(n), np.diff(start))
    planar = triu(coo_array((np.hypot(*(xy[u] - xy[v]).T), (u, v)))).tocsr()
    tree = minimum_spanning_tree(planar).tocoo()
    rest = (planar - tree).tocoo()
    extra = random.permutation(np.argsort(rest.data)[: rest.nnz // 2])[: int(0.3 * n)]
    order = random.permutation(tree.nnz + len(extra))
    columns = zip((tree.row, tree.col, tree.data), (rest.row, rest.col, rest.data), strict=True)
    return tuple(np.r_[own, more[extra]][order] for own, more in columns)
