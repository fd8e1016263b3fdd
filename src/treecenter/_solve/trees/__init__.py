"""Algorithms on a tree's arrays. They take and give positions, and know no labels."""
