"""Rows of sites, put in the order of their costs."""

from functools import partial
from itertools import pairwise

import numpy as np

from .._kernels.matrices import pairs
from .numbers import Floats, Ints, Words
from .threads import in_threads, thread_count

_BLOCK = 500_000  # entries for one thread's task, after which Ctrl-C is heard


def sort_rows(start: Words, site: Ints, cost: Floats) -> None:
    """Row i has the entries start[i]:start[i + 1]. It sorts by bits, so no cost may be -0.0."""
    firsts = start.searchsorted(np.arange(0, len(cost), _BLOCK)).tolist()
    blocks = [start[first : last + 1] for first, last in pairwise([*firsts, len(start) - 1])]
    sort = partial(pairs.sort_rows, site=site, key=cost.view(np.int64))
    list(in_threads(sort, blocks, thread_count() if len(blocks) > 1 else 1))
