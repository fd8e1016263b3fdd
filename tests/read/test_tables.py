"""Tables as people save them: the same tree, or a message that settles the doubt."""

import csv
import gzip
import io
import pickle

import pytest

import treecenter as tc

EDGES = [("Köln", "b c", 1.5), ("b c", "#7", 1200.25), ("#7", "007", 0.5), ("007", "7", 3.0)]
CLEAN = "source,target,length\n" + "".join(f"{u},{v},{x}\n" for u, v, x in EDGES)
BODY = CLEAN.partition("\n")[2]
GERMAN = CLEAN.replace(",", ";").replace(".", ",")
PARENTS = "id,parent,length\nKöln,,\n" + "".join(f"{v},{u},{x}\n" for u, v, x in EDGES)


def edges_of(tree):
    lengths = (
        dict(zip(tree.labels, tc.assign(tree.replace(demand=None), [u]).distance, strict=True))[v]
        for u, v in tree.recursive()
    )
    return {frozenset(edge): x for edge, x in zip(tree.recursive(), lengths, strict=True)}


EXPECTED = {frozenset((u, v)): x for u, v, x in EDGES}

SAVED = {
    "clean": CLEAN,
    "no header": BODY,
    "no last line end": CLEAN.rstrip(),
    "BOM": "\ufeff" + CLEAN,
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "doubled CR": CLEAN.replace("\n", "\r\r\n"),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 without BOM": CLEAN.encode("utf-16-be"),
    "UTF-32": CLEAN.encode("utf-32"),
    "gzip": gzip.compress(CLEAN.encode()),
    "tabs": CLEAN.replace(",", "\t"),
    "pipes": CLEAN.replace(",", "|"),
    "decimal commas": GERMAN,
    "decimal commas, no header": GERMAN.partition("\n")[2],
    "thousands points": GERMAN.replace("1200", "1.200"),
    "thousands spaces": GERMAN.replace("1200", "1\u00a0200"),
    "thousands commas": CLEAN.replace("1200.25", '"1,200.25"'),
    "Excel's hint": "sep=;\n" + GERMAN,
    "title": "Feeder 12, north\n\n" + CLEAN,
    "padded title": "Feeder 12,,\n,,\n" + CLEAN,
    "title, no header": "Feeder twelve\n" + BODY,
    "empty rows": CLEAN.replace("\n", "\n\n,,\n"),
    "padding": CLEAN.replace(",", " , ").replace("\n", " \n "),
    "padded quotes": CLEAN.replace("b c", ' "b c" '),
    "trailing commas": CLEAN.replace("\n", ",\n"),
    "empty first column": "," + CLEAN.replace("\n", "\n,"),
    "comments": "# a small feeder\n" + CLEAN + "# the end\n",
    "header in a comment": "# " + CLEAN,
    "usual names": "From,To,Length (km)\n" + BODY,
    "bus names": "from_bus,to_bus,length_km\n" + BODY,
    "short names": "u,v,weight\n" + BODY,
    "unusual names": "here,there,Distance [m]\n" + BODY,
    "other order": "DISTANCE,To Node,From Node\n" + "".join(f"{x},{v},{u}\n" for u, v, x in EDGES),
    "index column": ",source,target,length\n"
    + "".join(f"{i},{u},{v},{x}\n" for i, (u, v, x) in enumerate(EDGES)),
    "both directions": CLEAN + "".join(f"{v},{u},{x * (1 + 1e-12)}\n" for u, v, x in EDGES),
    "whitespace": '# list\nKöln  "b c"\t1.5\n"b c" #7 1200.25 # far\n007 #7 .5\n007 7 3e0\n',
    "R's write.table": '"from" "to" "length"\n'
    + "".join(f'"{i + 1}" "{u}" "{v}" {x}\n' for i, (u, v, x) in enumerate(EDGES)),
    "pandas' numbered columns": "0,1,2\n" + BODY,
    "pandas' numbered columns and index": ",0,1,2\n"
    + "".join(f"{i},{u},{v},{x}\n" for i, (u, v, x) in enumerate(EDGES)),
    "parents": PARENTS,
    "parents, -1": PARENTS.replace("Köln,,", "Köln,-1,NA"),
    "parents, own": PARENTS.replace("Köln,,", "Köln,Köln,0"),
    "parents, no root row": PARENTS.replace("Köln,,\n", ""),
    "parents, no header": PARENTS.partition("\n")[2],
    "parents, no header, -1": PARENTS.partition("\n")[2].replace("Köln,,", "Köln,-1,0"),
}


