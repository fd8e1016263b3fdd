"""Models, workbooks and other libraries' trees, by their own programs' rules; foreign formats."""

import io
import json
import re
import zipfile

import dendropy
import networkx as nx
import openpyxl
import pytest

import treecenter as tc
from treecenter._read.files.foreign import refuse_foreign_bytes, refuse_foreign_text


def lines(text):
    return text.replace(" / ", "\n") + "\n"


@pytest.fixture
def median(run, write):
    """The record of a median, for a model with ' / ' between its lines."""

    def median(text, *flags, name="m.inp"):
        result = run("median", write(lines(text), name), "--json", *flags)
        assert not result.status, result.err
        return result.records[0]

    return median


# pandapower


@pytest.fixture
def pp():
    import pandapower

    return pandapower


@pytest.fixture
def feeder(pp):
    """Two buses 1 km apart. The large load holds the median at bus 0."""
    net = pp.create_empty_network()
    pp.create_buses(net, 2, 20)
    pp.create_ext_grid(net, 0)
    pp.create_line_from_parameters(net, 0, 1, 1, 1e-4, 1e-3, 0, 1)
    pp.create_load(net, 0, 100)
    return net


@pytest.mark.parametrize(
    ("kind", "values", "power"),
    [
        ("motor", {"pn_mech_mw": 2, "cos_phi": 0.9, "efficiency_percent": 80, "scaling": 2}, 5),
        ("motor", {"pn_mech_mw": 2, "cos_phi": 0.9, "loading_percent": 50}, 1),
        ("ward", {"ps_mw": 1, "qs_mvar": 0, "pz_mw": 2, "qz_mvar": 0}, 3),
        (
            "xward",
            dict(ps_mw=1, qs_mvar=0, pz_mw=2, qz_mvar=0, r_ohm=0, x_ohm=9, vm_pu=1),  # noqa: C408
            3,
        ),
        ("storage", {"p_mw": 2, "max_e_mwh": 9, "scaling": 0.5}, 1),
        ("shunt", {"q_mvar": 0, "p_mw": 1, "step": 2, "max_step": 2, "vn_kv": 10}, 8),
        ("asymmetric_load", {"p_a_mw": 1, "p_c_mw": 2}, 3),
    ],
)
@pytest.mark.filterwarnings("ignore")
def test_every_consumer_is_demand(pp, feeder, kind, values, power):
    create = getattr(pp, f"create_{kind}")
    create(feeder, 1, **values)
    create(feeder, 1, **values, in_service=False)
    for source in (feeder, io.StringIO(pp.to_json(feeder))):
        assert tc.median(tc.load(source)).total == pytest.approx(power)
    pp.runpp(feeder, numba=False)
    assert feeder.res_line.p_from_mw[0] == pytest.approx(power, rel=1e-4)


@pytest.mark.parametrize("name", ["pv_module", "_module", '{"_module": "a", "_class": "b"}'])
def test_only_a_key_marks_an_object(pp, feeder, name):
    far = pp.create_bus(feeder, 20, name=name)
    pp.create_dcline(feeder, 1, far, 1, 0, 0, 1, 1, name=name)
    feeder.line["pv_module"] = 1
    assert len(tc.load(io.StringIO(pp.to_json(feeder)))) == 3


def test_no_table_of_edges_is_dropped(pp, feeder):
    document = json.loads(pp.to_json(feeder))
    document["_object"]["dcline"]["_object"] = json.dumps({"data": [[{"_module": "a"}]]})
    with pytest.raises(tc.InputError, match="'dcline' holds objects"):
        tc.load(io.StringIO(json.dumps(document)))


@pytest.mark.parametrize("opened", [None, 1, 2, 3])
def test_three_windings_make_no_cycle(pp, feeder, opened):
    pp.create_buses(feeder, 2, 10)
    for _ in range(2):
        index = pp.create_transformer3w(feeder, 1, 2, 3, "63/25/38 MVA 110/20/10 kV")
        if opened is not None:
            pp.create_switch(feeder, opened, index, "t3", closed=False)
    pieces = {frozenset(tree.labels) for tree in tc.load_forest(feeder)}
    graph = pp.topology.create_nxgraph(feeder)
    assert pieces == set(map(frozenset, nx.connected_components(graph)))
    assert tc.diameter(tc.load(feeder, ignore=["status", "demand"])).length == 1


# SWMM and EPANET

