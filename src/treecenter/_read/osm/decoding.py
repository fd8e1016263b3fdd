"""The ways that a profile can use, as arrays. All the decoding is pyosmium's."""

import re
import tempfile
from array import array
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..._model import progress
from ..._model.errors import InputError, require
from ..._model.numbers import Floats, Indices, Words
from ..._model.words import quote
from ..files.input_file import InputFile
from .profile import KEYS, Profile, Tags, Verdict

osmium = require("osmium", "osm")

_WKB_HEADER = 18  # hexadecimal digits before a line's coordinates
_NOWHERE = array("d", [np.nan, np.nan]).tobytes()
_DELETED_WAY = rb"<way\s(?=[^>]*\baction=.delete)[^>]*?\bid=.(-?\d+)"  # as JOSM saves an edit
_WAYS_BETWEEN_NOTES = 4096


class Ways(NamedTuple):
    """Way i passes the nodes node[start[i]:start[i + 1]]."""

    start: Words
    node: Words  # OpenStreetMap's ids
    xy: Floats  # NaN for a node that the extract lacks
    verdict: Indices  # for each way, an index into `verdicts`
    verdicts: list[Verdict]
    name: list[str]
    blocked: Words  # the nodes whose barrier stops this mode


def decoded(source: InputFile, profile: Profile, is_excluded: Callable[[Tags], bool]) -> Ways:
    is_xml = source.data[4:15] != b"\n\tOSMHeader"
    deleted = (
        set(map(int, re.findall(_DELETED_WAY, source.data)))
        if is_xml and b"action=" in source.data
        else set()
    )
    try:
        with _on_disk(source) as path:
            file = osmium.io.File(str(path), "osm" if is_xml else "pbf")
            return _Reader(file, profile).ways(is_excluded, deleted)
    except (RuntimeError, ValueError, osmium.InvalidLocationError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(
            f"cannot read it as OpenStreetMap data: {quote(str(error))}; get a fresh copy"
        ) from None


@contextmanager
def _on_disk(source: InputFile) -> Iterator[Path]:
    """Osmium streams a file, but copies a buffer. The path is absolute, and so never a URL."""
    if source.path is not None and str(source.path).isprintable():
        yield source.path
        return
    with tempfile.TemporaryDirectory(prefix="treecenter-") as folder:
        path = Path(folder, "extract").absolute()
        path.write_bytes(source.data)
        yield path


class _Reader:
    """Nodes and ways take a pass each, in any order. Overpass lists the ways first."""

    def __init__(self, file: Any, profile: Profile) -> None:
        self.file, self.profile = file, profile
        self.locations = osmium.NodeLocationsForWays(osmium.index.create_map("flex_mem"))
        self.locations.ignore_errors()

    def _objects(self, kind: Any, *filters: Any) -> Any:
        objects = osmium.FileProcessor(self.file, kind)
        for one in filters:
            objects = objects.with_filter(one)
        return objects

    def ways(self, is_excluded: Callable[[Tags], bool], deleted: set[int]) -> Ways:
        if self._objects(osmium.osm.NOTHING).header.has_multiple_object_versions:
            raise InputError(
                "it holds the history of its ways; cut out one date: osmium time-filter"
            )
        progress.note("reading the nodes")
        barriers = self._objects(
            osmium.osm.NODE, self.locations, osmium.filter.KeyFilter("barrier")
        )
        blocked = [node.id for node in barriers if self.profile.is_blocked(dict(node.tags))]

        verdicts: list[Verdict] = []
        is_read = cache(KEYS.fullmatch)

        @cache
        def judge(tags: tuple[tuple[str, str], ...]) -> int | None:
            if (found := self.profile.of_way(dict(tags))) is None:
                return None
            verdicts.append(found)
            return len(verdicts) - 1

        start, node, verdict, xy = array("q", [0]), array("q"), array("q"), bytearray()
        names, factory = [], osmium.geom.WKBFactory()
        for way in self._located_ways():
            tags = {key: value for key, value in way.tags}  # noqa: C416 (dict() looks up each key)
            own = judge(tuple(item for item in tags.items() if is_read(item[0])))
            if own is None or is_excluded(tags) or not way.visible or way.id in deleted:
                continue
            node.extend([one.ref for one in way.nodes])
            xy += _coordinates(way, factory)
            start.append(len(node))
            verdict.append(own)
            names.append(tags.get("name") or tags.get("ref", ""))
            if len(names) % _WAYS_BETWEEN_NOTES == 0:
                progress.note(f"{len(names):,} ways read")
        ids, points = np.asarray(node, np.int64), np.frombuffer(xy).reshape(-1, 2)
        if len(new := np.flatnonzero(ids < 0)):
            points[new] = self._new_places(ids[new], points[new])
        columns = np.asarray(start, np.int64), ids, points, np.asarray(verdict, np.int64)
        return Ways(*columns, verdicts, names, np.array(blocked, np.int64))

    def _located_ways(self) -> Iterator[Any]:
        """Ways may carry their nodes' places themselves, as those of Overpass's `out geom` do."""
        roads = osmium.filter.KeyFilter("highway", "route")
        own = next((_has_places(way) for way in self._objects(osmium.osm.WAY, roads)), False)
        yield from self._objects(osmium.osm.WAY, roads, *([] if own else [self.locations]))

    def _new_places(self, ids: Words, known: Floats) -> Floats:
        """An editor gives new nodes negative ids, for which osmium keeps no places."""
        new = (one for one in self._objects(osmium.osm.NODE) if one.id < 0 and one.location.valid())
        places = {one.id: (one.lon, one.lat) for one in new}
        return np.array([places.get(i, xy) for i, xy in zip(ids.tolist(), known, strict=True)])


def _has_places(way: Any) -> bool:
    return any(one.location.valid() for one in way.nodes)


def _coordinates(way: Any, factory: Any) -> bytes:
    """Two floats for each node. A whole way takes one call, and a clipped one takes one a node."""
    try:
        return bytes.fromhex(factory.create_linestring(way, osmium.geom.ALL)[_WKB_HEADER:])
    except (osmium.InvalidLocationError, RuntimeError):
        return b"".join(
            array("d", [one.lon, one.lat]).tobytes() if one.location.valid() else _NOWHERE
            for one in way.nodes
        )
