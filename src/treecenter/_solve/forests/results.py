"""The results for all the trees of a forest, in columns."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, overload

import numpy as np

from ..._model.forest import Forest, open_forest
from ..._model.labels import Label
from ..._model.numbers import Indices
from ..._model.results.assignment import Allocation, Assigned, carry
from ..._model.tree import open_tree
from ..._model.vertices import Vertices
from ..entry import Asked, Question
from ..service import Service
from ..solved import Solved
from . import methods
from .batch import Batch, Trees, in_tuples

_FEW = 50  # Fewer trees than this gain nothing.


class ForestResults(Sequence[Solved]):
    """An answer is made only when it is asked for. Outputs that can take the columns do."""

    def __init__(
        self, forest: Forest, trees: Trees, batch: Batch, question: Question, asked: Asked
    ) -> None:
        self.forest, self.trees, self.batch = forest, trees, batch
        self.question, self.asked = question, asked
        unsettled = np.flatnonzero(~batch.is_settled).tolist()
        self.others = {i: question.solve(forest[i], **asked) for i in unsettled}

    def __len__(self) -> int:
        return len(self.forest)

    @overload
    def __getitem__(self, index: int) -> Solved: ...
    @overload
    def __getitem__(self, index: slice) -> list[Solved]: ...
    def __getitem__(self, index: int | slice) -> Solved | list[Solved]:
        if isinstance(index, slice):
            return [self[i] for i in range(len(self))[index]]
        i = range(len(self))[index]
        (result,) = self.results(i, i + 1)
        return Solved(*open_tree(self.forest[i]), self.question.answer(result, self.asked), i)

    @property
    def whole(self) -> Solved:
        """The first answer, on all the trees as one. Its words and units hold for each."""
        vertices = Vertices(self.trees.origin, self.trees.blocks.ids, len(self.trees.whole))
        return Solved(self.trees.whole, vertices, self[0].answer)

    def columns(self, start: int, stop: int) -> dict[str, list[Any]]:
        """The fields of these trees' results."""
        origin, bounds = self.trees.origin, self.batch.bounds[start : stop + 1]
        ids = self.trees.blocks.ids[self.batch.chosen[bounds[0] : bounds[-1]]]
        labels, bounds = origin.labels.take(ids), bounds - bounds[0]
        columns = {key: values[start:stop].tolist() for key, values in self.batch.values.items()}
        if "position" in columns:
            columns |= {"source": labels[::2], "target": labels[1::2]}
        else:
            columns["vertices"] = in_tuples(labels, bounds)
        if (geometry := origin.geometry) is not None:
            columns["coordinates"] = in_tuples(list(map(tuple, geometry.xy[ids].tolist())), bounds)
            if geometry.z is not None:
                columns["z"] = in_tuples(geometry.z[ids].tolist(), bounds)
        for i in filter(self.others.__contains__, range(start, stop)):
            for key, column in columns.items():
                column[i - start] = getattr(self.others[i], key)
        return columns

    def results(self, start: int, stop: int) -> Iterator[Any]:
        columns = self.columns(start, stop)
        for i, row in enumerate(zip(*columns.values(), strict=True), start):
            result = self.batch.kind(**dict(zip(columns, row, strict=True)))
            if isinstance(result, Assigned):
                carry(result, partial(_allocation, self.forest, i, result.vertices))
            yield result

    def service(self) -> Service:
        """Who is served from where, in all the trees."""
        batch, whole, places = self.batch, self.trees.whole, self[0].answer.places
        assert places is not None
        is_own = np.repeat(batch.is_settled, np.diff(batch.bounds))
        chosen: list[Indices] = [batch.chosen[is_own]]
        serving = chosen[0]
        if places.shape == "alternatives":
            serving = batch.chosen[batch.bounds[:-1][batch.is_settled]]
        distance, site = whole.nearest(serving)
        if places.shape == "point":
            near, far = serving[::2], serving[1::2]
            position, to_point = batch.values["position"][batch.is_settled], np.zeros(len(whole))
            to_point[far] = whole.lengths[np.maximum(near, far)] - position
            to_point[near] = position
            distance += to_point[site]
        for i in self.others:
            own, first = self[i].service(), self.trees.bounds.item(i)
            block = slice(first, first + len(own.site))
            distance[block], site[block] = own.distance, own.site + first
            chosen.append(own.chosen + first)
        return Service(whole, np.concatenate(chosen), serving[:0], distance, site)


def _allocation(forest: Forest, number: int, sites: tuple[Label, ...]) -> Allocation:
    tree, vertices = open_tree(forest[number])
    return Allocation(tree, vertices, vertices.find(sites, "the result"))


def in_one_call(forest: Forest, question: Question, asked: Asked) -> ForestResults | None:
    """None if the trees must be solved one by one."""
    blocks, origin = open_forest(forest)
    method = _METHODS.get(question.command)
    if method is None or len(forest) < _FEW or origin.dropped is not None:
        return None
    if origin.geometry is not None and np.isnan(origin.geometry.xy).any():
        return None
    trees = Trees(blocks, origin)
    if blocks.demand is not None and not trees.largest(blocks.demand).all():
        return None
    batch = method(trees, **asked)
    return None if batch is None else ForestResults(forest, trees, batch, question, asked)


_METHODS: dict[str, Callable[..., Batch | None]] = {
    "center": methods.center,
    "jordan-center": methods.jordan_center,
    "absolute-center": methods.absolute_center,
    "path-center": methods.path_center,
    "median": methods.median,
    "k-center": methods.k_center,
}
