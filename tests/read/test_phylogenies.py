"""Newick and Nexus, and rerooting as DendroPy reads it back."""

import io
import warnings
from itertools import combinations

import dendropy
import pytest
from hypothesis import given
from hypothesis import strategies as st
from strategies import NUMBERS

import treecenter as tc


def load(text, **options):
    return tc.load(io.StringIO(text), format="newick", **options)


def reroot(text):
    return tc.reroot(io.StringIO(text), format="newick").strip()


class Read:
    """A tree as an independent parser sees it."""

    def __init__(self, text, schema="newick"):
        tree = dendropy.Tree.get(
            data=text, schema=schema, preserve_underscores=True, rooting="force-rooted"
        )
        way = {}
        for node in tree.preorder_node_iter():
            way[node] = (
                {**way[node.parent_node], node: node.edge.length or 0} if node.parent_node else {}
            )
        tips = {leaf.taxon.label: leaf for leaf in tree.leaf_nodes()}

        def distance(a, b):
            return sum((way[a] | way[b])[node] for node in way[a].keys() ^ way[b].keys())

        self.tips = set(tips)
        self.height = max(sum(way[leaf].values()) for leaf in tips.values())
        self.distances = {
            (a, b): distance(tips[a], tips[b]) for a, b in combinations(sorted(tips), 2)
        }
        self.unary = sum(len(node.child_nodes()) == 1 and not node.label for node in tree)
        self.supports, self.named = set(), {}
        for node in tree.internal_nodes():
            if node.label and node.label[0].isdigit():
                side = frozenset(leaf.taxon.label for leaf in node.leaf_nodes())
                self.supports.add((frozenset((side, frozenset(tips) - side)), node.label))
            elif node.label:
                self.named[node.label] = [distance(node, tips[tip]) for tip in sorted(tips)]


@st.composite
def phylogenies(draw):
    length = draw(NUMBERS)
    named = draw(st.booleans())
    clades = [f"t{i}" for i in range(draw(st.integers(2, 9)))]
    while len(clades) > 1:
        clades = draw(st.permutations(clades))
        size = draw(st.integers(2, min(4, len(clades))))
        joined, clades = clades[:size], clades[size:]
        if not clades and size == 2 and not named:  # The root's two edges are one split.
            label = "7" * all(clade[0] == "(" for clade in joined)
            joined = [
                clade[: clade.rindex(")") + 1] + label if clade[0] == "(" else clade
                for clade in joined
            ]
        label = draw(
            st.sampled_from(
                ["", f"n{len(clades)}" if named else f"{len(clades)}/99" * bool(clades)]
            )
        )
        clades.append(f"({','.join(f'{clade}:{draw(length)}' for clade in joined)}){label}")
    return clades[0] + ";"


@given(phylogenies())
def test_rerooting_keeps_all_but_the_root(text):
    rooted = reroot(text)
    before, after = Read(text), Read(rooted)
    assert (after.tips, after.supports, after.unary) == (before.tips, before.supports, 0)
    assert after.distances == pytest.approx(before.distances, rel=1e-12)
    assert after.named == {
        name: pytest.approx(way, rel=1e-12) for name, way in before.named.items()
    }
    assert after.height == pytest.approx(max(before.distances.values()) / 2, rel=1e-9)
    assert reroot(rooted) == rooted


