"""A name suggests a role, and the values must bear it out."""

import io
import warnings

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import trees

import treecenter as tc

RIVERS = "201,{0},3 / 202,201,2 / 203,201,4 / 301,{0},9 / 302,301,1"


@pytest.mark.parametrize(
    ("header", "mark"),
    [
        ("comid,tocomid,lengthkm", "0"),
        ("HYRIV_ID,NEXT_DOWN,LENGTH_KM", "0"),
        ("LINKNO,DSLINKNO,Length", "-1"),
        ("HydroID,NextDownID,Shape_Length", "-1"),
        ("id,toid,length_km", ""),
        ("Hydroseq,DnHydroseq,LENGTHKM", "0"),
        ("huc12,tohuc,length", "OCEAN"),
        ("seg_id,tosegment,seg_length", "0"),
        ("US_MH,DS_MH,Length", "OUTFALL"),
        ("us_node_id,ds_node_id,conduit_length", "-9999"),
        ("FROMMH,TOMH,LENGTH", "<Null>"),
    ],
)
def test_each_outlet_is_a_vertex_and_keeps_its_reach(center, header, mark):
    assert center(f"{header} / {RIVERS.format(mark)}") == [("201", 4), ("301", 9)]
    source, target, _ = header.split(",")
    if "id,toid" not in header:
        flags = "--source", source, "--target", target
        assert center(f"{header} / {RIVERS.format(mark)}", *flags) == [("201", 4), ("301", 9)]


def test_a_shared_zero_is_a_hub_under_source_and_target(center):
    assert center(f"source,target,length / {RIVERS.format(0)}") == [("0", 10)]
    assert center.said == ""
    assert center("upstream,downstream / 1,0 / 2,0 / 3,0") == [("0", 1)]
    assert "--next" in center.said
    assert center(f"from,to,length / {RIVERS.format('NULL')}") == [("NULL", 10)]
    assert "'NULL' is taken as a vertex" in center.said


def test_unknown_names_with_outlets_ask_and_the_advice_works(center):
    table = f"stretch,below,length / {RIVERS.format(0)}"
    assert center(table) is None
    assert "--id stretch --next below" in center.said
    assert center(table, "--id", "stretch", "--next", "below") == [("201", 4), ("301", 9)]


def test_nodes_win_over_reaches_and_reaches_carry_demand(center):
    table = "comid,tocomid,fromnode,tonode,length / 7,0,b,a,1 / 8,7,c,b,1"
    assert center(table) == [("b", 1)]
    assert center("comid,tocomid,length,demand / 7,0,1,0 / 8,7,1,5") == [("8", 0)]


@pytest.mark.parametrize(
    "header",
    ["employee_id,manager_id", "EmployeeID,ReportsTo", "empno,mgr", "tax_id,parent_tax_id"],
)
@pytest.mark.parametrize("none", ["NULL", "", "1"])
def test_hierarchies(center, header, none):
    assert center(f"{header} / 1,{none} / 2,1 / 3,2 / 4,3") == [("2 3", 2)]
    assert (center.record["size"], center.said) == (4, "")


def test_a_parent_may_be_given_by_name(center):
    assert center("id,name,parent / 1,a, / 2,b,a / 3,c,b") == [("b", 1)]


@pytest.mark.parametrize("ends", ["US_MH,DS_MH", "Inlet Node,Outlet Node", "bus0,bus1", "A,B"])
def test_a_material_is_no_vertex(center, ends):
    rows = "P1,PVC,1,2,100 / P2,PVC,2,3,100 / P3,PVC,3,4,100 / P4,PVC,4,5,900"
    found = center(f"PipeID,Material,{ends},Length / {rows}")
    if ends == "A,B":
        assert (found, "--source A --target B" in center.said) == (None, True)
    else:
        assert found == [("4", 900)]


def test_dates_are_no_ends(center):
    rows = "plan,,1,9 / design,plan,1,3 / build,plan,3,8 / test,build,6,8 / fix,test,7,8"
    assert center(f"id,parent,start,end / {rows}") is None
    assert "--id id --parent parent" in center.said
    assert center(f"id,parent,start,end / {rows}", "--parent", "parent") == [("build", 2)]


def test_the_key_whose_values_fit(center, run, write):
    edges = "0,1,1 / 1,2,1 / 2,3,1"
    vertices = ",name,demand / 0,1,0 / 1,2,9 / 2,3,1 / 3,4,0"
    assert center(edges, vertices=vertices) == [("1", 1)]
    assert center.record["read"]["key"] == ""
    files = (
        write(edges.replace(" / ", "\n")),
        "--vertices",
        write(vertices.replace(" / ", "\n"), "v.csv"),
    )
    assert "Key        column 1" in run("center", *files).out


