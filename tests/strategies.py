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


@st.composite
def trees(draw, max_size=9, demand=True, numbers=NUMBERS):
    n = draw(st.integers(1, max_size))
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
    return Plain(draw(st.permutations(edges)), offset, load)


@st.composite
def sitings(draw):
    """A tree, its candidates (or None) and its existing sites."""
    plain = draw(trees(max_size=7))
    vertex = st.sampled_from(plain.vertices)
    existing = draw(st.lists(vertex, unique=True, max_size=2))
    candidates = draw(st.none() | st.lists(vertex, unique=True, min_size=0 if existing else 1))
    return plain, candidates, existing
