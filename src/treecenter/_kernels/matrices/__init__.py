"""Loops over the pairs of a cost matrix."""