@pytest.mark.parametrize("way", SAVED)
def test_the_same_tree_however_it_was_saved(write, way):
    assert edges_of(tc.load(write(SAVED[way]))) == EXPECTED


@pytest.mark.parametrize(
    "way",
    [w for w in SAVED if isinstance(SAVED[w], str) and "parents" not in w and w != "whitespace"],
)
def test_large_files_are_read_alike(write, way):
    """Past the first rows Arrow takes over, so repeat the rows until it has to."""
    text = SAVED[way] + "\n"
    start = (
        max(text.rfind(end, 0, text.index("1200" if "1200" in text else "200")) for end in "\r\n")
        + 1
    )
    assert edges_of(tc.load(write(text + text[start:] * 1500))) == EXPECTED


def test_a_code_page_is_announced_and_can_be_named(write):
    with pytest.warns(tc.InputWarning, match="line 2 is not UTF-8.*--encoding"):
        assert edges_of(tc.load(write(CLEAN.encode("cp1252")))) == EXPECTED
    assert "Łódź" in tc.load(write("Łódź,b,1\n".encode("cp1250")), encoding="cp1250").labels


def test_one_stray_byte_spoils_no_other_name(write):
    with pytest.warns(tc.InputWarning, match="not UTF-8"):
        assert tc.load(write("São,b,1\n".encode() + b"b,\xe9,1\n")).labels == ("São", "b", "é")


def test_accents_match_however_they_are_stored(write):
    vertices = write("id,demand\nKo\u0308ln,2\n", "v.csv")
    tree = tc.load(write("Köln,a,1\nb,Ko\u0308ln,1\n"), vertices=vertices)
    assert tc.median(tree).vertices == ("Köln",)


def test_open_files():
    for file in (io.StringIO(CLEAN), io.BytesIO(CLEAN.encode())):
        assert edges_of(tc.load(file)) == EXPECTED


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("007,7\n7,NA\nNA,08\n08,8\n", {"007", "7", "NA", "08", "8"}),
        (
            "12345678901234567890,12345678901234567891\n",
            {"12345678901234567890", "12345678901234567891"},
        ),
        ("9007199254740993,9007199254740992\n", {"9007199254740993", "9007199254740992"}),
        ("0x10,16\n16,+16\n16,1e3\n", {"0x10", "16", "+16", "1e3"}),
        ("source,target\n1,2.0\n2,3.0\n", {"1", "2", "3"}),
        ("id,parent\n1,\n2,1.0\n3,2.0\n", {"1", "2", "3"}),
        ("source;target\n1;2,0\n2;3,0\n", {"1", "2", "3"}),
        ("source,target\n1,1.1\n1,1.10\n", {"1", "1.1", "1.10"}),
        ("source,target\nsource,a\n", {"source", "a"}),
        ("source,target,1\ntarget,w,2\n", {"source", "target", "w"}),
        ("u,v,1\nv,w,2\n", {"u", "v", "w"}),
        ("a,b\nb,u\nu,v\n", {"a", "b", "u", "v"}),
        ("New York,Los Angeles\nNew York,San Jose\n", {"New York", "Los Angeles", "San Jose"}),
        ('source,target\n"a,b","say ""hi"""\n', {"a,b", 'say "hi"'}),
        ("a b 1,5\nb c 2,5\n", {"a", "b", "c"}),
        ("a b {'weight': 2}\nb c {'weight': 3}\n", {"a", "b", "c"}),
        ("# FromNodeId\tToNodeId\n1\t2\n", {"1", "2"}),
        ("id,parent\n1,0\n2,1\n", {"1", "2"}),
        ("parent,child,length\n0,1,5\n1,2,1\n", {"0", "1", "2"}),
        ("id,parent,child\n1,1,2\n2,2,3\n", {"1", "2", "3"}),
        ("% sym\n% 1 2 2\n1 2\n", {"1", "2"}),
        (",0\n2,1,0\n", {"1", "2"}),
        ("id,parent\nonly,\n", {"only"}),
        ("parent,child\na,b\na,c\n", {"a", "b", "c"}),
    ],
)
def test_labels_stay_as_typed(write, text, labels):
    assert set(tc.load(write(text)).labels) == labels


