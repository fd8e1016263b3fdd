"""The phrases that messages and reports share."""

import math
import re
from collections.abc import Iterable, Sequence

_CONTROL = "[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"


def printable(value: object, limit: int | None = None) -> str:
    """A user's text, with control characters spelled out so that nothing acts on them."""
    text = str(value)
    if not text.isprintable():
        text = re.sub(_CONTROL, lambda match: ascii(match[0])[1:-1], text)
    return text if limit is None or len(text) <= limit else text[: limit - 3] + "..."


def number(value: float, digits: int = 7) -> str:
    if 10 ** (digits - 1) <= value < 1e15:
        return f"{value:,.0f}"
    return f"{value:,.{digits}g}"


def measure(value: float, unit: str, digits: int = 7) -> str:
    return f"{number(value, digits)} {unit}".rstrip()


def quote(value: object) -> str:
    """A user's value, short and safe to print."""
    text = repr(value)
    return text if len(text) <= 80 else f"{text[:60]}...{text[-10:]}"


def listing(values: Sequence[object], total: int | None = None, limit: int = 20) -> str:
    """The first few of `total` values."""
    shown = ", ".join(map(quote, values[:limit]))
    more = (len(values) if total is None else total) - min(len(values), limit)
    if more:
        return f"{shown} and {more:,} more"
    return shown or "none"


def count(number: int, noun: str, plural: str = "") -> str:
    """Such as '1 edge' or '2,000 edges'."""
    if number != 1:
        noun = plural or f"{noun}s"
    return f"{number:,} {noun}"


def option(name: str, values: Iterable[str] = ()) -> str:
    """How to give an option, both on the command line and in Python."""
    flag = "--" + name.replace("_", "-")
    if choices := "|".join(values):
        flag += f" {choices}"
    return f"{flag} (Python: {name}=)"


def percent(share: float) -> str:
    """Never 100% for less than all."""
    if 0.999 < share < 1:
        return f"{math.floor(share * 1e5) / 1e3:g}%"
    return f"{100 * share:.3g}%"


def html_table(title: str, rows: Iterable[tuple[str, str]]) -> str:
    """For a notebook or a page. All that is given stays text."""
    from html import escape

    def cell(tag: str, text: str) -> str:
        return (
            f'<{tag} style="text-align:left;vertical-align:top">{escape(printable(text))}</{tag}>'
        )

    lines = (f"<tr>{cell('th', name)}{cell('td', text)}</tr>" for name, text in rows)
    caption = f'<caption style="text-align:left"><b>{escape(printable(title))}</b></caption>'
    return f"<table>{caption if title else ''}{''.join(lines)}</table>"
