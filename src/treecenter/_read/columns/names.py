"""The usual names of columns and attributes, in any case and with units."""

import re
from collections.abc import Sequence
from functools import lru_cache

from ..._model.errors import InputError
from ..._model.words import listing, option, quote
from ..reading import not_found

_LENGTH_UNIT = r"km|m|cm|mm|um|[µμ]m|mi|ft|miles|feet|(?:kilo)?met(?:er|re)s"
_UNIT = rf"(?:in)?(?:{_LENGTH_UNIT}|s|min|[kmg]?(?:w|va)h?)?"
_THING = r"(?:bus|node|vertex|junction|site|station|point|city)"
_KEY = r"(?:id|name|no|nr|number|index|label)"
_EDGE = r"(?:edge|branch|line|pipe|cable|segment|link)?"
_CHILD = rf"child{_THING}?{_KEY}?"
_PAIRS = [
    ("source", "target"),
    ("from", "to"),
    ("src", "dst|dest|tgt|trg"),
    ("source|origin", "destination|dest"),
    ("start|begin", "end"),
    ("upstream|up", "downstream|down"),
    ("tail", "head"),
    ("u", "v"),
]
_ENDS = [tuple(rf"{_THING}?(?:{word}){_THING}?{_KEY}?" for word in pair) for pair in _PAIRS]
_ENDS += [(f"f{_THING}", f"t{_THING}"), (f"{_THING}[1a]", f"{_THING}[2b]")]

# For each role, patterns from the most to the least telling.
_ROLES = {
    "id": [_CHILD, rf"id|{_THING}id", rf"{_THING}{_KEY}?", "name|label"],
    "parent": [rf"parent{_THING}?{_KEY}?"],
    "length": [rf"{_EDGE}(?:{word}){_UNIT}" for word in ("length|len", "distance|dist", "weight")],
    "offset": [f"offset{_UNIT}"],
    "demand": [f"demand{_UNIT}"],
    "x": [f"x(?:coord)?{_UNIT}", "lon|lng|long|longitude", f"easting{_UNIT}"],
    "y": [f"y(?:coord)?{_UNIT}", "lat|latitude", f"northing{_UNIT}"],
}
_NUMBER = re.compile(r"[+-]?[.,]?\d[\d.,' \u00a0\u202f\u2019]*(?:[eE][+-]?\d+)?")


@lru_cache(maxsize=1024)
def _bare(name: str) -> str:
    return re.sub(r"\([^()]*\)|\[[^\[\]]*\]|[\W_]", "", name[:200]).casefold()


def _matching(names: Sequence[str], pattern: str) -> list[int]:
    return [i for i, name in enumerate(names) if re.fullmatch(pattern, _bare(name))]


def candidates(names: Sequence[str], role: str) -> list[int]:
    """The columns with the most telling names for a role."""
    return next(filter(None, (_matching(names, pattern) for pattern in _ROLES[role])), [])


def usual(names: Sequence[str], role: str) -> int | None:
    found = candidates(names, role)
    exact = [i for i in found if names[i] == role]
    if len(found) > 1 and len(exact) != 1:
        cure = "rename one" if role in ("x", "y") else f"choose one with --{role}"
        raise InputError(
            f"the columns {listing([names[i] for i in found])} could each be the {role}; {cure}"
        )
    return next(iter(exact or found), None)


def usual_ends(names: Sequence[str]) -> tuple[list[int], list[int]] | None:
    """The columns that could be the source, and those that could be the target."""
    pairs = ((_matching(names, first), _matching(names, second)) for first, second in _ENDS)
    return next((pair for pair in pairs if all(pair)), None)


def find(names: Sequence[str], asked: object) -> int | None:
    """A column by its name, by that name in another case, or by its number from 1."""
    asked = str(asked)
    same = [i for i, name in enumerate(names) if name == asked]
    same = same or [
        i for i, name in enumerate(names) if name.casefold() == asked.strip().casefold()
    ]
    if len(same) > 1:
        raise InputError(f"{len(same)} columns are named {quote(asked)}; give its number, from 1")
    if not same and re.fullmatch(r"[1-9]\d{0,5}", asked) and int(asked) <= len(names):
        return int(asked) - 1
    return same[0] if same else None


def named(names: Sequence[str], asked: object, role: str) -> int:
    if (found := find(names, asked)) is None:
        raise not_found(names, asked, role)
    return found


def of_vertices(
    names: Sequence[str], roles: Sequence[str] = ("id", "offset", "demand", "x", "y")
) -> list[int]:
    """Every column whose name gives it one of the roles."""
    return sorted(
        {i for role in roles for pattern in _ROLES[role] for i in _matching(names, pattern)}
    )


def is_child(name: str) -> bool:
    return bool(_matching([name], _CHILD))


def is_longitude(name: str) -> bool:
    return bool(_matching([name], _ROLES["x"][1]))


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell) is not None


def is_header(cells: Sequence[str], asked: Sequence[str] = (), of_vertices: bool = False) -> bool:
    """Whether a row names the columns that its kind of table needs."""
    folded = {cell.casefold() for cell in cells}
    if any(name.casefold() in folded for name in asked if not name.isdigit()):
        return True
    if of_vertices:
        roles = sum(bool(candidates(cells, role)) for role in ("id", "offset", "demand", "x", "y"))
        return roles > 1 or (roles == 1 and not any(map(is_number, cells)))
    return bool(usual_ends(cells) or candidates(cells, "parent"))


def is_numbering(cells: Sequence[str]) -> bool:
    """Whether these are the names that pandas gives columns that have none: 0, 1, 2, ..."""
    return list(cells) == [str(i) for i in range(len(cells))]


def header_cure() -> str:
    return f"say which with {option('header', ['yes', 'no'])}"
