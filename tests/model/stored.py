"""One of every class that pickles. As a script, it stores them with the installed treecenter."""

import io
import json
import pickle
import sys
from pathlib import Path

import treecenter as tc

EDGES = "source,target,length\na,b,2\nb,c,2\nc,d,5\nc,e,1\nx,y,3\n"
PLACES = "id,x,y,demand,offset\na,0,0,1,0\nb,2,0,0,0\nc,4,0,2,1\nd,9,0,1,0\ne,4,1,3,0\nx,0,5,1,0\n"
COURSES = [[[10, 60], [10.01, 60.01], [10.03, 60]], [[10.03, 60], [10.03, 60.02]]]
STREETS = """<osm version="0.6">
<node id="1" lon="10" lat="60"/><node id="2" lon="10.01" lat="60"/>
<node id="3" lon="10" lat="60.01"/>
<way id="1"><nd ref="1"/><nd ref="2"/>
<tag k="highway" v="primary"/><tag k="name" v="Ash Road"/></way>
<way id="2"><nd ref="2"/><nd ref="3"/><nd ref="1"/><tag k="highway" v="motorway"/></way>
</osm>"""


def samples():
    forest = tc.load_forest(io.StringIO(EDGES), vertices=io.StringIO(PLACES))
    tree = forest[0]
    lines = json.dumps({"type": "MultiLineString", "coordinates": COURSES})
    streets = tc.load_network(io.StringIO(STREETS), travel="to-sites")
    return {
        "forest": forest,
        "phylogenies": tc.load_forest(io.StringIO("(A:1,(B:2,C:4):1);(A:3,B:1);"), tips=True),
        "tree": tree,
        "network": tc.load_network(io.StringIO(EDGES + "a,d,4\n"), vertices=io.StringIO(PLACES)),
        "no_cycle": tc.load_network(io.StringIO(EDGES)),
        "directed": streets.replace(length={("1", "2"): 1.5, ("2", "1"): 4}),
        "matrix": tc.cost_matrix(tree, ["a", "d"]),
        "rooted": tree.rooted_at("d"),
        "numbered": tc.Tree.from_parents([2, 2, -1]),
        "tuples": tc.Tree.from_edges([(0, 1)], [(0, 2)], [1.5]),
        "lines": tc.load(io.StringIO(lines)),
        "center": tc.center(tree),
        "jordan_center": tc.jordan_center(tree),
        "absolute_center": tc.absolute_center(tree),
        "path_center": tc.path_center(tree),
        "median": tc.median(tree),
        "path_median": tc.path_median(tree),
        "k_center": tc.k_center(tree, 1, existing=["a"]),
        "cover": tc.cover(tree, 4.5),
        "diameter": tc.diameter(tree),
        "assign": tc.assign(tree, ["a", "d"]),
        "info": tc.info(io.StringIO(EDGES)),
        "k_median": tc.k_median(tree, 2),
        "max_cover": tc.max_cover(tree, 1, 3, existing=["a"]),
        "partial_cover": tc.partial_cover(tree, 3, 0.8, existing=["a"]),
        "by_total": tc.tradeoff(tree, 2, "total"),
        "by_cover": tc.tradeoff(tree, 2, "covered", radius=3),
        "by_sites": tc.tradeoff(tree, 3),
        "by_length": tc.tradeoff(tree, route=True),
        "total_by_length": tc.tradeoff(tree, route=True, objective="total"),
    }


if __name__ == "__main__":
    Path(sys.argv[1]).write_bytes(pickle.dumps(samples(), protocol=4))
