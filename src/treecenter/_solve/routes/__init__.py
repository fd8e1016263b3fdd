"""One route on a network with cycles or with direction: a shortest path between its two ends.

Here a route runs the way of searches, which is against the arcs where travel is to the sites.
"""
