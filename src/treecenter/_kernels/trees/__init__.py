"""Sweeps over a tree in canonical order."""
