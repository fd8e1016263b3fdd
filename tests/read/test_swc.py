import pytest

import treecenter as tc

CASE = "7.0 3 3 4 5 1 5.0\n10 1 0 0 0 1 -1\n5 3 3 4 0 1 20 # x\n20 3 3 0 0 1 10\n"


@pytest.mark.parametrize(
    "text",
    [
        CASE,
        "# header\n\n" + CASE.replace(".0", "").replace("\n", "\r\n"),
        CASE.replace("-1", "0"),
        CASE.replace("-1", "10"),
        CASE.replace(" # x", "").replace("\n", " 9 extra\n"),
        "n,type,x,y,z,r,parent\n" + CASE.replace(" # x", "").replace(" ", ","),
        CASE.replace("7.0", "7.000000e+00").replace(" ", "\t").encode("utf-16"),
    ],
)
def test_children_first_float_ids_and_comments(write, text):
    tree = tc.load(write(text, "cell.swc"))
    assert tree.labels == ("7", "10", "5", "20")
    assert tc.center(tree) == tc.Center(("5",), radius=7, diameter=12, coordinates=((3, 4),))
    assert tc.absolute_center(tree).radius == 6


def test_several_roots_a_sample_0_and_long_ids(write):
    text = f"0 1 0 0 0 1 -1\n1 1 1 0 0 1 0\n{2**53 + 1} 1 0 0 0 1 -1.0\n"
    assert [tree.labels for tree in tc.load_forest(write(text, "c.swc"))] == [
        ("0", "1"),
        (str(2**53 + 1),),
    ]


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("2 1 0 0 0 1 9", "line 3: the parent 9 is no sample"),
        ("1 1 0 0 0 1 -1", "line 3: sample 1 is listed twice"),
        ("2 1 0 0 0 1", "line 3: too few fields"),
        ("2 1 0 x 0 1 1", "line 3, column 4: the y 'x' is not a number"),
        ("2 1 0 nan 0 1 1", "line 3: a coordinate"),
        ("2.5 1 0 0 0 1 1", "line 3, column 1: the id '2.5' is not a whole number"),
        ("2 1 0 0 0 1 2", r"self-loop \(line 3\)"),
    ],
)
def test_errors(write, row, message):
    with pytest.raises(tc.InputError, match=message):
        tc.load(write(f"# c\n1 1 0 0 0 1 -1\n{row}\n", "cell.swc"))
