"""Find columns and attributes by their usual names, in any case and with units."""

import re
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache

from ..._model.errors import InputError
from ..._model.units import length_unit
from ..._model.words import listing, option, quote
from ..reading import not_found
from . import vocabulary

_NUMBER = re.compile(r"[+-]?[.,]?\d[\d.,' \u00a0\u202f\u2019]*(?:[eE][+-]?\d+)?")
# An x that starts or ends a word, as in xcoord and UTMX; but not in 'max', whose twin is a month.
_AXIS_X = r"(?i:(?<![a-z])x|(?<!(?<![a-z])[a-z][aeiou])x(?![a-z]))|(?<=[a-z])X(?![a-z])"
_RATE = (  # in brackets, with a short unit above the line, or a volume by time
    r"(?i)(?:[(\[]([^()\[\]]+)/|[\W_]([^\W_]{1,3})/|[\W_]([^\W_]+)[ _]per[ _]"
    r"|_(l|m3)_(?=[shd]|min))(\w+)[)\] ]*$"
)


@lru_cache(maxsize=1024)
def bare(name: str) -> str:
    return re.sub(r"\([^()]*\)|\[[^\[\]]*\]|[\W_]", "", name[:200]).casefold()


def matching(names: Sequence[str], pattern: str) -> list[int]:
    return [i for i, name in enumerate(names) if _compiled(pattern).fullmatch(bare(name))]


@cache
def _compiled(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern)


def usual_ends(names: Sequence[str]) -> Iterator[tuple[list[int], list[int], str]]:
    """The columns that could be the source and the target, and the kind of their names."""
    if "source" in names and "target" in names:  # This saves compiling any pattern.
        yield [list(names).index("source")], [list(names).index("target")], "sure"
    for ends in vocabulary.ENDS:
        if (source := matching(names, ends.source)) and (target := matching(names, ends.target)):
            yield source, target, ends.kind


def usual_reaches(names: Sequence[str]) -> list[tuple[int | None, int]]:
    """Each column that could name the next reach, after the reach's own if a name tells that."""
    found: dict[int, int | None] = dict.fromkeys(matching(names, vocabulary.NEXT))
    for reach, following in vocabulary.REACHES:
        for own in matching(names, reach)[:1]:
            found |= dict.fromkeys(matching(names, following), own)
    return [(own, following) for following, own in found.items()]


def has_ends(names: Sequence[str]) -> bool:
    return any(usual_ends(names)) or bool(candidates(names, "parent") or usual_reaches(names))


def unit_in(name: str) -> str | None:
    """The unit that a name ends in, as in 'Length (km)', 'LENGTHKM', 'demand_kw' and 'Q (L/s)'."""
    if rate := re.search(_RATE, name[-100:]):
        return "/".join(filter(None, rate.groups()))
    units = f"{vocabulary.LENGTH_UNIT}|{vocabulary.OTHER_UNIT}"
    found = re.search(rf"(?i)(?:^|[\W_]|length|len|distance|offset|demand)({units})[)\] ]*$", name)
    if found is None:
        return None
    return length_unit(found[1]) or vocabulary.SYMBOLS.get(found[1].casefold(), found[1].casefold())


def parted(name: str) -> str:
    """With an underscore between the words of camel case."""
    return re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", "_", name[:200])


def has_word(name: str, pattern: str) -> bool:
    return any(re.fullmatch(pattern, word) for word in re.split(r"[\W_]", parted(name).casefold()))


def last_word(name: str) -> str:
    words: list[str] = re.findall(r"[^\W_]+", name[-100:].casefold())
    return "".join(words[-1:])


def candidates(names: Sequence[str], role: str) -> list[int]:
    """The columns with the most telling names for a role."""
    return next(filter(None, (matching(names, pattern) for pattern in vocabulary.ROLES[role])), [])


def usual(names: Sequence[str], role: str) -> int | None:
    found = candidates(names, role)
    exact = [i for i in found if names[i] == role]
    if len(found) > 1 and len(exact) != 1:
        cure = "rename one" if role in ("x", "y") else f"choose one with --{role}"
        raise InputError(
            f"the columns {listing([names[i] for i in found])} could each be the {role}; {cure}"
        )
    return next(iter(exact or found), None)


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
        {
            i
            for role in roles
            for pattern in vocabulary.ROLES[role]
            for i in matching(names, pattern)
        }
    )


def axis_pairs(names: Sequence[str]) -> list[tuple[int, int]]:
    """The columns whose names differ only as x does from y, such as INTPTLON and INTPTLAT."""
    column = {name.casefold(): i for i, name in enumerate(names)}
    axes = [
        (_AXIS_X, "y"),
        *((f"(?i){x}", y) for x, y in [*vocabulary.DEGREE_AXES, ("east", "north")]),
    ]
    pairs = (
        (i, column.get((name[: at.start()] + y + name[at.end() :]).casefold()))
        for i, name in enumerate(names)
        for x, y in axes
        for at in re.finditer(x, name)
    )
    return list(dict.fromkeys((i, j) for i, j in pairs if j is not None))


def is_child(name: str) -> bool:
    return bool(matching([name], vocabulary.CHILD))


def are_degrees(x: str, y: str) -> bool:
    return any(lon in x.casefold() and lat in y.casefold() for lon, lat in vocabulary.DEGREE_AXES)


def is_skeleton(cells: Sequence[str]) -> bool:
    """Whether these name the columns of SWC. A sentence about x, y and z does not."""
    has_axes = all(candidates(cells, axis) for axis in "xyz") and not any(map(is_number, cells))
    return has_axes and bool(matching(cells, "r|rad.*|diam.*|.*parent.*"))


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell) is not None


def plain(cell: object) -> str:
    """A cell as a mark or a code, in which 1.00 is 1."""
    text = "" if cell is None else str(cell).strip()
    return re.sub(r"^(-?\d+)[.,]0+$", r"\1", text) if text.endswith("0") else text


def is_header(cells: Sequence[str], asked: Sequence[str] = (), of_vertices: bool = False) -> bool:
    """Whether a row names the columns that its kind of table needs."""
    folded = {cell.casefold() for cell in cells}
    if any(name.casefold() in folded for name in asked if not name.isdigit()):
        return True
    if folded & {"wkt", "geometry", "geom", "the_geom", "wkt_geom"}:
        return True
    if "z" in folded and is_skeleton(cells):
        return True
    if of_vertices:
        roles = sum(bool(candidates(cells, role)) for role in ("id", "offset", "demand", "x", "y"))
        is_mark = roles == 1 and bool(folded & {"x", "y"})  # People tick a row with an x.
        return roles > 1 or (roles == 1 and not is_mark and not any(map(is_number, cells)))
    if any(usual_ends(cells)) or matching(cells, vocabulary.ROLES["parent"][0]):
        return True
    # Words such as 'manager' are also labels, so these count only beside the name of a key.
    return has_ends(cells) and bool(matching(cells, vocabulary.ANY_KEY))


def is_numbering(cells: Sequence[str]) -> bool:
    """Whether these are the names that pandas gives columns that have none: 0, 1, 2, ..."""
    return list(cells) == [str(i) for i in range(len(cells))]


def which_vertex(names: Sequence[str]) -> InputError:
    present = listing([name for name in names if name])
    return InputError(f"which column names the vertex? Give --id one of {present}")


def header_cure() -> str:
    return f"say which with {option('header', ['yes', 'no'])}"
