"""Newick and Nexus files, parsed but still tied to their text, so that it can be written back."""

import re
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..._kernels.reading import newick
from ..._model.errors import InputError
from ..._model.numbers import Floats, Indices, Ints, Words, check_size
from ..._model.words import count
from ..files.input_file import InputFile
from ..files.text import line_and_column
from ..reading import Reading
from . import nexus

_VALUE = r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?%?"
_OR_NONE = rf"(?:{_VALUE}|[-*?.]+|(?i:[-+#]?(?:nan|n/a|n\.?[ad]\.?|inf(?:inity)?|null|none)))?"
# Such as 91, 0.98/100 and 73/NA, or ASTRAL's [pp1=0.9;q1=0.5].
SUPPORT = re.compile(rf"(?=.*\d){_OR_NONE}(?:/{_OR_NONE})*|\[\w+=.*\]")
_NEXUS_START = re.compile(rb"(?i)#nexus|begin\s+\w+\s*;")
_HYBRID = r"#(?:H|LGT|R)\d+"


class Entry(NamedTuple):
    """One tree of a file."""

    rows: slice
    start: int  # the offset of its text
    stop: int  # that of its semicolon
    translate: dict[str, str]  # from what its tips are written as, to their names


class Document:
    """All the trees of a file, in the arrays of `_kernels.reading.newick`."""

    def __init__(self, source: InputFile) -> None:
        self.text = text = source.utf8()
        most = sum(map(text.count, (b"(", b",", b";"))) + 1
        check_size(most)
        self.parent: Ints = np.empty(most, np.int32)
        self.length: Floats = np.empty(most)
        self.spans: Words = np.empty((most, 8), np.int64)
        self.entries: list[Entry] = []
        self.size = 0
        try:
            self.is_nexus = _NEXUS_START.match(text, newick.skip(text, 0)) is not None
            if self.is_nexus:
                self._read_nexus(source.reading)
            else:
                self._read_newick()
        except ValueError as error:
            offset, message = error.args
            raise InputError(f"{line_and_column(text, offset)}: {message}") from None
        if not self.entries:
            raise InputError("it holds no tree; a Nexus file needs a TREES block with a TREE in it")
        rows = slice(self.size)
        self.parent, self.length, self.spans = (
            self.parent[rows],
            self.length[rows],
            self.spans[rows],
        )
        self.bounds = np.array([0, *(entry.rows.stop for entry in self.entries)])
        self.length[(self.spans[:, 7] <= self.spans[:, 6]) | (self.length == np.inf)] = np.nan
        self.counted = settle_lengths(
            self.length,
            self.bounds,
            lambda v: line_and_column(text, self.spans[v, 6]),
            source.reading,
        )

    def _read_tree(self, at: int) -> int:
        size, stop = newick.parse(self.text, at, self.size, self.parent, self.length, self.spans)
        self.entries.append(Entry(slice(self.size, size), self.spans.item(self.size, 0), stop, {}))
        self.size = size
        return min(stop + 1, len(self.text))

    def _read_newick(self) -> None:
        # PHYLIP and PAML write a first line of counts.
        counts = re.match(rb"[\d \t]+[\r\n]\s*(?=[(\[])", self.text)
        at = counts.end() if counts else 0
        while (start := newick.skip(self.text, at)) < len(self.text):
            at = start + 1 if self.text[start] == ord(";") else self._read_tree(at)

    def _read_nexus(self, reading: Reading) -> None:
        tables = nexus.read_trees(self.text, self._read_tree, reading)
        pairs = zip(self.entries, tables, strict=True)
        self.entries = [entry._replace(translate=table) for entry, table in pairs]

    def tips(self, entry: Entry) -> list[bool]:
        """In the order of opening, a node is a tip unless the next is its child."""
        parent = self.parent[entry.rows].tolist()
        return [p != v for v, p in enumerate(parent[1:])] + [True]

    def names(self, entry: Entry) -> list[str]:
        """Each node's name, or "". An inner node's support value is no name."""
        written = newick.labels(self.text, self.spans[entry.rows])
        translate, support = entry.translate, SUPPORT.fullmatch
        for v, is_tip in enumerate(self.tips(entry)):
            if not (label := written[v]):
                continue
            if is_tip:
                written[v] = translate.get(label, label)
            elif support(label):
                written[v] = ""
        return written

    def hybrids(self, entry: Entry) -> dict[str, list[int]]:
        if not re.compile(_HYBRID.encode()).search(self.text, entry.start, entry.stop):
            return {}
        return find_hybrids(self.names(entry))


def find_hybrids(names: list[str]) -> dict[str, list[int]]:
    """In extended Newick, the nodes that are one, such as all those whose names end in #H1."""
    nodes: dict[str, list[int]] = {}
    for v, name in enumerate(names):
        if "#" in name and (tag := re.search(f"{_HYBRID}$", name)):
            nodes.setdefault(tag[0], []).append(v)
    return {tag: found for tag, found in nodes.items() if len(found) > 1}


def settle_lengths(
    length: Floats, bounds: Indices, place: Callable[[int], str], reading: Reading
) -> list[bool]:
    """Mend NaN and negative lengths in place. Returns which trees have none, so edges count."""
    roots, sizes = bounds[:-1], np.diff(bounds)
    length[roots] = np.nan
    counted = np.logical_and.reduceat(np.isnan(length), roots)
    length[np.repeat(counted, sizes)] = 1
    length[roots] = 0
    for wrong, what in ((np.isnan(length), "missing length"), (length < 0, "negative length")):
        length[wrong] = 0
        if wrong.any() and reading.wants("length"):
            first = place(int(wrong.argmax()))
            reading.warn(f"{count(int(wrong.sum()), what)} counted as 0 (first at {first})")
    if (counted & (sizes > 1)).any() and reading.wants("length"):
        which = "there are" if counted.all() else f"{count(int(counted.sum()), 'tree')} with"
        reading.warn(f"{which} no branch lengths, so edges are counted")
    return list(counted.tolist())
