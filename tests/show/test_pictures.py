"""What a picture marks, and where."""

import io
from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from matplotlib.figure import Figure
from strategies import trees

import treecenter as tc
from treecenter._model.tree import open_tree
from treecenter._show.findings import findings_of
from treecenter._show.layout.placement import place
from treecenter._show.pictures import figures

EDGES = "a,b,2\nb,c,2\nc,d,5\nd,e,2\nc,f,1\n"
PLACES = "id,lon,lat\na,0,60\nb,1,60\nc,2,60\nd,3,61\ne,4,61\nf,2,59\n"


def draw(tree, result):
    return tc.plot(tree, result, Figure((8, 7)).add_subplot())


def marked(ax, gid):
    (artist,) = ax.findobj(lambda artist: artist.get_gid() == gid)
    return (artist.get_xydata() if hasattr(artist, "get_xydata") else artist.get_offsets()).tolist()


@pytest.fixture
def mapped():
    return tc.load(io.StringIO(EDGES), vertices=io.StringIO(PLACES))


def test_a_center_its_worst_trip_and_the_aspect(mapped):
    ax = draw(mapped, tc.center(mapped))
    assert marked(ax, "sites") == [[2, 60]]
    assert marked(ax, "worst trip") == [[4, 61], [3, 61], [2, 60]]
    assert ax.get_aspect() == pytest.approx(2, rel=0.01)
    assert ax.get_title("left").endswith("Minimized the largest distance to the center: 7")


def test_a_route_a_point_and_sites(mapped):
    assert marked(draw(mapped, tc.path_center(mapped, 5)), "route") == [[2, 60], [3, 61]]
    assert marked(draw(mapped, tc.absolute_center(mapped)), "sites") == [pytest.approx([2.3, 60.3])]
    ax = draw(mapped, tc.k_center(mapped, 1, existing=["e"]))
    assert (marked(ax, "sites"), marked(ax, "existing")) == ([[1, 60]], [[4, 61]])
    (network,) = ax.findobj(lambda artist: artist.get_gid() == "network")
    assert len(np.unique(network.get_colors(), axis=0)) == 2


def test_vertices_are_sized_by_demand(mapped):
    tree = mapped.replace(demand={"a": 1, "e": 9})
    ax = draw(tree, tc.median(tree))
    (dots,) = ax.findobj(lambda artist: artist.get_gid() == "vertices")
    assert marked(ax, "vertices") == [[4, 61], [0, 60]]
    assert dots.get_sizes()[0] > 5 * dots.get_sizes()[1]


def test_a_phylogram_marks_the_midpoint_at_its_depth():
    tree = tc.load(io.StringIO("(A:1,B:2,(C:1,D:9):3);"))
    assert marked(draw(tree, tc.absolute_center(tree)), "sites") == [[5, -3]]


@given(trees(max_size=30))
def test_the_layout_has_no_crossings(plain):
    placed = place(*open_tree(plain.tree()))
    edges = shapely.linestrings(placed.edges(np.arange(1, len(placed.xy))))
    assert len(np.unique(placed.xy.round(9), axis=0)) == len(placed.xy)
    edges = shapely.set_precision(edges, 1e-9)  # Ends that are shared must be equal.
    assert not any(a.crosses(b) for a, b in combinations(edges, 2))


@settings(max_examples=8)
@given(trees(max_size=25))
def test_every_result_is_drawn_and_labels_do_not_overlap(plain):
    tree = plain.tree()
    solvers = tc.jordan_center, tc.absolute_center, tc.path_median, tc.diameter, tc.eccentricity
    for result in (
        *(solver(tree) for solver in solvers),
        tc.k_center(tree, 5),
        tc.assign(tree, [0]),
    ):
        boxes = [text.get_window_extent() for text in draw(tree, result).texts]
        assert boxes
        assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))


def test_a_forest_is_one_map_or_a_limited_grid():
    rows = "".join(f"a{i},b{i},1\n" for i in range(9))
    places = "id,x,y\n" + "".join(f"a{i},{i},0\nb{i},{i},1\n" for i in range(9))
    for vertices, panels, notes in (
        (io.StringIO(places), 1, []),
        (None, 6, ["3 more trees are not shown, of 9 in all"]),
    ):
        forest = tc.load_forest(io.StringIO(rows), vertices=vertices)
        figure = figures.compose(findings_of(forest, [tc.center(tree) for tree in forest]))
        assert (len(figure.axes), [text.get_text() for text in figure.texts]) == (panels, notes)


def test_files_hold_labels_as_plain_text(run, write, tmp_path):
    import matplotlib

    path = write("$x^$,<b>,1\n<b>,\x1b[0m,1\n")
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        for suffix in ("svg", "pdf", "png"):
            assert run("center", path, "--plot", tmp_path / f"p.{suffix}").status == 0
    ElementTree.parse(tmp_path / "p.svg")
    assert (tmp_path / "p.pdf").read_bytes().startswith(b"%PDF")
    assert matplotlib.image.imread(tmp_path / "p.png").std() > 0
    tree = tc.load(path)
    texts = draw(tree, tc.center(tree)).texts
    assert {text.get_text() for text in texts} == {"$x^$", "<b>", r"\x1b[0m"}
    assert not any(text.get_parse_math() for text in texts)


def test_a_cover_does_not_claim_the_least_radius(mapped):
    title = draw(mapped, tc.cover(mapped, 10)).get_title("left")
    assert title.startswith("1 site, minimized in number for a radius of 10\nThe largest")


def test_a_tradeoff_curve(mapped):
    assert marked(draw(mapped, tc.tradeoff(mapped, sites=2)), "tradeoff") == [[1, 7], [2, 3]]


def test_the_result_must_belong_to_the_tree(mapped):
    with pytest.raises(tc.InputError, match="not a path in this tree"):
        draw(mapped, tc.PathCenter(("a", "e"), 1, 1))
    with pytest.raises(tc.InputError, match="result is needed"):
        draw(mapped, "c")
