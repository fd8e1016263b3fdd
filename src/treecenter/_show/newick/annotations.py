"""Which of a node's labels and comments belong to the branch above it, and which to the node."""

import re
from collections.abc import Callable, Iterator
from typing import Literal, TypeAlias

from ..._read.phylogenies.document import SUPPORT

Owner: TypeAlias = Literal["node", "branch"]

# Keys of BEAST, MrBayes, RevBayes, IQ-TREE, RAxML, ASTRAL, TreeTime, Nextstrain, FigTree and NHX.
_OF_SUPPORT = re.compile(
    rb"(?i)posterior|prob.*|pp\d?|localpp|.*boot.*|bs|b|tbe|fbp|.*support.*|conf(idence)?"
    rb"|(sh[-_]?)?a?lrt|abayes|lbp|[gs](cf|df[12p]|n)(_n)?(/.*)?|[qf][123]|qc|en|ica?"
)
_OF_CHANGE = re.compile(  # along a branch
    rb"(?i)(br(anch)?_?)?length.*|brlen.*|(.*[_.])?rate([_.].*)?|.*mut(ation)?s|subs(titutions)?"
    rb"|dn|ds|omega"
)
_OF_SCORE = re.compile(
    rb"(?i)(ln|log)_?[pl].*|lh|.*(likelihood|posterior|prior|score|length)|joint"
)
_OF_NODE = re.compile(
    rb"(?i).*height.*|.*age(_.*)?|.*date.*|.*name|taxon|taxid|s|d|t|ev?|id|index|!.*"
    rb"|.*(location|country|region|host|state|type|trait).*|old_root"
)
_ITEM = rb"""(?:"[^"]*"|'[^']*'|\{(?:[^{}]|\{[^{}]*\})*\}|[^%b])+"""
_STYLES = ((b"[&&NHX:", b":"), (b"[&", b","))  # how a comment of items opens, and what parts them
_NUMBERS = re.compile(rb"[-+.]*\d[-+.\deE]*(?:[/,][-+.\deE]+)*")
_NAME_AND_REST = re.compile(rb"(Node\d+)/(.+)")  # as IQ-TREE writes a name and its supports
_SUPPORT_AND_TAXON = re.compile(rb"'[\d.]+:(.*)'")  # as GTDB and tax2tree write them


def is_support(label: bytes) -> bool:
    """Also where every value is missing, as in 'nan/nan' or '?'. One bare word is a name."""
    bare = label.strip(b"'\"").decode()
    return bool(re.search(r"[\d/?]", bare) and SUPPORT.fullmatch(f"{bare}/0"))


def name_and_support(label: bytes) -> tuple[bytes, bytes] | None:
    both = _NAME_AND_REST.fullmatch(label)
    return (both[1], both[2]) if both and SUPPORT.fullmatch(f"{both[2].decode()}/0") else None


def taxon_in(support: bytes) -> bytes:
    """The name that shares a label with a support value, if there is one."""
    both = _SUPPORT_AND_TAXON.fullmatch(support)
    return b"'%b'" % both[1] if both else b""


def label_owner(label: bytes) -> Owner | None:
    """Of an inner node's label. None if it could be either."""
    bare = label.strip(b"'\"")
    if is_support(label) or SUPPORT.fullmatch(bare.decode()) or taxon_in(label):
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
            if _is_numbers(comment):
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
        return "branch" if name_and_support(value.strip(b'"')) else label_owner(value)
    if _OF_SUPPORT.fullmatch(key) or _OF_CHANGE.fullmatch(key):
        return "branch"
    return "node" if _OF_NODE.fullmatch(key) else None


def supports_among(text: bytes, free_text: bool = False) -> bytes:
    """Of a branch's comments, the parts that give its support; and if asked, those without keys."""
    return _filtered(
        text,
        lambda key: key.lower() == b"label" or _OF_SUPPORT.fullmatch(key) is not None,
        lambda comment: free_text or _is_numbers(comment),
    )


def without_scores(text: bytes) -> bytes:
    """The comments before a tree, without such values as its likelihood."""
    return _filtered(text, lambda key: not _OF_SCORE.fullmatch(key), lambda comment: True)


def _filtered(
    text: bytes, keeps_key: Callable[[bytes], bool], keeps_text: Callable[[bytes], bool]
) -> bytes:
    kept = b""
    for comment in _comments(text):
        opening, glue, items = _items(comment)
        if own := [item for item in items if keeps_key(_key(item))]:
            kept += opening + glue.join(own) + b"]"
        elif not items and keeps_text(comment):
            kept += comment
    return kept


def _is_numbers(comment: bytes) -> bool:
    inside = comment[1:-1]
    return bool(_NUMBERS.fullmatch(inside)) or (b"/" in inside and is_support(inside))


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
