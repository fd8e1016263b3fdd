"""One site, least summed cost."""

import numpy as np

from ..._kernels.trees import sums
from ..._model.arrays import TreeArrays
from ..._model.numbers import Floats, Indices, are_whole
from .. import costs


def median_positions(tree: TreeArrays) -> Indices:
    demand = costs.common_demand(tree)
    # Equal demands are counted, which is exact.
    weight = tree.demands if demand in (None, 1.0) else tree.demands / demand
    below = sums.subtree_sums(tree.parent, weight)
    exact = demand is not None or (below[0] <= 2**53 and are_whole(weight))
    return np.flatnonzero(
        sums.medians(tree.parent, tree.lengths, below, 0 if exact else tree.tolerance)
    )


def all_totals(tree: TreeArrays) -> Floats:
    """Each vertex's summed distance to all demand."""
    below = sums.subtree_sums(tree.parent, tree.demands)
    change = sums.depths(tree.parent, tree.lengths * (below[0] - 2 * below))
    return change + float(tree.lengths[1:] @ below[1:])
