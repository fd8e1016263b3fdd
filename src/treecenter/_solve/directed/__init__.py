"""Algorithms for directed networks, by position."""
