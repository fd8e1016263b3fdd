"""Outputs that could lose a file, an annotation or a digit."""

import io
import os
import pickle
import zipfile

import dendropy
import openpyxl
import pandas as pd
import pytest

import treecenter as tc
from treecenter._read.formats import format_by_extension
from treecenter._show.outputs import IS_NEXUS

NEWICK = "((A:1,B:2):3,(C:1,D:9):3);"
NEXUS = f"#NEXUS\nbegin trees;\ntree best = {NEWICK}\nend;\n"
TWO_TIPS = "-k2", "--tips", "--tip-sites"


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_every_output_is_written(run, write, tmp_path):
    outputs = "-o", "x.nwk", "-o", "x.csv", "--output", "x.json", "-o", "x.csv"
    plots = "--plot", "x.svg", "--plot", "x.html"
    done = run("k-median", write(NEWICK, "t.nwk"), *TWO_TIPS, *outputs, *plots)
    assert done.out.endswith("Wrote x.nwk, x.csv, x.json, x.svg and x.html\n") and not done.err
    assert (tmp_path / "x.nwk").read_text() == "(A:4,D:12);\n"
    assert pd.read_csv("x.csv").query("chosen").label.tolist() == ["A", "D"]
    assert pd.read_json("x.json", lines=True).total[0] == 11
    assert all("<" in (tmp_path / name).read_text() for name in ("x.svg", "x.html"))


def test_every_output_gets_every_input(run, write, tmp_path):
    files = write(NEXUS, "1.nex"), write(NEWICK, "2.nwk")
    assert run("k-median", *files, *TWO_TIPS, "--jobs=2", "-o", "x.tre", "-o", "x.nex").status == 0
    assert (tmp_path / "x.tre").read_text() == "(A:4,D:12);\n" * 2
    assert [tree.label for tree in dendropy.TreeList.get(path="x.nex", schema="nexus")] == [
        "best",
        "tree2",
    ]


def test_the_demo_draws_every_plot(run, tmp_path):
    assert run("demo", "--plot", "a.svg", "--plot", "b.html").status == 0
    assert {path.name for path in tmp_path.iterdir()} == {"a.svg", "b.html"}
    assert "are one file" in run("demo", "--plot", "a.svg", "--plot", "./a.svg").err


@pytest.mark.parametrize(
    "command",
    [
        "center -o x.csv -o ./x.csv",
        "center -o old.csv -o hard.tsv",
        "center -o old.csv -o soft.json",
        "center --plot x.svg --plot out/../x.svg",
        "reroot -o x.nwk -o ./x.nwk",
        "reroot -o out -o out/t.nwk",
        "reroot -o out -o out/",
    ],
)
def test_two_names_for_one_file(run, write, tmp_path, command):
    old, path = write("old", "old.csv"), write(NEWICK, "t.nwk")
    os.link(old, "hard.tsv")
    (tmp_path / "soft.json").symlink_to(old)
    (tmp_path / "out").mkdir()
    before, (name, *flags) = set(tmp_path.rglob("*")), command.split()
    done = run(name, path, *flags)
    assert (done.status, "are one file" in done.err) == (1, True)
    assert (set(tmp_path.rglob("*")), old.read_text()) == (before, "old")


def test_reroot_writes_every_output(run, write, tmp_path):
    (tmp_path / "out").mkdir()
    done = run("reroot", write("(A:1,B:3);", "t.nwk"), "-o", "x.nwk", "-o", "x.nex", "-o", "out")
    assert (done.status, done.err) == (0, "")
    assert {(tmp_path / name).read_text() for name in ("x.nwk", "out/t.nwk")} == {"(A:2,B:2);\n"}
    assert "TREE tree1 = [&R] (A:2,B:2);" in (tmp_path / "x.nex").read_text()


def test_an_overridden_option_is_named(run, write):
    edges = write("a,b,1\nb,c,1\n")
    write("id,demand\na,1\n", "1.csv"), write("id,demand\nc,1\n", "2.csv")
    both = "--vertices", "1.csv", "--vertices", "2.csv"
    done = run("median", edges, edges, *both, "--json")
    said = "--vertices takes one value, so '2.csv' is used, and not '1.csv'"
    assert done.err.count(said) == 1
    assert [(r["vertices"], r["warnings"][0]) for r in done.records] == [(["c"], said)] * 2
    assert "is an input" in run("median", edges, *both, "-o", "1.csv").err
    assert "so 2 is used, and not 1" in run("k-center", edges, "-k1", "-k2").err
    assert run("k-center", edges, "-k1", "-k1").err == ""


