"""Graph files, and the objects of graph libraries."""
