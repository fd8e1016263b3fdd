"""The tuning constants for capacities. They decide time, memory and gaps, but not what is true."""

from ..optimizer.tuning import Pace

# Shares of the time that is left.
SHARE_FOR_BEFORE = 0.1  # for the existing sites alone, of at most the default limit
SHARE_WITHOUT = 0.3  # for the answer without capacities; it gets the rest too if it then fits
SHARE_WITHOUT_FOR_MEDIAN = 0.04  # Where all pairs fit in memory, its bound is soon outdone.
SHARE_FOR_GROUPS = 0.4  # for choosing a shortlist of candidates
SHARE_FOR_COMPACT = 0.2  # for a maximal cover's first, compact areas
SHARE_BEFORE_TIDYING = 0.93  # The rest shortens the trips that a radius or a cover does not count.

# Memory. An entry is one site in one customer's row.
MOST_ENTRIES = 15_000_000  # A search holds about 60 bytes for each, which stays within 2 GiB.
MOST_HELD_ENTRIES = 15_000_000  # in waiting branches; at twice as many, branches are given up
ENTRIES_A_BRANCH = 300  # However small a branch is, it takes the memory of so many.
LEAST_DEPTH = 8  # With shorter rows, full sites could not pass their customers on.
LONGEST_ROW = 2  # times what rows can have on average, where their length was only estimated
OPEN_SITES_IN_A_ROW = 6  # A row that is cut short should still reach about so many.

# A shortlist is chosen on groups of near customers.
GROUPS = 2000  # A search on so many takes some seconds.
GROUPS_FOR_EACH_SITE = 20  # Larger groups would be hard to fit.
BRANCHES_ON_GROUPS = 10  # More would gain less than the grouping loses.

# The first sites.
SPARE_ROOM = 1.05  # With this much room for the demand, local search nearly always finds a fit.
MORE_SITES = 1.25  # A cover's first sites grow by this factor until they fit,
FIRST_COUNTS = 6  # but only so often; then a search has all the candidates.

# Allocation. At a stiffness of 1, a site with twice its share costs as much as the next nearest.
MILD_STIFFNESS = 8  # Prices settle best here. With more, they overshoot and then stick.
FIRST_STIFFNESS = 0.05  # as a share of that
STIFFENING = 1.4  # in each round
MOST_STIFFENINGS = 40  # By then the penalty has outgrown all costs, and no fit will be found.
FALLING = 0.95  # A round that leaves more than this share of the overload is idle.
IDLE_ROUNDS = 10  # Prices get so many at most,
ROUNDS_A_CUSTOMER = 0.2  # and so many for each customer of a site. Few customers are too lumpy.
EJECTIONS = 24  # ways out of each site that are tried; a small site has hardly more
FEW_MOVES = 0.001  # A pass that moves a smaller share of the customers is the last.
PRICED_FROM = 300  # customers; for fewer, a flow finds its prices sooner by itself
FLOW_PAUSE = 20_000_000  # entries between two looks at the clock
WORTH_RECENTERING = 1.1  # times the best loss; worse sites are too far from any good ones

# The relaxation.
MOST_PACKED_ITEMS = 60  # With more, the fractional knapsack is nearly as tight, and far quicker.
MOST_PACKING_STEPS = 1000  # Only a knapsack that is nearly a subset sum needs more.
ROOT_PACE = Pace(first=1.0, patience=30, last=0.002, deflection=0.8)
NEIGHBOURHOOD_PACE = Pace(first=1.0, patience=10, last=0.02, deflection=0.8)
BRANCH_PACE = Pace(first=1.0, patience=5, last=0.1)  # A branch starts from good multipliers.
LEAST_SCALE = 0.1  # of the mean, so that every multiplier can move
TARGET_MARGIN = 0.05  # Without a choice in hand, steps aim this far above the goal.
STEPS_BETWEEN_TRIES = 10  # An allocation takes about as long as so many steps.

# Branch and bound.
WORTH_REPEATING = 0.5  # If fixing leaves less than this share of the entries, bound again first.
LEAST_DOUBT = 1e-3  # Where no entry is in doubt, the largest customer is branched on.
TIDYING_BRANCHES = 30  # They settle small assignments, and take little time on large ones.

# Neighbourhoods.
NEIGHBOURHOOD_SITES = (3, 8)  # the least and the most; more are too hard for a few branches
NEIGHBOURHOOD_WORK = 50_000  # steps times customers; some dozen branches, or one for many customers
NEAR = 1.2  # times a multiplier and its scale; a site that costs more will hardly serve
BORDERING = 3  # A customer borders on so many of its nearest open sites.
FAR = 0.01  # A site that no customer borders on is drawn as if this share of one did.
PATIENCE = 10  # After so many tries in vain, they get half as much work as the tree,
RAREST = 6  # and never less than one part in so many.

# Radii and numbers of sites.
FIRST_EFFORT = 10  # branches for each level, in the first round
MORE_EFFORT = 4  # With this factor, earlier rounds waste a third of the time at most.
SWAPS_FOR_EACH_BRANCH = 3  # Swaps find most fits, and only branching proves that there is none.
SWAPS_A_STEP = 3  # The estimate of which site is missed least is rough.
RELIEF = 0.1  # of a served customer's weight, at most, counts for a site that could take it over
CROWDING = 0.3  # of its size is taken as lost, where a customer must move to another open site

# The maximal cover, of which many assignments are equally good.
NEARNESS = 0.5  # To keep areas compact, a customer at the radius counts this share less.
REFILLS_FOR_EACH_SITE = 20  # rounds in vain
REFILLING_PASSES = 3  # Each sees only some of the customers that could make way.
