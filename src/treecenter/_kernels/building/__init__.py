"""Loops that put edges in canonical order, and find their pieces."""
