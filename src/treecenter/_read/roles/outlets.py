"""Rivers and sewers, whose last rows have a mark such as 0 in place of a lower end."""

import numpy as np

from ..._model.labels import Extended, Labels, made_unique
from ..._model.numbers import Ints
from ..._model.words import count
from ..columns import vocabulary
from ..columns.evidence import marks_among
from ..columns.label_columns import LabelColumns
from ..reading import Reading

_MARKS = vocabulary.NONE | vocabulary.ZERO | vocabulary.OUTLET


def with_outlets(
    ends: LabelColumns, are_reaches: bool, reading: Reading
) -> tuple[Labels, Ints, Ints]:
    """Labels, sources and targets, with a vertex of its own for each outlet."""
    table = ends.table
    ends.refuse_errors(1, but="#N/A")
    if not are_reaches and ends.blank[1].any() and ends.blank[1].sum() > table.size // 2:
        ends.require(1)
    has_next = ~ends.blank[1]
    labels, (source, target) = ends.encode(has_next)
    rows = np.flatnonzero(has_next)

    unlisted = np.flatnonzero(np.bincount(source, minlength=len(labels)) == 0)
    marks = unlisted[marks_among(labels.text(unlisted), _MARKS)]
    if not are_reaches:
        marks = np.array([v for v in marks if _is_shared_mark(v, labels, target, reading)], int)
    is_outlet = np.isin(target, marks)
    if are_reaches:
        is_outlet |= target == source[rows]
    if is_outlet.any():
        has_next[rows[is_outlet]] = False
        labels, (source, target) = ends.encode(has_next)
    if has_next.all():
        return labels, source, target

    last = source[~has_next]
    outlets = [f"outlet of {label}" for label in labels.take(last)]
    lower = np.empty(table.size, np.int32)
    lower[has_next], lower[~has_next] = target, len(labels) + np.arange(len(last))
    reading.used["outlets"] = f"{count(len(last), 'row')}, each with a vertex of its own"
    if not are_reaches:
        reading.warn(
            f"{table.place(int(has_next.argmin()))} has no lower end, and was given an outlet of "
            f"its own ({count(len(last), 'row')} in all); to join them, give that vertex a name"
        )
    return Extended(labels, made_unique(outlets, labels)), source, lower


def _is_shared_mark(v: int, labels: Labels, target: Ints, reading: Reading) -> bool:
    """Among the ends of pipes, a mark that stands once is as good as a name."""
    if np.count_nonzero(target == v) < 2:
        return False
    label = str(labels.one(v))
    is_counted_from = label == "0" and str(labels.one(len(labels) - 1)) == str(len(labels) - 1)
    if is_counted_from:
        reading.warn(
            "'0' is taken as one vertex, as the others are numbered on from it; if it marks "
            "separate outlets, name the columns with --id and --next"
        )
    return not is_counted_from
