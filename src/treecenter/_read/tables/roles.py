"""Which columns name the vertices.

The one rule: a name suggests a role, the values must bear it out, and where two readings fit, the
user is asked.
"""

import itertools
import re
import shlex
from collections.abc import Callable
from functools import cache
from typing import Literal, NamedTuple, TypeAlias, cast

from ..._model import arrow
from ..._model.errors import InputError
from ..._model.words import listing
from ..columns import names, vocabulary
from ..columns.table import Table
from ..reading import Reading
from .evidence import Evidence, marks_among

# Rows of 'edges' have two ends, and those of 'flow' may have a mark for an outlet as the second.
# A row of 'parents' is a vertex. One of 'reaches' is a vertex and the edge below it, even at the
# outlet. Without a header, a table is 'unknown' until its values are read.
Kind: TypeAlias = Literal["edges", "flow", "parents", "reaches", "unknown"]


class Roles(NamedTuple):
    first: int
    second: int
    kind: Kind


def choose_roles(table: Table, reading: Reading) -> Roles:
    given, titles, evidence = reading.options, table.names, Evidence(table)
    if given.source_column is not None or given.target_column is not None:
        return _as_asked(evidence, reading)
    for asked, role, kind in (
        (given.parent_column, "parent", "parents"),
        (given.next_column, "next", "reaches"),
    ):
        if asked is not None:
            above = names.named(titles, asked, role)
            return Roles(_own_column(evidence, above, reading), above, cast(Kind, kind))
    if not table.headed:
        columns = [i for i, name in enumerate(titles) if name]
        if len(columns) < 2:
            raise _which_ends(evidence, [])
        return Roles(columns[0], columns[1], "unknown")

    ends = next(names.usual_ends(titles), None)
    if ends is None:
        return _by_descent(evidence, reading, must_fit=False) or _unnamed(evidence, reading)
    return _by_ends(evidence, reading)


def _by_ends(evidence: Evidence, reading: Reading) -> Roles:
    """Some names suggest the two ends of an edge."""
    titles = evidence.table.names
    sources, targets, trust = next(names.usual_ends(titles))
    for role, found in (("source", sources), ("target", targets)):
        if len(found) > 1:
            raise InputError(f"which column is the {role}? Give --{role} one of {listing(titles)}")
    a, b = sources[0], targets[0]
    flows = trust == "flow" or (trust == "sure" and names.matching(titles, vocabulary.RIVER_KEY))
    roles = Roles(a, b, "flow" if flows else "edges")
    if len(titles) < 4:  # There is no room for another reading.
        return roles
    shares = evidence.shares(a, b)
    if shares and trust in ("sure", "flow"):
        return roles

    rivals = []
    descent = _by_descent(evidence, reading, must_fit=True)
    if descent is not None and (not {a, b} & set(descent[:2]) or evidence.link(a, b).flaws):
        rivals.append(descent)
    if trust == "doubtful" or not shares:
        flaws = evidence.link(a, b).flaws
        others = evidence.label_columns([a, b, names.find(titles, reading.options.length)])
        for pair in itertools.combinations(others if flaws else (), 2):
            link = evidence.link(*pair)
            if link.shares and link.flaws < flaws and not rivals:
                rivals.append(Roles(*pair, "edges"))
        if not flaws and trust != "doubtful" and not shares:
            return roles  # A star.
    if rivals:
        raise _which_ends(evidence, [roles, *rivals])
    return roles


def _by_descent(evidence: Evidence, reading: Reading, must_fit: bool) -> Roles | None:
    """A name suggests each row's parent, or the next reach."""
    titles = evidence.table.names
    suggested: list[tuple[int | None, int, Kind]] = []
    for rank, pattern in enumerate(vocabulary.ROLES["parent"]):
        suggested += [(None, above, "parents") for above in names.matching(titles, pattern)]
        if rank == 0 and len(suggested) == 1 and not must_fit:  # Plainly named, and unrivalled.
            above = suggested[0][1]
            return Roles(_own_column(evidence, above, reading), above, "parents")
    suggested += [(own, above, "reaches") for own, above in names.usual_reaches(titles)]

    fitting: dict[int, Roles] = {}
    for own, above, kind in suggested:
        owners = _best_owners(evidence, above, reading) if own is None else [own]
        for column in owners[:1]:
            descent = evidence.descent(column, above)
            if descent.found or not (must_fit or descent.flaws):
                if len(owners) > 1 and not must_fit:
                    raise _which_vertex(titles)
                fitting.setdefault(above, Roles(column, above, kind))
    found = list(fitting.values())
    if len(found) > 1 and not must_fit and any(roles.kind == "parents" for roles in found):
        raise _which_ends(evidence, found)
    return found[0] if found else None


