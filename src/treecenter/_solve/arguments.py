"""The gate that every solver's arguments pass: from a user's objects and labels to positions."""

from collections.abc import Iterable
from typing import TypeAlias

import numpy as np

from .._model.arrays import TreeArrays
from .._model.errors import InputError, NotATreeError
from .._model.forest import Forest, open_forest
from .._model.labels import Label
from .._model.numbers import Indices
from .._model.tree import Tree, open_tree
from .._model.vertices import Vertices
from .._model.words import option, quote

Solvable: TypeAlias = Tree | Forest


def open_whole(x: object) -> tuple[TreeArrays, Vertices]:
    """The records of a tree, or of all the trees of a forest as one."""
    if not isinstance(x, Forest):
        return open_tree(x)
    blocks, origin = open_forest(x)
    if origin.phylogeny and len(x) > 1:
        raise InputError("these phylogenies share their labels, so not one budget; take one by one")
    return blocks.as_one(), Vertices(origin, blocks.ids, len(blocks.ids))


def open_served(x: object, in_pieces: bool = False) -> tuple[TreeArrays, Vertices]:
    """The records of something in which some vertex is served."""
    if isinstance(x, Tree):
        arrays, vertices = open_tree(x)
    else:
        arrays, vertices = open_whole(x) if in_pieces else open_one_piece(x)
    if arrays.demand is not None and not arrays.demand.max():
        raise InputError(
            f"no vertex is served: every demand is 0 in the tree of {quote(vertices.name(0))}; "
            "give one a demand, or leave demand out (--ignore demand)"
        )
    return arrays, vertices


def open_one_piece(x: object) -> tuple[TreeArrays, Vertices]:
    if isinstance(x, Forest) and len(x) > 1:
        raise NotATreeError(
            f"this question needs one piece, and there are {len(x):,}; take them one by one, or "
            f"keep the largest with {option('largest')}"
        )
    return open_whole(x)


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
