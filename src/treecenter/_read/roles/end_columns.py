"""Which columns name the vertices.

The one rule: a name suggests a role, the values must bear it out, and where two readings fit, the
user is asked.
"""

import itertools
import re
import shlex
from typing import Literal, NamedTuple, TypeAlias, cast

from ..._model import arrow
from ..._model.errors import InputError
from ..._model.words import listing
from ..columns import names, vocabulary
from ..columns.evidence import Evidence, marks_among
from ..columns.table import MOST_COLUMNS, Table
from ..reading import Reading
from .other_tables import may_list_costs, refuse_other_tables

# Rows of 'edges' have two ends, and those of 'flow' may have a mark for an outlet as the second.
# A row of 'parents' is a vertex. One of 'reaches' is a vertex and the edge below it, even at the
# outlet. Without a header, a table is 'unknown' until its values are read.
Kind: TypeAlias = Literal["edges", "flow", "parents", "reaches", "unknown"]


class Roles(NamedTuple):
    first: int
    second: int
    kind: Kind


def are_asked(reading: Reading) -> bool:
    roles = "source", "target", "parent", "next"
    return any(getattr(reading.options, f"{role}_column") is not None for role in roles)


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
    if table.headed and any(names.usual_ends(titles)):
        return _by_ends(evidence, reading)
    if table.headed and (descent := _by_descent(evidence, reading, must_fit=False)):
        return descent
    refuse_other_tables(evidence)
    return _unnamed(evidence, reading) if table.headed else _by_position(evidence)


def _by_position(evidence: Evidence) -> Roles:
    """Without a header, the ends come first; unless they connect nothing, and other columns do."""
    table = evidence.table
    columns = [i for i, name in enumerate(table.names) if name]
    if len(columns) < 2:
        raise _which_ends(evidence, [])
    a, b = columns[:2]
    kinds = {i: table.looks_numeric(i) for i in columns[:4]}
    # A third column of numbers, after a second, is the length.
    pairs = [(u, c) for c in columns[2:3] for u in (a, b) if kinds[u] == kinds[c]]
    pairs = [(u, c) for u, c in pairs if not (kinds[b] and kinds[c])]
    if pairs and not evidence.shares(a, b):
        links = {pair: evidence.link(*pair) for pair in pairs}
        best = min(links, key=lambda pair: (links[pair].flaws, -links[pair].overlap))
        flaws = evidence.link(a, b).flaws
        if links[best].flaws < flaws or (links[best].flaws == flaws and links[best].overlap):
            raise _which_ends(evidence, [Roles(*best, "edges")])
    return Roles(a, b, "unknown")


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
    own = evidence.link(a, b)
    if descent is not None and (not {a, b} & set(descent[:2]) or own.flaws or own.cycles):
        rivals.append(descent)
    if trust == "doubtful" or not shares:
        others = evidence.label_columns([a, b, names.find(titles, reading.options.length)])
        for pair in itertools.combinations(others if own.flaws else (), 2):
            link = evidence.link(*pair)
            if link.overlap and link.flaws < own.flaws and not rivals:
                rivals.append(Roles(*pair, "edges"))
        if not own.flaws and trust != "doubtful" and not shares:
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
                    raise names.which_vertex(titles)
                fitting.setdefault(above, Roles(column, above, kind))
    found = list(fitting.values())
    if len(found) > 1 and not must_fit and any(roles.kind == "parents" for roles in found):
        raise _which_ends(evidence, found)
    return found[0] if found else None


def _own_column(evidence: Evidence, above: int, reading: Reading) -> int:
    owners = _best_owners(evidence, above, reading)
    if len(owners) != 1:
        raise names.which_vertex(evidence.table.names)
    return owners[0]


def _best_owners(evidence: Evidence, above: int, reading: Reading) -> list[int]:
    """The columns that could list the vertices which `above` refers to."""
    titles, given = evidence.table.names, reading.options
    # With a table of customers or sites, --id may name a column of that alone.
    is_here = not reading.has_tables or names.find(titles, given.id_column) is not None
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
    return evidence.distinct(best)


def _unnamed(evidence: Evidence, reading: Reading) -> Roles:
    """No name tells. Take the only two columns, or the only two of text, if no pair rivals them."""
    table = evidence.table
    lengths = names.of_vertices(table.names, ["length"])
    taken = {*lengths, names.find(table.names, reading.options.length), table.index}
    columns = [i for i, name in enumerate(table.names[:MOST_COLUMNS]) if name and i not in taken]
    pair = columns if len(columns) == 2 else [i for i in columns if not table.looks_numeric(i)]
    others = evidence.label_columns(taken) if len(columns) > 2 else columns
    links = {two: evidence.link(*two) for two in itertools.combinations(others, 2)}
    ranked = sorted(links, key=lambda two: (links[two].flaws, -links[two].overlap))
    sharing = [two for two in ranked if links[two].overlap and 2 * links[two].flaws <= table.size]
    if len(pair) != 2:
        best = [two for two in sharing if links[two].flaws == links[sharing[0]].flaws]
        raise _which_ends(evidence, [_shaped(evidence, *two) for two in best[:3]])

    a, b = pair
    own = links.pop((a, b), None) or evidence.link(a, b)
    rivals = [
        (u, v)
        for (u, v), link in links.items()
        if link.flaws <= own.flaws
        and (link.overlap or (not link.cycles and table.looks_numeric(u) == table.looks_numeric(v)))
    ]
    roles = _shaped(evidence, a, b)
    if roles.kind != "edges":
        raise _which_ends(evidence, [roles, Roles(a, b, "edges")])
    if rivals:
        offers = [two for two in sharing if two in rivals or two == (a, b)]
        raise _which_ends(evidence, [_shaped(evidence, *two) for two in offers[:3]])
    if not own.overlap and table.size > 2:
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
    is_numeric = [evidence.table.looks_numeric(i) for i in range(min(len(titles), 20))]
    if len(titles) > 2 and may_list_costs(evidence):
        cure = f"For a cost matrix with a row for each pair, give --matrix. {cure}"
    elif len(titles) > 2 and all(is_numeric[1:]) and not (offers and is_numeric[0]):
        cure = f"For a cost matrix with a column for each site, give --matrix. {cure}"
    if len(titles) < 2:
        cure = "Give --delimiter if the columns are not split"
    return InputError(
        f"which two columns hold an edge's ends? Present: {listing(titles)}. {cure} "
        "(Python: source_column= and so on)"
    )
