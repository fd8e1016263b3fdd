"""Close the gaps between lines, the smallest first."""

from typing import NamedTuple

import numpy as np

from .._kernels import arrange
from .._numbers import Floats, Indices, Mask


class Contacts(NamedTuple):
    """vertex[i] is gap[i] from line[i], at share[i] of the way on from point at[i]."""

    vertex: Indices
    line: Indices
    gap: Floats
    at: Indices
    share: Floats

    def plus(self, other: "Contacts") -> "Contacts":
        return Contacts._make(np.concatenate(pair) for pair in zip(self, other, strict=True))

    def only(self, which: Indices | Mask) -> "Contacts":
        vertex, line, gap, at, share = self
        return Contacts(vertex[which], line[which], gap[which], at[which], share[which])


def choose(near: Contacts, end_vertex: Indices, exact: Contacts) -> Mask:
    """Which of the `near` contacts join two pieces, taken by rising gap.

    Within one piece, lines also come near each other where they fork or are short, and to join
    those would make false cycles.
    """
    vertices, lines = int(end_vertex.max()) + 1, len(end_vertex)
    order = np.argsort(near.gap, kind="stable")
    vertex = np.r_[end_vertex.ravel(), exact.vertex, near.vertex[order]]
    line = np.r_[np.repeat(np.arange(lines), 2), exact.line, near.line[order]]
    taken, _ = arrange.join(
        vertices + lines, vertex.astype(np.int32), (vertices + line).astype(np.int32)
    )
    made = np.empty(len(order), bool)
    made[order] = taken[-len(order) :]
    return made


def merge(n: int, u: Indices, v: Indices) -> Indices:
    """New numbers from 0 for n items, in their order, where each u[i] and v[i] become one."""
    leader = arrange.join(n, u.astype(np.int32), v.astype(np.int32))[1]
    return np.unique(leader, return_inverse=True)[1]