def _own_column(evidence: Evidence, above: int, reading: Reading) -> int:
    owners = _best_owners(evidence, above, reading)
    if len(owners) != 1:
        raise _which_vertex(evidence.table.names)
    return owners[0]


def _best_owners(evidence: Evidence, above: int, reading: Reading) -> list[int]:
    """The columns that could list the vertices which `above` refers to."""
    titles, given = evidence.table.names, reading.options
    # With a vertex table, --id may name a column of that alone.
    is_here = given.vertices is None or names.find(titles, given.id_column) is not None
    if given.id_column is not None and is_here:
        return [names.named(titles, given.id_column, "id")]
    stem = re.sub("parent", "", names.bare(titles[above]))  # parent_taxid points to taxid.
    pointed_to = [i for i, name in enumerate(titles) if stem and names.bare(name) == stem]
    of_reaches = [own for own, i in names.usual_reaches(titles) if i == above and own is not None]
    by_name = (pointed_to, names.candidates(titles, "id"), of_reaches)
    named = next((found for found in by_name if found and above not in found), [])
    columns = list(dict.fromkeys(named + evidence.label_columns([above, *named])))
    if not evidence.table.headed:
        return columns[:1] if above == 1 else []
    if len(columns) <= 1:
        return columns

    descents = {column: evidence.descent(column, above) for column in columns}
    least = min((descent.flaws for descent in descents.values()), default=0)
    best = [column for column in columns if descents[column].flaws == least]
    if best_named := [column for column in best if column in named]:
        best = best_named
    elif least > 0 or not descents[best[0]].found:
        best = named or best  # No column fits, so let the errors speak of the named one.
    else:
        best += [column for column in named if descents[column].found]
    return _distinct(evidence, best)


def _distinct(evidence: Evidence, columns: list[int]) -> list[int]:
    return columns[:1] + [i for i in columns[1:] if not evidence.is_alike(columns[0], i)]


def _unnamed(evidence: Evidence, reading: Reading) -> Roles:
    """No name tells. Take the only two columns, or the only two of text, if no pair rivals them."""
    table = evidence.table
    lengths = names.of_vertices(table.names, ["length"])
    taken = {*lengths, names.find(table.names, reading.options.length), table.index}
    columns = [i for i, name in enumerate(table.names[:100]) if name and i not in taken]
    pair = columns if len(columns) == 2 else [i for i in columns if not table.looks_numeric(i)]
    others = evidence.label_columns(taken) if len(columns) > 2 else columns
    links = {two: evidence.link(*two) for two in itertools.combinations(others, 2)}
    if len(pair) != 2:
        least = min((link.flaws for link in links.values() if link.shares), default=0)
        best = [two for two, link in links.items() if link.shares and link.flaws == least]
        raise _which_ends(evidence, [_shaped(evidence, *two) for two in best[:3]])

    a, b = pair
    own = links.pop((a, b), None) or evidence.link(a, b)
    rivals = [
        (u, v)
        for (u, v), link in links.items()
        if link.flaws <= own.flaws
        and (link.shares or table.looks_numeric(u) == table.looks_numeric(v))
    ]
    roles = _shaped(evidence, a, b)
    if roles.kind != "edges":
        raise _which_ends(evidence, [roles, Roles(a, b, "edges")])
    if rivals:
        sharing = [two for two in rivals if links[two].shares]
        raise _which_ends(evidence, [_shaped(evidence, *two) for two in sharing[:2]])
    if not own.shares and table.size > 2:
        reading.warn(
            f"{table.title(a)} and {table.title(b)} were taken as the ends of the edges, though "
            "they have no value in common; to be sure, give --source and --target"
        )
    return roles


def _shaped(evidence: Evidence, a: int, b: int) -> Roles:
    """Two columns as edges; or as reaches, if several rows, or a blank one, end in a mark."""
    for own, above in ((a, b), (b, a)):
        descent = evidence.descent(own, above)
        marks = marks_among(evidence.text(above), {"", *vocabulary.NONE})
        if descent.found and not descent.flaws and (descent.roots > 1 or marks.any()):
            return Roles(own, above, "reaches")
    return Roles(a, b, "edges")


