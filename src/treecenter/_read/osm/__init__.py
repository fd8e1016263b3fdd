"""OpenStreetMap extracts, in three parts: pyosmium decodes, a profile judges, and a graph is built.

These modules need the extra `osm`. docs/streets.md has the rules.
"""
