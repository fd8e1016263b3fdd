"""EPANET, SWMM, pandapower and navis."""

import io
import json
import sys

import pandas as pd
import pytest

import treecenter as tc

WATER = """[TITLE]
A "small net; with (brackets)
[junctions]
;ID Elev Demand
 a  10   2   ; a comment
 b  10
 c  10  -5
 "d e" 10 100
[RESERVOIRS]
 R 50
[PIPES]
 1 a b 100 12 100 0 Closed
 2 b c 1e2 12 100
 3 c "d e" 50.5 12 100 0 CV
[PUMPS]
 4 R a HEAD 1
[DEMANDS]
 "d e" 1 ;homes
 "d e" 2 ;a school
[OPTIONS]
 Units LPS
[COORDINATES]
 a 0 0
 b 100 0
 c 100 100
 "d e" 150 100
 R -1 0
[VERTICES]
 2 120 50
[END]
[JUNCTIONS]
 z 1
"""
SEWER = """[OPTIONS]
FLOW_UNITS CFS
[JUNCTIONS]
J1 9 4
J2 8 4
[OUTFALLS]
Out 1 FREE
[CONDUITS]
C1 j1 J2 300 0.01 0 0
[WEIRS]
W1 J2 OUT TRANSVERSE 2 3.3
[DWF]
J1 FLOW 0.5
J1 TSS 200
"""


def test_epanet(run, write):
    for name in ("net.inp", "net.txt"):
        done = run("median", write(WATER, name), "--json")
        (record,) = done.records
        assert (record["size"], record["vertices"], record["total"]) == (5, ["d e"], 501)
        assert (record["cost_unit"], record["coordinates"]) == ("L/s·m", [[150, 100]])
        assert "1 junction with an inflow" in done.err


def test_swmm(run, write):
    done = run("diameter", write(SEWER, "s.inp"))
    assert "300 ft" in done.out and "--demand dwf" in done.err
    assert run("median", write(SEWER, "s.inp"), "--demand=dwf", "--json").records[0]["total"] == 0


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("1 a b 100", "1 a x 100", r"line 12, in \[PIPES\]: there is no node 'x'"),
        ("50.5", "50,5", "the length '50,5' is not a number"),
        ("1e2 12 100", "", "the length is missing"),
        (" R 50", " a 50", "listed twice"),
        ("LPS", "pints", "no unit of flow"),
    ],
)
def test_a_faulty_model(old, new, words):
    with pytest.raises(tc.InputError, match=words):
        tc.load_network(io.StringIO(WATER.replace(old, new)))


def test_a_pandapower_file_names_no_code_to_run(write, tmp_path, monkeypatch):
    import pandapower
    import pandapower.networks

    write("", "planted.py")
    monkeypatch.syspath_prepend(tmp_path)
    document = json.loads(pandapower.to_json(pandapower.networks.example_simple()))
    planted = {"_module": "planted", "_class": "Thing", "_object": "{}"}
    document["_object"]["extra"] = planted
    assert len(tc.load_network(io.StringIO(json.dumps(document)))) == 7
    document["_object"]["load"] = planted
    with pytest.raises(tc.InputError, match="'load' holds objects"):
        tc.load_network(io.StringIO(json.dumps(document)))
    assert "planted" not in sys.modules


def test_a_navis_neuron():
    import navis

    nodes = {"node_id": [1, 2, 3], "parent_id": [-1, 1, 2], "x": [0.0, 3, 3], "y": [0.0, 4, 4]}
    neuron = navis.TreeNeuron(pd.DataFrame(nodes).assign(z=[0.0, 0, 2]), units="8 nm")
    tree = tc.load(neuron)
    assert tc.diameter(tree).length == neuron.cable_length == 7
    assert tc.to_pandas(tree, tc.center(tree)).unit[0] == "(8 nm)"
    with pytest.raises(tc.InputError, match="one by one"):
        tc.load(navis.NeuronList([neuron]))
