"""From a record to an edge list: which column means what, and what remains in doubt."""
