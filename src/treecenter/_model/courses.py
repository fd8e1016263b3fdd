"""Arcs on a map. The two arcs of a street that runs both ways share one course."""

import numpy as np

from .geometry import Lines, pair_keys, spans
from .numbers import Floats, Indices, Mask, run_numbers

_SAME = 1e-6  # Courses are one if they differ by no more than this share of their length.


def shared_courses(lines: Lines) -> tuple[Indices, Mask]:
    """For each line: the first that takes the same course, and whether it runs against that."""
    size, mark, area = _shapes(lines)
    keys = pair_keys(lines.source, lines.target)
    order = np.lexsort((mark, keys))
    is_new = np.diff(keys[order], prepend=-1) != 0
    is_new[1:] |= np.diff(mark[order]) > _SAME * size[order][1:]
    first = np.empty(len(order), np.intp)
    first[order] = np.minimum.reduceat(order, np.flatnonzero(is_new))[np.cumsum(is_new) - 1]
    is_rising = np.where(lines.source == lines.target, area > 0, lines.source < lines.target)
    return first, is_rising != is_rising[first]


def _shapes(lines: Lines) -> tuple[Floats, Floats, Floats]:
    """Each line's drawn length, a number made of that and its centroid, and its signed area."""
    steps, bounds = spans(lines.start, lines.stop - 1)
    line, count = run_numbers(bounds), len(lines.source)
    middle = ((lines.points[lines.start] + lines.points[lines.stop - 1]) / 2)[line]
    a, b = ((lines.points[at] - middle) @ (1, 1j) for at in (steps, steps + 1))
    step = np.abs(b - a)
    size, area = (np.bincount(line, values, count) for values in (step, (a.conj() * b).imag))
    # Irrational weights keep different courses from getting one number by symmetry.
    moment = np.bincount(line, step * ((a + b).real + np.sqrt(2) * (a + b).imag), count)
    mark = size + np.sqrt(3) * moment / np.where(size > 0, size, 1)
    return size.astype(np.float64), mark, area.astype(np.float64)


def turned(lines: Lines, is_turned: Mask) -> Lines:
    """With some lines drawn from their other end. Those take a mirror image of all the points."""
    if not is_turned.any():
        return lines
    end = 2 * len(lines.points)
    return Lines(
        np.where(is_turned, lines.target, lines.source),
        np.where(is_turned, lines.source, lines.target),
        np.where(is_turned, end - lines.stop, lines.start),
        np.where(is_turned, end - lines.start, lines.stop),
        np.concatenate((lines.points, lines.points[::-1])),
        np.concatenate((lines.along, -lines.along[::-1])),
    )


def lengths_by_course(
    first: Indices, is_against: Mask, length: Floats
) -> tuple[Indices, Floats, Floats]:
    """One arc of each course, and the least length along it and against it; infinite for none."""
    kept, course = np.unique(first, return_inverse=True)
    least = np.full((2, len(kept)), np.inf)
    np.minimum.at(least, (is_against.astype(np.intp), course), length)
    return kept, least[0], least[1]
