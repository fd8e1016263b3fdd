"""`treecenter demo`: a real network that ships with the package, solved and explained."""

import json
import math
from argparse import Namespace
from importlib.resources import files

from .._model.errors import require
from .._model.tree import Tree, open_tree
from .._read.load import load
from .._show.atomic import check_distinct
from .._show.json_lines import json_fields
from .._show.outputs import OpenOutput, suffix_of
from .._show.public import write
from .._solve.questions import solved
from .._solve.questions.assign import assign
from .._solve.questions.center import center
from .._solve.questions.k_center import k_center
from .._solve.questions.path_center import path_center
from .._solve.questions.tradeoff import tradeoff

_STORY = """\
The IEEE European low-voltage test feeder: {size} buses, {cable:,.0f} m of cable, {homes} homes.
Distances are metres along the cable.

Center   A battery or a repair crew at bus {center} is within {radius:.0f} m of every home.
         No bus does better. From the transformer, the farthest home is {today:.0f} m away.
Route    One trunk line from bus {first} to bus {last}, {length:.0f} m long, passes within
         {route_radius:.0f} m of every home. No route does better.
4 sites  Cabinets at buses {sites} are within {sites_radius:.0f} m of every home.
         No four do better.

Data: IEEE PES Test Feeder Working Group, by way of pandapower (BSD-3-Clause).
Next, your own network: treecenter center edges.csv"""


def feeder() -> Tree:
    """The feeder, with each home served alike, whatever its load."""
    data = files("treecenter") / "_data"
    with (
        (data / "feeder.edges.csv").open("rb") as edges,
        (data / "feeder.vertices.csv").open("rb") as buses,
    ):
        return load(edges, vertices=buses, equal_demand=True)


def run(given: Namespace) -> int:
    check_distinct(given.plot)
    tree = feeder()
    arrays, _ = open_tree(tree)
    middle, route, sites = center(tree), path_center(tree), k_center(tree, 4)
    if given.json:
        for question, result in (("center", middle), ("path-center", route), ("k-center", sites)):
            record = {"file": "demo", "tree": 0, "size": len(tree), "command": question}
            print(json.dumps(record | json_fields(solved(tree, result))))
    else:
        facts = {
            "size": len(tree),
            "cable": arrays.lengths.sum(),
            "homes": int(arrays.demands.sum()),
            "center": " or ".join(middle.vertices),
            "radius": math.ceil(middle.radius),
            "today": math.ceil(assign(tree, ["0"]).radius),
            "first": route.vertices[0],
            "last": route.vertices[-1],
            "length": route.length,
            "route_radius": math.ceil(route.radius),
            "sites": ", ".join(sites.vertices),
            "sites_radius": math.ceil(sites.radius),
        }
        print(_STORY.format(**facts), flush=True)
    for path in given.plot:
        if suffix_of(path) == ".html":
            write(tree, tradeoff(tree, 8), path)
            words = f"Open {path} to see what one to eight sites buy"
        else:
            require("matplotlib", "plot")
            from .._show.pictures.figures import encoded, in_panels

            figure = in_panels([[solved(tree, route)], [solved(tree, sites)]])
            with OpenOutput(path, []) as file:
                file.append(encoded(figure, suffix_of(path)))
            words = f"The route and the sites are drawn in {path}"
        if not given.json:
            print(f"\n{words}")
    return 0
