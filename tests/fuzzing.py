"""Feed truncated and mutated files to the readers, which may raise InputError and nothing else.

`make fuzz` runs this for ten minutes on a build with bounds checks; the tests run a little of it.
"""

import contextlib
import gzip
import io
import random
import sys
import time
import warnings
from functools import cache

import treecenter as tc

TEXT = {
    "csv": [
        'Title\nsource,target,length\na,b,1.5\nb,"c,d",2\n# note\nb,e,"1,000.5"\n',
        "id;parent;length;demand\n1;;;2\n2;1,0;0,5;1\n3;1,0;2;0\n",
        "# u v\n1 2 3\n2\t3 4\n",
        "a b {'weight': 3, 'k': [1]}\nb c {'weight': np.float64(1.5)}\n",
        "1,,\n2,1,3\n3,-1,0\n",
        "comid,tocomid,length,units,active,demand\n1,0,3,km,1,2\n2,1,2,m,1,0\n3,0,1,km,0,1\n",
        "no,kind,a,b,length\n,,,,m\n1,x,p,q,1\n2,x,q,r,2\nTotal,,,,3\n",
        "Bus1,Bus2,start,end\na.1.2,b.1,1e+05,2\nb.2,c,2,3\n",
        'u,v,WKT\n1,2,"LINESTRING (0 0, 1 1)"\n2,3,"SRID=4326;LINESTRING (2 2, 1 1)"\n',
        "u,v,length,q,reverse_cost\na,b,1,x,1\nb,c,1,x,-1\nc,NULL,1,x,1\nc,a,1,y,1\nb,a,1,,1\n",
        "3 3 1\n1 2 1\n2 3 1\n3 1 1\n",
        "no,x,y,z,floors,demand\n1,0,0,0,1,2\n2,9.5,1,1,1,3\n03,4,4,2,2,1\n",
        'p,q,WKT\n1,2,"LINESTRING (0 0, 1 0)"\n2,3,"LINESTRING (1 0, 2 2)"\n4,5,"POINT (1 1)"\n',
        'WKT\n"LINESTRING (0 0, 1 0, 2 0)"\n"LINESTRING (1 1, 1 0, 1 -1)"\n',
    ],
    "graphml": [
        '<?xml version="1.0"?><graphml><key id="d" for="edge" '
        'attr.name="length"><default>1</default></key>'
        '<graph><node id="a"/><node id="b"/><edge source="a" target="b"><data '
        'key="d">2</data></edge></graph></graphml>'
    ],
    "gml": [
        'graph [ node [ id 1 label "a&#228;" x 1 y 2 ] node [ id 2 demand 3 ] edge [ source 1 '
        "target 2 length 2.5 ] ]"
    ],
    "json": [
        '{"nodes": [{"id": 1, "demand": 2, "pos": [1, 2]}, {"id": [2]}], "links": [{"source": '
        '1, "target": [2], "length": 1e0}]}'
    ],
    "newick": [
        "[&U]((A:1,'b''c':2e-1)91:1[95],C[&x={1,2}]:1,(D:1,(E:1,F:12)n[&posterior=1]:1)82/9:-1)r:0;\n((A,B),(C,(D,(E))));",
        "(((A:1,B:30)1:2,(C:1,D:1)2:0.5):1);",
        "((\"A\":1,B:NaN)'7:g'[&height=1,rate=2]:[&m=a]-1,(C:1,(D:9,E:1)N[&q={1,2}]:1[&&NHX:B=1]):2);",
        "((A:1,(B:1)#H1:1::0.3):1,(#H1:9,C:1):1);",
    ],
    "nexus": [
        "#NEXUS\nbegin taxa; taxlabels a 'b c'; end; [x]\nbegin trees; "
        "translate 1 a, 2 'b c';\ntree t [&p] = [&R] (1:1,2:7,3:1);end;",
        "#NEXUS\nbegin data; title t; dimensions nchar=2; matrix\na AC\nb A{CG}; end;\n"
        "begin trees; link taxa = t; tree t = (1:1,2:7);end;",
    ],
    "inp": [
        "[JUNCTIONS]\na 1 2\nb 1\n[TANKS]\nT 1\n[PIPES]\n1 a b 5 ;x\n[PUMPS]\n2 T a\n"
        "[DEMANDS]\nb 3\n[OPTIONS]\nUnits LPS\n"
        "[COORDINATES]\na 0 0\nb 1 1\nT 2 0\n[VERTICES]\n1 0 1\n",
        "[JUNCTIONS]\na 1\n[OUTFALLS]\nb 1\n[CONDUITS]\nc A b 5\n[DWF]\na FLOW 1\n",
    ],
    "swc": [
        "# c\n1 1 0 0 0 1 -1\n2.0 3 3 4 0 1 1 # x\n3 3 1e1 0 0 1 2\n",
        "# n x y z r type up\n1 0 0 0 1 1 -1\n2 0 0 9 1 3 1\n",
    ],
    "tntp": [
        "<FIRST THRU NODE> 2\n~\tinit_node\tterm_node\tlength\t;\n\t1\t2\t5\t;\n\t2\t1\t7\t;\n"
    ],
    "osm": [
        '<osm version="0.6"><node id="1" lon="0" lat="0"/><node id="2" lon="0.1" lat="0">'
        '<tag k="barrier" v="bollard"/></node><node id="-3" lon="0" lat="0.1"/><way id="1">'
        '<nd ref="1"/><nd ref="2"/><nd ref="-3"/><nd ref="1"/><nd ref="7"/>'
        '<tag k="highway" v="road"/><tag k="maxspeed" v="20 mph"/></way></osm>'
    ],
    "geojson": [
        '{"type": "FeatureCollection", "features": [{"type": "Feature", "properties": {"k": '
        '1}, "geometry": '
        '{"type": "MultiLineString", "coordinates": [[[0, 0], [2, 0]], [[1, 0], [1, 1.5]]]}}]}'
    ],
}
NETWORKS = [  # for a file that is taken as customers: without coordinates, with them, and a map
    "1,2,1\n2,a,1\n",
    "id,parent,length,x,y,z\n1,,,0,0,0\n2,1,9,9,0,1\n3,2,5,4,4,2\n",
    'p,q,WKT\n1,2,"LINESTRING (0 0, 9 0)"\n2,3,"LINESTRING (9 0, 4 4)"\n',
]
PIECES = [
    *"()[]{},:;'\"#\n\r\t -.e09=&<>/\\\0é",
    "1e999",
    "1e308",
    "1e-320",
    "nan",
    "9" * 30,
    "-1",
    "null",
    "\ufeff",
    "²",
    "٣",
]


