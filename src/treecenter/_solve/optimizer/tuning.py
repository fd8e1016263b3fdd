"""The optimizer's tuning constants. They decide time, memory and gaps, but never what is true."""

from typing import NamedTuple


class Pace(NamedTuple):
    """The length of subgradient steps, as a share of the way to the best known loss."""

    first: float
    patience: int  # It halves after so many idle steps.
    last: float
    deflection: float = 0.7  # A step keeps this share of the last direction, which damps zigzags.


# Memory. An entry is one site in one customer's row, and takes 12 bytes.
MOST_ENTRIES = 25_000_000  # A few copies of so many stay within 2 GiB.
MOST_BRANCHED_ENTRIES = 4 * MOST_ENTRIES  # Each level of branching holds its own rows.
ESTIMATE_SLACK = 1.2  # Rows whose size was only estimated may overrun by this factor.
SIZE_PROBES = 30  # So many customers' rows estimate the mean length of a maximal cover's.

# The rows of a k-median. With k sites, a customer's own is about the (candidates / k)th nearest.
DEPTH_FACTOR = 3  # This multiple of that rank holds nearly every customer's second site too.
LEAST_DEPTH = 20  # Short rows would have to be lengthened, and save little.
CHEAP_ENTRIES = 1_000_000  # So many take less time to find than a second round would.
DEEPENING = 4  # Rows that prove too short grow by this factor, so that few rounds are needed.

# Sifting. The shares are of the most entries.
SIFTED_FROM = 0.2  # Rows of this share take longer to solve than to sift.
SIFTED_DOWN_TO = 0.04  # On rows of this share, a step takes no longer than on a summary.
SUMMARY_SHARE = 0.3  # Steps on a larger summary would take most of a minute.
LEAST_GROUPS = 3000  # With ten sites, so many leave a gap of a few tenths of a percent.
LEAST_COLUMNS = 2000
GROUPS_FOR_EACH_SITE = 50  # With fewer, most groups lie on the border between two sites.
COLUMNS_FOR_EACH_SITE = 40
SITES_AROUND_A_GROUP = 6  # A group's row holds the columns in the areas of at most about so many.
SETS_OF_SITES = 4  # Three customers in four then find their second site in another set.
FIRST_LEADERS = 16  # One leader in so many is drawn at first. Each search doubles them.
THINNED_AT_FIRST = 4  # One column in so many is enough for the first swaps, which then come soon.
KEPT_COLUMNS = 0.25  # This share of the columns, the most often open, stays for the next round.
NEAR_THE_TOP = 0.97  # of the kth largest saving; a site below that will hardly be a column
STALLED = 0.9  # A round, or a larger summary, that leaves this share of the gap was the last.
MOST_ROUNDS = 12  # on one summary; four or five are usual
MORE_GROUPS = 3  # A larger summary has so many times the groups,
MORE_COLUMNS = 1.3  # and the columns. The groups matter more.
SIFTING_STEPS_BETWEEN_SWAPS = 50  # Its swaps start far from the best, and so take longer.
SIFTING_SWAP_PASSES = 40  # Thousands of sites would take hundreds, and leave no time for a bound.

# The Lagrangian relaxation. A cover's has many ties, and needs more patience and deflection.
ROOT_PACE = Pace(first=1.5, patience=20, last=0.002)  # The root's bound decides most of the work.
BRANCH_PACE = Pace(first=1.0, patience=5, last=0.05)  # A branch starts from good multipliers.
SIFTING_PACE = Pace(first=1.0, patience=15, last=0.02)  # The next round goes on from here.
COVER_ROOT_PACE = Pace(first=1.5, patience=30, last=0.002, deflection=0.95)
COVER_BRANCH_PACE = Pace(first=1.0, patience=30, last=0.05, deflection=0.95)
COVER_SIFTING_PACE = Pace(first=1.0, patience=30, last=0.02, deflection=0.95)
LEAST_PROGRESS = 1e-3  # A step that closes less of the gap counts as idle.
STEPS_FOR_EACH_SITE = 10  # With few sites left, branching is quicker than a slow convergence.
FORGETTING = 0.05  # The weight of the latest step in how often a site is open.
ROUNDING = 1e-13  # relative; a bound is lowered by this, for the rounding of its sums
STEPS_BETWEEN_SWAPS = 25  # A round of swaps takes about as long as so many steps.