def test_ids_that_look_like_something_else(write):
    found = tc.center(tc.load(write("007,7\n7,NA\nNA,08\n08,8\n")))
    assert (found.vertices, found.radius) == (("NA",), 2)


@pytest.mark.parametrize(
    ("text", "option", "settled", "diameter"),
    [
        ('source,target,length\na,b,"1,250"\n', "--decimal", {"decimal": "point"}, 1250),
        ("source;target;length\na;b;1.250\n", "--decimal", {"decimal": "comma"}, 1250),
        ("here,there\na,b\nb,c\n", "--header", {"header": True}, 2),
        ("u,v\nv,w\n", "--header", {"header": False}, 2),
        ("a,b,1,5\nb,c,2,5\n", "--length 3", {"length": "4"}, 10),
        ("u,v,length_km,length_mi\na,b,8,5\n", "--length", {"length": "length_mi"}, 5),
        ("line,p,q\nL1,1,2\nL2,2,3\n", "--source", {"source_column": "p", "target_column": "Q"}, 2),
    ],
)
def test_doubt_is_refused_with_the_option_that_settles_it(write, text, option, settled, diameter):
    with pytest.raises(tc.InputError, match=option):
        tc.load(write(text))
    assert tc.center(tc.load(write(text), **settled)).diameter == diameter


@pytest.mark.parametrize("rows_before", [0, 6000])
@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("x,y,", "column 'length': the length is missing"),
        ("x,y", "column 'length': the length is missing"),
        ("x,y,-2", "column 'length': the length '-2' is negative"),
        ("x,y,nan", "column 'length': .*'nan' is not a"),
        ("x,y,1e999", "column 'length': .*'1e999' is not a finite"),
        ("x,y,12 km", "column 'length': '12 km' is not a number"),
        (",y,1", "column 'source': the label is missing"),
        ("x,y,1,5", "4 fields, but line 1 has 3"),
        ('x,"y,1', "a quote is not closed"),
        ('x,"y"z,1', "a quote is not closed, or has text after it"),
        ("x," + "y" * 200_000 + ",1", "past the limit of 131,072"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else None,
)
def test_errors_give_file_line_column_and_value(write, rows_before, row, message):
    rows = "".join(f"{i},{i + 1},1\n" for i in range(rows_before))
    path = write(f"source,target,length\n\n{rows}{row}\n0,x,1\n")
    with pytest.raises(tc.InputError, match=rf"tree\.csv, line {rows_before + 3}\b.*{message}"):
        tc.load(path)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        ("source,target\n", "no rows"),
        ("from,to,length,\na,b,1,250\nb,c,980,\n", "line 2: 4 fields, but line 1 has 3"),
        ("0 1\n1 2\n2 2\n", r"vertex '2' has a self-loop \(line 3\)"),
        ("a,b,1\nb,c,1\nc,a,1\n", "cycle through .*--spanning-tree"),
        ("a,b,1\nb,a,2\n", r"different lengths, 1 \(line 1\) and 2 \(line 2\)"),
        ("a,b,1\nx,y,1\n", "2 separate pieces.*load_forest"),
        ("id,parent\na,\nb,a\nb,a\n", "line 4.*'b' is listed twice, also at line 3"),
        ("id,parent\na,\nb,aa\n", "line 3.*the parent 'aa' has no row"),
        ('a,b,1.5\nb,c,"2,5"\n', "'2,5' is not a number with the decimal mark '.'"),
        (b"\x00\x01\x02\x00\x00\x7f", "not text"),
        (b"\xd0\xcf\x11\xe0....", "old or a locked Excel"),
        (gzip.compress(b"a,b\n" * 50, mtime=0)[:-9], "gzip data is damaged"),
    ],
)
def test_bad_tables(write, content, message):
    with pytest.raises(tc.InputError, match=message):
        tc.load(write(content))


