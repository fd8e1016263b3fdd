"""`treecenter info`: what an input holds, whether or not it is a tree."""

import json
from typing import Any

import numpy as np

from .._assembly import as_trees, without_repeats
from .._errors import listing
from .._formats.reading import Reading
from .._inputs import read_network
from .._kernels import arrange
from .._layout import find_cycle
from .._load import vertex_data
from .._wording import number
from . import report


def describe(source: Any, reading: Reading, as_json: bool) -> str:
    network = read_network(source, reading)
    vertex_data(network, reading)
    n = len(network.labels)
    with reading.naming_errors():
        network = (
            as_trees(network, reading)
            if reading.options.spanning_tree
            else without_repeats(network, strict=False)
        )
    taken, piece = arrange.join(n, network.source, network.target)
    edges, pieces = len(taken), n - int(taken.sum())
    cycles = edges - n + pieces
    with np.errstate(over="ignore"):
        total = float(edges if network.length is None else network.length.sum())
    facts = {
        "file": reading.name,
        "format": reading.format,
        "size": n,
        "edges": edges,
        "pieces": pieces,
        "cycles": cycles,
        "leaves": int((network.degrees() == 1).sum()),
        "total_length": total if np.isfinite(total) else None,
        "is_tree": pieces == 1 and not cycles,
        "columns": list(dict.fromkeys(reading.found)),
    }
    if as_json:
        return json.dumps(facts) + "\n"

    advice = network.on_pieces(piece) if pieces > 1 and network.on_pieces else ""
    example = ""
    if cycles:
        cycle = find_cycle(network.labels, network.source, network.target)[1]
        example = f"; {cycle.removeprefix('not a tree: ')}; --spanning-tree breaks them"
    rows = [
        ("Vertices", f"{n:,}"),
        ("Leaves", f"{facts['leaves']:,}"),
        ("Edges", f"{edges:,}, of total length {number(total)}"),
        ("Pieces", f"{pieces:,}{advice}"),
        ("Cycles", f"{cycles:,}{example}"),
        ("Columns", listing(list(dict.fromkeys(reading.found)), limit=40)),
    ]
    kind = "not a tree" if cycles else "a forest" if pieces > 1 else "a tree"
    return report.block(f"{reading.name}: {reading.format}, {kind}", rows + report.sources(reading))
