"""Uncapacitated facility location on a tree: each site has a price, and their number is free.

Vertices come in the order of `arrange.heavy_first`. An infinite length parts two trees. A vertex
loses demand x distance; or, with a `reach` for each, its demand if the nearest site is farther.

A *frame* sums up some subtrees that hang at one vertex, in two lists:

    segments  their least cost, prices included, if a site outside is x away. It rises with x, and
              is a line or a step on each (start, next start]. It ends at the `limit`, past which a
              site of their own is better.
    points    their least cost with a site of their own d away, for each d that could be best.
              The farthest comes first, and costs least.

Frames lie on a stack. Merging two adds their segments, and evaluates each one's points on the
other's segments. The upper frame is mostly one line where the lower has its entries, and a line is
added to a whole list at once, as a pending term. That makes long chains nearly linear.
"""

import cython
import numpy as np

if not cython.compiled:
    from ..arrays import (
        INF,
        Flag,
        FlagArray,
        Flags,
        FloatRows,
        Floats,
        Index,
        Ints,
        Values,
        Vertices,
        whole,
    )

# A segment's columns are start, value at 0 and slope. A point's are distance, cost and site.


@cython.final
@cython.cclass
class _Frame:
    owner: Index  # the vertex that it hangs at
    first_segment: Index
    end_segment: Index
    first_point: Index
    end_point: Index
    limit: float
    # Pending: a length to go up by, a line to add to the segments, and one to add to the points.
    shift: float
    segment_value: float
    segment_slope: float
    point_value: float
    point_slope: float
    age: Index  # merges since they were last applied

    @cython.cfunc
    @cython.inline
    def size(self) -> Index:
        return self.end_segment - self.first_segment + self.end_point - self.first_point

    @cython.cfunc
    @cython.inline
    def clear_pending(self) -> None:
        self.shift = self.segment_value = self.segment_slope = 0
        self.point_value = self.point_slope = 0
        self.age = 0


