"""Root one parsed phylogeny at its midpoint, changing only the text that has to change."""

import itertools
import math
import re
from dataclasses import dataclass, field
from decimal import Decimal

import numpy as np

from .._kernels.reading import newick
from .._kernels.trees import paths, sums
from .._model.arrays import TreeArrays
from .._model.numbers import check_sums
from .._read.phylogenies.document import SUPPORT, Document, Entry
from .._read.reading import Reading
from .._solve import costs
from .._solve.trees.centers import central_point

# Comments that speak of an edge: RAxML's [100], or one with a key such as BEAST's posterior.
_KEY = rb"(?:posterior|prob|pp|bootstrap|bs|B|support|[gs]CF|length_mean)=|label=\"?[\d.]+[\"/,\]]"
_ABOUT_SPLIT = re.compile(rb"(?i)^\[[\d./,]+\]$|[&,:](?:%b)" % _KEY)
_NAME_AND_SUPPORT = re.compile(rb"(Node\d+)/([\d./]+)")  # as IQ-TREE writes them


@dataclass(slots=True)
class _Branch:
    """What belongs to an edge, and moves with it."""

    support: bytes = b""
    before: bytes = b""  # comments before the length
    number: bytes = b""
    after: bytes = b""
    length: float = 0.0


@dataclass(slots=True)
class _Node:
    name: bytes = b""
    before: bytes = b""
    after: bytes = b""
    branch: _Branch = field(default_factory=_Branch)

    def tail(self, is_tip: bool = False) -> bytes:
        branch = self.branch
        label, comments = self.name or branch.support, self.before + branch.before
        if _NAME_AND_SUPPORT.fullmatch(both := self.name + b"/" + branch.support) and not is_tip:
            label = both
        elif branch.support and (self.name or is_tip):
            label, comments = self.name, comments + _comment(b"support", branch.support)
        length = b":" + branch.number if branch.number else b""
        return label + comments + length + self.after + branch.after


