"""The tuning constants for capacities. They decide time, memory and gaps, but never what is true."""

from ..optimizer.tuning import Pace

MOST_PACKED_ITEMS = 60
MOST_PACKING_STEPS = 1000
ROOT_PACE = Pace(first=1.0, patience=30, last=0.002, deflection=0.8)
BRANCH_PACE = Pace(first=1.0, patience=5, last=0.1, deflection=0.7)
STEPS_BETWEEN_TRIES = 10
LEAST_PROGRESS = 1e-3
FORGETTING = 0.05
BRANCH_SHARE = 0.6
NEAREST_OPEN = 30
EJECTIONS = 24
FIRST_STIFFNESS = 0.3
STIFFENING = 1.4
MOST_STIFFENINGS = 80
WORTH_RECENTERING = 1.1
MOST_HELD_ENTRIES = 25_000_000
NEIGHBOURHOOD = (3, 8)
NEIGHBOURHOOD_BRANCHES = 30
NEIGHBOURHOOD_PACE = Pace(first=1.0, patience=10, last=0.02, deflection=0.8)
