"""The same answers, from the tools that a user would otherwise take."""

import sys
from typing import Any

import numpy as np


def scipy_center(source: np.ndarray, target: np.ndarray, length: np.ndarray) -> tuple[int, float]:
    """Build a CSR matrix, then find a longest path and its middle with two Dijkstra sweeps."""
    from scipy.sparse import csr_array

    n = len(source) + 1
    return two_sweeps(csr_array((length, (source, target)), shape=(n, n)))


def two_sweeps(graph: object) -> tuple[int, float]:
    from scipy.sparse.csgraph import dijkstra

    start = int(dijkstra(graph, directed=False, indices=0).argmax())
    distance, before = dijkstra(graph, directed=False, indices=start, return_predecessors=True)
    v = int(distance.argmax())
    diameter = distance[v]
    while distance[before[v]] > diameter / 2:
        v = before[v]
    radius, v = min((distance[v], v), (diameter - distance[before[v]], before[v]))
    return int(v), float(radius)


def fastcore_center(ids: np.ndarray, parent: np.ndarray, length: np.ndarray) -> tuple[int, float]:
    import navis_fastcore

    farthest, _ = navis_fastcore.geodesic_farthest(ids, parent, weights=length)
    v = int(farthest.argmin())
    return v, float(farthest[v])


def spopt_sites(model: Any) -> list[int]:
    import pulp

    solved = model.solve(pulp.HiGHS(msg=False, gapRel=0))
    return [i for i, chosen in enumerate(solved.fac_vars) if chosen.value() > 0.5]


def spopt_radius(distance: np.ndarray, k: int) -> float:
    from spopt.locate import PCenter

    sites = spopt_sites(PCenter.from_cost_matrix(distance, p_facilities=k))
    return float(distance[:, sites].min(axis=1).max())


def spopt_total(distance: np.ndarray, demand: np.ndarray, k: int) -> float:
    from spopt.locate import PMedian

    sites = spopt_sites(PMedian.from_cost_matrix(distance, demand, p_facilities=k))
    return float(demand @ distance[:, sites].min(axis=1))


def spopt_capacitated(
    costs: np.ndarray, demand: np.ndarray, k: int, capacity: float, seconds: float
) -> float:
    """The best total that it finds in that time."""
    import pulp
    from spopt.locate import PMedian

    model = PMedian.from_cost_matrix(
        costs, demand, k, facility_capacities=np.full(costs.shape[1], capacity)
    )
    model.solve(pulp.HiGHS(msg=False, gapRel=0, timeLimit=seconds), results=False)
    return float(model.problem.objective.value())


def spopt_covered(distance: np.ndarray, demand: np.ndarray, k: int, radius: float) -> float:
    from spopt.locate import MCLP

    sites = spopt_sites(MCLP.from_cost_matrix(distance, demand, radius, p_facilities=k))
    return float(demand @ (distance[:, sites].min(axis=1) <= radius))


def spopt_count(distance: np.ndarray, radius: float) -> int:
    from spopt.locate import LSCP

    return len(spopt_sites(LSCP.from_cost_matrix(distance, radius)))


def parnas(*arguments: str) -> None:
    from parnas.cli import run_parnas_cli

    sys.argv[1:] = arguments
    run_parnas_cli()


def pandas_center(path: str) -> None:
    import pandas as pd

    table = pd.read_csv(path)
    codes, labels = pd.factorize(pd.concat([table["source"], table["target"]]))
    v, radius = scipy_center(codes[: len(table)], codes[len(table) :], table["length"].to_numpy())
    print(labels[v], radius)


def skbio_reroot(path: str, output: str) -> None:
    from skbio import TreeNode

    TreeNode.read(path).root_at_midpoint(inplace=True).write(output)


if __name__ == "__main__":
    {"pandas": pandas_center, "skbio": skbio_reroot, "parnas": parnas}[sys.argv[1]](*sys.argv[2:])
