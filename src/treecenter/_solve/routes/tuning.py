"""The tuning constants for routes. They decide time, memory and gaps, but not what is true."""

# Many sources.
BLOCK = 64  # sources that are swept together, and that share one bar
MOST_DISTANCES = 2**24  # in a block, which is smaller on a very large network
THREADED_FROM = 1000  # vertices; on fewer, a walk mostly waits for the GIL

# Local search starts anew from these shares of the way, so that a route of full length can slide.
MEDIAN_ANCHORS = (0, 1 / 16, 1 / 4, 1 / 2)
CENTER_ANCHORS = (0, 1 / 4)  # Its exact search finds better routes sooner than more would.

# The path center.
MOST_SAMPLED = 2**26  # distances to the sampled customers, of 8 bytes each
GUIDES = 12  # Local search adds up to so many guides, to half as many from the sample.
EARLY_BOUND = 0.8  # This share of the best radius is ruled out first, in case time runs out.
MORE_LABELS = 4  # At first there is room for so many labels a vertex; then for so many times more.
MOST_LABEL_BYTES = 2**27  # for each thread

# The path median.
MOST_COSTS = 2**27  # in a table with a column for each customer, of 8 bytes each
MOST_GROUPED_COSTS = 2**26  # With groups there is no proof, and a walk takes time for each column.
MOST_WALKED_COSTS = 2**23  # for each thread, in the rows that a walk holds at once
FIRST_GROUPS = 16  # for a first route, before the network is contracted
COSTS_AT_ONCE = 2**22  # while the table is filled, or a cell's rows are read
PARTS = 8  # of a cell
LARGEST_PART = 0.9  # of its vertices; with more, as round a hub, it is cut into equal parts
VERTICES_FOR_AN_EXIT = 2  # A cell with fewer gains too little, and each vertex is tried instead.
CLOSE_ENOUGH = 0.05  # With groups, stop at a gap that is this share of what the grouping loses.
CAPS = (0.7, 1, 1.4, 2)  # times the mean trip, for a bound where many paths tie
FIRST_WIDTH = 16  # of the beam among tied paths, in local search
WIDER = 8  # The beam grows by this factor.
MOST_TIED_COSTS = 2**26  # in the beams between two ends
