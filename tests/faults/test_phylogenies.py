"""What belongs to a branch stays on it, and numbers name the right taxa."""

import io
import re

import dendropy
import pandas as pd
import pytest

import treecenter as tc

SHAPE = "((A:1,B:1){}:1,C:1,(D:1,(E:1,F:12){}:1){}:1);"
ROOTED = "(((((A:1,B:1){}:1,C:1){}:1,D:1){}:1,E:1):4,F:8);"


def reroot(text, **options):
    return tc.reroot(io.StringIO(text), **options).strip()


def tips(text):
    (tree,) = tc.load_forest(io.StringIO(text))
    return [label for label in tree.labels if not label.startswith("node")]


ONE, TWO = (
    "begin taxa; title {}; taxlabels {}; end;".format(*x)
    for x in (("one", "a b c"), ("two", "x y z"))
)
TREES = "begin trees; {} tree t = (1:1,2:2,3:5); end;"


@pytest.mark.parametrize(
    "blocks",
    [
        ONE + TWO + TREES.format("link taxa = one;"),
        TWO + TREES.format("LINK Taxa = 'One';") + ONE,
        ONE + TREES.format("translate 1 1, 2 2, 3 3;"),
        "begin data; dimensions nchar=4; matrix\na AC\nGT\nb A{CG}GT\nc ACGT; end;"
        + TREES.format(""),
        "begin data; format interleave; matrix\na A\nb A\nc A\na C\nb C\nc C\n; end;"
        + TREES.format(""),
    ],
)
def test_numbers_name_the_right_taxa(blocks):
    assert tips("#NEXUS\n" + blocks) == ["a", "b", "c"]


@pytest.mark.parametrize(
    "style",
    [
        "'{}:g__X'",
        "[&UFBoot={}]",
        '[&sCF/sDF1/sDF2="{}/1/2",gN=4]',
        "[&prob=0.{},prob_range={{0.1,0.9}}]",
        "[&rate=0.{}]",
        "[&&NHX:B={}]",
        "[{}]",
        "[-0.{},1e-05]",
        '[&label="{}.1/NA/82"]',
    ],
)
def test_values_stay_on_their_splits(style):
    ab, ef, abc = (style.format(value) for value in (91, 73, 82))
    assert reroot(SHAPE.format(ab, ef, abc)) == ROOTED.format(ab, abc, ef)


def test_data_after_the_colon_stay_on_their_branch():
    text = "((A:1,B:1):1,C:1,(D:1,(E:1,F:12):1[&mutations=C3T]):[&rate=2]1);"
    assert reroot(text) == "(((((A:1,B:1):1,C:1):[&rate=2]1,D:1):1[&mutations=C3T],E:1):4,F:8);"


def test_a_comment_is_divided_between_node_and_branch():
    rooted = reroot("(A:1,B:2,(C:1,D:9)[&height=4,posterior=0.9]:3)[&height=7];")
    assert rooted == "(((A:1,B:2)[&height=7,posterior=0.9]:3,C:1)[&height=4]:2,D:7);"


@pytest.mark.parametrize("odd", ["[&score=5]", "95|0.9", "*", "[I1]", "N{Test}", "[&substrate=a]"])
def test_what_cannot_be_classed_warns_and_an_option_decides(run, write, odd):
    text = f"(A:1,B:2,(C:1,D:9){odd}:3);"
    with pytest.warns(tc.InputWarning, match="--keep-on"):
        reroot(text)
    assert reroot(text, keep_on="node") == f"(((A:1,B:2):3,C:1){odd}:2,D:7);"
    on_branch = run("reroot", write(text, "t.nwk"), "--keep-on", "branch")
    assert on_branch == (0, f"(((A:1,B:2){odd}:3,C:1):2,D:7);\n", "")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("(A:1,(B:1,(C:1,D:12)73:1)100:1);", "100 is left out"),
        ("(A:1,B:2,(C:1,D:9)80:3)N;", "as N/80"),
        ("((A:1,B:1)70:1,(C:1,D:12)90:1);", "labelled 70 and 90"),
        ("((A:1,B:3):5)top;", "top had one child"),
    ],
)
def test_plain_newick_stays_plain(text, words):
    with pytest.warns(tc.InputWarning, match=words):
        assert "[" not in reroot(text)


