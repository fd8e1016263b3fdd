"""Small random trees, full of ties."""

from definitions import Plain
from hypothesis import strategies as st

NUMBERS = st.sampled_from(
    [
        st.sampled_from([0, 1]),
        st.integers(0, 6),
        st.sampled_from([0, 0.1, 0.2, 0.3, 0.5, 0.7, 1.0, 2.5]),
        st.integers(0, 5000).map(lambda hundredths: hundredths / 100),
    ]
)
# Numbers so far apart that one is lost in the rounding of another.
EXTREME = st.sampled_from(
    [
        st.builds(lambda digit, power: float(f"{digit}e{power}"), st.integers(0, 9), powers)
        for powers in (st.sampled_from([-9, 0, 9]), st.integers(-12, 12))
    ]
    + [st.sampled_from([1e-9, 3e-9, 7e-9, 1e9, 7e9, 9e9])]
    + [st.sampled_from([0, 1, 1.5, 10**9, 2 * 10**9, 2 * 10**9 + 1, 2 * 10**9 + 2])]
    + [st.sampled_from([0, 1, 2, 10**9, 2 * 10**9 + 2, 1234567890123])]
)


@st.composite
def trees(draw, max_size=9, demand=True, numbers=NUMBERS, min_size=1, must_weigh=False):
    n = draw(st.integers(min_size, max_size))
    name = draw(st.permutations(range(n)))
    length = draw(numbers)
    edges = []
    for v in range(1, n):
        ends = [name[draw(st.integers(0, v - 1))], name[v]]
        edges.append((*draw(st.permutations(ends)), draw(length)))

    def by_vertex():
        return st.lists(draw(numbers), min_size=n, max_size=n)

    offset = draw(st.none() | by_vertex())
    load = draw(st.none() | by_vertex().filter(any)) if demand else None
    if must_weigh:
        offset, load = (
            draw(st.sampled_from([None, None, offset])),
            draw(st.lists(length.filter(bool), min_size=n, max_size=n)),
        )
    return Plain(draw(st.permutations(edges)), offset, load)


@st.composite
def sitings(draw):
    """A tree, its candidates (or None) and its existing sites."""
    plain = draw(trees(max_size=7))
    vertex = st.sampled_from(plain.vertices)
    existing = draw(st.lists(vertex, unique=True, max_size=2))
    candidates = draw(st.none() | st.lists(vertex, unique=True, min_size=0 if existing else 1))
    return plain, candidates, existing


@st.composite
def networks(draw, max_size=8, numbers=NUMBERS, in_pieces=False):
    """A tree with more edges, which may be parallel or loops; and with some taken away."""
    tree = draw(trees(max_size, numbers=numbers, min_size=3))
    vertex, length = st.sampled_from(tree.vertices), draw(numbers)
    if draw(st.booleans()):
        length = st.sampled_from([length for _, _, length in tree.edges])
    edges = tree.edges + draw(st.lists(st.tuples(vertex, vertex, length), min_size=2, max_size=6))
    if in_pieces:
        edges = edges[draw(st.integers(0, 3)) :]
    return Plain(edges, tree.offset, tree.demand, size=len(tree.vertices))


@st.composite
def grids(draw):
    """A few blocks of streets, on which most pairs have several shortest paths."""
    wide, high = draw(st.integers(2, 4)), draw(st.integers(2, 3))
    n, unit = wide * high, draw(st.sampled_from([1, 0.1]))
    length = draw(
        st.sampled_from([st.just(unit), st.sampled_from([unit, unit, unit, 0, 2 * unit])])
    )
    pairs = [(v, v + 1) for v in range(n) if (v + 1) % wide] + [
        (v - wide, v) for v in range(wide, n)
    ]
    way = draw(st.sampled_from([None, None, "from-sites", "to-sites"]))
    pairs += [(v, u) for u, v in pairs if way and draw(st.integers(0, 4))]
    amounts = st.lists(st.integers(0, 4), min_size=n, max_size=n)
    offset, demand = draw(st.none() | amounts), draw(st.none() | amounts.filter(any))
    return Plain([(u, v, draw(length)) for u, v in pairs], offset, demand, n, way)


@st.composite
def digraphs(draw, max_size=7, numbers=NUMBERS):
    """A network whose edges become arcs. Some get a way back, and in some graphs all do."""
    plain = draw(networks(max_size, numbers, in_pieces=True))
    lengths = st.sampled_from([length for _, _, length in plain.edges])
    has_back = draw(st.sampled_from([st.booleans(), st.just(True), st.sampled_from([1, 1, 1, 0])]))
    arcs = plain.edges + [(v, u, draw(lengths)) for u, v, _ in plain.edges if draw(has_back)]
    way = draw(st.sampled_from(["from-sites", "to-sites"]))
    return Plain(arcs, plain.offset, plain.demand, plain.size, way)
