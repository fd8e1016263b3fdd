"""Take a node's text apart into what is the node's and what is its branch's, and join it again."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property

import numpy as np

from ..._read.phylogenies.document import SUPPORT, Document
from .annotations import (
    Owner,
    as_comment,
    is_support,
    label_owner,
    merged,
    name_and_support,
    sort_comments,
)
from .spelling import has_quotes, is_quoted_in, quoted, unquoted


@dataclass(slots=True)
class Branch:
    """What belongs to an edge, and moves with it."""

    support: bytes = b""
    before: bytes = b""  # comments before the length
    number: bytes = b""
    after: bytes = b""
    length: float = 0.0  # as it counts: 0 if the number is negative or missing
    between: bytes = b""  # comments between the colon and the number

    def comments(self) -> bytes:
        return self.before + self.between + self.after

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
    """The nodes of one tree, with a spare last row for a new root. Few are ever taken apart.

    Labels stay as they are written, unless `spell_for_nexus` says which format a new file has.
    """

    def __init__(
        self,
        document: Document,
        index: int,
        spell_for_nexus: bool | None = None,
        keep_on: Owner | None = None,
        warn: Callable[[str], None] = lambda message: None,
    ) -> None:
        entry = document.entries[index]
        self.document, self.translate = document, entry.translate
        self.counted, self.spell_for_nexus = document.counted[index], spell_for_nexus
        self.keep_on, self.warn = keep_on, warn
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
        if both := name_and_support(node.name):
            node.name, node.branch.support = both
            return
        owner = label_owner(node.name)
        if owner is None and self.keep_on is None and self._is_like_the_supports(node.name):
            owner = "branch"
        if owner is None and self.keep_on is None:
            node.guessed.append(node.name)
        if "branch" in (owner, self.keep_on):
            node.name, node.branch.support = b"", node.name

    def _is_like_the_supports(self, label: bytes) -> bool:
        """Among labels such as 80/95, any word in the place of one number is a missing value."""
        parts = label.split(b"/")
        has_number = any(SUPPORT.fullmatch(part.decode()) for part in parts)
        return has_number and len(parts) > 1 and len(parts) == self._values_in_a_support

    @cached_property
    def _values_in_a_support(self) -> int:
        """How many values at least half of the inner labels hold, or 0."""
        labels = filter(None, (self.piece(v, 4) for v in np.flatnonzero(self.children).tolist()))
        sizes = Counter(label.count(b"/") + 1 if is_support(label) else 0 for label in labels)
        return next((size for size in sizes if size and 2 * sizes[size] >= sizes.total()), 0)

    def name_of_tip(self, label: bytes) -> str:
        name = unquoted(label)
        return self.translate.get(name, name)

    def spelled(self, label: bytes, is_tip: bool) -> bytes:
        """A label for the new file, which has no table to translate tips. Its quotes stay."""
        if self.spell_for_nexus is None or not label or (not is_tip and is_support(label)):
            return label
        name, keeps_quotes = unquoted(label), has_quotes(label)
        if is_tip and self.translate.get(name, name) != name:
            name = self.translate[name]
            keeps_quotes = is_quoted_in(self.document, name)
        return quoted(name, self.spell_for_nexus, always=keeps_quotes)

    def relabelled(self, v: int, label: bytes) -> bytes:
        """A node's tail as it is written, but for its label."""
        start, stop, label_start, label_stop = self.spans[v, 2:6].tolist()
        return self.text[start:label_start] + label + self.text[label_stop:stop]

    def tail(self, v: int, instead: bytes | None = None) -> bytes:
        """A node put together again, with its own label or another `instead`."""
        node = self.changed[v]
        branch, label = node.branch, node.name or node.branch.support
        is_tip = v < self.size and not self.children.item(v)
        before = node.before + branch.before
        if branch.support and (node.name or is_tip):
            label = node.name
            both = node.name + b"/" + branch.support
            if name_and_support(both) and not is_tip:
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
        label = instead or self.spelled(label, is_tip)
        comments = [before, branch.between, node.after + branch.after]
        if any(comments):
            seen: dict[bytes, bytes] = {}
            comments = [merged(text, seen) for text in comments]
        if not branch.number:
            return label + b"".join(comments)
        return label + comments[0] + b":" + comments[1] + branch.number + comments[2]


def _at_colon(text: bytes) -> tuple[bytes, bytes, bytes]:
    """Split the comments between a label and its number at the colon that is in none of them."""
    depth = 0
    for i, byte in enumerate(text):
        depth += (byte == ord("[")) - (byte == ord("]"))
        if byte == ord(":") and not depth:
            return text[:i], b":", text[i + 1 :]
    return text, b"", b""


def _joined_label(name: bytes, support: bytes) -> bytes:
    if not has_quotes(name) and not has_quotes(support):
        return name + b"/" + support
    return b"'" + b"/".join(label.strip(b"'\"") for label in (name, support)) + b"'"
