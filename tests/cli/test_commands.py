"""The command line: answers, reports, exit status."""

import io
import json
import os
import signal
import subprocess
import sys
from unittest.mock import ANY

import numpy as np
import pytest

import treecenter as tc
from treecenter._cli.arguments import COMMANDS

LINE = "source,target,length\na,b,2\nb,c,2\nc,d,5\nd,e,2\ne,f,2\n"
COMMAND = [sys.executable, "-m", "treecenter"]


@pytest.mark.parametrize(
    ("arguments", "fields", "words"),
    [
        ("center", {"vertices": ["c", "d"], "radius": 9, "diameter": 13}, "c, d (tied)"),
        (
            "center --hops",
            {"vertices": ["c", "d"], "radius": 3, "diameter": 5},
            "largest number of edges",
        ),
        (
            "center --ignore length",
            {"vertices": ["c", "d"], "radius": 3, "diameter": 5},
            "1 for each edge",
        ),
        (
            "absolute-center",
            {"source": "c", "target": "d", "position": 2.5, "radius": 6.5},
            "2.5 from c towards d",
        ),
        (
            "path-center --max-length 9",
            {"vertices": list("bcde"), "length": 9, "radius": 2},
            "b - c - d - e",
        ),
        ("median", {"vertices": ["c", "d"], "total": 27}, "summed distance"),
        ("median --tips", {"vertices": list("abcdef"), "total": 13}, "tips only"),
        ("path-median", {"vertices": list("abcdef"), "length": 13, "total": 0}, "column 'length'"),
        (
            "k-center -k 3",
            {"vertices": ["b", "e"], "radius": 2, "existing": []},
            "fewer than k = 3",
        ),
        (
            "k-center -k 1 --existing a --candidates b,e",
            {"vertices": ["e"], "radius": 4, "existing": ["a"], "before": 13},
            "Existing",
        ),
        (
            "cover --radius 3",
            {"vertices": ["b", "e"], "radius": 2, "existing": []},
            "number of new sites",
        ),
        ("diameter", {"vertices": list("abcdef"), "length": 13}, "longest path"),
        (
            "eccentricity",
            {"labels": list("abcdef"), "eccentricity": [13, 11, 9, 9, 11, 13]},
            "9 to 13",
        ),
        ("tradeoff --sites 2", {"sites": [1, 2], "radius": [9, 2]}, "Sites"),
        ("tradeoff --route", {"length": [0, 5, 9, 13], "radius": [9, 4, 2, 0]}, "Length"),
        (
            "assign --sites a f",
            {
                "labels": list("abcdef"),
                "site": list("aaafff"),
                "distance": [0, 2, 4, 4, 2, 0],
                "cost": [0, 2, 4, 4, 2, 0],
                "radius": 4,
                "total": 12,
            },
            "Worst",
        ),
    ],
)
def test_commands(run, write, arguments, fields, words):
    path = write(LINE)
    command, *flags = arguments.split()
    (record,) = run(command, path, *flags, "--json").records
    if command == "absolute-center" and record["source"] == "d":  # The point is midway.
        fields, words = fields | {"source": "d", "target": "c"}, "2.5 from d towards c"
    if command in ("k-center", "cover", "tradeoff", "path-center", "path-median"):
        assert all(np.ravel(record.pop("optimal")))
        assert set(np.ravel(record.pop("stopped"))) == {"proof"}
        value = record["total" if command == "path-median" else "radius"]
        assert record.pop("bound") == (2 if command == "cover" else value)
    assert record == {
        "file": str(path),
        "tree": 0,
        "size": 6,
        **fields,
        "read": ANY,
        "warnings": [],
        "unused": ANY,
    }
    status, out, err = run(command, path, *flags)
    assert (status, err) == (0, "")
    assert words in out


