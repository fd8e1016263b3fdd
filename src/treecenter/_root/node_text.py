"""Take a node's text apart into what is the node's and what is its branch's, and join it again."""

from dataclasses import dataclass, field
from decimal import Decimal

import numpy as np

from .._read.phylogenies.document import Document
from .._read.reading import Reading
from .annotations import NAME_AND_SUPPORT, Owner, as_comment, label_owner, merged, sort_comments


@dataclass(slots=True)
class Branch:
    """What belongs to an edge, and moves with it."""

    support: bytes = b""
    before: bytes = b""  # comments before the length
    number: bytes = b""
    after: bytes = b""
    length: float = 0.0  # as it counts: 0 if the number is negative or missing
    between: bytes = b""  # comments between the colon and the number

    def written(self) -> Decimal:
        is_negative = self.number.startswith(b"-") and self.number[-1:].isdigit()
        return Decimal(self.number.decode() if is_negative else repr(self.length))


@dataclass(slots=True)
class Node:
    name: bytes = b""
    before: bytes = b""  # comments before the length
    after: bytes = b""
    branch: Branch = field(default_factory=Branch)
    guessed: list[bytes] = field(default_factory=list)  # what may belong to the node or the branch


class NodeTexts:
    """The nodes of one tree, with a spare last row for a new root. Few are ever taken apart."""

    def __init__(
        self, document: Document, index: int, reading: Reading, keep_on: Owner | None
    ) -> None:
        entry = document.entries[index]
        self.counted, self.reading, self.keep_on = document.counted[index], reading, keep_on
        self.text, self.length = (
            document.text[entry.start : entry.stop],
            document.length[entry.rows],
        )
        self.size = len(self.length)
        self.spans = np.zeros((self.size + 1, 8), np.int64)
        np.subtract(document.spans[entry.rows], entry.start, out=self.spans[:-1])
        self.children = np.bincount(document.parent[entry.rows][1:], minlength=self.size + 1)
        self.is_plain = self.text.find(b"[", self.spans.item(0, 1)) < 0  # and so it must stay
        self.changed: dict[int, Node] = {}

    def piece(self, v: int, column: int) -> bytes:
        return self.text[self.spans.item(v, column) : self.spans.item(v, column + 1)]

    def node(self, v: int) -> Node:
        """A node taken apart; it is put together again on writing."""
        if v in self.changed:
            return self.changed[v]
        start, stop, label_start, label_stop, number_start, number_stop = self.spans[v, 2:].tolist()
        label, number = self.text[label_start:label_stop], self.text[number_start:number_stop]
        if self.counted and v:
            number = b"1"
        node = self.changed[v] = Node(
            label, branch=Branch(number=number, length=self.length.item(v))
        )
        if label and self.children.item(v):
            self._sort_label(node)
        if stop - start > len(label) + number_stop - number_start + 1:
            middle, colon, late = _at_colon(self.text[label_stop:number_start])
            before = sort_comments(self.text[start:label_start] + middle, False, self.keep_on)
            late_comments = sort_comments(late, True, self.keep_on)
            after = sort_comments(self.text[number_stop:stop], bool(colon), self.keep_on)
            node.before, node.branch.before = before[0] + late_comments[0], before[1]
            node.branch.between = late_comments[1]
            node.after, node.branch.after = after[:2]
            node.guessed += before[2] + late_comments[2] + after[2]
        return node

    def _sort_label(self, node: Node) -> None:
        if both := NAME_AND_SUPPORT.fullmatch(node.name):
            node.name, node.branch.support = both.groups()
            return
        owner = label_owner(node.name)
        if owner is None and self.keep_on is None:
            node.guessed.append(node.name)
        if "branch" in (owner, self.keep_on):
            node.name, node.branch.support = b"", node.name

    def tail(self, v: int) -> bytes:
        node = self.changed[v]
        branch, label = node.branch, node.name or node.branch.support
        is_tip = v < self.size and not self.children.item(v)
        before = node.before + branch.before
        if branch.support and (node.name or is_tip):
            label = node.name
            both = node.name + b"/" + branch.support
            if NAME_AND_SUPPORT.fullmatch(both) and not is_tip:
                label = both
            elif not self.is_plain:
                before += as_comment(b"support", branch.support)
            elif is_tip:
                self.warn(
                    f"the label {branch.support.decode()} is left out: its branch now leads to "
                    f"the tip {node.name.decode()} alone"
                )
            else:
                label = _joined_label(node.name, branch.support)
                self.warn(f"a name and a support value now share a node, as {label.decode()}")
        comments = [before, branch.between, node.after + branch.after]
        if any(comments):
            seen: dict[bytes, bytes] = {}
            comments = [merged(text, seen) for text in comments]
        if not branch.number:
            return label + b"".join(comments)
        return label + comments[0] + b":" + comments[1] + branch.number + comments[2]

    def warn(self, message: str) -> None:
        """Of many trees, the first few speak for all."""
        if len(self.reading.warnings) < 10 and not any(message in w for w in self.reading.warnings):
            self.reading.warn(message)


def _at_colon(text: bytes) -> tuple[bytes, bytes, bytes]:
    """Split the comments between a label and its number at the colon that is in none of them."""
    depth = 0
    for i, byte in enumerate(text):
        depth += (byte == ord("[")) - (byte == ord("]"))
        if byte == ord(":") and not depth:
            return text[:i], b":", text[i + 1 :]
    return text, b"", b""


def _joined_label(name: bytes, support: bytes) -> bytes:
    if not any(label.startswith((b"'", b'"')) for label in (name, support)):
        return name + b"/" + support
    return b"'" + b"/".join(label.strip(b"'\"") for label in (name, support)) + b"'"