SEWER = "[JUNCTIONS] / a 1 / b 1 / [CONDUITS] / c a b 10"
WATER = "[JUNCTIONS] / a 0 9 / b 0 1 / [TANKS] / t 0 / [PIPES] / p a b 10 / q b t 10"


def test_the_last_flow_of_a_node_counts(median):
    flows = "[POLLUTANTS] / Flowers MG/L / [DWF] / a FLOW 9 / b FLOW 5 / B flows 2 / b FLOWERS 7"
    assert median(f"{SEWER} / {flows}", "--demand=dwf")["total"] == 20


@pytest.mark.parametrize(
    ("nodes", "links"),
    [
        ("[STORAGES]", "[PUMP_STATIONS]"),
        ("[Storage Units]", "[weirs-2]"),
        ("[JUNCS]", "[ORIFICE]"),
        ("[OUTFALL_NODES]", "[OUTLET"),
    ],
)
def test_a_heading_may_go_on_past_its_stem(median, nodes, links):
    assert median(f"{SEWER} / {nodes} / s 1 / {links} / p b s / [OUTLINE] / x y z")["size"] == 3


@pytest.mark.parametrize(("one", "other"), [("ä", "Ä"), ("ß", "SS"), ("ж", "Ж")])
def test_swmm_folds_only_ascii(median, one, other):
    text = f"[JUNCTIONS] / n{one} 1 / n{other} 1 / [CONDUITS] / c N{one} N{other} 10"
    assert median(text)["total"] == 10


@pytest.mark.parametrize("section", ["TANKS", "RESERVOIRS"])
def test_only_junctions_have_demands(median, section):
    record = median(f"{WATER.replace('TANKS', section)} / [DEMANDS] / t 100 / MULT 1 / b 2 / b 1")
    assert (record["vertices"], record["total"]) == (["a"], 30)


@pytest.mark.parametrize(
    ("line", "unit"),
    [("UNIT LPS", "L/s·m"), ("units: cmh.", "m³/h·m"), ("Unit SI", "L/s·m"), ("UNITS", "gpm·ft")],
)
def test_a_keyword_is_known_by_its_stem(median, line, unit):
    assert median(f"{WATER} / [OPTIONS] / {line}")["cost_unit"] == unit


# Workbooks


@pytest.fixture
def book(tmp_path):
    def book(state="hidden", **sheets):
        workbook, path = openpyxl.Workbook(), tmp_path / "t.xlsx"
        workbook.remove(workbook.active)
        for title, rows in sheets.items():
            sheet = workbook.create_sheet(title)
            sheet.sheet_state = state if title == "Old" else "visible"
            for row in rows.split(" / "):
                sheet.append([int(c) if c.isdigit() else c or None for c in row.split(",")])
        workbook.save(path)
        return path

    return book


@pytest.mark.parametrize("state", ["hidden", "veryHidden"])
@pytest.mark.parametrize("header", ["", "from,to,length / "])
def test_the_visible_sheet_is_read(center, book, state, header):
    path = book(state, Now=f"{header}a,b,1 / b,c,1", Old="source,target,length / x,y,5 / y,z,5")
    assert center(path) == [("b", 1)]
    assert "'Old'" in center.said and "--sheet" in center.said
    assert (center(path, "--sheet", "Old"), center.said) == ([("y", 5)], "")


def test_a_hidden_sheet_behind_a_cover(center, book):
    assert center(book(Cover="Our pipes", Old="from,to,length / x,y,5 / y,z,5")) == [("y", 5)]
    assert "hides" in center.said


@pytest.mark.parametrize(
    ("rows", "place"),
    [
        ("id,parent,length / a,,0 / b,a,1 / c,=A3,1", "row 4, column 'parent'"),
        ("id,parent,length / a,,0 / b,=A2,1 / c,=A3,1", "row 3, column 'parent'"),
        ("from,to,length / a,b,1 / =B2,c,1", "row 3, column 'from'"),
        ("from,to,length / =X1,=Y1,1 / =X2,=Y2,1", "row 2, column 'from'"),
        ("from,to,length / a,b,=1+1 / b,c,=2+2", "row 2, column 'length'"),
        ("from,to,length / a,b,1 / b,c,1 / =X1,=Y1,=Z1", "row 4, column 'from'"),
        ("from,to,length / =X1,=Y1,=Z1", "row 2"),
        ("=X1,=Y1,=Z1 / =X2,=Y2,=Z2", "row 1"),
        ("a,b,=1+1 / b,c,=2+2", "row 1, column 3"),
        ("id,parent,length,demand / a,,0,1 / b,a,1,=1+1", "row 3, column 'demand'"),
        ("from,to,length,in_service / a,b,1,1 / b,c,1,=1-1", "row 3, column 'in_service'"),
    ],
)
def test_a_formula_without_a_saved_value(center, book, rows, place):
    assert center(book(S=rows)) is None
    assert f"sheet 'S', {place}: the formula's value is missing; open" in center.said