def test_canonical(run, write):
    (record,) = run("canonical", write(LINE), "--json").records
    name = record["labels"]
    edges = {frozenset((name[c - 1], name[i])) for i, c in enumerate(record["c"]) if c}
    assert edges == set(map(frozenset, ["ab", "bc", "cd", "de", "ef"]))
    assert " ".join(map(str, record["c"])) in run("canonical", write(LINE)).out


@pytest.mark.parametrize(
    "text",
    [
        "a\nf\n",
        "id\na\nf\n",
        "a,f",
        "id,note\na,x\nf,y\n",
        "# sites\r\na\r\n\r\nf".encode("utf-16"),
    ],
)
def test_candidates_from_a_file(run, write, text):
    result = run("k-center", write(LINE), "-k2", "--candidates", write(text, "sites.txt"), "--json")
    assert result.records[0]["vertices"] == ["a", "f"]


def test_a_table_of_sites_may_name_no_stranger(run, write):
    result = run("assign", write(LINE), "--sites", write("id,note\na,x\nz,y\n", "sites.csv"))
    assert (result.status, "'z' (first at line 3)" in result.err) == (1, True)


def test_info(run, write):
    path = write("u,v,length,owner\na,b,1,x\nb,a,1,x\nb,c,2,x\nc,a,3,x\nc,d,1,x\np,q,1,x\n")
    (facts,) = run("info", path, "--json").records
    assert facts == {
        "file": str(path),
        "format": "csv",
        "size": 6,
        "edges": 5,
        "pieces": 2,
        "cycles": 1,
        "leaves": 3,
        "total_length": 8,
        "is_tree": False,
        "columns": ["u", "v", "length", "owner"],
        "read": {"source": "u", "target": "v", "length": "length"},
        "warnings": [],
        "unused": ["owner"],
        "arcs": None,
        "strong_parts": None,
    }
    assert "cycle through" in run("info", path).out


def test_pieces_are_solved_one_by_one(run, write):
    path = write("x,y,1\na,b,1\nb,c,1\n")
    result = run("center", path, "--json")
    assert [(r["tree"], r["vertices"]) for r in result.records] == [(0, ["b"]), (1, ["x", "y"])]
    assert "2 separate pieces" in result.err

    status, out, err = run(
        "center", path, "--json", "--vertices", write("id,demand\nx,1\n", "v.csv")
    )
    assert (status, json.loads(out)["vertices"]) == (1, ["x"])
    assert "tree 0: no vertex is served" in err


def test_long_answers_are_abbreviated(run, write):
    out = run("path-center", write("".join(f"{i},{i + 1}\n" for i in range(99)))).out
    assert "0 - 1 - 2 - ... - 97 - 98 - 99 (100 vertices; --json" in out
    out = run("center", write("".join(f"a{i},b{i},1\n" for i in range(50)))).out
    assert (out.count("Radius"), "40 more trees; --json" in out) == (10, True)


def test_unnamed_nodes_are_described(run, write):
    assert (
        "node2 (the ancestor of 'A' and 'C')"
        in run("center", write("(((A:4,B:1):1,C:5):1,D:1);", "t.nwk")).out
    )


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        ("center --length weight", 1, "present: 'source', 'target', 'length'"),
        ("cover --radius 3 --candidates a f", 1, "least radius that would do is 4"),
        ("k-center -k 1 --existing z", 1, "--existing: there is no vertex or file 'z'"),
        ("center --vertices nowhere.csv", 1, "nowhere.csv: cannot read it"),
        ("center -o nowhere/out.csv", 1, "cannot write nowhere/out.csv"),
        ("center --demand length", 1, "'length' belongs to the edges"),
        ("center --format swc --source a", 1, "--source names a table's column"),
        ("reroot -o out.csv", 1, "use .nwk or .nex"),
        ("info -o out.csv", 2, "treecenter info --help"),
        ("reroot", 1, "reroot needs Newick or Nexus"),
        ("k-center -k 0", 2, "at least 1"),
        ("cover --radius -1", 2, "not negative"),
        ("center -o out.doc", 2, "the extension picks the format"),
        ("tradeoff", 2, "--sites --route is required"),
    ],
)
def test_failures(run, write, arguments, status, message):
    command, *flags = arguments.split()
    result = run(command, write(LINE), *flags)
    assert (result.status, result.out) == (status, "")
    assert message in result.err


