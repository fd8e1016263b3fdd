"""Find the sites that score most, without scoring each one.

The nearest of a *bundle* of sites serves every customer at least as well as any one of them. So
one search from the whole bundle bounds the score of all its sites.
"""

from collections.abc import Callable, Iterator
from typing import TypeAlias

import numpy as np

from .._model.numbers import Floats, Indices
from .clock import Clock

Score: TypeAlias = Callable[[Indices, int, Clock], Floats]  # for each run of so many of the sites

_SIZES = (256, 32, 4, 1)
_LEAST_BUNDLES = 16  # Fewer would not fill one sweep.
_PART_BUNDLES = 5000  # In a smaller part, too many bundles would span a gap.
_MOST_PARTS = 8


def bounds(
    score: Score, sites: Indices, floor: float, clock: Clock, most_bundles: float = np.inf
) -> Iterator[Floats]:
    """Ever lower bounds on each site's score. At last, each is the score or is below the floor.

    Near sites should follow each other. It ends early where a size has more than `most_bundles`.
    """
    most = np.full(len(sites), np.inf)
    for size in _SIZES:
        left = np.flatnonzero(most >= floor)
        if len(left) > most_bundles * size:
            return
        if len(left) <= (_LEAST_BUNDLES * size if size > 1 else 0):
            continue
        # The highest bounds come first, since they matter most if time runs out.
        parts = min(len(left) // (size * _PART_BUNDLES) + 1, _MOST_PARTS)
        for part in map(
            np.sort, np.array_split(left[np.argsort(-most[left], kind="stable")], parts)
        ):
            own = np.repeat(score(sites[part], size, clock), size)[: len(part)]
            most[part] = np.minimum(most[part], own)
            yield most
