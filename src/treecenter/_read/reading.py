"""What every reader is given: the options, and a place for what there is to tell the user."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any, Protocol

from .._model.errors import InputError, warn_caller
from .._model.numbers import TOLERANCE, Floats
from .._model.units import TIME_UNITS, converted, length_unit
from .._model.words import listing, quote
from .options import Options


class Columns(Protocol):
    """What a report needs of a table."""

    names: list[str]

    def spare(self, most: int | None) -> list[int]: ...


@dataclass
class Reading:
    """One input being read: the options, and what there is to tell the user afterwards."""

    options: Options
    name: str = ""
    format: str = ""
    used: dict[str, str] = field(default_factory=dict)  # role -> where it came from
    columns: dict[str, str] = field(default_factory=dict)  # role -> the column's bare name
    units: dict[str, str] = field(default_factory=dict)  # role -> its unit, where one is stated
    tables: list[Columns] = field(default_factory=list)  # of edges, vertices and sites
    warnings: list[str] = field(default_factory=list)
    paths: list[str] = field(default_factory=list)  # of every file that was read
    streams: dict[str, Any] = field(default_factory=dict)  # what can be read only once
    lists_edges: bool = True  # or else customers or sites
    lists_costs: bool = False  # whether it is a cost matrix
    has_tables: bool = False  # whether customers or sites are given, whose column --id may name
    credit: str = ""  # that the data's licence asks of every output
    capacity: str | None = None  # the column of sites' capacities, where one is asked for
    real_demand: Floats | None = None  # by id, where demand only says who is served
    tolerance: float = TOLERANCE  # for ties; wider where numbers are stored with few digits

    def warn(self, message: str) -> None:
        self.warnings.append(f"{self.name}: {message}" if self.name else message)

    def roles(self) -> dict[str, str]:
        """Each role, and the column that filled it or else where it came from. Newer ones last."""
        roles = self.used | self.columns
        newer = [role for role in roles if role.endswith(("streets", " own ids", " names"))]
        return {role: roles[role] for role in roles if role not in newer} | roles

    def found(self) -> list[str]:
        """Every column or attribute."""
        return list(dict.fromkeys(name for table in self.tables for name in table.names if name))

    def unused(self) -> list[str]:
        """Those that had no role."""
        spare = (table.names[i] for table in self.tables for i in table.spare(most=None))
        rules = [rule.casefold() for rule in self.options.exclude]
        return [
            name
            for name in dict.fromkeys(spare)
            if not any(rule.startswith(f"{name.casefold()}=") for rule in rules)
        ]

    def note_given_unit(self) -> None:
        """The user's unit of the lengths, where the input states none."""
        if self.options.unit is None:
            return
        word = str(self.options.unit).strip()
        unit = length_unit(word) or TIME_UNITS.get(word.casefold(), word)
        if converted(1, stated := self.units.setdefault("length", unit), unit) != 1:
            raise InputError(
                f"the lengths are in {stated}, and --unit converts nothing; leave it out"
            )

    def wants(self, role: str) -> bool:
        return role not in self.options.ignore

    def of_vertices(self, name: str) -> "Reading":
        """For a table of customers or sites: a second input, whose notes go to the same report."""
        given = self.options
        options = replace(
            given,
            format=None,
            header=None,
            delimiter=None,
            exclude=(),
            sheet=given.vertices_sheet,
            layer=given.vertices_layer,
        )
        return replace(self, options=options, name=name, lists_edges=False, lists_costs=False)

    @contextmanager
    def naming_errors(self) -> Iterator[None]:
        """Put the input's name before any error about it."""
        try:
            yield
        except InputError as error:
            if not self.name:
                raise
            glue = ", " if str(error).startswith(("line ", "row ", "sheet ", "feature ")) else ": "
            raise type(error)(f"{self.name}{glue}{error}") from None


@contextmanager
def warning_in_python(reading: Reading) -> Iterator[None]:
    """For a public function: raise the warnings at its caller, also if the reading fails."""
    try:
        yield
    finally:
        for message in reading.warnings:
            warn_caller(message)


def not_found(names: Sequence[str], asked: object, role: str) -> InputError:
    return InputError(
        f"there is no column or attribute {quote(asked)} for the {role}; "
        f"present: {listing([name for name in names if name], limit=40)}"
    )