@pytest.mark.parametrize("source", [NEWICK, NEXUS])
@pytest.mark.parametrize(
    ("suffixes", "is_nexus"),
    [
        ("nwk newick nw nhx", False),
        ("nex nexus nxs NEX", True),
        ("tre tree trees con treefile contree dnd TRE", None),
    ],
)
def test_tree_extensions(run, write, tmp_path, source, suffixes, is_nexus):
    path = write(source, "t.tre")
    tree = tc.load(path)
    for suffix in suffixes.split():
        assert run("k-median", path, *TWO_TIPS, "-o", f"a.{suffix}").status == 0
        tc.write(tree, tc.assign(tree, ["A", "D"]), f"b.{suffix}")
        tc.reroot(path, f"c.{suffix}")
        for name in "abc":
            text = (tmp_path / f"{name}.{suffix}").read_text()
            assert text.startswith("#NEXUS") == (source == NEXUS if is_nexus is None else is_nexus)
            assert tc.diameter(tc.load(f"{name}.{suffix}")).length == (17 if name == "c" else 16)


def test_the_tree_extensions_are_those_that_are_read():
    read = {
        suffix for name in ("a.nwk", "a.nex") for suffix in format_by_extension(name).extensions
    }
    assert read == set(IS_NEXUS)


def pruned(tree, tips, name="o.nwk"):
    tree = tc.load(io.StringIO(tree)) if isinstance(tree, str) else tree
    tc.write(tree, tc.assign(tree, tips.split()), name)
    with open(name) as file:  # noqa: PTH123
        return file.read().strip()


@pytest.mark.parametrize(
    ("text", "tips", "right"),
    [
        (
            "[&U] (('A_b':1.50,C_d:2e-1)91:1,E:1,F:1);",
            "A_b C_d E",
            "[&U] (('A_b':1.50,C_d:2e-1)91:1,E:1);",
        ),
        ("([x](A[&a=1]:[&rate=2]1[b],B:1)N[c]:1,C:1)R[d]:0;", "A B C", None),
        ("((A:1,B:1)node7:1,(C:1,D:1)'[q1=0.5;q2=0.3]':1);", "A B C D", None),
        # Merged branches: the lowest support, and none on a tip or on a new root.
        ("(((A:1,B:1)91:1,X:1)70:2,C:1);", "A B C", "((A:1,B:1)91:3,C:1);"),
        ("(((A:1,B:1):1,X:1)70/80:2,C:1);", "A B C", "((A:1,B:1)70/80:3,C:1);"),
        ("(((A:1,B:1):1,X:1):2[70],C:1);", "A B C", "((A:1,B:1):3[70],C:1);"),
        ("(((A:1,B:1):1,X:1)'70:g__X':2,C:1);", "A B C", "((A:1,B:1):3,C:1);"),
        ("(((A:1,B:1)N:1,X:1)M:2,C:1);", "A B C", "((A:1,B:1)N:3,C:1);"),
        ("(((A:1,B:1)Node2/9:1,X:1)Node1/8:2,C:1);", "A B C", "((A:1,B:1)Node2/9:3,C:1);"),
        ("((A:1,X:1)91[&posterior=1]:2,C:1);", "A C", "(A:3,C:1);"),
        ("[&R] ((A:1,B:1)91[&height=1,rate=2]:2,X:1);", "A B", "[&R] (A:1,B:1)[&height=1];"),
        ("((A:1,B:1)'73:g__X':2,X:1);", "A B", "(A:1,B:1)'g__X';"),
        ("[&U] (('A_b'[&host=x]:1,B:1):2,X:1);", "A_b", "[&U] 'A_b'[&host=x];"),
        (
            "(((A:1,B:1)[&height=1,posterior=0.9,length=1]:[&rate=2]1,X:1)[&height=2,posterior=1]:2,C:1);",
            "A B C",
            "((A:1,B:1)[&height=1,posterior=0.9]:3,C:1);",
        ),
        (
            "((A:1[&&NHX:S=man:dN=3],X:1):2,C:1[&&NHX:dN=4]);",
            "A C",
            "(A:3[&&NHX:S=man],C:1[&&NHX:dN=4]);",
        ),
        ("((A:1[a note],X:1)[gone]:2,C:1);", "A C", "(A:3[a note],C:1);"),
        ("[&lnL=-5][&W 0.5][&U](A:1,B:1,X:1);", "A B", "[&W 0.5][&U] (A:1,B:1);"),
        ("(('A_b':1,'A_b':2):1,C:1);", "A_b A_b#2", "('A_b':1,'A_b#2':2);"),
    ],
)
def test_a_pruned_tree_keeps_what_holds(text, tips, right):
    assert pruned(text, tips) == (right or text)


def test_pruning_with_other_lengths():
    tree = tc.load(io.StringIO("((A:5[&length=5],B:5)91:5,C:5,X:5);")).rooted_at("B")
    assert pruned(tree.replace(length=None), "A B C") == "((A:1,B:1)91:1,C:1);"
    with pytest.warns(tc.InputWarning):
        assert pruned("(((A,B)91,X),C[&rate=2]);", "A B C") == "((A:1,B:1)91:2,C[&rate=2]:1);"


def test_each_tree_of_a_file_keeps_its_own(run, write, tmp_path):
    path = write("[&R] ((A:1,B:1)7:1,C:1);\n[&U] ((C:1,B:1)8:1,A:1);\n", "t.nwk")
    assert run("k-median", path, "-k3", "--tips", "--tip-sites", "-o", "o.nwk").status == 0
    assert (tmp_path / "o.nwk").read_text() == path.read_text()


