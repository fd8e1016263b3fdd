"""One vertex of least worst cost."""

from ..._model.networks.directed import DirectedArrays
from ..._model.results.solutions import Center, JordanCenter
from ..._model.tree import Tree, open_tree
from ..answer import Answer, Places, fields_of, minimized
from ..arguments import Costed, Solvable, open_for_one_site, open_one_piece
from ..entry import Asked, Question
from ..methods import methods_for


def jordan_center(tree: Solvable) -> JordanCenter:
    """The vertices from which the farthest vertex is the fewest edges away.

    Lengths, offsets and demand are ignored. On a tree this is the paper's JORDAN-CENTER, and O(n).

    >>> tc.jordan_center(tc.Tree.from_canonical([0, 1, 2, 3]))
    JordanCenter(vertices=(2, 3), radius=2, diameter=3)
    """
    arrays, vertices = open_tree(tree) if isinstance(tree, Tree) else open_one_piece(tree)
    if isinstance(arrays, DirectedArrays):
        from ..directed.reach import check_one_can_serve

        check_one_can_serve(arrays.bare(), vertices)
    found, radius, diameter = methods_for(arrays).jordan_centers()
    labels, where = vertices.as_set(found)
    return JordanCenter(labels, radius, diameter, **where)


def center(tree: Costed) -> Center:
    """Every vertex x with the least worst cost, max demand(v) * (offset(v) + distance(v, x)).

    With lengths and offsets this is the paper's weighted center. Zero-length edges can tie more
    than two vertices. Some vertex must be served. O(n) if all served vertices have the same
    demand; otherwise a few more sweeps, as in `absolute_center`. With cycles, some tens of
    shortest-path searches as a rule, and one from each vertex at worst. On a `CostMatrix`, one
    pass over its costs. On a directed network, some vertex must be able to serve every customer,
    or `InfeasibleError` is raised.

    >>> tree = tc.Tree.from_edges(["a", "b", "c", "d"], ["b", "c", "d", "e"], [1, 1, 1, 9])
    >>> tc.center(tree)
    Center(vertices=('d',), radius=9.0, diameter=12.0)
    >>> tc.center(tree.replace(demand={"a": 10, "e": 1}))
    Center(vertices=('b',), radius=11.0, diameter=12.0)
    """
    arrays, vertices = open_for_one_site(tree)
    found, radius, diameter = methods_for(arrays).centers()
    labels, where = vertices.as_set(found)
    return Center(labels, radius, diameter, **where)


def _answer(result: Center, asked: Asked) -> Answer:
    counts_edges = isinstance(result, JordanCenter)
    return Answer(
        "Jordan center" if counts_edges else "Center",
        fields_of(result),
        minimized("largest {cost} {to} the center", result.radius),
        places=Places("alternatives", "Center", "center", result.vertices, result.coordinates),
        values=("radius",) if result.diameter is None else ("radius", "diameter"),
        counts_edges=counts_edges,
    )


QUESTION = Question(
    "center",
    gives="the vertex of least worst cost",
    example="edges.csv --vertices buses.csv",
    solve=center,
    gave=lambda result: isinstance(result, Center),
    answer=_answer,
    takes_matrix=True,
    solve_hops=jordan_center,
)
