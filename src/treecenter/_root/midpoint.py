"""Root one parsed phylogeny at its midpoint, changing only the text that has to change."""

import itertools
import math
import re
from decimal import Decimal
from functools import partial

import numpy as np

from .._kernels.reading import newick
from .._kernels.trees import paths, sums
from .._model.arrays import TreeArrays
from .._model.numbers import check_sums
from .._model.words import listing, option
from .._read.phylogenies.document import Document, Entry
from .._read.reading import Reading
from .._show.newick.annotations import Owner, as_comment
from .._show.newick.node_text import Branch, Node, NodeTexts
from .._show.newick.spelling import digits
from .._solve import costs
from .._solve.trees.points import central_point


class Rerooting:
    """One tree, as the kernel `newick.write` takes it, with a spare last row for a new root."""

    def __init__(
        self,
        document: Document,
        index: int,
        reading: Reading,
        keep_on: Owner | None,
        spell_for_nexus: bool | None,
    ) -> None:
        self.entry: Entry = document.entries[index]
        self.texts = NodeTexts(document, index, spell_for_nexus, keep_on, partial(_warn, reading))
        self.node, self.children = self.texts.node, self.texts.children
        self.old_parent, self.length = document.parent[self.entry.rows], self.texts.length
        self.parent = np.append(self.old_parent, np.int32(-1))
        self.root = 0

    def move_root(self) -> None:
        n = len(self.old_parent)
        self._even_out_root()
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
        crown = Node(branch=self.node(0).branch if top == 0 else Branch())
        if near == far:
            self.root, way_up = low, paths.path_between(self.old_parent, low, top).tolist()
            handed, crown = self.node(low).branch, self.node(low)
            crown.branch = old.branch if top == 0 else Branch()
        else:
            self.root = n
            way_up = [n, *paths.path_between(self.old_parent, self.old_parent[low], top).tolist()]
            self.parent[low], self.texts.changed[n] = n, crown
            handed = self._split(low, position, low == near, radius)

        # Each edge on the way to the old root now belongs to its other end.
        self.parent[self.root] = -1
        for below, v in itertools.pairwise(way_up):
            node = self.node(v)
            self.parent[v], node.branch, handed = below, handed, node.branch
        self._warn_of_guesses([v for v in way_up if v not in (n, top)])
        crown.before += b"".join(map(self._removed, range(top)))
        if self.root != top and self.children[top] == 2 and not old.name:
            self._dissolve(top, crown, shared=way_up[-2] == n)

    def _split(self, low: int, position: float, from_low: bool, radius: float) -> Branch:
        """Shorten the edge above `low`, and return its other part. The parts add up exactly."""
        branch = self.node(low).branch
        part = Decimal(repr(round(position, 12 - math.floor(math.log10(radius or 1))) or position))
        parts = part, Decimal(repr(branch.length)) - part
        own, other = parts if from_low else parts[::-1]
        branch.number, branch.length = digits(own), float(own)
        return Branch(branch.support, b"", digits(other), b"", float(other))

    def _dissolve(self, top: int, crown: Node, shared: bool) -> None:
        """Join the old root's two edges, which are one split."""
        (other,) = np.flatnonzero(self.parent == top).tolist()
        kept, gone = self.node(other).branch, self.node(top).branch
        kept.number = digits(kept.written() + gone.written())
        kept.before += gone.before
        kept.between += gone.between
        kept.after += gone.after
        if kept.support and gone.support not in (b"", kept.support) and not shared:
            if self.texts.is_plain:
                both = f"{kept.support.decode()} and {gone.support.decode()}"
                self.texts.warn(f"the root's split is labelled {both}; one is kept")
            else:
                kept.before += as_comment(b"support", gone.support)
        if not (shared and self.children[other] == 0):
            kept.support = kept.support or gone.support
        self.parent[other] = self.parent[top]
        crown.before += self._removed(top)

    def _even_out_root(self) -> None:
        """An unnamed root's two edges are one branch, so a negative length shortens both."""
        if b"-" not in self.texts.text or self.texts.counted:
            return
        top = int((self.children != 1).argmax())  # A stem of single children is dropped.
        pair = np.flatnonzero(self.old_parent == top).tolist()
        is_negative = any(self.texts.piece(v, 6).startswith(b"-") for v in pair)
        if len(pair) != 2 or not is_negative or self.node(top).name:
            return
        low, high = sorted(pair, key=lambda v: self.node(v).branch.written())
        total = self.node(low).branch.written() + self.node(high).branch.written()
        if self.node(low).branch.written() >= 0:
            return
        self.length = self.length.copy()
        if total < 0:  # It counts as 0, and its text stays.
            self.length[high] = 0
            return
        for v, value in ((low, Decimal(0)), (high, total)):
            branch = self.node(v).branch
            branch.number = digits(value)
            branch.length = self.length[v] = float(value)

    def _removed(self, v: int) -> bytes:
        """Leave a node out, and return what it says, as comments for the new root."""
        node, self.parent[v] = self.node(v), -1
        said = node.before + node.after + (self.texts.piece(v, 0) if v else b"")
        if not node.name:
            return said
        fate = "left out" if self.texts.is_plain else "now a comment"
        self.texts.warn(f"the root {node.name.decode()} had one child, and is {fate}")
        return said if self.texts.is_plain else as_comment(b"old_root", node.name) + said

    def _warn_of_guesses(self, turned: list[int]) -> None:
        """These nodes' branches have gone to their old parents, so the owner matters."""
        guessed = [item.decode() for v in turned for item in self.node(v).guessed]
        if guessed:
            self.texts.warn(
                f"it is not known whether {listing(list(dict.fromkeys(guessed)), limit=5)} belong "
                "to nodes or to branches, and the root moved past them; what follows a colon went "
                f"with their branch, and the rest stayed; say which with "
                f"{option('keep_on', ['node', 'branch'])}"
            )

    def respell(self) -> list[bytes]:
        """Have every label written for the other format, and return those of the tips."""
        tips = []
        for v in range(len(self.old_parent)):
            label, is_tip = self.texts.piece(v, 4), not self.children.item(v)
            spelled = self.texts.spelled(label, is_tip)
            if spelled != label:
                self.node(v)
            if is_tip and label:
                tips.append(spelled)
        return tips

    def written(self) -> bytes:
        """The tree's text, without its semicolon."""
        if self.texts.counted:  # Half an edge can only be written where all edges have lengths.
            for v in range(1, len(self.old_parent)):
                self.node(v)
        opening = re.sub(rb"(?i)\[&U\]", b"[&R]", self.texts.piece(0, 0))
        self.texts.spans[0, 1] = self.texts.spans[0, 0]
        tails = [self.texts.tail(v) for v in self.texts.changed]
        ends = len(self.texts.text) + np.cumsum([0, *map(len, tails)])
        self.texts.spans[list(self.texts.changed), 2:4] = np.column_stack((ends[:-1], ends[1:]))
        tree = newick.write(
            self.texts.text + b"".join(tails), self.texts.spans, self.parent, self.root
        )
        return opening + b" " + tree if opening else tree


def _warn(reading: Reading, message: str) -> None:
    """Of many trees, the first few speak for all."""
    if len(reading.warnings) < 10 and not any(message in said for said in reading.warnings):
        reading.warn(message)
