"""Algorithms for networks with cycles, by position."""
