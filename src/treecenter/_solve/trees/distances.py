"""Distances on a tree: its longest path, and all eccentricities."""

import numpy as np

from ..._kernels.trees import centers, paths
from ..._model.arrays import TreeArrays
from ..._model.numbers import Floats, Indices


def longest_path(tree: TreeArrays, offset: Floats) -> Indices:
    """As `diameter`, by position and for any offsets."""
    u, v = paths.farthest_pair(tree.parent, tree.lengths, offset)
    if u < 0:
        u = v = int(offset.argmax())
    return paths.path_between(tree.parent, u, v)


def eccentricities(tree: TreeArrays, offset: Floats) -> Floats:
    """As `eccentricity`, by position and for any offsets."""
    height = np.array(offset)
    longest, _ = centers.raise_heights(tree.parent, tree.lengths, height)
    span = max(longest, 2 * float(offset.max()))
    centers.to_eccentricities(tree.parent, tree.lengths, height, span)
    return height