def _as_asked(evidence: Evidence, reading: Reading) -> Roles:
    titles, given = evidence.table.names, reading.options
    usual = next(names.usual_ends(titles), None)
    ends = []
    for side, asked in enumerate((given.source_column, given.target_column)):
        role, like = (("source", "id"), ("target", "parent"))[side]
        if asked is not None:
            found = [names.named(titles, asked, role)]
        elif usual is not None:
            found = usual[1] if side else usual[0]
        else:
            found = names.candidates(titles, like) or names.matching(titles, role)
        if len(found) != 1:
            raise InputError(f"which column is the {role}? Give --{role} one of {listing(titles)}")
        ends += found

    a, b = ends
    pair = [titles[a], titles[b]]
    if any(above == 1 for _, above in names.usual_reaches(pair)):
        return Roles(a, b, "reaches")
    usual = next(names.usual_ends(pair), None)
    return Roles(a, b, "flow" if usual == ([0], [1], "flow") else "edges")


def _which_vertex(titles: list[str]) -> InputError:
    return InputError(f"which column names the vertex? Give --id one of {listing(titles)}")


def _which_ends(evidence: Evidence, readings: list[Roles]) -> InputError:
    """Offer only readings that the values bear out."""
    titles = evidence.table.names
    offers = []
    for first, second, kind in readings:
        a, b = shlex.quote(titles[first]), shlex.quote(titles[second])
        if kind in ("parents", "reaches") and evidence.descent(first, second).flaws:
            continue
        if kind in ("parents", "reaches"):
            offers.append(f"--id {a} --parent {b} (a hierarchy)")
        if kind == "reaches":
            offers.append(f"--id {a} --next {b} (reaches, each with its own length)")
        elif kind != "parents" and not (arrow.text_sizes(evidence.text(second)) == 0).any():
            offers.append(f"--source {a} --target {b}")
    cure = f"These fit: {'; or '.join(offers)}"
    if not offers:
        cure = "Give --source and --target, or --id and --parent"
    if len(titles) < 2:
        cure = "Give --delimiter if the columns are not split"
    return InputError(
        f"which two columns hold an edge's ends? Present: {listing(titles)}. {cure} "
        "(Python: source_column= and so on)"
    )


def choose_key(table: Table, labels: arrow.Array, reading: Reading) -> int:
    """The column of a vertex table that holds the network's labels."""
    titles, given, evidence = table.names, reading.options, Evidence(table)
    elsewhere = "id" in reading.used and names.find(titles, given.id_column) is None
    if given.id_column is not None and not elsewhere:
        return names.named(titles, given.id_column, "id")
    if not table.headed:
        return 0
    amounts = [
        names.find(titles, name) for name in (given.offset, given.demand) if name is not None
    ]
    measures = names.of_vertices(titles, ("offset", "demand", "x", "y"))
    taken = {*amounts, *measures, table.shapes, table.index}
    spare = [i for i in range(min(len(titles), 100)) if i not in taken]
    numbering = [i for i in names.matching(titles[:1], vocabulary.ROW_NUMBER) if i in spare]
    suggested = {
        *names.of_vertices(titles, ["id"]),
        *names.matching(titles, vocabulary.OF_A_VERTEX),
    }
    named = sorted(i for i in suggested if i not in taken)
    if len(spare) == 1 and table.index is None:
        return spare[0]

    # Row numbers look much like ids. So they, and columns that no name suggests, count only where
    # they match more rows than a column that is merely called 'name', or where nothing else does.
    index = [] if table.index is None else [table.index]
    others = [i for i in evidence.label_columns(taken) if i not in named]
    matched = cache(lambda column: evidence.matched(column, labels))
    best = _most(named, matched)
    is_plain = bool(best) and not names.matching([titles[best[0]]], vocabulary.ROLES["id"][-1])
    if not best:
        best = _most(list(dict.fromkeys(numbering + others)), matched)
    if not best or not is_plain or 2 * matched(best[0]) < table.size:
        better = _most(list(dict.fromkeys(numbering + index + others)), matched)
        if better and (not best or matched(better[0]) > matched(best[0])):
            is_whole = matched(better[0]) == table.size
            settled = not best or not matched(best[0]) or (is_whole and better[0] not in others)
            best = better if settled else best + better
    best = _distinct(evidence, best)
    if len(best) != 1:
        raise _which_vertex(titles)
    return best[0]


def _most(columns: list[int], score: Callable[[int], int]) -> list[int]:
    most = max(map(score, columns), default=0)
    return [column for column in columns if score(column) == most]
