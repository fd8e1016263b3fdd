"""The page, in headless Chromium."""

import io
import shutil

import pytest
from playwright.sync_api import sync_playwright

import treecenter as tc
from treecenter._show.page import frames

EVIL = "</script><img src=x onerror=alert(1)> $$x$$ @y"
EDGES = f'source,target,length_km\n"{EVIL}",b,9\nb,c,1\nc,d,7\nd,b,7\nd,e,20\n'
MODEL = "Bokeh.documents[0].get_model_by_name"


@pytest.fixture(scope="module")
def browser():
    if (path := shutil.which("chromium")) is None:
        pytest.skip("the page is tested in Chromium, which is not installed")
    with sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=path)


@pytest.fixture
def opened(browser):
    """Opens a file. The test fails on any request but for that, and on any error."""
    page, faults = browser.new_context(offline=True).new_page(), []

    def open_file(path):
        page.on(
            "request", lambda r: r.url.startswith(("data:", path.as_uri())) or faults.append(r.url)
        )
        page.goto(path.as_uri())
        page.wait_for_function("window.Bokeh?.documents[0]?.is_idle")
        return page

    page.on("console", lambda said: said.type == "error" and faults.append(said.text))
    page.on("pageerror", lambda error: faults.append(error))
    page.on("dialog", lambda dialog: faults.append(dialog.message))
    yield open_file
    page.context.close()
    assert faults == []


def sites(page):
    marks = page.evaluate(f"{MODEL}('marks').data")
    return {
        label for label, kind in zip(marks["label"], marks["kind"], strict=True) if kind == "site"
    }


def tip_at(page, plot, x, y):
    """The tooltip at a point of a plot. All three are given in JavaScript."""
    place = page.evaluate(
        f"""() => {{
            const view = Bokeh.index.get_one({plot}), box = view.el.getBoundingClientRect();
            return [box.x + view.frame.x_scale.compute({x}),
                    box.y + view.frame.y_scale.compute({y})];
        }}"""
    )
    tip = page.locator(".bk-tooltip-content:visible")
    page.mouse.move(0, 0)
    tip.wait_for(state="hidden")
    page.mouse.move(*place, steps=3)
    return tip


def hovered(page, name):
    data = f"{MODEL}('vertices').data"
    i = page.evaluate(f"{data}.label.findIndex((label) => label.includes({name!r}))")
    return tip_at(page, f"{MODEL}('plan')", f"{data}.x[{i}]", f"{data}.y[{i}]")


def figures(tip):
    return [cell.strip() for cell in tip.locator(".bk-tooltip-row-value").all_inner_texts()]


@pytest.mark.parametrize("text", ["123,456,789", "0.00004", "1,234.567", "1.5e-12"])
def test_only_true_digits(opened, tmp_path, text):
    value = float(text.replace(",", ""))
    tree = tc.Tree.from_edges(["hub"] * 4, list("pqrs"), [value, *[2 * value] * 3])
    tree = tree.replace(demand={"hub": 99 * value, **dict.fromkeys("pqrs", value)})
    tc.write(tree, tc.tradeoff(tree, 3), tmp_path / "o.html")
    page = opened(tmp_path / "o.html")
    assert figures(hovered(page, "p")) == ["p", text, "hub", text]
    page.locator(".noUi-handle").press("ArrowLeft")
    page.wait_for_function(f"{MODEL}('slider').value == 1")
    assert figures(hovered(page, "p")) == ["p", text, "hub", text]

    tree = tc.Tree.from_edges(["a", "b"], ["b", "c"], [value, value])
    tc.write(tree, tc.tradeoff(tree, 3), tmp_path / "o.html")
    page, chart = opened(tmp_path / "o.html"), f"{MODEL}('chart')"
    assert figures(tip_at(page, chart, 1, value)) == ["1", text]
    assert page.evaluate(f"{chart}.left[0].formatter.doFormat([0, {value}], {{}})") == ["0", text]


def test_vertices_at_one_place_give_one_tip(opened, run, write, tmp_path):
    places = write("id,x,y\na,0,0\nb,0,0\nc,0,0\nd,5,5\n", "v.csv")
    edges = write("a,b,1\nb,c,1\nc,d,7\n")
    assert run("center", edges, "--vertices", places, "--plot", tmp_path / "o.html").status == 0
    tip = hovered(opened(tmp_path / "o.html"), "a")
    assert tip.inner_text().count("label") == 1


