"""Compiled loops: arrays in, arrays out. They know no labels, files or Tree.

Unless a kernel says otherwise, `parent` is canonical: parent[0] == -1 and 0 <= parent[v] < v.
`length[v]` belongs to the edge from v to its parent, and length[0] == 0 or is not read.
A backward sweep (n-1 down to 1) meets each vertex after its children, a forward sweep before.

Release builds do not check bounds, so callers pass only validated arrays.
"""
