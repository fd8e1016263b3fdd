"""The immutable cost matrix: what it costs to serve each customer from each site."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, final

from . import storage
from .building.given_numbers import ByVertex, by_vertex
from .errors import public
from .labels import Label
from .matrices.arrays import MatrixArrays, checked
from .matrices.vertices import MatrixVertices
from .memory import check_table_fits
from .numbers import Floats, tolerance_of
from .origin import Origin
from .vertices import KEEP, Vertices
from .words import count, html_table, listing, measure


@public
@final
class CostMatrix:
    """Costs that you already have, with a row for each customer and a column for each site.

    `costs` is an array, nested lists, a data frame or a SciPy sparse matrix. NaN, infinity or an
    entry that a sparse matrix lacks means that the site cannot serve the customer. No trip passes
    through another row. The labels are a data frame's own, or else 0, 1, ... on each side.

    `offset` and `demand` belong to the customers: mappings by label, or arrays in their order.

    >>> minutes = tc.CostMatrix([[4, 9], [8, 3], [5, None]], list("abc"), ["north", "south"])
    >>> minutes
    <CostMatrix: 3 customers, 2 sites, 1 missing pair>
    >>> tc.k_median(minutes, 1)
    Medians(vertices=('north',), total=17.0)
    """

    __slots__ = ("_arrays", "_vertices")
    _arrays: MatrixArrays
    _vertices: MatrixVertices

    def __init__(
        self,
        costs: Any,
        customers: Iterable[Label] | None = None,
        sites: Iterable[Label] | None = None,
        *,
        offset: ByVertex | None = None,
        demand: ByVertex | None = None,
    ) -> None:
        from .matrices.building import assembled, pairs_of_object

        arrays, self._vertices = assembled(*pairs_of_object(costs, customers, sites))
        if offset is not None or demand is not None:
            arrays = with_customer_numbers(arrays, self._vertices, offset, demand)
        self._arrays = arrays

    def __repr__(self) -> str:
        arrays = self._arrays
        names = ["offsets"] * (arrays.offset is not None) + ["demand"] * arrays.has_demand()
        carried = f", with {', '.join(names)}" if names else ""
        return f"<CostMatrix: {size_in_words(arrays)}{carried}>"

    def _repr_html_(self) -> str:
        arrays, vertices = self._arrays, self._vertices
        rows = [
            (name, f"{len(side):,}: {listing(vertices.names(side[:6]), len(side))}")
            for name, side in (("customers", vertices.order()), ("sites", arrays.sites))
        ]
        rows.append(("missing pairs", f"{arrays.missing_pairs():,}"))
        rows.append(
            ("demand", measure(arrays.demand.sum(), vertices.origin.units.get("demand", "")))
        )
        terms = ("travel", arrays.travel), ("credit", vertices.origin.credit)
        return html_table("CostMatrix", rows + [(name, text) for name, text in terms if text])

    @property
    def customers(self) -> tuple[Label, ...]:
        """The label of each row. Arrays that hold a value for each customer follow this order."""
        return self._vertices.names(self._vertices.order())

    @property
    def sites(self) -> tuple[Label, ...]:
        """The label of each column."""
        return self._vertices.names(self._arrays.sites)

    def to_numpy(self) -> Floats:
        """The costs as a new array, with infinity where a site cannot serve a customer."""
        customers, sites = self._vertices.order(), self._arrays.sites
        check_table_fits(len(customers), len(sites), 8, "keep it sparse")
        return self._arrays.between(customers, sites)

    def replace(
        self, *, offset: ByVertex | None = KEEP, demand: ByVertex | None = KEEP
    ) -> "CostMatrix":
        """The same costs, with other numbers for the customers. None drops one.

        >>> tc.median(tc.CostMatrix([[1, 4], [3, 2]]).replace(demand=[1, 9]))
        Median(vertices=(1,), total=22.0)
        """
        arrays = with_customer_numbers(self._arrays, self._vertices, offset, demand)
        return make_matrix(arrays, self._vertices.after_replacing(offset=offset, demand=demand))

    def __getstate__(self) -> dict[str, Any]:
        return storage.matrix_state(self._arrays, self._vertices)

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._arrays, self._vertices = storage.restored_matrix(state)


def make_matrix(arrays: MatrixArrays, vertices: MatrixVertices) -> CostMatrix:
    """Wrap valid records that no caller holds. For the package's own use, as are the next."""
    matrix = object.__new__(CostMatrix)
    matrix._arrays, matrix._vertices = arrays, vertices
    return matrix


def open_matrix(matrix: CostMatrix) -> tuple[MatrixArrays, MatrixVertices]:
    return matrix._arrays, matrix._vertices  # noqa: SLF001


def size_in_words(arrays: MatrixArrays) -> str:
    words = [count(arrays.customers, "customer"), count(len(arrays.sites), "site")]
    if missing := arrays.missing_pairs():
        words.append(count(missing, "missing pair"))
    return ", ".join(words)


def with_customer_numbers(
    arrays: MatrixArrays, vertices: MatrixVertices, offset: ByVertex | None, demand: ByVertex | None
) -> MatrixArrays:
    def numbers(given: ByVertex | None, what: str, kept: Floats | None) -> Floats | None:
        if given is KEEP:
            return None if kept is None else kept[: arrays.customers]
        if given is None:
            return None
        own = Origin(vertices.origin.labels.in_order(vertices.order()))
        return by_vertex(given, Vertices(own, None, arrays.customers, noun="customer"), what)

    both = numbers(offset, "offset", arrays.offset), numbers(demand, "demand", arrays.demand)
    tolerance = max(arrays.tolerance, tolerance_of(offset, demand))
    return checked(replace(arrays.for_customers(*both), tolerance=tolerance))
