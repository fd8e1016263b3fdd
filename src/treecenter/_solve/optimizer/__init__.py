"""Discrete facility location: choose sites from rows of costs, with a proof or a bound.

Nothing here knows of graphs or matrices. All distances come through `problem.Travel`.
docs/methods.md has the methods, their papers and a glossary.
"""
