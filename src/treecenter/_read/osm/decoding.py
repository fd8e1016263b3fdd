"""The ways that a profile can use, as arrays. All the decoding is pyosmium's."""

import re
import tempfile
from array import array
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cache
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..._model import progress
from ..._model.errors import InputError, require
from ..._model.numbers import Floats, Indices, Words
from ..._model.words import printable
from ..files.input_file import InputFile
from .exclusions import Exclusions
from .profile import COMMON_KEYS, Profile, Verdict

osmium = require("osmium", "osm")

_WKB_HEADER = 18  # hexadecimal digits before a line's coordinates
_NOWHERE = array("d", [np.nan, np.nan]).tobytes()
# As JOSM saves an edit, and as a history file does.
_DELETION = rb"""\s+(?:action\s*=\s*["']delete|visible\s*=\s*["']false)"""
_ATTRIBUTES = rb"""(?:\s+[\w:]+\s*=\s*(?:"[^"]*"|'[^']*'))*?"""
_DELETED_WAY = rb"<way(?=%b%b)%b\s+id\s*=\s*.(-?\d+)" % (_ATTRIBUTES, _DELETION, _ATTRIBUTES)
_ONE_DATE = "take one date from it with osmium time-filter"
_WAYS_BETWEEN_NOTES = 4096
_MOST_FEATURES = 8  # in a PBF's header


class Ways(NamedTuple):
    """Way i passes the nodes node[start[i]:start[i + 1]]."""

    start: Words
    node: Words  # OpenStreetMap's ids
    xy: Floats  # NaN for a node that the extract lacks
    verdict: Indices  # for each way, an index into `verdicts`
    verdicts: list[Verdict]
    name: list[str]
    blocked: Words  # the nodes whose barrier stops this mode