class Rerooting:
    """One tree, as the kernel `newick.write` takes it, with a spare last row for a new root."""

    def __init__(self, document: Document, index: int, reading: Reading) -> None:
        self.entry: Entry = document.entries[index]
        self.counted, self.reading = document.counted[index], reading
        start, rows = self.entry.start, self.entry.rows
        self.text = document.text[start : self.entry.stop]
        self.old_parent, self.length = document.parent[rows], document.length[rows]
        self.parent = np.append(self.old_parent, np.int32(-1))
        self.spans = np.zeros((len(self.parent), 8), np.int64)
        np.subtract(document.spans[rows], start, out=self.spans[:-1])
        self.children = np.bincount(self.old_parent[1:], minlength=len(self.parent))
        self.changed: dict[int, _Node] = {}
        self.root = 0

    def move_root(self) -> None:
        n = len(self.old_parent)
        check_sums(n, self.length, None, None)
        tips = (self.children[:n] == 0).astype(np.float64)
        tree = TreeArrays(self.old_parent, self.length, demand=tips)
        near, far, position, radius = central_point(tree)
        height = sums.depths(self.old_parent, self.length).max()
        if tips.sum() < 2 or height <= costs.tied(tree, radius):
            return

        top = int((self.children != 1).argmax())  # Nodes above the first fork lead to no tip.
        low = max(near, far, top)
        old = self.node(top)
        crown = _Node(branch=self.node(0).branch if top == 0 else _Branch())
        if near == far:
            self.root, way_up = low, paths.path_between(self.old_parent, low, top).tolist()
            handed, crown = self.node(low).branch, self.node(low)
            crown.branch = old.branch if top == 0 else _Branch()
        else:
            self.root = n
            way_up = [n, *paths.path_between(self.old_parent, self.old_parent[low], top).tolist()]
            self.parent[low], self.changed[n] = n, crown
            handed = self._split(low, position, low == near, radius)

        # Each edge on the way to the old root now belongs to its other end.
        self.parent[self.root] = -1
        for below, v in itertools.pairwise(way_up):
            node = self.node(v)
            self.parent[v], node.branch, handed = below, handed, node.branch
        crown.before += b"".join(map(self._removed, range(top)))
        if self.root != top and self.children[top] == 2 and not old.name:
            self._dissolve(top, crown, shared=way_up[-2] == n)

    def _split(self, low: int, position: float, from_low: bool, radius: float) -> _Branch:
        """Shorten the edge above `low`, and return its other part. The parts add up exactly."""
        branch = self.node(low).branch
        part = Decimal(repr(round(position, 12 - math.floor(math.log10(radius or 1))) or position))
        parts = part, Decimal(repr(branch.length)) - part
        own, other = parts if from_low else parts[::-1]
        branch.number, branch.length = _digits(own), float(own)
        return _Branch(branch.support, b"", _digits(other), b"", float(other))

    def _dissolve(self, top: int, crown: _Node, shared: bool) -> None:
        """Join the old root's two edges, which are one split."""
        (other,) = np.flatnonzero(self.parent == top).tolist()
        kept, gone = self.node(other).branch, self.node(top).branch
        kept.number = _digits(Decimal(repr(kept.length)) + Decimal(repr(gone.length)))
        if not kept.before + kept.after:
            kept.before, kept.after = gone.before, gone.after
        elif (kept.before, kept.after) != (gone.before, gone.after):  # Keys must not be repeated.
            crown.before += gone.before + gone.after
        if kept.support and gone.support not in (b"", kept.support) and not shared:
            kept.before += _comment(b"support", gone.support)
        if not (shared and self.children[other] == 0):
            kept.support = kept.support or gone.support
        self.parent[other] = self.parent[top]
        crown.before += self._removed(top)

    def _removed(self, v: int) -> bytes:
        """Leave a node out, and return what it says, as comments for the new root."""
        node, self.parent[v] = self.node(v), -1
        said = node.before + node.after + (self._piece(v, 0) if v else b"")
        if not node.name:
            return said
        self.reading.warn(f"the root {node.name.decode()} had one child, and is now a comment")
        return _comment(b"old_root", node.name) + said

    def _piece(self, v: int, column: int) -> bytes:
        return self.text[self.spans.item(v, column) : self.spans.item(v, column + 1)]

    def node(self, v: int) -> _Node:
        """A node taken apart; it is put together again on writing."""
        if v not in self.changed:
            row = self.spans[v, 2:].tolist()
            start, stop, label_start, label_stop, number_start, number_stop = row
            label, number = self.text[label_start:label_stop], self.text[number_start:number_stop]
            number = b"1" if self.counted and v else number
            node = self.changed[v] = _Node(
                label, branch=_Branch(number=number, length=self.length.item(v))
            )
            inner = self.children.item(v) > 0
            if inner and label and SUPPORT.fullmatch(label.strip(b"'").decode()):
                node.name, node.branch.support = b"", label
            elif inner and (both := _NAME_AND_SUPPORT.fullmatch(label)):
                node.name, node.branch.support = both.groups()
            if stop - start > len(label) + number_stop - number_start + 1:
                before = self.text[start:label_start] + self.text[label_stop:number_start]
                after = self.text[number_stop:stop]
                node.before, node.branch.before = _sorted_comments(before, inner, node.name)
                node.after, node.branch.after = _sorted_comments(after, inner, node.name)
        return self.changed[v]

    def rename(self, v: int, name: bytes) -> None:
        self.node(v).name = name

    def written(self) -> bytes:
        """The tree's text, without its semicolon."""
        if self.counted:  # Half an edge can only be written where all edges have lengths.
            for v in range(1, len(self.old_parent)):
                self.node(v)
        opening = re.sub(rb"(?i)\[&U\]", b"[&R]", self._piece(0, 0))
        self.spans[0, 1] = self.spans[0, 0]
        tails = [
            node.tail(v < len(self.old_parent) and not self.children.item(v))
            for v, node in self.changed.items()
        ]
        ends = len(self.text) + np.cumsum([0, *map(len, tails)])
        self.spans[list(self.changed), 2:4] = np.column_stack((ends[:-1], ends[1:]))
        tree = newick.write(self.text + b"".join(tails), self.spans, self.parent, self.root)
        return opening + b" " + tree if opening else tree


def _sorted_comments(text: bytes, inner: bool, name: bytes) -> tuple[bytes, bytes]:
    """The comments in a text that stay with their node, and those that move with its split."""
    staying: list[bytes] = []
    moving: list[bytes] = []
    depth = start = 0
    for bracket in re.finditer(rb"[\[\]]", text):
        start = start if depth else bracket.start()
        depth += 1 if bracket[0] == b"[" else -1
        if not depth:
            comment = text[start : bracket.end()]
            # A comment stays whole. On a named node, one that says more stays with the name.
            moves = (
                inner and _ABOUT_SPLIT.search(comment) and not (name and comment.count(b"=") > 1)
            )
            (moving if moves else staying).append(comment)
    return b"".join(staying), b"".join(moving)


def _comment(key: bytes, value: bytes) -> bytes:
    return b"[&" + key + b"=" + value.replace(b"[", b"(").replace(b"]", b")") + b"]"


def _digits(number: Decimal) -> bytes:
    number = number.normalize()
    return format(number, "f" if -10 < number.adjusted() < 20 else "e").encode()
