"""One entry for each kind of file that answers can be written to.

Writing has two steps, so that workers can do the first: render one input's findings as a part,
and append the parts to the file. Heavy modules are imported only in those steps.
"""

import os
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, suppress
from pathlib import Path, PurePath
from typing import Any, NamedTuple, Self, TypeAlias

from .._model.errors import require
from .atomic import Destination
from .findings import Findings
from .json_lines import as_json_lines
from .page.basemap import Basemap

Append: TypeAlias = Callable[[Any], None]

# The extensions of phylogenies. With None, the input's format stays.
IS_NEXUS: dict[str, bool | None] = {
    **dict.fromkeys((".nwk", ".newick", ".nw", ".nhx"), False),
    **dict.fromkeys((".nex", ".nexus", ".nxs"), True),
    **dict.fromkeys((".tre", ".tree", ".trees", ".con", ".treefile", ".contree", ".dnd"), None),
}


class Target(NamedTuple):
    """What a renderer needs to know about the file."""

    suffix: str
    warn: Callable[[str], None]
    several_inputs: bool = False
    basemap: Basemap | None = None  # for a page


class Output(NamedTuple):
    suffixes: tuple[str, ...]
    render: Callable[[Findings, Target], Any]
    writer: Callable[[Path], AbstractContextManager[Append]]  # makes the file with its first part


def _table(findings: Findings, target: Target) -> Any:
    from .rows import as_table, with_file

    table = as_table(findings, every_gap=target.several_inputs)
    return with_file(table, findings.file) if target.several_inputs else table


def _table_writer(path: Path) -> AbstractContextManager[Append]:
    from .table_files import writer

    return writer(path)


def _json(findings: Findings, target: Target) -> bytes:
    return as_json_lines(findings).encode()


def _map(findings: Findings, target: Target) -> Any:
    from .features import as_features

    return as_features(findings, target.suffix == ".geojson", target.warn)


def _map_writer(path: Path) -> AbstractContextManager[Append]:
    from .map_files import writer

    return writer(path)


def _picture(findings: Findings, target: Target) -> bytes:
    require("matplotlib", "plot")
    from .pictures.figures import compose, encoded

    return encoded(compose(findings), target.suffix)


def _page(findings: Findings, target: Target) -> bytes:
    require("bokeh", "page")
    from .page.document import as_page

    return as_page(findings, target.basemap, target.warn).encode(errors="replace")


def _pruned(findings: Findings, target: Target) -> Any:
    from .newick.pruning import pruned

    return [pruned(solved, IS_NEXUS[target.suffix]) for solved in findings.answers]


def _pruned_writer(path: Path) -> AbstractContextManager[Append]:
    from .newick.files import writer

    return writer(path)


@contextmanager
def _bytes_writer(path: Path) -> Iterator[Append]:
    def append(content: bytes) -> None:
        with path.open("ab") as file:
            file.write(content)

    yield append


TABLES = Output((".csv", ".tsv", ".parquet", ".xlsx"), _table, _table_writer)
JSON_LINES = Output((".json", ".jsonl"), _json, _bytes_writer)
MAPS = Output((".geojson", ".gpkg"), _map, _map_writer)
PRUNED_TREES = Output(tuple(IS_NEXUS), _pruned, _pruned_writer)
PICTURES = Output((".png", ".svg", ".pdf"), _picture, _bytes_writer)
PAGES = Output((".html",), _page, _bytes_writer)
OUTPUTS = {
    suffix: output
    for output in (TABLES, JSON_LINES, MAPS, PRUNED_TREES, PICTURES, PAGES)
    for suffix in output.suffixes
}


def suffix_of(path: str | os.PathLike[str]) -> str:
    return PurePath(path).suffix.lower()


class OpenOutput:
    """The file appears, whole, when this closes; and not at all if no part was appended."""

    def __init__(self, path: str | os.PathLike[str], inputs: list[Any]) -> None:
        self.output, self.destination = OUTPUTS[suffix_of(path)], Destination(path, inputs)

    def __enter__(self) -> Self:
        with ExitStack() as stack:
            stack.enter_context(self.destination)
            self._append = stack.enter_context(self.output.writer(self.destination.draft))
            self._stack = stack.pop_all()
        return self

    def append(self, part: Any) -> None:
        with self.destination.naming_errors():
            self._append(part)

    def __exit__(self, *failure: Any) -> None:
        if failure[0] is None:
            with self.destination.naming_errors():
                self._stack.close()
        else:
            with suppress(OSError):  # The first failure is the one to report.
                self._stack.__exit__(*failure)
