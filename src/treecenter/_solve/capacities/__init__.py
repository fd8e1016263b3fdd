"""Capacitated facility location, in which each customer goes whole to one site.

As in the optimizer, all distances come through `Travel`. docs/methods.md has the methods.
"""
