"""Print the benchmark table. `make bench ONLY="building sweeps"` runs some parts of it."""

import compileall
import sys

import arrays
import capacities
import cities
import commands
import files
import growth
import matrices
import measure
import networks
import plans
import routes
import sites
import streets

import treecenter

PARTS = [
    arrays.building,
    arrays.sweeps,
    arrays.solvers,
    arrays.integer_program,
    sites.representatives,
    sites.summed_programs,
    sites.summed,
    sites.summed_memory,
    networks.water,
    networks.one_site,
    networks.orlib_programs,
    networks.orlib,
    networks.water_sites,
    cities.vectorized,
    cities.large_matrix,
    cities.eccentricity,
    cities.summed_gaps,
    cities.covering_gaps,
    routes.route_budget,
    routes.real_routes,
    routes.large_routes,
    routes.grouped_bound,
    streets.one_way,
    streets.extract,
    streets.large_extract,
    plans.partial_covers,
    plans.large_raster,
    matrices.san_francisco,
    matrices.medoids,
    capacities.pmedcap,
    capacities.sjc,
    capacities.full_sites,
    capacities.full_city,
    files.tables,
    files.graphs,
    files.rerooting,
    files.rerooting_in_r,
    files.forests,
    files.jobs,
    commands.many_trees,
    commands.large_files,
    growth.growth,
]

if __name__ == "__main__":
    by_name = {part.__name__: part for part in PARTS}
    if unknown := set(sys.argv[1:]) - set(by_name):
        raise SystemExit(f"no such part: {', '.join(unknown)}; there are {', '.join(by_name)}")
    # As after any install; the peers have theirs already.
    compileall.compile_dir(treecenter.__path__[0], quiet=1)
    measure.heading()
    for name in sys.argv[1:] or by_name:
        by_name[name]()