@pytest.mark.parametrize(
    "rows", ["id,demand / a,1 / c,=1+1", "id,demand / a,1 / =A1,1", "x,y,demand / 0,0,1 / 2,=0,1"]
)
def test_an_unsaved_formula_in_a_vertex_table(center, book, rows):
    road = 'WKT / "LINESTRING (0 0, 2 0)"' if rows[0] == "x" else "from,to / a,b / b,c"
    assert center(road, "--vertices", book(S=rows)) is None
    assert "row 3" in center.said and "formula's value" in center.said


@pytest.mark.parametrize(
    "rows",
    [
        "from,to,length,check / a,b,1,=C2 / b,c,1,=C3 / ,,,=C4",
        "=TODAY() / from,to,length / a,b,1 / b,c,1 / Total,,=SUM(C3:C4)",
        "from,to,length / a,b,1 / b,c,1 / ,,=SUM(C2:C3)",
    ],
)
def test_an_unused_formula_needs_no_value(center, book, rows):
    assert center(book(S=rows)) == [("b", 1)]
    assert "formula's value" not in center.said


@pytest.mark.parametrize(
    ("cell", "is_saved"),
    [
        ('<c r="B2" t="str"><f>""</f><v></v></c>', True),
        ('<c r="B2" t="str"><f t="shared" si="0"/><v/></c>', True),
        ('<c r="B2"><f t="shared" si="0"/></c>', False),
        ('<c t="str" r="B2">\n <f>X1</f>\n</c>', False),
    ],
)
def test_an_empty_text_is_a_saved_value(center, book, write, cell, is_saved):
    changed = io.BytesIO()
    with (
        zipfile.ZipFile(book(S="id,parent,length / a,=X1,0 / b,a,1 / c,b,1")) as old,
        zipfile.ZipFile(changed, "w") as new,
    ):
        for name in old.namelist():
            new.writestr(name, re.sub('<c r="B2".*?</c>', cell, old.read(name).decode()))
    assert center(write(changed.getvalue(), "u.xlsx")) == ([("b", 1)] if is_saved else None)


# The trees of other libraries


def parsed(library, text):
    if library == "dendropy":
        return dendropy.Tree.get(data=text, schema="newick")
    module = pytest.importorskip(library)
    if library == "skbio":
        return module.TreeNode.read([text])
    if library == "ete3":
        return module.Tree(text, format=1)
    return module.read(io.StringIO(text), "newick")


@pytest.mark.parametrize("library", ["dendropy", "skbio", "Bio.Phylo", "ete3"])
@pytest.mark.parametrize("tag", ["#H1", "#LGT12"])
def test_a_hybrid_in_an_object_makes_a_cycle(library, tag):
    text = f"((A:1,(B:1)x{tag}:2)u:1,({tag}:3,C:9)v:5)r;"
    network = tc.load_network(parsed(library, text))
    assert list(network.labels) == ["r", "u", "A", f"x{tag}", "B", "v", "C"]
    assert tc.center(network) == tc.center(tc.load_network(io.StringIO(text)))
    assert tc.diameter(network).length == 15
    with pytest.raises(tc.NotATreeError):
        tc.load(parsed(library, text))


def test_an_objects_lengths_are_settled_as_a_texts():
    with pytest.warns(tc.InputWarning) as said:
        assert tc.diameter(tc.load(parsed("dendropy", "((A:-1,B):2,C:3):7;"))).length == 5
    assert [str(warning.message) for warning in said] == [
        "1 missing length counted as 0 (first at node 'B')",
        "1 negative length counted as 0 (first at node 'A')",
    ]


def test_collections_of_trees():
    from Bio import Phylo

    text = "((A:1,B:2):3,C:4);\n(A:5,(B:1,C:1):1);"
    own = [list(tree.labels) for tree in tc.load_forest(io.StringIO(text))]
    phylogenies = [tree.as_phyloxml() for tree in Phylo.parse(io.StringIO(text), "newick")]
    for trees in (
        dendropy.TreeList.get(data=text, schema="newick"),
        dendropy.DataSet.get(data=text, schema="newick"),
        Phylo.PhyloXML.Phyloxml({}, phylogenies),
    ):
        forest = tc.load_forest(trees)
        assert [list(tree.labels) for tree in forest] == own
        assert [tc.diameter(tree).length for tree in forest] == [9, 7]
    for part in (phylogenies[0].root[0], parsed("dendropy", text).seed_node.child_nodes()[0]):
        assert tc.diameter(tc.load(part)).length == 3


