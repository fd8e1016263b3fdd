"""Which of a node's labels and comments belong to the branch above it, and which to the node."""

import re
from collections.abc import Iterator
from typing import Literal, TypeAlias

from .._read.phylogenies.document import SUPPORT

Owner: TypeAlias = Literal["node", "branch"]

# Keys of BEAST, MrBayes, RevBayes, IQ-TREE, RAxML, ASTRAL, TreeTime, Nextstrain, FigTree and NHX.
_OF_BRANCH = re.compile(
    rb"(?i)posterior|prob.*|pp\d?|localpp|.*boot.*|bs|b|tbe|fbp|.*support.*|conf(idence)?"
    rb"|(sh[-_]?)?a?lrt|abayes|lbp|[gs](cf|df[12p]|n)(_n)?(/.*)?|[qf][123]|qc|en|ica?"
    rb"|(br(anch)?_?)?length.*|brlen.*|(.*[_.])?rate([_.].*)?|.*mut(ation)?s|subs(titutions)?|dn|ds|omega"
)
_OF_NODE = re.compile(
    rb"(?i).*height.*|.*age(_.*)?|.*date.*|.*name|taxon|taxid|s|d|t|ev?|id|index|!.*"
    rb"|.*(location|country|region|host|state|type|trait).*|old_root"
)
_ITEM = rb"""(?:"[^"]*"|'[^']*'|\{(?:[^{}]|\{[^{}]*\})*\}|[^%b])+"""
_STYLES = ((b"[&&NHX:", b":"), (b"[&", b","))  # how a comment of items opens, and what parts them
_NUMBERS = re.compile(rb"[-+.]*\d[-+.\deE]*(?:[/,][-+.\deE]+)*")
NAME_AND_SUPPORT = re.compile(rb"(Node\d+)/([\d./]+)")  # as IQ-TREE writes them
_SUPPORT_AND_TAXON = re.compile(rb"'[\d.]+:.*'")  # as GTDB and tax2tree write them


def label_owner(label: bytes) -> Owner | None:
    """Of an inner node's label. None if it could be either."""
    bare = label.strip(b"'\"")
    if SUPPORT.fullmatch(bare.decode()) or _SUPPORT_AND_TAXON.fullmatch(label):
        return "branch"
    is_name = re.match(r"[^\W\d]", bare.decode()) and not re.search(
        rb"[={#]|[/|:_]\d+\.\d|/\d+$", bare
    )
    return "node" if is_name else None


def sort_comments(
    text: bytes, after_colon: bool, keep_on: Owner | None
) -> tuple[bytes, bytes, list[bytes]]:
    """The comments of the node, those of the branch, and the keys whose owner was a guess."""
    owned: dict[Owner, bytes] = {"node": b"", "branch": b""}
    guessed = []
    for comment in _comments(text):
        opening, glue, items = _items(comment)
        if not items:
            if _NUMBERS.fullmatch(comment[1:-1]):
                owned["branch"] += comment
                continue
            owned[keep_on or ("branch" if after_colon else "node")] += comment
            if keep_on is None:
                guessed.append(comment)
            continue
        # After the colon is the branch's place, except in NHX, which puts everything there.
        by_place: Owner = "branch" if after_colon and glue == b"," else "node"
        parts: dict[Owner, list[bytes]] = {"node": [], "branch": []}
        for item in items:
            owner = _item_owner(item)
            if owner is None and keep_on is None and b"=" in item:
                guessed.append(_key(item))
            parts[owner or keep_on or by_place].append(item)
        for side, own in parts.items():
            if own:
                owned[side] += opening + glue.join(own) + b"]"
    return owned["node"], owned["branch"], guessed


def _item_owner(item: bytes) -> Owner | None:
    key, _, value = item.partition(b"=")
    key = key.strip()
    if key.lower() == b"label":
        return "branch" if NAME_AND_SUPPORT.fullmatch(value.strip(b'"')) else label_owner(value)
    if _OF_BRANCH.fullmatch(key):
        return "branch"
    return "node" if _OF_NODE.fullmatch(key) else None


def merged(text: bytes, seen: dict[bytes, bytes]) -> bytes:
    """One comment for each style, and each key once: another value of a key gets 'key_2'."""
    plain = b""
    styles: dict[tuple[bytes, bytes], list[bytes]] = {}
    for comment in _comments(text):
        opening, glue, items = _items(comment)
        if not items and comment not in plain:
            plain += comment
        for item in items:
            key, equals, value = item.partition(b"=")
            while seen.get(key, value) != value:
                key += b"_2"
            if key not in seen:
                seen[key] = value
                styles.setdefault((opening, glue), []).append(key + equals + value)
    return plain + b"".join(start + glue.join(own) + b"]" for (start, glue), own in styles.items())


def as_comment(key: bytes, value: bytes) -> bytes:
    return b"[&" + key + b"=" + value.replace(b"[", b"(").replace(b"]", b")") + b"]"


def _comments(text: bytes) -> Iterator[bytes]:
    depth = start = 0
    for bracket in re.finditer(rb"[\[\]]", text):
        if not depth:
            start = bracket.start()
        depth += 1 if bracket[0] == b"[" else -1
        if not depth:
            yield text[start : bracket.end()]


def _items(comment: bytes) -> tuple[bytes, bytes, list[bytes]]:
    """How a comment opens, what parts its items, and those; none if it is free text."""
    for opening, glue in _STYLES:
        if comment.startswith(opening) and comment.count(b"[") == 1:
            return opening, glue, re.findall(_ITEM % glue, comment[len(opening) : -1])
    return b"", b"", []


def _key(item: bytes) -> bytes:
    return item.partition(b"=")[0].strip()