@pytest.mark.parametrize(
    ("text", "rooted"),
    [
        ("(A:1,B:2,(C:1,D:9):3);", "(((A:1,B:2):3,C:1):2,D:7);"),
        ("((A:1,B:2):2,(C:1,D:3):1);", None),
        ("(A:3,B:3,C:1);", None),
        ("(A:0,B:0,C:0);", None),
        ("A;", None),
        ("(A:1,B:3);", "(A:2,B:2);"),
        ("('x:1 (y)':1,'it''s':2,s_3:5);", "(('x:1 (y)':1,'it''s':2):1.5,s_3:3.5);"),
        (
            "(A:1.000,B:2e0,(C:0.10000000000000000001,D:9):3.0):0.0;",
            "(((A:1.000,B:2e0):3.0,C:0.10000000000000000001):2,D:7):0.0;",
        ),
        (
            "[&U](A[&a={1,2}]:1,B:2[&&NHX:S=b],(C:1,D:9)N[&x]:3);",
            "[&R] (((A[&a={1,2}]:1,B:2[&&NHX:S=b]):3,C:1)N[&x]:2,D:7);",
        ),
        (
            "(A:1,B:2,(C:1,D:9)[&posterior=0.9]:3[95]);",
            "(((A:1,B:2)[&posterior=0.9]:3[95],C:1):2,D:7);",
        ),
        ("(A[x]:1,B:2,(C:1,D:9)80:3)N;", "(((A[x]:1,B:2)N[&support=80]:3,C:1):2,D:7);"),
        ("(A:1,B:2,(C:1,D:9)[&label=91]:3);", "(((A:1,B:2)[&label=91]:3,C:1):2,D:7);"),
        ("(A:1,B:2,(C:1,D:9)X:3[&&NHX:B=90]);", "(((A:1,B:2):3[&&NHX:B=90],C:1)X:2,D:7);"),
        ("(A:1,B:2,(C:1,D:9)Node2/91:3)Node1;", "(((A:1,B:2)Node1/91:3,C:1)Node2:2,D:7);"),
        ("(A:1,B:2,(C:1,D:9)'[pp1=0.9]':3);", "(((A:1,B:2)'[pp1=0.9]':3,C:1):2,D:7);"),
        ("((A:1,B:1):1[95],(C:1,D:12):1[95]);", "(((A:1,B:1):2[95],C:1):4.5,D:7.5);"),
        ("2 1\n(A:1,B:3);", "2 1\n(A:2,B:2);"),
        ("((A:1,B:3):5);", "(A:2,B:2);"),
        ("((A:2,B:2):5);", "(A:2,B:2);"),
        ("(A:0.1,(B:0.2,C:0.9):0.2)[&r];", "((A:0.3,B:0.2):0.3,C:0.6)[&r];"),
    ],
)
def test_rerooted_text(text, rooted):
    assert reroot(text) == (rooted or text)


@pytest.mark.parametrize("end", ["", "/99", "/NA", "/-"])
def test_support_stays_with_its_split(end):
    rooted = reroot(f"((A:1,B:1)91{end}:1,C:1,(D:1,(E:1,F:12)73{end}:1)82{end}:1);")
    assert rooted == f"(((((A:1,B:1)91{end}:1,C:1)82{end}:1,D:1)73{end}:1,E:1):4,F:8);"


def test_without_lengths_edges_are_counted():
    with pytest.warns(tc.InputWarning, match="no branch lengths, so edges are counted"):
        assert Read(reroot("(A,B,(C,(D,E)));")).height == 2


def test_negative_and_missing_lengths_count_as_zero():
    with pytest.warns(
        tc.InputWarning, match=r"1 negative length counted as 0 \(first at line 1, column 20"
    ):
        assert tc.diameter(load("(A:1,B:2,(C:1,D:1):-3);")).length == 3
    with pytest.warns(tc.InputWarning, match="2 missing lengths"):
        assert tc.diameter(load("(A:1,B,(C:1,D:1):);")).length == 2


@pytest.mark.parametrize("tips", [1500, 10**6])
def test_a_ladder(tips, write, tmp_path):
    text = "(" * (tips - 1) + "t0:1" + "".join(f",t{i}:1):1" for i in range(1, tips)) + ";"
    tc.reroot(write(text, "ladder.nwk"), tmp_path / "rooted.nwk")
    tree = tc.load(tmp_path / "rooted.nwk")
    assert tc.eccentricity(tree)[0] == tips / 2
    assert sum(label.startswith("t") for label in tree.labels) == tips