def test_a_misnamed_length_lists_the_columns(write):
    with pytest.raises(tc.InputError, match=r"'weight'.*present: 'source', 'target', 'length'"):
        tc.load(write(CLEAN), length="weight")


def test_a_gzip_bomb_is_refused(write):
    with pytest.raises(tc.InputError, match="expands past the limit of 256 MiB"):
        tc.load(write(gzip.compress(bytes(2**24)) * 64))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("source,target,km\na,b,2\n", "edges are counted, and column 'km' went unused"),
        ("source;target;length\na;b;1,250\n", "read with a decimal comma"),
        ("source,target\n1,1.0\n1.0,2\n", "'1' and '1.0' are taken as two vertices"),
        ("x #1 4\n#1 y 5\n", "line 2 looks like a row"),
        ("id,parent,length\n1,0,5\n2,1,1\n", "line 2: the parent '0' has no row"),
        ("from,to,length,demand\na,b,1,5\n", "column 'demand' went unused"),
        ("from,to,km\na,b,5 km\n", "column 'km' went unused"),
        ("0,1,2\n1,2,1.5\n", "line 1 was read as an edge, but may be a header"),
        ("a b\n#c b\n", "line 2 looks like a row"),
        ("Exported,today\nsource,target\na,b\n", "line 1 stands above the header"),
    ],
)
def test_warnings(write, text, message):
    with pytest.warns(tc.InputWarning, match=message):
        tc.load(write(text))


@pytest.mark.parametrize(
    "text",
    [
        "id,offset,demand\n1,0.5,2\n3,0,1\n",
        "Buses\n\nDemand (kW);Bus;Offset\n2;1;0,5\n1;3;0\n",
        "id,offset,demand\n1.0,0.5,2\n3.0,0,1\n".encode("utf-16"),
    ],
)
def test_vertex_tables(write, text):
    tree = tc.load(write("1,2,1\n2,3,4\n"), vertices=write(text, "v.csv"))
    assert tc.assign(tree, ["2"]).cost.tolist() == [3, 0, 4]


def test_row_numbers_are_not_taken_for_ids(write):
    edges, rows = write("1,2,1\n2,30,1\n"), "1,30,100\n2,1,5\n3,2,7\n"
    for header in (",town,demand", "fid,code,demand", "id,node_id,demand"):
        vertices = write(f"{header}\n{rows}", "v.csv")
        assert tc.median(tc.load(edges, vertices=vertices)).vertices == ("30",)
        with pytest.raises(tc.InputError, match="Give --id one of"):
            tc.load(
                write("1,2,1\n2,3,1\n", "e.csv"),
                vertices=write(f"{header}\n1,3,1\n2,1,1\n3,2,1", "w.csv"),
            )


def test_bad_vertex_tables(write):
    def load(text, **options):
        return tc.load(write("a,b,1\n"), vertices=write(text, "v.csv"), **options)

    with pytest.raises(tc.InputError, match=r"v\.csv, line 3.*'a' is listed twice"):
        load("id,offset\na,1\na,2\n")
    with pytest.raises(
        tc.InputError, match=r"v\.csv, line 2, column 'demand': the demand is missing"
    ):
        load("id,demand\na,\n")
    with pytest.raises(tc.InputError, match=r"'load'.*present: 'id', 'people'"):
        load("id,people\na,1\n", demand="load")
    with pytest.raises(tc.InputError, match=r"no header.*--demand 2"):
        load("a,1\nb,2\n")
    with pytest.warns(tc.InputWarning, match=r"no edge touches 1 vertex.*'B' \(first at line 3\)"):
        load("id,demand\na,1\nB,2\n")
    with pytest.warns(tc.InputWarning, match="column 'people' went unused"):
        load("id,people\na,1\n")
    assert tc.median(load("a,1\nb,2\n", demand=2)).vertices == ("b",)


