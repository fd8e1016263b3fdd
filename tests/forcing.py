"""Make small inputs take the paths that are meant for large ones."""

from contextlib import ExitStack, contextmanager
from unittest.mock import patch

from treecenter._model import threads
from treecenter._solve import bundles
from treecenter._solve.capacities import tuning as capacities
from treecenter._solve.networks import eccentricities
from treecenter._solve.optimizer import tuning
from treecenter._solve.routes import tuning as routes
from treecenter._solve.searches import hierarchy, many, nearby, sweeps


@contextmanager
def patched(settings):
    with ExitStack() as stack:
        for module, own in settings.items():
            stack.enter_context(patch.multiple(module, **own))
        yield


def forced_sweeps(is_forced=True):
    settings = {
        many: {"_AS_LONG_AS_CONTRACTING": 0, "_LEAST_WORK": 0, "_MORE_ON_A_FOREST": 0},
        hierarchy: {"_ROUND_WORK": 0, "_SWEPT_FOR_ONE_SEARCHED": 0},
        nearby: {"_PILOTS": 1, "_PAIR_WORK": -100, "_BLOCK": 200},
        bundles: {"_SIZES": (3, 2, 1), "_LEAST_BUNDLES": 0, "_PART_BUNDLES": 20},
        eccentricities: {"_FIRST_BATCH": 1, "_LARGEST_BATCH": 4},
    }
    return patched(settings if is_forced else {})


def forced_sifting(groups, columns, **more):
    """With so many groups and columns in the first summary."""
    own = {"SIFTED_FROM": 0, "SIFTED_DOWN_TO": 0, "LEAST_GROUPS": groups, "LEAST_COLUMNS": columns}
    return patched({tuning: own | {"GROUPS_FOR_EACH_SITE": 0, "COLUMNS_FOR_EACH_SITE": 0} | more})


def forced_cells(is_forced=True):
    """For routes: no local search, small blocks, and cells down to single vertices."""
    own = {"MEDIAN_ANCHORS": (), "CENTER_ANCHORS": (), "GUIDES": 1, "FIRST_WIDTH": 1, "WIDER": 2}
    own |= {"BLOCK": 2, "PARTS": 2, "VERTICES_FOR_AN_EXIT": 0}
    return patched({routes: own} if is_forced else {})


def forced_groups(count):
    """For the path median: so many groups in place of the customers."""
    return patched({routes: {"MOST_COSTS": 0, "MOST_GROUPED_COSTS": 0, "FIRST_GROUPS": count}})


def forced_threads():
    """As if there were eight cores, and any work were worth them."""
    return patched(
        {
            threads: {"cores": lambda: 8},
            hierarchy: {"_THREAD_WORK": 1},
            sweeps: {"_THREADED_FROM": 0},
            routes: {"THREADED_FROM": 0},
            nearby: {"_THREADED_FROM": 0, "_TASK_WORK": 1000},
        }
    )


def only_branching(is_forced=True):
    """With capacities: local search finds nothing, and the knapsacks are fractional."""
    settings = {
        capacities: {"MOST_STIFFENINGS": 0, "MOST_PACKED_ITEMS": 2, "SWAPS_FOR_EACH_BRANCH": 0},
    }
    return patched(settings if is_forced else {})
