"""Algorithms on a cost matrix, by position."""