def test_loads_and_detours_follow_the_slider(opened, tmp_path):
    tree = tc.Tree.from_edges(list("abc"), list("bcd"), [1, 2, 4])
    curve = tc.tradeoff(tree, 3, "total", candidates=list("acd"), capacity={"a": 2, "c": 1, "d": 2})
    tc.write(tree, curve, tmp_path / "o.html")
    page = opened(tmp_path / "o.html")
    assert sites(page) == {"a\n2 of 2", "d\n2 of 2"}
    assert figures(hovered(page, "c")) == ["c", "1", "d", "4", "1"]
    assert "diverted" in page.evaluate(f"{MODEL}('marks').data.kind")
    assert page.get_by_text("c to d, 1 farther than a").is_visible()
    page.locator(".noUi-handle").press("End")
    page.wait_for_function(f"{MODEL}('slider').value == 3")
    assert figures(hovered(page, "c")) == ["c", "1", "c", "0", "0"] and "d\n1 of 2" in sites(page)


def test_the_page_of_a_tradeoff(opened, run, write, tmp_path):
    path = write(EDGES)
    assert run("tradeoff", path, "--sites=5", "--plot", tmp_path / "plan.html").status == 0
    page, curve = opened(tmp_path / "plan.html"), tc.tradeoff(tc.load_network(path), 5)
    assert len(sites(page)) == 3
    for key, k in (("ArrowLeft", 2), ("ArrowLeft", 1), ("End", 5)):
        page.locator(".noUi-handle").press(key)
        page.wait_for_function(f"{MODEL}('slider').value == {k}")
        assert {label[:9] for label in sites(page)} == {label[:9] for label in curve.choices[k - 1]}
    assert page.get_by_text(EVIL[:30]).first.is_visible() and not page.locator("img").count()

    tip = hovered(page, "script")
    assert tip.inner_text().count(EVIL) == 2 and "distance (km)" in tip.inner_text()
    assert not page.locator("img").count()

    before = page.evaluate(f"{MODEL}('scale').text")
    page.mouse.wheel(0, -2000)
    page.wait_for_function(f"{MODEL}('scale').text != {before!r}")


@pytest.mark.parametrize(
    "command",
    [
        "center --hops",
        "absolute-center",
        "eccentricity",
        "path-center --spanning-tree",
        "max-cover -k1 --radius=2 --candidates=b,c --existing=e",
        "tradeoff --route --spanning-tree",
        "k-median -k3 --together",
    ],
)
def test_other_answers(opened, run, write, tmp_path, command):
    name, *flags = command.split()
    assert run(name, write(EDGES + "x,y,1\n"), *flags, "--plot", tmp_path / "o.html").out
    assert opened(tmp_path / "o.html").get_by_text("What was read").is_visible()


def test_it_says_what_it_left_out(opened, tmp_path, monkeypatch):
    monkeypatch.setattr(frames, "MOST_SEGMENTS", 3)
    monkeypatch.setattr(frames, "MOST_VERTICES", 4)
    tree = tc.load(io.StringIO("((A:1,B:2):1,(C:1,D:5):2);"))
    tc.write(tree, tc.center(tree), tmp_path / "o.html")
    page = opened(tmp_path / "o.html")
    assert page.get_by_text("Of 6 edges, the 3 longest").is_visible()
    assert page.get_by_text("Of 7 vertices, the 4 of most demand").is_visible()


def test_the_lines_of_a_matrix_follow_the_slider(opened, tmp_path):
    places = io.StringIO("id,x,y\na,0,0\nb,50,0\nc,100,0\nW,0,30\nE,100,30\n")
    matrix = tc.load_matrix(io.StringIO("id,W,E\na,1,9\nb,4,5\nc,8,1\n"), vertices=places)
    tc.write(matrix, tc.tradeoff(matrix, 2, "total"), tmp_path / "plan.html")
    page = opened(tmp_path / "plan.html")
    ends = f"Array.from({MODEL}('lines').data.x1)"
    assert (sites(page), page.evaluate(ends)) == ({"W"}, [-50, -50, -50])
    page.evaluate(f"{MODEL}('slider').value = 2")
    page.wait_for_function(f"{MODEL}('marks').data.kind.filter((k) => k == 'site').length == 2")
    assert page.evaluate(ends) == [-50, -50, 50]


@pytest.mark.parametrize("directed", [False, True])
def test_a_route_that_runs_one_way_has_arrows(opened, write, tmp_path, directed):
    places = write("id,x,y\na,0,0\nb,10,0\nc,20,0\n", "places.csv")
    edges = write("source,target,length\nc,b,1\nb,a,1\na,c,9\n")
    network = tc.load_network(edges, vertices=places, directed=directed)
    tc.write(network, tc.path_median(network), tmp_path / "o.html")
    page = opened(tmp_path / "o.html")
    arrows = page.evaluate(f"{MODEL}('arrows').data")
    westward = [end < start for start, end in zip(arrows["x_start"], arrows["x_end"], strict=True)]
    assert westward == [True] * 5 * directed
    assert page.get_by_text("the way that it runs").is_visible() == directed
