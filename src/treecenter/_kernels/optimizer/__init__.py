"""Loops over rows of costs, for choosing sites."""
