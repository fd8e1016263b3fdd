"""Planners' whole jobs, as the manual gives them. The page's is in show/test_page.py."""

import random
import warnings
from itertools import combinations

import dendropy
import dendropy.simulate
import geopandas
import libpysal
import networkx as nx
import numpy as np
import pandapower
import pandapower.networks
import pandapower.topology
import pulp
import pytest
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import dijkstra
from spopt import locate

import treecenter as tc

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning", "ignore::FutureWarning")


def test_three_batteries_for_a_town(run, tmp_path):
    net = pandapower.networks.mv_oberrhein()
    grid = tc.load_network(net)
    plan = tc.k_median(grid, 3)

    graph = pandapower.topology.create_nxgraph(net)
    distance = nx.floyd_warshall_numpy(graph, net.bus.index)
    load = (net.load.p_mw * net.load.scaling).groupby(net.load.bus).sum()
    cost = distance[:, net.bus.index.get_indexer(load.index)] * load.to_numpy()
    least = min(
        np.minimum(np.minimum(cost[a], cost[b]), cost[b:]).sum(axis=1).min()
        for a, b in combinations(range(len(cost)), 2)
    )
    assert (len(grid.pieces()), grid.cycles, plan.total) == (2, 0, pytest.approx(least))

    pandapower.to_json(net, tmp_path / "net.json")
    done = run("k-median", tmp_path / "net.json", "-k3", "--together", "--json")
    (record,) = done.records
    assert sorted(record["vertices"]) == sorted(map(str, plan.vertices))
    assert (record["total"], record["cost_unit"]) == (pytest.approx(least), "MW·km")
    assert tc.load_network(net, ignore="status").cycles == 5


@pytest.mark.filterwarnings("ignore:.*the links' status")  # Net3 has a closed pipe and pump.
def test_five_sensors_in_a_water_network(run, data, tmp_path):
    path = data / "networks" / "epanet_Net3.inp"
    flags = "-k5", "--equal-demand", "--json"
    (record,) = run("k-center", path, *flags, "--plot", tmp_path / "sensors.html").records
    assert (len(record["vertices"]), record["optimal"], record["unit"]) == (5, True, "ft")
    scored = tc.assign(tc.load_network(path, equal_demand=True), record["vertices"])
    assert scored.radius == record["radius"]


@pytest.mark.filterwarnings("ignore:.*the links' status")  # Net3 has a closed pipe and pump.
def test_the_shared_models_match_their_sources(data):
    water = tc.load_network(data / "networks" / "epanet_Net3.inp")
    center, median = tc.center(water.replace(demand=None)), tc.median(water)
    assert (len(water), water.cycles, center.vertices, center.radius) == (97, 23, ("123",), 46731)
    assert (median.vertices, median.total) == (("115",), pytest.approx(27_491_591.3, abs=0.05))
    sewer = tc.load(data / "networks" / "swmm_state_plane.inp")
    center = tc.center(sewer)
    assert (len(sewer), center.vertices, center.radius) == (
        45,
        ("J1-067",),
        pytest.approx(3202.879691),
    )


def along_streets(streets, customers, sites):
    """The distances between points that stand at their nearest places, without treecenter."""
    lines, points = streets.geometry.to_numpy(), np.r_[customers.geometry, sites.geometry]
    ends = shapely.get_coordinates(np.r_[shapely.get_point(lines, 0), shapely.get_point(lines, -1)])
    junction = np.unique(ends, axis=0, return_inverse=True)[1].reshape(2, -1) + len(points)
    on = shapely.distance(points[:, None], lines).argmin(axis=1)
    at, edges = shapely.line_locate_point(lines[on], points), {}
    for i, line in enumerate(lines):
        own = np.flatnonzero(on == i)[np.argsort(at[on == i])]
        stops, along = np.r_[junction[0, i], own, junction[1, i]], np.r_[0, at[own], line.length]
        for *pair, step in zip(stops[:-1], stops[1:], np.diff(along), strict=True):
            edges[*pair] = min(edges.get(tuple(pair), np.inf), step + 1e-12)
    ends = np.array(list(edges), np.int32).T
    graph = coo_array((list(edges.values()), ends), [junction.max() + 1] * 2)
    return dijkstra(graph, False, np.arange(len(customers), len(points)))[:, : len(customers)].T


def test_spopts_four_models_on_streets(tmp_path):
    streets, crimes, schools = (
        geopandas.read_file(libpysal.examples.get_path(f"{name}.shp"))
        for name in ("streets", "crimes", "schools")
    )
    cost, ones = along_streets(streets, crimes, schools), np.ones(len(crimes))

    def by_spopt(model):
        return model.solve(pulp.HiGHS(msg=False, gapRel=0)).problem.objective.value()

    with warnings.catch_warnings(record=True, action="always") as said:
        town = tc.load_network(streets, vertices=crimes, attach="line")
        median, center = (
            solve(town, 3, candidates=schools) for solve in (tc.k_median, tc.k_center)
        )
        most, fewest = tc.max_cover(town, 3, 2000, schools), tc.cover(town, 5000, schools)
    assert any("8 ids in use twice" in str(warning.message) for warning in said)
    assert [median.total, center.radius, most.covered, len(fewest.vertices)] == pytest.approx(
        [
            by_spopt(locate.PMedian.from_cost_matrix(cost, ones, p_facilities=3)),
            by_spopt(locate.PCenter.from_cost_matrix(cost, p_facilities=3)),
            by_spopt(locate.MCLP.from_cost_matrix(cost, ones, 2000, p_facilities=3)),
            by_spopt(locate.LSCP.from_cost_matrix(cost, 5000)),
        ]
    )
    chosen = schools.POLYID.isin(median.vertices)
    assert cost[:, chosen].min(axis=1).sum() == pytest.approx(median.total)

    served = tc.to_geopandas(town, median).query("kind == 'customer'")
    joined = crimes.merge(served[["id", "site", "distance"]], left_on="POLYID", right_on="id")
    assert joined["distance"].to_numpy() == pytest.approx(cost[:, chosen].min(axis=1))
    assert set(joined.site) == set(median.vertices) and served.crs == streets.crs

    tc.write(town, median, tmp_path / "plan.gpkg")
    areas = geopandas.read_file(tmp_path / "plan.gpkg", layer="service_areas")
    assert (areas.length.sum(), areas.demand.sum()) == (pytest.approx(streets.length.sum()), 287)


def test_twelve_representative_tips(tmp_path):
    tree = dendropy.simulate.treesim.birth_death_tree(
        1, 0, num_extant_tips=80, rng=random.Random(1)
    )
    taxa = tc.load(tree, tips=True)
    chosen = tc.k_median(taxa, 12, candidates=taxa.tips)
    tc.write(taxa, chosen, tmp_path / "chosen.nwk")

    names = tree.taxon_namespace
    pruned = dendropy.Tree.get(path=tmp_path / "chosen.nwk", schema="newick", taxon_namespace=names)
    kept = [leaf.taxon for leaf in pruned.leaf_nodes()]
    assert sorted(taxon.label for taxon in kept) == sorted(chosen.vertices) and len(kept) == 12
    before, after = tree.phylogenetic_distance_matrix(), pruned.phylogenetic_distance_matrix()
    assert all(after(*pair) == pytest.approx(before(*pair)) for pair in combinations(kept, 2))