def test_each_key_stands_once():
    note = "[&height={},posterior=1,rate={}]"
    text = "((A:1,B:1){}:1,(C:1,D:12){}:1){};".format(*(note.format(i, i) for i in (1, 2, 3)))
    for comment in re.findall(r"(?:\[[^]]*\])+", reroot(text)):
        keys = re.findall(r"(\w+)=", comment)
        assert (len(keys), comment.count("[")) == (len(set(keys)), 1)


def test_a_negative_length_at_the_root():
    with pytest.warns(tc.InputWarning, match="negative"):
        rooted = reroot("((A:1,B:2):-0.5,(C:1,D:9):1);")
    assert rooted == "(((A:1,B:2):0.5,C:1):3.25,D:5.75);"


@pytest.mark.parametrize("more", ["", "::0.3"])
def test_extended_newick(more):
    text = f"((A:1,(B:1)#H1:1{more}):1,(#H1:9{more},C:1):1);"
    facts = tc.info(io.StringIO(text))
    assert (facts.leaves, facts.cycles) == (3, 1)
    with pytest.raises(tc.NotATreeError, match="extended Newick"):
        reroot(text)
    assert tc.info(io.StringIO("((A#1:1,B#1:1):1,C:1);")).is_tree  # PAML's marks


def test_double_quotes_and_nan():
    assert tips('("A,x":1,"B":2,C:5);') == ["A,x", "B", "C"]
    with pytest.warns(tc.InputWarning, match="1 missing length"):
        assert tc.diameter(tc.load(io.StringIO("(A:NaN,B:2,C:5):NaN;"))).length == 7


def test_z_is_reported(center, run, write):
    path = write("1 1 0 0 0 1 -1\n2 1 0 0 100 1 1\n3 1 0 0 300 1 2\n", "n.swc")
    center(path)
    assert (center.record["coordinates"], center.record["z"]) == ([[0, 0]], [100])
    assert tc.absolute_center(tc.load(path)).z == 150
    assert "(0, 0, 100)" in run("center", path).out


def test_a_table_of_samples(center, tmp_path):
    nodes = pd.DataFrame(
        {"node_id": [1, 2, 3], "x": 0, "y": 0, "z": [0, 100, 300], "parent_id": [-1, 1, 2]}
    )
    with pytest.warns(tc.InputWarning, match='format="swc"'):
        tc.load(nodes)
    found = tc.center(tc.load(nodes, format="swc"))
    assert (found.vertices, found.radius) == ((2,), 200)
    nodes.to_csv(tmp_path / "n.csv", index=False)
    assert center(tmp_path / "n.csv", "--format", "swc") == [("2", 200)]


def test_the_trees_of_other_libraries():
    import skbio
    from Bio import Phylo

    text = "((A:1,B:2)91:3,(C:1,D:9)N:1,E:2);"
    own = tc.load(io.StringIO(text))
    for tree in (
        dendropy.Tree.get(data=text, schema="newick"),
        skbio.TreeNode.read([text]),
        Phylo.read(io.StringIO(text), "newick"),
    ):
        assert tc.load(tree).labels == own.labels
        assert tc.absolute_center(tc.load(tree)) == tc.absolute_center(own)


@pytest.mark.parametrize("text", ["((A:1,B:30):-2,(C:1,D:1):0.5);", "(((A:1,B:30):-1,C:2):1);"])
@pytest.mark.filterwarnings("ignore::treecenter.InputWarning")
def test_a_negative_root_branch_is_rooted_once_and_for_all(text):
    rooted = tc.reroot(io.StringIO(text))
    assert tc.reroot(io.StringIO(rooted)) == rooted
