"""Units, data frames and notebooks."""

import io
import pickle

import pandas as pd
import pytest

import treecenter as tc

EDGES = "source,target,length_km\n<b>,m,2\nm,z,4\n"
LOADS = "id,demand_mw,x,y\n<b>,1.2,0,0\nm,0,2,0\nz,1.2,6,0\n"


def test_units_reach_every_output(run, write, tmp_path):
    given = "k-center", write(EDGES), "-k1", "--vertices", write(LOADS, "v.csv")
    report = run(*given, "-o", tmp_path / "o.csv", "--plot", tmp_path / "o.svg").out
    assert "Radius     4.8 MW·km" in report
    assert "m serves 2.4 MW at 2 vertices; the farthest is z, at 4 km" in report
    assert "4.8 MW·km" in (tmp_path / "o.svg").read_text()
    units = {"unit": "km", "cost_unit": "MW·km", "demand_unit": "MW"}
    assert run(*given, "--json").records[0].items() >= units.items()
    assert pd.read_csv(tmp_path / "o.csv").iloc[2].to_dict().items() >= (units | {"x": 6}).items()
    assert "unit" not in run(*given, "--hops", "--json").records[0]


def test_a_unit_stays_with_its_numbers():
    tree = pickle.loads(pickle.dumps(tc.load(io.StringIO(EDGES))))
    assert tc.to_pandas(tree, tc.center(tree)).unit[0] == "km"
    other = tree.replace(length=[0, 1, 1])
    assert "unit" not in tc.to_pandas(other, tc.center(other))


def test_frames_keep_the_users_labels():
    tree = tc.Tree.from_edges([(0, 1), 7], [7, "x"])
    frame = tc.to_pandas(tree, tc.center(tree))
    assert (frame.label.tolist(), frame.site.tolist()) == (list(tree.labels), [7] * 3)
    with pytest.raises(tc.InputError, match="coordinates"):
        tc.to_geopandas(tree, tc.center(tree))


def test_notebooks():
    given = {"vertices": pd.read_csv(io.StringIO(LOADS))}
    for load in (tc.load, tc.load_forest, tc.load_network):
        html = load(io.StringIO(EDGES), **given)._repr_html_()
        assert "6 km" in html and "2.4 MW, at 2 vertices" in html and "&lt;b&gt;" in html
    html = tc.diameter(tc.load(io.StringIO(EDGES)))._repr_html_()
    assert pd.Series(["&lt;b&gt;, m, z", ">6<"]).map(html.__contains__).all()


def test_the_legend_explains_every_mark():
    tree = tc.load(io.StringIO(EDGES), vertices=io.StringIO(LOADS))

    def legend(x, result):
        ax = tc.plot(x, result)
        assert "scale bar" in [artist.get_gid() for artist in ax.artists]
        return {text.get_text() for text in ax.get_legend().get_texts()}

    assert legend(tree, tc.k_center(tree, 1, candidates=["m", "<b>"], existing=["z"])) >= {
        *("new site", "existing site", "other candidate", "each site's area"),
        "a demand of 1 MW, by area",
    }
    pair = tc.Tree.from_edges(["a"], ["b"], [2])
    assert legend(pair, tc.center(pair)) >= {"tied centers: any one will do", "worst served"}


@pytest.mark.parametrize("suffix", ["csv", "parquet", "xlsx"])
def test_inputs_with_different_columns_share_a_table(run, write, tmp_path, suffix):
    files = write("a,b,1\n", "1.csv"), write(EDGES, "2.csv"), write("a,b,1\n", "3.csv")
    assert run("center", *files, "-o", tmp_path / f"o.{suffix}").status == 0
    read = {"csv": pd.read_csv, "parquet": pd.read_parquet, "xlsx": pd.read_excel}[suffix]
    assert read(tmp_path / f"o.{suffix}").unit.fillna("").tolist() == ["", "", *["km"] * 3, "", ""]