# Branch and bound.
WORTH_REPEATING = 0.8  # If fixing leaves less than this share of the sites, bound again first.
BRANCH_SHARE = 0.6  # Branch on the site that is open about this often, as its fate is least clear.
HALF_OPEN = (0.3, 0.7)  # A cover branches on a region in which about half a site is open.
REGIONS_FOR_EACH_SITE = 4  # Deeper than this, it branches on sites, which is sure to end.
REGION_STEP = 0.1  # A region's multiplier moves as that of this share of one site's customers.
MOST_ENUMERATED = 2_000_000  # subsets times customers; that takes as long as one relaxation
FEW_SITES = 12  # For more, the integer program in HiGHS is faster than our own branching.
TIGHT_BOUND = 0.9995  # A bound this close means many ties, which HiGHS's cuts settle best.
MOST_ENTRIES_FOR_HIGHS = 300_000  # On more, its first linear program may take all the time.
WHOLE_UP_TO = 1e11  # Up to this loss a bound is exact to 0.01, and may be rounded up.
OBJECTIVE_SCALE = 1e7  # HiGHS's absolute tolerances are negligible at this size of objective.
OBJECTIVE_GAP = 1e-4  # At that scale, this is a tenth of the tolerance of a proof.
ALMOST_ONE = 0.99  # A whole objective that falls at all falls by 1; the rest allows for rounding.
CEILING_FACTOR = 2  # A customer with no site loses this multiple of a known total, so it gets one.
ENTRIES_A_BRANCH = 10_000  # However small a branch is, it takes the time of so many entries.
COVER_BRANCHING_WORK = 100_000_000  # entries of all branches; a few seconds, before HiGHS tries

# Swaps.
FILLING_ROUNDS = 8  # Each round adds this fraction of the missing sites, as their savings overlap.
LEAST_GAIN = 1e-12  # relative; a smaller gain may be rounding, and swaps could go round for ever

# Covering.
CAREFUL_ROUNDS = 24  # Doubling so often suffices. Where sites grow more slowly, rounds add more.
CEILING_MARGIN = 1.25  # Rows reach this far past the radius, so that sites can move to new centers.
RECENTERINGS = 8  # Sites settle in their centers within about so many moves.
WIDE_SAMPLE_FROM = 20  # sites; for more, rounds would be slow to find the customers that matter
SAMPLE_FOR_EACH_SITE = 40  # So many random customers outline the area of one site.
SAMPLE_PROBES = 20  # So many customers' rows estimate the size of the wide sample.
SAMPLE_SHARE = 0.25  # of the memory, for the wide sample; later rounds need the rest
WHOLE_SAMPLE_ENTRIES = 20_000  # A matrix this small is sampled whole, which saves all rounds.
RIVALS = 200  # A dominated site is nearly always dominated by one of the last so many.
COVER_SEARCH_WORK = 10_000_000  # entries; visiting them takes as long as HiGHS's quickest answer
LOCAL_SEARCH_PASSES = 100  # over the entries, for each site less, at an effort of 1
LOCAL_SEARCH_PAUSE = 20_000_000  # entries between two looks at the clock
EFFORTS = (1, 5, 25)  # HiGHS settles only narrow gaps, so wide ones get ever longer local searches.
NARROW_GAP = 0.03
FINEST_STEP = 0.004  # relative; radii so near are not worth another try without HiGHS
PACKING_POWERS = (4, 500)  # The first and the last. A low one moves far, and a high one is exact.
PACKING_STEPS = 200  # They come within about half a percent of the linear program.
PACKING_STEPS_BETWEEN_LOOKS = 25
PACKING_MOMENTUM = 0.8  # With more, the weights swing.
SHARE_FOR_REACHING = 0.75  # of the time, for k sites that serve all; the rest finds how many can
SHARE_FOR_LEAST_K = 0.3  # of a trade-off's time, for finding its first point; most is for the rest
SECONDS_FOR_ADVICE = 2.0  # for the least k that would do, once the given k has proved too small

# HiGHS, which hears neither Ctrl-C nor its time limit while it works on a large program.
MOST_ENTRIES_IN_PROCESS = 20_000  # On so few, its steps are short enough to wait for.
SECONDS_IN_PROCESS = 0.3  # about the time that a process of its own takes to start
SECONDS_OF_OVERRUN = 0.3  # That process may take so much longer than asked, and is then killed.
