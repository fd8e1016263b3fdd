"""Node-link JSON, as NetworkX and D3 write it."""

import json
import re
from typing import Any

import numpy as np

from ..._model.errors import InputError
from ..._model.words import quote
from ..files.input_file import InputFile
from ..limits import MAX_NESTING
from ..reading import Reading
from ..record import Record
from .builder import Builder


def read(source: InputFile, reading: Reading) -> Record:
    document = parse(source.utf8())
    lists = document if isinstance(document, dict) else {}
    if "elements" in lists and "osm3s" in lists:
        raise InputError("it is JSON from Overpass; ask for XML, with [out:xml]")
    nodes, edges = lists.get("nodes"), lists.get("edges", lists.get("links"))
    if not all(
        isinstance(part, list) and all(isinstance(i, dict) for i in part) for part in (nodes, edges)
    ):
        raise InputError(
            "this JSON is not a node-link graph: "
            "it needs lists of objects named 'nodes' and 'edges' or 'links'"
        )
    assert nodes is not None and edges is not None

    graph = Builder()
    key = "id" if any("id" in node for node in nodes) else None
    if key is None and edges and isinstance(edges[0].get("source"), str):
        key = "name"
    for i, node in enumerate(nodes):
        graph.node(str(i) if key is None else _label(node.get(key)), node, f"node {i + 1}")
    for i, edge in enumerate(edges):
        graph.edge(
            _label(edge.pop("source", None)),
            _label(edge.pop("target", None)),
            edge,
            f"edge {i + 1}",
        )
    directed = lists.get("directed")
    return graph.record(directed if isinstance(directed, bool) else None, lists.get("graph"))


def parse(text: bytes) -> Any:
    check_nesting(text)
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(
            f"line {error.lineno}, column {error.colno}: not valid JSON ({error.msg}); correct it"
        ) from None
    except ValueError as error:
        raise InputError(f"not readable as JSON: {quote(str(error))}; correct it") from None


def check_nesting(text: bytes) -> None:
    outside_strings = b"".join(re.sub(rb"\\.", b"", text).split(b'"')[::2])
    marks = np.frombuffer(
        outside_strings.translate(None, bytes(set(range(256)) - set(b"[]{}"))), np.uint8
    )
    if np.cumsum(np.where(np.isin(marks, list(b"[{")), 1, -1)).max(initial=0) > MAX_NESTING:
        raise InputError(f"nesting is past the limit of {MAX_NESTING} levels; flatten it")


def _label(value: object) -> str | None:
    """Labels read from text are strings, so 7, 7.0 and "7" are one node."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return value if value is None or isinstance(value, str) else json.dumps(value)
