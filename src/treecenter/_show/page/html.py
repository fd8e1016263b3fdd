"""The pieces of HTML that a page is made of. All users' text in them is escaped."""

from collections.abc import Iterable, Sequence
from html import escape
from typing import NamedTuple

from ..._model.words import printable


class Cell(NamedTuple):
    html: str
    value: float | str  # to sort by


def text(words: object) -> str:
    return escape(printable(words))


def sentence(words: str) -> str:
    return words[:1].upper() + words[1:]


def paragraph(words: str, kind: str = "") -> str:
    return f'<p class="{kind}">{text(sentence(words))}</p>' if words else ""


def folded(title: str, content: str, is_open: bool = False) -> str:
    return f"<details{' open' * is_open}><summary>{text(title)}</summary>{content}</details>"


def named(title: str, details: Sequence[str] = ()) -> Cell:
    small = f"<small>{text(', '.join(details))}</small>" if details else ""
    return Cell(f"<b>{text(title)}</b>{small}", printable(title))


def figure(words: str, value: float) -> Cell:
    return Cell(text(words), value)


def sortable(
    headings: Sequence[str], rows: Iterable[tuple[int | None, Sequence[Cell]]], kind: str = ""
) -> str:
    """Each row comes with the vertex of the site that it picks out on the map, if it has one."""
    lines, kinds = [], ["number"] * len(headings)
    for site, cells in rows:
        kinds = ["words" if isinstance(cell.value, str) else "number" for cell in cells]
        tags = (
            f'<td class="{own}" data-value="{text(cell.value)}">{cell.html}</td>'
            for cell, own in zip(cells, kinds, strict=True)
        )
        link = "" if site is None else f' data-site="{site}" tabindex="0"'
        lines.append(f"<tr{link}>{''.join(tags)}</tr>")
    head = "".join(
        f'<th class="{own}" scope="col"><button type="button">{text(heading)}</button></th>'
        for heading, own in zip(headings, kinds, strict=True)
    )
    body = f"<tbody>{''.join(lines)}</tbody>"
    return f'<table class="sortable {kind}"><thead><tr>{head}</tr></thead>{body}</table>'
