"""GML, the Graph Modelling Language: nested lists of keys and values."""

import html
import re
from typing import Any

from ..._model.errors import InputError
from ..._model.words import quote
from ..files.input_file import InputFile
from ..files.text import line_and_column
from ..limits import MAX_NESTING, check_field
from ..reading import Reading
from ..record import Record
from .builder import Attributes, Builder

_TOKEN = re.compile(r'#[^\r\n]*|"[^"]*"|[\[\]]|[^\s\[\]"]+|"')
_KEY = re.compile(r"[A-Za-z_]\w*")

Items = list[tuple[str, Any, int]]  # key, value, line


def read(source: InputFile, reading: Reading) -> Record:
    text = source.utf8().decode()
    if text.lstrip().startswith("<"):
        raise InputError(
            "this is the geographic GML, not the one for graphs; save it as GeoPackage"
        )
    graphs = [value for key, value, _ in _parse(text) if key == "graph" and isinstance(value, list)]
    if len(graphs) != 1:
        raise InputError(f"it holds {len(graphs)} lists named 'graph'; it needs exactly one")

    graph = Builder()
    for key, items, line in graphs[0]:
        if key in ("node", "edge") and isinstance(items, list):
            record = _record(items, f"line {line}")
            if key == "node":
                graph.node(record.get("id"), record, f"line {line}")
            else:
                graph.edge(
                    record.pop("source", None), record.pop("target", None), record, f"line {line}"
                )
    # As in NetworkX, labels name the vertices, unless some are missing or repeated.
    labels = [record.get("label") for record in graph.nodes]
    usable = None not in labels and len(set(labels)) == len(labels)
    own = {key: value for key, value, _ in graphs[0] if isinstance(value, str)}
    found = graph.record(own.get("directed") == "1", own, labels if usable else None)
    if found.vertices is not None and graph.nodes:
        found.vertices.taken.add(found.vertices.names.index("id"))
    return found


def _record(items: Items, place: str) -> Attributes:
    drawn = [
        item
        for key, value, _ in items
        if key == "graphics" and isinstance(value, list)
        for item in value
    ]
    record = {key: value for key, value, _ in drawn if key in ("x", "y") and isinstance(value, str)}
    record |= {key: value for key, value, _ in items if isinstance(value, str)}
    check_field(record.get("label"), place)
    return record


def _parse(text: str) -> Items:
    def error(at: int, problem: str) -> InputError:
        return InputError(f"{line_and_column(text, at)}: {problem}")

    open_lists: list[Items] = [[]]
    key, line, counted = None, 1, 0
    for match in _TOKEN.finditer(text):
        token, at = match[0], match.start()
        line, counted = line + text.count("\n", counted, at), at
        if token.startswith("#"):
            continue
        if key is None and token == "]" and len(open_lists) > 1:
            open_lists.pop()
        elif key is None:
            if not _KEY.fullmatch(token):
                raise error(at, f"a key must come here, not {quote(token)}; correct the GML")
            key = token
        elif token == "[":
            if len(open_lists) > MAX_NESTING:
                raise error(at, f"nesting is past the limit of {MAX_NESTING} levels; flatten it")
            open_lists.append([])
            open_lists[-2].append((key, open_lists[-1], line))
            key = None
        elif token in ']"':
            raise error(at, f"{quote(key)} has no value, or its quote is not closed; correct it")
        else:
            open_lists[-1].append((key, _value(token), line))
            key = None
    if key is not None or len(open_lists) > 1:
        raise error(len(text), "the file ends inside a list; is it cut short?")
    return open_lists[0]


def _value(token: str) -> str:
    if not token.startswith('"'):
        return token
    return re.sub(r"&#?\w{1,32};", lambda entity: html.unescape(entity[0]), token[1:-1])
