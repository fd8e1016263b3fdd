"""The gate that every solver's arguments pass: from a user's objects and labels to positions."""

from collections.abc import Iterable

import numpy as np

from .._model.arrays import TreeArrays
from .._model.errors import InputError
from .._model.labels import Label
from .._model.numbers import Indices
from .._model.tree import open_tree
from .._model.vertices import Vertices
from .._model.words import quote


def open_served(tree: object) -> tuple[TreeArrays, Vertices]:
    """The records of a tree in which some vertex is served."""
    arrays, vertices = open_tree(tree)
    if arrays.demand is not None and not arrays.demand.max():
        raise InputError(
            f"no vertex is served: every demand is 0 in the tree of {quote(vertices.name(0))}; "
            "give one a demand, or leave demand out (--ignore demand)"
        )
    return arrays, vertices


def site_positions(
    vertices: Vertices, candidates: Iterable[Label] | None, existing: Iterable[Label] | None
) -> tuple[Indices | None, Indices]:
    """Where a site is allowed or already stands (None: anywhere), and where one stands."""
    built = vertices.find_set(() if existing is None else existing, "existing")
    if candidates is None:
        return None, built
    allowed = np.union1d(vertices.find_set(candidates, "candidates"), built)
    if not len(allowed):
        raise InputError(
            "there is no candidate or existing site in the tree of "
            f"{quote(vertices.name(0))}; name at least one"
        )
    return allowed, built
