"""The gate that every solver's arguments pass: from a user's objects and labels to positions."""

import os
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from .._model.arrays import TreeArrays
from .._model.building.cycles import find_cycle
from .._model.errors import InfeasibleError, InputError, NotATreeError
from .._model.forest import Forest, open_forest
from .._model.labels import Label
from .._model.matrices.arrays import AnyArrays, MatrixArrays
from .._model.matrices.vertices import MatrixVertices
from .._model.matrix import CostMatrix, open_matrix
from .._model.network import Network, open_network
from .._model.networks.arrays import Arrays, Undirected
from .._model.networks.directed import DirectedArrays
from .._model.numbers import Indices
from .._model.origin import OwnNames
from .._model.tree import Tree, open_tree
from .._model.vertices import Vertices
from .._model.words import option, quote

Solvable: TypeAlias = Tree | Forest | Network
Costed: TypeAlias = Solvable | CostMatrix  # anything that has customers, sites and costs between
# One number for all sites, a number for each label, or a column of the sites' tables.
Capacity: TypeAlias = float | Mapping[Label, float] | str


def open_any(x: object) -> tuple[AnyArrays, Vertices]:
    """As `open_whole`, or the records of a cost matrix."""
    return open_matrix(x) if isinstance(x, CostMatrix) else open_whole(x)


def open_customers(x: object) -> tuple[AnyArrays, Vertices]:
    """As `open_served`, in any number of pieces; or the records of a cost matrix."""
    if not isinstance(x, CostMatrix):
        return open_served(x, in_pieces=True)
    arrays, vertices = open_matrix(x)
    if not arrays.demand.any():
        raise InputError(
            "no customer is served: every demand is 0; give one a demand, or leave demand out "
            "(--ignore demand)"
        )
    return arrays, vertices


def open_whole(x: object) -> tuple[Arrays, Vertices]:
    """The records of a tree or a network, or of all the trees of a forest as one."""
    arrays: Arrays
    if isinstance(x, Network):
        arrays, vertices = open_network(x)
    elif isinstance(x, CostMatrix):
        raise InputError(
            "this question needs edges, and a cost matrix has none; ask for its center, its "
            "median or several sites, or give the network"
        )
    elif isinstance(x, Tree) or not isinstance(x, Forest):  # The first test is far quicker.
        return open_tree(x)
    else:
        blocks, origin = open_forest(x)
        arrays, vertices = blocks.as_one(), Vertices(origin, blocks.ids, len(blocks.ids))
    if vertices.origin.phylogeny and arrays.piece_count() > 1:
        raise InputError("these phylogenies share their labels, so not one budget; take one by one")
    return arrays, vertices


def open_served(x: object, in_pieces: bool = False) -> tuple[Arrays, Vertices]:
    """The records of something in which some vertex is served."""
    arrays: Arrays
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


def open_one_piece(x: object) -> tuple[Arrays, Vertices]:
    pieces = len(x) if isinstance(x, Forest) else 1
    if isinstance(x, Network) and not x.directed:  # With direction, the question checks the reach.
        pieces = open_network(x)[0].piece_count()
    if pieces > 1:
        raise NotATreeError(
            f"this question needs one piece, and there are {pieces:,}; take them one by one, or "
            f"keep the largest with {option('largest')}"
        )
    return open_whole(x)


def as_undirected(arrays: Arrays, why: str) -> Undirected:
    if isinstance(arrays, DirectedArrays):
        raise InputError(
            f"this network is directed, and {why}. To drop the direction, load it with "
            "--undirected (Python: directed=False)"
        )
    return arrays


def as_tree(arrays: Arrays, vertices: Vertices, what: str) -> TreeArrays:
    """For the questions that stay for trees."""
    if isinstance(arrays, TreeArrays):
        return arrays
    as_undirected(arrays, f"{what} needs a tree, whose edges run both ways")
    ids = vertices.all_ids().astype(np.int32)
    _, cycle = find_cycle(vertices.origin.labels, ids[arrays.source], ids[arrays.target])
    raise NotATreeError(
        f"{what} needs a tree, and {cycle}; remove an edge that is not in use, or solve on the "
        "minimum spanning tree with --spanning-tree (Python: spanning_tree=True)"
    )