@cache
def seeds():
    import openpyxl
    import pyarrow as pa
    import pyarrow.parquet

    book, workbook, parquet = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
    for row in (["u", "v", "length"], ["a", 1, 2.5]):
        book.active.append(row)
    book.save(workbook)
    pyarrow.parquet.write_table(
        pa.table({"u": ["a", "b"], "v": ["b", "c"], "length": [1, 2.5]}), parquet
    )
    found = {name: [text.encode() for text in texts] for name, texts in TEXT.items()}
    first = TEXT["csv"][0]
    long = first + "".join(f"e,v{i:030},1\n" for i in range(1000))
    found["csv"] += [gzip.compress(first.encode(), mtime=0), first.encode("utf-16"), long.encode()]
    return found | {"xlsx": [workbook.getvalue()], "parquet": [parquet.getvalue()]}


def mutated(data, rng):
    for _ in range(rng.choice([1, 1, 2, 3, 6])):
        i = rng.randint(0, len(data))
        j = min(len(data), i + rng.choice([0, 1, 1, 2, 8, 40]))
        k = rng.randint(0, len(data))
        piece = rng.choice(PIECES).encode()
        middle = rng.choice(
            [b"", piece, piece, rng.randbytes(j - i), data[i:j] * 2, data[k : k + 12]]
        )
        data = data[:i] if rng.random() < 0.07 else data[:i] + middle + data[j:]
    return data


def attempt(format, seed):
    """Whether the mutated file was read."""
    rng = random.Random(seed)
    data = mutated(rng.choice(seeds()[format]), rng)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            warnings.simplefilter("ignore", tc.InputWarning)
            return exercise(data, format, rng)
    except Exception as error:
        error.add_note(f"{format}, seed {seed}: {data[:600]!r}")
        raise


def exercise(data, format, rng):
    if format == "csv" and rng.random() < 0.3:
        with contextlib.suppress(tc.InputError):
            network, attach = io.StringIO(rng.choice(NETWORKS)), rng.choice(["vertex", "line"])
            tc.load(network, vertices=io.BytesIO(data), attach=attach)
    with contextlib.suppress(tc.InputError):
        attach = rng.choice(["vertex", "line"])
        for piece in tc.load_network(io.BytesIO(data), format=format, attach=attach).pieces()[:3]:
            (
                tc.absolute_center(piece),
                tc.median(piece),
                tc.k_center(piece, 2),
                tc.k_median(piece, 2),
            )
    if format == "osm" or rng.random() < 0.3:
        with contextlib.suppress(tc.InputError, tc.InfeasibleError):
            arcs = tc.load_network(io.BytesIO(data), format=format, directed=True)
            tc.to_arrow(arcs, tc.max_cover(arcs, 2, 1)), tc.median(arcs), tc.k_center(arcs, 2)
            if format == "osm":
                return True
    try:
        forest = tc.load_forest(
            io.BytesIO(data),
            format=rng.choice([format, format, None]),
            spanning_tree=rng.random() < 0.2,
            snap=rng.choice([0, 1e5]),
            join_shared=rng.random() < 0.3,
        )
        for tree in forest[:5]:
            assert len(set(tree.labels)) == len(tree)
            tc.center(tree), tc.path_center(tree), tc.median(tree)
        if format not in ("newick", "nexus"):
            return True
        rooted = tc.reroot(io.BytesIO(data), format=format)
    except tc.InputError:
        return False
    assert tc.reroot(io.StringIO(rooted), format=format) == rooted
    return True


if __name__ == "__main__":
    stop, seed, read = time.monotonic() + float(sys.argv[1]), 10**6, 0
    while time.monotonic() < stop:
        seed += 1
        read += sum(attempt(format, seed) for format in seeds())
    print(f"{(seed - 10**6) * len(seeds()):,} files, {read:,} of them read, from {tc.__path__[0]}")