@cython.final
@cython.cclass
class Sweep:
    parent: Vertices
    length: Values
    demand: Values
    reach: Values  # empty for a median
    price: Values  # INF where no site may go
    is_median: Flag
    frames: list[_Frame]
    depth: Index
    segments: FloatRows
    points: FloatRows
    spare: FloatRows
    threshold: Floats  # A vertex with no outside site this near opens its `best`.
    best: Ints

    def __init__(self, parent: Vertices, length: Values, demand: Values, reach: Values) -> None:
        n: Index = len(parent)
        self.parent, self.length, self.demand, self.reach = parent, length, demand, reach
        self.is_median = len(reach) == 0
        self.frames, self.depth = [], 0
        self.segments, self.points = np.empty((3 * n + 2, 3)), np.empty((n + 1, 3))
        self.spare = np.empty((3 * n + 2, 3))
        self.threshold, self.best = np.empty(n), np.empty(n, np.int32)

    def run(self, price: Values, start: Index, stop: Index) -> None:
        """Sweep these vertices. The caller goes in steps, so that it can be interrupted."""
        self.price = price
        v: Index
        for v in range(start, stop):
            self._push(v)
            while self.depth > 1 and self._frame(2).owner == v:
                self._merge()
            self._lift(v)
            # Like with like, as in a merge sort, so that a vertex may have many children.
            while self.length[v] < INF and self.depth > 1:
                lower: _Frame = self._frame(2)
                if lower.owner != self.parent[v] or lower.size() > 2 * self._frame(1).size() + 8:
                    break
                self._merge()

    def opened(self) -> FlagArray:
        """After the sweep: mark the sites, from the root down."""
        n: Index = len(self.parent)
        distance: Floats = np.full(n, -1.0)
        is_site: Flags = np.zeros(n, np.uint8)
        v: Index
        for v in range(n - 1, -1, -1):
            if distance[v] >= 0:  # It lies on the way down to a site.
                continue
            distance[v] = (
                INF if self.length[v] == INF else distance[self.parent[v]] + self.length[v]
            )
            if distance[v] > self.threshold[v]:
                u: Index = self.best[v]
                is_site[u], distance[u] = True, 0
                while u != v:
                    distance[self.parent[u]] = distance[u] + self.length[u]
                    u = self.parent[u]
        return np.asarray(is_site)

    @cython.cfunc
    @cython.inline
    def _frame(self, from_top: Index) -> _Frame:
        return self.frames[self.depth - from_top]

    @cython.cfunc
    def _push(self, v: Index) -> None:
        """A frame for the vertex alone."""
        if self.depth == len(self.frames):
            self.frames.append(_Frame())
        f: _Frame = self.frames[self.depth]
        f.first_segment = f.end_segment = self._frame(1).end_segment if self.depth else 0
        f.first_point = f.end_point = self._frame(1).end_point if self.depth else 0
        f.owner, f.limit = v, INF
        f.clear_pending()
        self.depth += 1

        if self.is_median:
            self._add_segment(f, 0, 0, self.demand[v])
        elif self.reach[v] < 0 or self.demand[v] == 0:
            self._add_segment(f, 0, 0, 0)  # What is lost in any case does not count.
        else:
            self._add_segment(f, 0, 0, 0)
            self._add_segment(f, self.reach[v], self.demand[v], 0)
        if self.price[v] < INF:
            self._add_point(f, 0, self.price[v], v)

    @cython.cfunc
    def _lift(self, v: Index) -> None:
        """Finish a vertex's frame, and move it up to the parent."""
        f: _Frame = self._frame(1)
        self._cut(f)
        self.threshold[v] = f.limit
        if f.limit < INF:
            self.best[v] = whole(self.points[f.first_point, 2])
            self._add_segment(f, f.limit, self._cost(f, f.first_point), 0)
        length: float = self.length[v]
        if length == INF:
            self.depth -= 1
            return
        f.owner, f.limit = self.parent[v], INF
        f.shift += length
        f.segment_value += f.segment_slope * length
        f.point_value -= f.point_slope * length
        while f.first_segment + 1 < f.end_segment and self._start(f, f.first_segment + 1) < 0:
            f.first_segment += 1

    @cython.cfunc
    def _merge(self) -> None:
        a: _Frame = self._frame(2)
        b: _Frame = self._frame(1)
        self.depth -= 1
        self._settle(b)
        # Pending terms cost digits, so they stay only as long as they save time.
        a.age += 1
        if 8 * a.age >= a.size():
            self._settle(a)
        # b's first line becomes pending, and only a's entries beyond it are written again.
        value: float = self.segments[b.first_segment, 1]
        slope: float = self.segments[b.first_segment, 2]
        beyond: float = min(self._end(b, b.first_segment), b.limit)
        far: float = self._start(a, a.end_segment - 1)
        if a.age == 0 or value + slope * far > 1e3 * self._value_at(b, far):
            self._settle(a)
            value, slope, beyond = 0, 0, -1

        incoming: Index = self._evaluate_points_of(b, a)
        self._evaluate_own_points(a, b, value, slope, beyond)
        self._insert_points(a, incoming)
        self._add_segments(a, b, value, slope, beyond)
        self._cut(a)

    @cython.cfunc
    def _evaluate_points_of(self, b: _Frame, a: _Frame) -> Index:
        """Put b's points in `spare`, with what a costs at their distance. Returns their number."""
        count: Index = 0
        i: Index
        for i in range(b.first_point, b.end_point):
            d = self.points[i, 0]
            if d <= a.limit:
                self._keep(count, d, self.points[i, 1] + self._value_at(a, d), self.points[i, 2])
                count += 1
        return count

    @cython.cfunc
    def _evaluate_own_points(
        self, a: _Frame, b: _Frame, value: float, slope: float, beyond: float
    ) -> None:
        a.point_value += value
        a.point_slope += slope
        kept: Index = a.first_point
        while kept < a.end_point and self._distance(a, kept) > beyond:
            kept += 1
        i: Index
        for i in range(kept - 1, a.first_point - 1, -1):  # Outwards, so the list grows downwards.
            d = self._distance(a, i)
            if d > b.limit:
                break
            self.points[i, 1] += self._value_at(b, d) - (value + slope * d)
            while kept + 1 < a.end_point and self._is_above(i, kept, kept + 1):
                kept += 1
            if kept == a.end_point or self._cost(a, i) < self._cost(a, kept):
                kept -= 1
                self._move_point(i, kept)
        while kept + 1 < a.end_point and self._cost(a, kept) >= self._cost(a, kept + 1):
            kept += 1
        a.first_point = kept

    @cython.cfunc
    def _insert_points(self, a: _Frame, incoming: Index) -> None:
        """Merge the first points of `spare` into a's."""
        if incoming == 0:
            return
        end: Index = incoming
        while a.end_point > a.first_point and self._distance(a, a.end_point - 1) < self.spare[0, 0]:
            a.end_point -= 1
            last: Index = a.end_point
            self._keep(end, self._distance(a, last), self._cost(a, last), self.points[last, 2])
            end += 1
        i: Index = 0
        j: Index = end - 1
        while i < incoming or j >= incoming:
            if j < incoming or (i < incoming and self.spare[i, 0] >= self.spare[j, 0]):
                self._add_point(a, self.spare[i, 0], self.spare[i, 1], self.spare[i, 2])
                i += 1
            else:
                self._add_point(a, self.spare[j, 0], self.spare[j, 1], self.spare[j, 2])
                j -= 1

    @cython.cfunc
    def _add_segments(
        self, a: _Frame, b: _Frame, value: float, slope: float, beyond: float
    ) -> None:
        i: Index = a.end_segment - 1
        while i > a.first_segment and self._start(a, i) > beyond:
            i -= 1
        redone: Index = i
        limit: float = min(a.limit, b.limit)
        j: Index = b.first_segment
        start: float = self._start(a, i)
        count: Index = 0
        while True:
            own = self.segments[i, 2] + a.segment_slope
            self._keep(
                count, start, self._value(a, i) + self.segments[j, 1], own + self.segments[j, 2]
            )
            count += 1
            next_own, next_other = self._end(a, i), self._end(b, j)
            start = min(next_own, next_other)
            if start >= limit:
                break
            i += next_own == start
            j += next_other == start
        a.end_segment, a.limit = redone, limit
        a.segment_value += value
        a.segment_slope += slope
        for i in range(count):
            self._add_segment(a, self.spare[i, 0], self.spare[i, 1], self.spare[i, 2])

    @cython.cfunc
    def _cut(self, f: _Frame) -> None:
        """End the segments where the best site of the frame's own costs less."""
        if f.first_point == f.end_point:
            return
        least: float = self._cost(f, f.first_point)
        own_distance: float = self._distance(f, f.first_point)  # The limit is never nearer.
        while True:
            last: Index = f.end_segment - 1
            start, value = self._start(f, last), self._value(f, last)
            slope = self.segments[last, 2] + f.segment_slope
            if last == f.first_segment or start < own_distance or value + slope * start <= least:
                break
            f.end_segment, f.limit = last, start
        if slope > 0:
            f.limit = min(f.limit, (least - value) / slope)
        f.limit = max(f.limit, own_distance)

    @cython.cfunc
    def _settle(self, f: _Frame) -> None:
        """Apply what is pending."""
        i: Index
        for i in range(f.first_segment, f.end_segment):
            self.segments[i, 0], self.segments[i, 1] = self._start(f, i), self._value(f, i)
            self.segments[i, 2] += f.segment_slope
        for i in range(f.first_point, f.end_point):
            self.points[i, 0], self.points[i, 1] = self._distance(f, i), self._cost(f, i)
        f.clear_pending()

    @cython.cfunc
    @cython.inline
    def _add_segment(self, f: _Frame, start: float, value: float, slope: float) -> None:
        i: Index = f.end_segment
        self.segments[i, 0], self.segments[i, 2] = start + f.shift, slope - f.segment_slope
        self.segments[i, 1] = value - f.segment_value - self.segments[i, 2] * f.shift
        f.end_segment += 1

    @cython.cfunc
    def _add_point(self, f: _Frame, d: float, cost: float, site: float) -> None:
        """Append a point that is no farther than the last, and drop those that it makes useless."""
        while f.end_point > f.first_point and self._cost(f, f.end_point - 1) >= cost:
            f.end_point -= 1
        i: Index = f.end_point
        if i > f.first_point and self._distance(f, i - 1) <= d:
            return
        self.points[i, 0], self.points[i, 2] = d - f.shift, site
        self.points[i, 1] = cost - f.point_value - f.point_slope * d
        while f.end_point - 1 > f.first_point and self._is_above(
            f.end_point - 2, f.end_point - 1, i
        ):
            f.end_point -= 1
        self._move_point(i, f.end_point)
        f.end_point += 1

    @cython.cfunc
    @cython.inline
    def _is_above(self, far: Index, middle: Index, near: Index) -> Flag:
        """Whether a median can do without the middle point: all that follows is concave in d."""
        d, cost = self.points[near, 0], self.points[near, 1]
        rise = (self.points[middle, 1] - cost) * (self.points[far, 0] - d)
        return self.is_median and rise >= (self.points[far, 1] - cost) * (
            self.points[middle, 0] - d
        )

    @cython.cfunc
    def _value_at(self, f: _Frame, x: float) -> float:
        low: Index = f.first_segment
        high: Index = f.end_segment - 1
        while low < high:
            middle: Index = (low + high + 1) // 2
            if self._start(f, middle) < x:
                low = middle
            else:
                high = middle - 1
        return self._value(f, low) + (self.segments[low, 2] + f.segment_slope) * x

    @cython.cfunc
    @cython.inline
    def _start(self, f: _Frame, i: Index) -> float:
        return self.segments[i, 0] - f.shift

    @cython.cfunc
    @cython.inline
    def _end(self, f: _Frame, i: Index) -> float:
        return self._start(f, i + 1) if i + 1 < f.end_segment else INF

    @cython.cfunc
    @cython.inline
    def _value(self, f: _Frame, i: Index) -> float:
        return self.segments[i, 1] + self.segments[i, 2] * f.shift + f.segment_value

    @cython.cfunc
    @cython.inline
    def _distance(self, f: _Frame, i: Index) -> float:
        return self.points[i, 0] + f.shift

    @cython.cfunc
    @cython.inline
    def _cost(self, f: _Frame, i: Index) -> float:
        return self.points[i, 1] + f.point_value + f.point_slope * self._distance(f, i)

    @cython.cfunc
    @cython.inline
    def _keep(self, i: Index, first: float, second: float, third: float) -> None:
        self.spare[i, 0], self.spare[i, 1], self.spare[i, 2] = first, second, third

    @cython.cfunc
    @cython.inline
    def _move_point(self, i: Index, to: Index) -> None:
        column: Index
        for column in range(3):
            self.points[to, column] = self.points[i, column]
