"""The trees of a Newick or Nexus file as a record, with a unique label for every node."""

from bisect import bisect_right
from collections import Counter

import numpy as np

from ..._model.building.blocks import Blocks
from ..._model.labels import Ids, Label, Labels, Objects
from ..._model.numbers import Floats, Indices, Ints
from ..._model.words import quote
from ..columns.table import without_columns
from ..files.input_file import InputFile
from ..reading import Reading
from ..record import Ends, Lengths, Record
from .document import Document


def read(source: InputFile, reading: Reading) -> Record:
    document = Document(source)
    reading.format = "nexus" if document.is_nexus else "newick"
    length = None if all(document.counted) else document.length
    hybrids = list(map(document.hybrids, document.entries)) if b"#" in document.text else []
    labels = NodeLabels(document)
    return to_record(labels, document.parent, length, document.bounds, hybrids)


def to_record(
    labels: Labels,
    parent: Ints,
    length: Floats | None,
    bounds: Indices,
    hybrids: list[dict[str, list[int]]],
) -> Record:
    """Trees in the arrays of `Blocks`. The nodes of each tree's hybrids become one vertex each."""
    trees = Blocks(np.arange(len(parent), dtype=np.int32), parent, length, bounds)
    child, above = trees.edges()
    vertices, source, target = labels, child, above
    if is_network := any(hybrids):
        same = trees.ids.copy()
        for start, of_tree in zip(bounds[:-1], hybrids, strict=True):
            for nodes in of_tree.values():
                same[start + np.array(nodes)] = start + nodes[0]
        kept, new_id = np.unique(same, return_inverse=True)
        vertices = Objects(labels.take(kept))
        source, target = (new_id[end].astype(np.int32) for end in (child, above))
    return Record(
        without_columns(len(child), lambda edge: f"node {quote(labels.one(child[edge]))}"),
        Ends(vertices, source, target),
        lengths=None if length is None else Lengths(length[child], "the branch lengths"),
        blocks=None if is_network else trees,
        phylogeny=True,
    )


class NodeLabels(Labels):
    """Unique within each tree, and made for one tree at a time.

    A node without a name is 'node7' if it is the seventh to open. A repeated name gets '#2'.
    """

    def __init__(self, document: Document) -> None:
        self.document = document
        self.bounds: list[int] = document.bounds.tolist()
        self.latest: tuple[int, int, list[str]] = (0, 0, [])

    def __len__(self) -> int:
        return self.bounds[-1]

    def take(self, ids: Ids) -> list[Label]:
        found = []
        start, stop, labels = self.latest
        for i in ids if isinstance(ids, list) else ids.tolist():
            if not start <= i < stop:
                entry = self.document.entries[bisect_right(self.bounds, i) - 1]
                start, stop, labels = (
                    entry.rows.start,
                    entry.rows.stop,
                    unique_labels(self.document.names(entry)),
                )
                self.latest = start, stop, labels
            found.append(labels[i - start])
        return found

    def describe(self, id: int) -> str | None:
        """An inner node whose label is not its name, by two tips whose ancestor it is."""
        entry = self.document.entries[bisect_right(self.bounds, id) - 1]
        first = entry.rows.start
        parent, v = self.document.parent[entry.rows], id - first
        label = self.one(id)
        start, stop = self.document.spans[id, 4:6]
        if label.replace("'", "''") == self.document.text[start:stop].decode().strip("'\""):
            return None
        outside = np.append(parent[v + 1 :] < v, True)
        last = v + int(outside.argmax())
        if last == v:
            return None
        is_tip = np.append(parent[v + 1 : last + 1] != np.arange(v, last), True)
        one, other = self.take([first + v + int(is_tip.argmax()), first + last])
        if parent[v + 1 : last + 1].tolist().count(v) > 1:
            return f"the ancestor of {quote(one)} and {quote(other)}"
        return f"on the stem above {quote(one)}" + (f" and {quote(other)}" if other != one else "")


def unique_labels(names: list[str]) -> list[str]:
    labels = [name or f"node{v}" for v, name in enumerate(names, 1)]
    if len(set(labels)) == len(labels):
        return labels
    taken, seen = set(names), Counter[str]()
    for v, name in enumerate(names):
        seen[name] += 1
        if not name or seen[name] > 1:
            label = f"{name}#{seen[name]}" if name else labels[v]
            while label in taken:
                label += "_"
            taken.add(label)
            labels[v] = label
    return labels