@pytest.mark.parametrize("header", ["id,parent,length,offset,demand\n", ""])
def test_a_parent_table_carries_its_own_numbers(write, header):
    path = write(header + "a,,,1,2\nb,a,3,0,1\n")
    assert tc.assign(tc.load(path), ["b"]).cost.tolist() == [8, 0]
    assert tc.assign(tc.load(path, ignore=["offset", "length"]), ["b"]).cost.tolist() == [2, 0]


def test_the_spanning_tree_is_the_minimum_one(write):
    path = write("a,b,1\nb,c,5\nc,a,2\nb,a,3\nc,c,1\na,b,1\n")
    with pytest.warns(tc.InputWarning, match="dropped 3 edges.*that tree alone"):
        tree = tc.load(path, spanning_tree=True)
    assert edges_of(tree) == {frozenset("ab"): 1, frozenset("ac"): 2}


def test_forests(write):
    forest = tc.load_forest(write("x,y,1\na,b,2\np,q,1\nb,c,2\n"))
    for trees in (
        forest,
        pickle.loads(pickle.dumps(forest)),
        pickle.loads(pickle.dumps(list(forest))),
    ):
        assert [set(tree.labels) for tree in trees] == [set("abc"), set("xy"), set("pq")]
        assert tc.center(trees[0]).radius == 2
    assert (forest[-1].labels, len(forest[1:]), repr(forest)) == (
        ("p", "q"),
        2,
        "<Forest: 3 trees, 7 vertices>",
    )
    assert [forest.index(tree) for tree in forest] == [0, 1, 2]
    assert forest[1] in forest and tc.Tree.from_parents([-1]) not in forest
    with pytest.raises(IndexError):
        forest[3]


def workbook(**sheets):
    import openpyxl

    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return book


def saved(book):
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize(
    "way", ["clean", "no header", "title", "empty rows", "padding", "parents", "empty first column"]
)
def test_workbooks(write, way):
    rows = [
        [float(c) if "." in c else c or None for c in row]
        for row in csv.reader(SAVED[way].splitlines())
    ]
    assert edges_of(tc.load(write(saved(workbook(Sheet=rows)), "tree.xlsx"))) == EXPECTED


def test_cells_keep_their_meaning(write):
    book = workbook(Lines=[["from", "to", "length"], [7, "7", 1.234], [7.0, 8, "1,5"]])
    book["Lines"]["A2"].number_format = "000"
    assert edges_of(tc.load(write(saved(book), "t.xlsx"))) == {
        frozenset(("007", "7")): 1.234,
        frozenset("78"): 1.5,
    }


def test_sheets(write):
    lines = [["source", "target", "length"], ["a", "b", 2]]
    path = write(
        saved(workbook(Notes=[["by me"]], Lines=lines, Buses=[["id", "demand"], ["a", 3]])),
        "t.xlsx",
    )
    assert tc.assign(tc.load(path, vertices=path), ["b"]).radius == 6

    path = write(saved(workbook(North=lines, South=[*lines, ["b", "c", "=1+1"]])), "t.xlsx")
    with pytest.raises(tc.InputError, match="--sheet one of 'North', 'South'"):
        tc.load(path)
    assert len(tc.load(path, sheet="north")) == 2
    with pytest.raises(tc.InputError, match=r"sheet 'South', row 3, column 'length'.*missing"):
        tc.load(path, sheet="South")


def test_parquet(tmp_path):
    import pyarrow as pa
    import pyarrow.parquet

    table = pa.table({"id": [1, 2, 2**60 + 1], "parent": [None, 1, 2], "length": [None, 1.5, 2]})
    pyarrow.parquet.write_table(table, tmp_path / "no extension")
    assert edges_of(tc.load(tmp_path / "no extension")) == {
        frozenset((1, 2)): 1.5,
        frozenset((2, 2**60 + 1)): 2,
    }