def test_other_objects_of_those_libraries():
    import skbio
    from Bio.Nexus import Nexus, Trees

    for other in (
        Trees.Tree("(A:1,B:2);"),
        Nexus.Nexus(),
        dendropy.TreeArray(),
        dendropy.DnaCharacterMatrix(),
        skbio.DistanceMatrix([[0]]),
        [parsed("dendropy", "(A:1,B:2);")],
    ):
        with pytest.raises(tc.InputError, match=r"cannot read a .*; give (a|the) path"):
            tc.load(other)
    with pytest.raises(tc.InputError, match="holds no tree"):
        tc.load(dendropy.TreeList())


# Foreign formats


@pytest.mark.parametrize("name", ["f", "f.txt", "f.csv", "f.xml", "f.dat"])
@pytest.mark.parametrize("kind", ["TIFF", "PNG", "JPEG", "GIF", "BMP"])
def test_an_image_is_named(center, write, name, kind):
    from PIL import Image

    Image.new("L", (9, 9)).save(image := io.BytesIO(), kind)
    assert center(write(image.getvalue(), name)) is None
    assert ("GeoTIFF" if kind == "TIFF" else "an image") in center.said
    assert "GeoPackage" in center.said


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("?SNDlib native format; type: network; version: 1.0 / NODES ( / a ( 1 2 ) / )", "SNDlib"),
        ('<?xml version="1.0"?> / <network xmlns="http://sndlib.zib.de/network">', "SNDlib"),
        ("<!-- a > b --> / <network> / <nodes/> / </network>", "XML other than GraphML"),
        ('<?xml version="1.0"?> / <rdf:RDF xmlns:cim="c">', "XML other than GraphML"),
        ("NAME : a / TYPE: TSP / DIMENSION : 1 / NODE_COORD_SECTION / 1 0 0", "TSPLIB"),
        ("33D32945 STP File, STP Format Version 1.0 / SECTION Comment", "SteinLib"),
        ("SECTION Graph / Nodes 2 / Edges 1 / E 1 2 1", "SteinLib"),
        ("999 / a note /   0 / SECTION /   2 / HEADER", "DXF"),
        ("#header / LEDA.GRAPH / string / int / -1", "LEDA"),
        ("ncols 2 / nrows 1 / xllcorner 0 / yllcorner 0 / cellsize 1 / 1 2", "raster"),
        ("c roads / p sp 2 1 / a 1 2 5", "DIMACS"),
        ("DL n=2 / format = edgelist1 / data: / 1 2", "UCINET"),
        ('/* a */ / graph "a b" { / a -- b }', "DOT"),
        ("Clear / New Circuit.a / ~ basekv=11", "OpenDSS"),
        ('Version 300 / Charset "Neutral"', "MapInfo"),
        (">a / ACGTACGTACGTACGTACGTACGT", "FASTA"),
    ],
)
def test_a_foreign_text_is_named(center, write, text, name, ending):
    assert center(write(lines(text).replace("\n", ending), "f.dat")) is None
    assert name in center.said and "does not read; " in center.said


@pytest.mark.parametrize(
    "text",
    [
        "from,to / New Line.1,New Circuit.2",
        "*Network of pipes / from,to / a,b",
        "graph b {'length': 2}",
        "graph b {}",
        "p max 1 2 / max q 1 2",
        ">from,to / Llanfairpwllgwyngyllgogerych,b",
        "<table>,<chair>,1",
        "<Null>\t<a>\t1",
        "NAME: pipes / TYPE: water / FROM_SECTION,TO_SECTION / a,b",
        "ncols 1 / nrows 2",
        "dl n 1",
        "0 / 1",
        "BMW,GIF,1",
        "GIF89a,b,1",
        '{"type": "Topology", "nodes": [], "edges": []}',
        '<?xml version="1.0"?> / <!-- <svg a="b"> --> / <g:graphml xmlns:g="g"><g:graph/>',
        "Version 1 / graph [ / ]",
    ],
)
def test_no_readable_text_is_foreign(text):
    refuse_foreign_bytes(lines(text).encode())
    refuse_foreign_text(lines(text))