def with_layers(
    x: object, capacity: Any = None, **sites: Any
) -> tuple[Network | CostMatrix | None, list[Any], Any, OwnNames | None]:
    """Each of `sites`, with labels in place of a layer or a file; and the capacity, which goes by
    label if it named a column of those; and the ids and names that they give their sites.

    Where points become vertices, the network that has them comes first, and is the one to solve.
    So does a cost matrix that has gained its sites' coordinates.
    """
    if hasattr(capacity, "iloc"):
        from .given_capacity import check_index

        check_index(capacity, sites.values())
    layers = {key: value for key, value in sites.items() if _may_be_layer(value)}
    if not layers:
        return None, list(sites.values()), capacity, None
    column = capacity if isinstance(capacity, str) else None
    if isinstance(x, CostMatrix):
        from .._read.matrices.places import with_later_sites

        grown, labels, by_label, names = with_later_sites(x, layers, column)
    else:
        from .._read.later_sites import with_sites

        grown, labels, by_label, names = with_sites(*open_whole(x), layers, column)
    capacity = capacity if by_label is None else by_label
    return grown, list((sites | labels).values()), capacity, names or None


def _may_be_layer(value: object) -> bool:
    if isinstance(value, str):
        return "." in value and os.path.isfile(value)  # noqa: PTH113
    return isinstance(value, os.PathLike) or hasattr(value, "columns") or hasattr(value, "crs")


class Given(NamedTuple):
    """What a question for several sites is asked about."""

    arrays: AnyArrays
    vertices: Vertices
    solved_on: Network | CostMatrix | None  # where that is not what the caller gave
    allowed: Indices | None  # where a site may go or already stands; None for anywhere
    existing: Indices
    capacity: Any  # as the caller gave it, or by label in place of a column
    own_names: OwnNames | None = None


def open_sites(x: object, candidates: Any, existing: Any, capacity: Any) -> Given:
    layers = {"candidates": candidates, "existing": existing}
    grown, sites, capacity, names = with_layers(x, capacity, **layers)
    arrays, vertices = open_customers(grown or x)
    return Given(arrays, vertices, grown, *_site_positions(vertices, *sites), capacity, names)


def _site_positions(
    vertices: Vertices, candidates: Iterable[Label] | None, existing: Iterable[Label] | None
) -> tuple[Indices | None, Indices]:
    built = vertices.find_set(() if existing is None else existing, "existing")
    if candidates is None:
        return None, built
    allowed = np.union1d(vertices.find_set(candidates, "candidates"), built)
    if not len(allowed):
        raise InputError(
            f"there is no candidate or existing site{where(vertices)}; name at least one"
        )
    return allowed, built


def where(vertices: Vertices) -> str:
    """Which of an input's trees a message is about. A cost matrix is always one."""
    if isinstance(vertices, MatrixVertices):
        return ""
    return f" in the tree of {quote(vertices.name(0))}"


def open_for_one_site(x: object) -> tuple[AnyArrays, Vertices]:
    """The records of something in which one site can serve every customer."""
    arrays, vertices = open_customers(x) if isinstance(x, CostMatrix) else open_served(x)
    if isinstance(arrays, TreeArrays):
        return arrays, vertices
    if isinstance(arrays, MatrixArrays) and arrays.missing_pairs():
        _check_one_can_serve(arrays, vertices)
    elif isinstance(arrays, DirectedArrays):
        from .directed.reach import check_one_can_serve

        check_one_can_serve(arrays, vertices)
    return arrays, vertices


def _check_one_can_serve(arrays: MatrixArrays, vertices: Vertices) -> None:
    is_customer = arrays.demand[: arrays.customers] > 0
    served = arrays.each_alone()[0]
    if served.max() == np.count_nonzero(is_customer):
        return
    if (is_lost := is_customer & (np.diff(arrays.start) == 0)).any():
        raise InfeasibleError(
            f"no site can serve customer {quote(vertices.name(int(is_lost.argmax())))}, as the "
            "matrix has no cost for it; add one, or give it a demand of 0"
        )
    best = int(served.argmax())
    missed = int(arrays.costs(arrays.nearest([best])[0]).argmax())
    raise InfeasibleError(
        f"no one site can serve every customer: even {quote(vertices.name(best))}, which serves "
        f"the most, has no cost for customer {quote(vertices.name(missed))}; ask for several sites"
    )