def test_labels_are_stable_and_unique():
    tree = load(
        "[a [nested] note]((A:1,A:1)95:1,\n (node2:1,:1,'A#2':1)0.9/1:1, O'Neil_x:1,12:1)top;"
    )
    assert tree.labels == (
        "top",
        "node2_",
        "A",
        "A#2_",
        "node5",
        "node2",
        "node7",
        "A#2",
        "O'Neil_x",
        "12",
    )


NEXUS = """#NEXUS
[a comment; with 'a quote]
begin data; matrix a 'AC;GT' [;] b 5'-AC; end;
BEGIN TREES;
  Translate 1 'Homo sapiens', 2 Pan_t, 3 [x] 'it''s';
  TREE * one [&lnP=-1] = [&U] (1:1,2:1,(3:6,4:1)1:2);
  tree 'two=2'=(1:2,2:2);end;
"""


def test_nexus(write, tmp_path):
    for text in (NEXUS, NEXUS[7:], NEXUS.replace("\n", "\r"), NEXUS.encode("utf-16")):
        one, two = tc.load_forest(write(text, "trees.txt"))
        assert one.labels == ("node1", "Homo sapiens", "Pan_t", "node4", "it's", "4")
        assert len(two) == 3
    rooted = NEXUS.replace("[&U] (1:1,2:1,(3:6,4:1)1:2)", "[&R] (((1:1,2:1)1:2,4:1):1.5,3:4.5)")
    assert tc.reroot(write(NEXUS, "t.nex"), tmp_path / "out.tre") == rooted


def test_the_extension_converts(write, tmp_path):
    newick = tc.reroot(write(NEXUS, "t.nex"), tmp_path / "out.nwk").splitlines()[0]
    assert Read(newick).tips == {"Homo sapiens", "Pan_t", "it's", "4"}
    nexus = tc.reroot(io.StringIO("(a-b:1,c=d:2,'e f':9);"), tmp_path / "out.nex")
    assert Read(nexus, "nexus").distances == {
        ("a-b", "c=d"): 3,
        ("a-b", "e f"): 10,
        ("c=d", "e f"): 11,
    }


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("(A:1,\nB:x);", "line 2, column 3: the length 'x' is not a finite number"),
        ("(A:1,B:inf);", "not a finite number"),
        ("(A:1_0,B:1);", "not a finite number"),
        ("(A,(B,C);", r"line 1, column 9: .*'\(' still open"),
        ("(A,B));", "line 1, column 6: the tree must end here"),
        ("(A,B)\n(C,D);", "line 2, column 1: the tree must end here"),
        ("(Homo sapiens,B);", "column 7: .*single quotes"),
        ("(é,'B);", "line 1, column 4: this quote is never closed"),
        ("(A[,B);", "column 3: this comment is never closed"),
        ("#NEXUS\nbegin taxa; end;", "holds no tree"),
        ("#NEXUS\nbegin trees; translate 1 a 2 b;", "line 2.*TRANSLATE takes pairs"),
        ("#NEXUS\nbegin trees; tree t (a,b);", "needs '='"),
        ("(A:1e308,B:1e308);", "overflow"),
    ],
)
def test_syntax_errors(text, message):
    for read in (load, reroot):
        with pytest.raises(tc.InputError, match=message), warnings.catch_warnings():
            warnings.simplefilter("ignore")
            read(text)


@given(st.floats(0, 1e300), st.sampled_from(["r", ".3f", ".12f", ".2E"]))
def test_lengths_are_parsed_exactly(value, style):
    written = repr(value) if style == "r" else format(value, style)
    assert tc.diameter(load(f"(A:{written});")).length == float(written)


def test_an_input_is_never_replaced(write):
    path = write("(A:1,B:3);", "t.nwk")
    with pytest.raises(tc.InputError, match="is an input"):
        tc.reroot(path, path)
    assert path.read_text() == "(A:1,B:3);"