def test_an_index_in_parquet_metadata(tmp_path):
    edges = pd.DataFrame({"u": [1, 2, 3], "v": [2, 3, 4]})
    loads = pd.DataFrame(
        {"zone": [4, 3, 2, 1], "demand": [9, 0, 0, 1]}, pd.RangeIndex(1, 5, name="id")
    )
    loads.to_parquet(tmp_path / "v.parquet")
    for vertices in (loads, tmp_path / "v.parquet"):
        assert tc.median(tc.load(edges, vertices=vertices)).vertices == (1,)


def test_an_unnamed_index_may_be_the_key():
    buses = pd.DataFrame({"name": list("abc"), "demand": [0, 0, 4]})
    tree = tc.load(pd.DataFrame({"from_bus": [0, 1], "to_bus": [1, 2]}), vertices=buses)
    assert tc.median(tree).vertices == (2,)


HEADERS = [
    ("source", "target"),
    ("from_bus", "to_bus"),
    ("start", "end"),
    ("US_MH", "DS_MH"),
    ("here", "there"),
    ("id", "parent"),
    ("employee", "manager_id"),
    ("comid", "tocomid"),
]
DECOYS = ["material", "zone", "year", "owner", "kv", "phase", "name", "from_year", "note"]


@settings(max_examples=3 * settings().max_examples)
@given(
    trees(demand=False, min_size=2),
    st.sampled_from(HEADERS),
    st.sampled_from(["{}", "1{}0", "n{}"]),
    st.data(),
)
def test_shuffled_columns_and_decoys_change_nothing_or_ask(plain, header, style, data):
    tree = plain.tree()
    rows = [(v, u, float(plain.d(u, v))) for u, v in tree.recursive()]
    if header[0] in ("id", "employee"):
        rows.append((tree.canonical()[1][0], None, 0))
    label = lambda v: "" if v is None else style.format(v + 1)  # noqa: E731
    columns = {
        header[0]: [label(row[0]) for row in rows],
        header[1]: [label(row[1]) for row in rows],
        "length": [row[2] for row in rows],
    }
    for name in data.draw(st.lists(st.sampled_from(DECOYS), unique=True, max_size=4)):
        cells = data.draw(
            st.sampled_from(
                [st.integers(0, 9), st.sampled_from(["PVC", "a", "b", "c"]), st.floats(0, 9)]
            )
        )
        columns[name] = data.draw(st.lists(cells, min_size=len(rows), max_size=len(rows)))
    text = pd.DataFrame(columns)[data.draw(st.permutations(list(columns)))].to_csv(index=False)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", tc.InputWarning)
            found = tc.center(tc.load(io.StringIO(text)))
    except tc.InputError as error:
        assert any(asked in str(error) for asked in ("which ", "--header")), text
    else:
        expected = tc.center(tree.replace(offset=None))
        assert set(found.vertices) == set(map(label, expected.vertices)), text
        assert found.radius == pytest.approx(expected.radius)


@pytest.mark.parametrize(
    ("table", "answer"),
    [
        ("id,node,parent_node,length / 1,2,,0 / 2,3,1,5 / 3,1,2,1 / 4,4,1,9", [("1", 9)]),
        ("id,taxid,parent_taxid / 1,3, / 2,1,3 / 3,4,1", [("1", 1)]),
        ("From,To,FNODE,TNODE,Length / 0,1,A,B,1 / 1,3,B,C,2 / 0,5,C,D,5", [("C", 5)]),
        ("FROMCOMID,TOCOMID / 0,11 / 0,12 / 11,13 / 12,13 / 13,0", [("13", 1)]),
        ("PID,PPID,CMD / 1,0,init / 20,1,sshd / 30,20,bash", [("20", 1)]),
        ("label,node,ancestor / A,1,4 / B,2,4 / NA,4,0", [("4", 1)]),
    ],
)
def test_more_fields(center, table, answer):
    assert center(table) == answer


def test_more_doubts(center):
    assert center("link,from,to,Length / 11,0,13,1 / 12,0,13,2 / 13,0,14,5 / 14,0,0,3") is None
    assert "--id link --next to" in center.said
    assert (
        center("1,2,1 / 2,3,2 / 3,4,5", vertices="id,nearest_node,demand / 1,4,9 / 2,4,1") is None
    )
    center("Subbasin,FROM_NODE,TO_NODE / 1,1,3 / 2,2,3 / 3,3,0 / 4,4,0")
    assert "separate outlets" in center.said
