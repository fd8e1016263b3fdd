"""The ways that a profile can use, as arrays. All the decoding is pyosmium's."""

import re
import tempfile
from array import array
from collections.abc import Iterator
from contextlib import contextmanager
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
_DELETED_WAY = rb"<way\s(?=[^>]*\baction=.delete)[^>]*?\bid=.(-?\d+)"  # as JOSM saves an edit
_WAYS_BETWEEN_NOTES = 4096
_MOST_FEATURES = 8  # in a PBF's header
_UNUSABLE = -1  # in place of the index of a verdict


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
        with _on_disk(source) as path:
            return _Reader(path, source.data, profile).ways(exclusions)
    except InputError:
        raise
    except (RuntimeError, ValueError, IndexError, osmium.InvalidLocationError) as error:
        raise InputError(
            f"cannot read it as OpenStreetMap data: {printable(error, 200)}; get a fresh copy, "
            "or from Overpass ask for `out body` or `out geom`"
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

    Each tag that reaches Python takes time. So one pass judges the few ways that osmium finds to
    have rarer keys, and the last pass looks up only the common ones.
    """

    def __init__(self, path: Path, data: bytes, profile: Profile) -> None:
        is_xml = data[4:15] != b"\n\tOSMHeader"
        self.file, self.profile = osmium.io.File(str(path), "osm" if is_xml else "pbf"), profile
        header = self._objects(osmium.osm.NOTHING).header
        if header.has_multiple_object_versions:
            raise InputError("it is a history file; take one date from it with osmium time-filter")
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
        if is_xml and b"action=" in data:
            self.deleted = set(map(int, re.findall(_DELETED_WAY, data)))
        self.verdicts: dict[Verdict, int] = {}

    def _objects(self, kind: Any, *filters: Any) -> Any:
        objects = osmium.FileProcessor(self.file, kind)
        for one in filters:
            objects = objects.with_filter(one)
        return objects

    def _roads(self, *filters: Any) -> Any:
        return self._objects(osmium.osm.WAY, osmium.filter.KeyFilter("highway", "route"), *filters)

    def _judged(self, tags: dict[str, str]) -> int:
        verdict = self.profile.of_way(tags)
        return (
            _UNUSABLE if verdict is None else self.verdicts.setdefault(verdict, len(self.verdicts))
        )

    def ways(self, exclusions: Exclusions) -> Ways:
        progress.note("reading the nodes")
        barriers = self._objects(
            osmium.osm.NODE, self.locations, osmium.filter.KeyFilter("barrier")
        )
        blocked = [node.id for node in barriers if self.profile.is_blocked(_tags_of(node))]

        start, node, verdict, xy = array("q", [0]), array("q"), array("q"), bytearray()
        names, factory = [], osmium.geom.WKBFactory()
        for way, own in self._usable_ways(exclusions):
            nodes, tags = way.nodes, way.tags
            node.extend([nodes[i].ref for i in range(len(nodes))])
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
        return Ways(*columns, list(self.verdicts), names, np.array(blocked, np.int64))

    def _usable_ways(self, exclusions: Exclusions) -> Iterator[tuple[Any, int]]:
        """Each with the index of its verdict."""
        by_id = self._rarer_ways(exclusions) | dict.fromkeys(self.deleted, _UNUSABLE)
        by_values: dict[tuple[str | None, ...], int] = {}
        for way in self._roads(*([] if self.has_places else [self.locations])):
            if (own := by_id.get(way.id)) is None:
                values = tuple(map(way.tags.get, COMMON_KEYS))
                if (own := by_values.get(values)) is None:
                    own = by_values[values] = self._judged(_tags_of(way))
            if own != _UNUSABLE and way.visible:
                yield way, own

    def _rarer_ways(self, exclusions: Exclusions) -> dict[int, int]:
        """The verdicts of the ways that have other keys that matter, by id."""
        keys, found = [*self.profile.rarer_keys, *exclusions.keys], {}
        by_tags: dict[frozenset[tuple[str, str]], int] = {}
        read = {*keys, *COMMON_KEYS}
        for way in self._roads(osmium.filter.KeyFilter(*keys)):
            tags = {key: value for key, value in _tags_of(way).items() if key in read}
            if (own := by_tags.get(items := frozenset(tags.items()))) is None:
                own = by_tags[items] = self._judged(tags)
            found[way.id] = _UNUSABLE if exclusions.excludes(tags) else own
            if len(found) % _WAYS_BETWEEN_NOTES == 0:
                progress.note(f"the tags of {len(found):,} ways read")
        return found

    def _new_places(self, ids: Words, known: Floats) -> Floats:
        """An editor gives new nodes negative ids, for which osmium keeps no places."""
        new = (one for one in self._objects(osmium.osm.NODE) if one.id < 0 and one.location.valid())
        places = {one.id: (one.lon, one.lat) for one in new}
        return np.array([places.get(i, xy) for i, xy in zip(ids.tolist(), known, strict=True)])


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