TRANSLATED = """#NEXUS
begin trees;
  translate 1 'A_b', 2 C_d, 3 'E-f', 4 X;
  tree con_50 [&lnP=-3] = [&U] ((1[&prob=1]:1,2:1)0.9/80:1,3:1,4:9);
end;"""


def taxa(name):
    schema = "nexus" if name.endswith("nex") else "newick"
    tree = dendropy.Tree.get(path=name, schema=schema)
    return {taxon.label for taxon in tree.taxon_namespace}


def test_translated_tips_keep_their_quotes():
    right = "[&U] (('A_b'[&prob=1]:1,C_d:1)0.9/80:1,%s:1);"
    assert pruned(TRANSLATED, "A_b C_d E-f") == right % "E-f"
    assert "TREE con_50 = " + right % "'E-f'" in pruned(TRANSLATED, "A_b C_d E-f", "o.nex")
    assert taxa("o.nwk") == taxa("o.nex") == {"A_b", "C d", "E-f"}
    unrooted = NEXUS.replace("tree best", "utree best")
    assert "TREE best = [&U] (A:4,D:12);" in pruned(unrooted, "A D", "o.nex")


def test_rerooting_into_the_other_format_keeps_quotes():
    tc.reroot(io.StringIO(TRANSLATED), "o.nwk")
    tc.reroot("o.nwk", "o.nex")
    assert taxa("o.nwk") == taxa("o.nex") == {"A_b", "C d", "E-f", "X"}
    text = tc.reroot(io.StringIO("(A:1,B:1,(C:1,(D:1,E:20)Node2/80:1)Node1/95:1);"), "o.nex")
    assert "(((A:1,B:1)95:1,C:1)'Node1/80':1,D:1)Node2:" in text


def test_trees_without_their_text_are_pruned():
    text = "((A_b:1,'C_d':2)91:1,E:1,X:1);"
    unpickled = pickle.loads(pickle.dumps(tc.load(io.StringIO(text))))
    assert pruned(unpickled, "A_b C_d E", "o.tre") == "((A_b:1,C_d:2):1,E:1);"
    tree = tc.load(dendropy.Tree.get(data=text, schema="newick"))
    tc.write(tree, tc.assign(tree, ["A b", "C_d"]), "o.nex")
    assert taxa("o.nex") == {"A b", "C_d"}


def rerooted_past(label, other=""):
    return tc.reroot(io.StringIO(f"((A:1,B:1){other}:1,F:1,(C:1,(D:1,E:20):1){label}:1);"))


def moved(label, other=""):
    return f"(((((A:1,B:1){other}:1,F:1){label}:1,C:1):1,D:1):8,E:12);\n"


@pytest.mark.parametrize(
    "label",
    [
        *("nan/73", "NaN/73", "-nan/0.5", "73/nan", "NA/73", "N/A/73", "inf/73", "?/73", "--/73"),
        *("None/1/null", "nan/nan", "N/A", "?"),
    ],
)
def test_a_support_with_missing_values(label):
    assert rerooted_past(label) == moved(label)


@pytest.mark.parametrize("label", ["nan/73", "N/A/73", "73/Inf"])
def test_such_a_support_is_no_name(label):
    assert label not in tc.load(io.StringIO(f"((A:1,B:1){label}:1,C:1);")).labels


@pytest.mark.parametrize("label", ["failed/73", "0.5/undef"])
def test_any_word_among_supports_is_a_missing_value(label):
    assert rerooted_past(label, "80/95") == moved(label, "80/95")
    with pytest.warns(tc.InputWarning, match="belong to nodes or to branches"):
        rerooted_past(label, "Clade")


def test_missing_values_in_a_comment_or_after_a_name():
    assert rerooted_past("[nan/73]") == moved("[nan/73]")
    assert "F:1)nan/73:1,C:1)Node1:1" in rerooted_past("Node1/nan/73")


@pytest.mark.parametrize("name", ["nan", "Nan", "NA", "Inf", "Nanorana"])
def test_a_bare_word_stays_a_name(name):
    assert f"F:1):1,C:1){name}:1" in rerooted_past(name, "80/95")


@pytest.mark.parametrize("error", ["#SPILL!", "#CALC!"])
def test_a_newer_error_of_excel(center, tmp_path, error):
    def workbook(rows):
        book, plain = openpyxl.Workbook(), io.BytesIO()
        for row in rows:
            book.active.append(row)
        book.save(plain)
        with zipfile.ZipFile(plain) as old, zipfile.ZipFile("t.xlsx", "w") as new:
            for name in old.namelist():
                new.writestr(name, old.read(name).replace(b"#REF!", error.encode()))
        return tmp_path / "t.xlsx"

    rows = [["from", "to", "length", "note"], ["a", "b", 1, "#REF!"], ["b", "c", 1, "new"]]
    assert center(workbook(rows)) == [("b", 1)]
    assert center(workbook([*rows, ["c", "d", "#REF!"]])) is None
    assert f"'{error}' is not a number" in center.said