def decoded(source: InputFile, profile: Profile, exclusions: Exclusions) -> Ways:
    try:
        with _on_disk(source) as path, ExitStack() as passes:
            return _Reader(path, source.data, profile, passes).ways(exclusions)
    except InputError:
        raise
    except (RuntimeError, ValueError, IndexError, osmium.InvalidLocationError) as error:
        raise InputError(
            f"cannot read it as OpenStreetMap data: {printable(error, 200)}; get a fresh copy, "
            "or ask Overpass for the ways and their nodes, with `out body`"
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
    """Nodes and ways take passes of their own, so their order does not matter.

    Each tag that reaches Python takes time. So one pass reads the few ways that osmium finds to
    have rarer keys. The last reads all others, and looks up only their common keys.
    """

    def __init__(self, path: Path, data: bytes, profile: Profile, passes: ExitStack) -> None:
        is_xml = data[4:15] != b"\n\tOSMHeader"
        self.file, self.profile = osmium.io.File(str(path), "osm" if is_xml else "pbf"), profile
        self.passes = passes
        header = self._pass(osmium.osm.NOTHING).header()
        if header.has_multiple_object_versions:
            raise InputError(f"it is a history file; {_ONE_DATE}")
        self.locations = osmium.NodeLocationsForWays(osmium.index.create_map("flex_mem"))
        self.locations.ignore_errors()
        # Overpass's `out geom` and osmium's add-locations-to-ways put the places into the ways.
        features = [header.get(f"pbf_optional_feature_{i}") for i in range(_MOST_FEATURES)]
        self.has_places = "LocationsOnWays" in features
        if is_xml:
            self.has_places = re.search(rb"<nd\s[^>]*\blat=", data) is not None
        if is_xml and (remark := re.search(rb"<remark>\s*([^<]*error[^<]*)", data[-4096:])):
            words = printable(remark[1].decode(errors="replace").strip(), 200)
            raise InputError(f"Overpass broke off its answer ({words}); ask again, for less")
        self.deleted: set[int] = set()
        if is_xml and (b"action" in data or b"visible" in data):
            self.deleted = set(map(int, re.findall(_DELETED_WAY, data)))
        self.versions: dict[int, int] = {}  # of the ways so far
        self.verdicts: dict[Verdict, int] = {}
        self._judged = cache(self._judge)

    def _pass(self, kind: Any) -> Any:
        """It starts at once to decode ahead, in a thread of its own."""
        return self.passes.enter_context(osmium.io.Reader(self.file, kind))

    def ways(self, exclusions: Exclusions) -> Ways:
        progress.note("reading the nodes")
        nodes, rarer, others = map(self._pass, (osmium.osm.NODE, osmium.osm.WAY, osmium.osm.WAY))
        barriers = _objects(nodes, self.locations, osmium.filter.KeyFilter("barrier"))
        blocked = [node.id for node in barriers if self.profile.is_blocked(_tags_of(node))]

        start, node, verdict, xy = array("q", [0]), array("q"), array("q"), bytearray()
        names, factory = [], osmium.geom.WKBFactory()
        for way, own in self._usable_ways(rarer, others, exclusions):
            along, tags = way.nodes, way.tags
            node.extend([along[i].ref for i in range(len(along))])
            xy += _coordinates(way, factory)
            start.append(len(node))
            verdict.append(own)
            names.append(tags.get("name") or tags.get("ref", ""))
            if len(names) % _WAYS_BETWEEN_NOTES == 0:
                progress.note(f"{len(names):,} ways read")
        ids, points = np.asarray(node, np.int64), np.frombuffer(xy).reshape(-1, 2)
        if len(lost := np.flatnonzero(np.isnan(points[:, 0]) if self.has_places else ids < 0)):
            points[lost] = self._other_places(ids[lost])
        columns = np.asarray(start, np.int64), ids, points, np.asarray(verdict, np.int64)
        return Ways(*columns, list(self.verdicts), names, np.array(blocked, np.int64))

    def _usable_ways(
        self, first: Any, second: Any, exclusions: Exclusions
    ) -> Iterator[tuple[Any, int]]:
        """Each with the index of its verdict, from two passes."""
        located = [] if self.has_places else [self.locations]
        keys, seen = [*self.profile.rarer_keys, *exclusions.keys], set()
        read = {*keys, *COMMON_KEYS}
        roads, rarer = osmium.filter.KeyFilter("highway", "route"), osmium.filter.KeyFilter(*keys)
        for number, way in self._current(_objects(first, roads, rarer, *located)):
            tags = {key: value for key, value in _tags_of(way).items() if key in read}
            seen.add(number)
            if exclusions.excludes(tags):
                continue
            if (own := self._judged(tuple(tags), tuple(tags.values()))) is not None:
                yield way, own

        if not (classes := [("highway", kind) for kind in self.profile.plain_classes()]):
            return
        plain = osmium.filter.TagFilter(*classes)
        for number, way in self._current(_objects(second, plain, *located)):
            if number not in seen:
                own = self._judged(COMMON_KEYS, tuple(map(way.tags.get, COMMON_KEYS)))
                if own is not None:
                    yield way, own

    def _current(self, ways: Iterator[Any]) -> Iterator[tuple[int, Any]]:
        """Those that are not deleted, with their ids. Extracts of two dates do not make one."""
        for way in ways:
            number, version = way.id, way.version
            if version and self.versions.setdefault(number, version) != version:
                raise InputError(f"it has several versions of way {number}; {_ONE_DATE}")
            if number not in self.deleted:
                yield number, way

    def _judge(self, keys: tuple[str, ...], values: tuple[str | None, ...]) -> int | None:
        """The index of the verdict on these tags, or None if the way is of no use."""
        tags = {key: value for key, value in zip(keys, values, strict=True) if value is not None}
        verdict = self.profile.of_way(tags)
        return None if verdict is None else self.verdicts.setdefault(verdict, len(self.verdicts))

    def _other_places(self, ids: Words) -> Floats:
        """Of an editor's new nodes, whose ids are negative; or of ways that lack their own."""
        places = dict.fromkeys(ids.tolist(), (np.nan, np.nan))
        for one in _objects(self._pass(osmium.osm.NODE)):
            if one.id in places and one.location.valid():
                places[one.id] = one.lon, one.lat
        return np.array([places[i] for i in ids.tolist()])


def _objects(reader: Any, *filters: Any) -> Iterator[Any]:
    """As a generator, it keeps the filters alive while osmium uses them."""
    yield from osmium.OsmFileIterator(reader, *filters)


def _tags_of(item: Any) -> dict[str, str]:
    """Stopping at the last tag spares a C++ exception, which takes longer than all of them."""
    return dict(islice(item.tags, len(item.tags)))


def _coordinates(way: Any, factory: Any) -> bytes:
    """Two floats for each node. A whole way takes one call, and a clipped one takes one a node."""
    try:
        return bytes.fromhex(factory.create_linestring(way, osmium.geom.ALL)[_WKB_HEADER:])
    except (osmium.InvalidLocationError, RuntimeError):
        return b"".join(
            array("d", [one.lon, one.lat]).tobytes() if one.location.valid() else _NOWHERE
            for one in way.nodes
        )