def test_terminal_escapes_are_spelled_out(run, write):
    path = write("a,\x1b[2J\x9b,1\n\x1b[2J\x9b,c,1\nx\x1b,y,1\n", "\x1b.csv")
    for flags in ([], ["--json"], ["--length", "\x1b"]):
        _, out, err = run("center", path, *flags)
        assert "\x1b" not in out + err and "\x9b" not in out + err
    assert r"\x1b[2J\x9b" in run("center", path).out


def test_help_and_version(run):
    assert run("--version").out == f"treecenter {tc.__version__}\n"
    assert "examples:" in run("--help").out
    for command in COMMANDS:
        assert f"example:\n  treecenter {command}" in run(command, "--help").out


def test_demo(run, tmp_path):
    status, out, err = run("demo", "--plot", tmp_path / "demo.png")
    assert (status, err) == (0, "")
    assert all(words in out for words in ("bus 403", "Route", "4 sites", "demo.png"))
    assert (tmp_path / "demo.png").read_bytes().startswith(b"\x89PNG")
    assert [len(record["vertices"]) for record in run("demo", "--json").records][::2] == [1, 4]


def test_standard_input_and_reroot(run, monkeypatch, tmp_path, write):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"(A:1,B:3);")))
    assert run("reroot", "-") == (0, "(A:2,B:2);\n", "")
    files = [write("(A:1,B:3);", f"in/{name}.nwk") for name in "xy"]
    assert run("reroot", *files, "-o", tmp_path).status == 0
    assert (tmp_path / "y.nwk").read_text() == "(A:2,B:2);\n"
    assert "is an input" in run("reroot", *files, "-o", tmp_path / "in").err


def test_quiet_on_a_closed_pipe(write):
    path = write("".join(f"{i},{i + 1}\n" for i in range(50_000)))
    with subprocess.Popen(
        [*COMMAND, "eccentricity", path, "--json"], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as process:
        process.stdout.read(10)
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_progress_on_a_terminal_and_quiet_on_ctrl_c(tmp_path):
    import pty

    screen, terminal = pty.openpty()
    command = [*COMMAND, "center", "-", "-o", tmp_path / "out.csv"]
    with subprocess.Popen(
        command,
        stdin=subprocess.PIPE,
        stderr=terminal,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        shown = os.read(screen, 1000)
        process.send_signal(signal.SIGINT)
        assert process.wait() == 130
    shown += os.read(screen, 10_000)
    os.close(screen), os.close(terminal)
    assert b"working" in shown and b"Traceback" not in shown
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("module", "extra", "arguments"),
    [
        ("matplotlib", "plot", ["t.csv", "--plot", "p.png"]),
        ("openpyxl", "xlsx", ["t.csv", "-o", "o.xlsx"]),
        ("python_calamine", "xlsx", ["t.csv", "--format", "xlsx"]),
        ("shapely", "geo", ["t.csv", "--format", "geojson"]),
        ("distributed", "dask", ["t.csv", "--scheduler", "unused"]),
    ],
)
def test_a_missing_extra_names_its_command(write, tmp_path, module, extra, arguments):
    write(LINE, "t.csv")
    script = f"import sys, runpy; sys.modules[{module!r}] = None; "
    script += "runpy.run_module('treecenter', run_name='__main__')"
    done = subprocess.run(
        [sys.executable, "-c", script, "center", *arguments],
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    assert (done.returncode, len(done.stderr.splitlines())) == (1, 1)
    assert f'pip install ".[{extra}]"' in done.stderr
