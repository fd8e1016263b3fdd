"""Many shortest-path searches at once: a contraction hierarchy, and sweeps through it."""
