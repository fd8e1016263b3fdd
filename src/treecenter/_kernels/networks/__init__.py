"""Searches on networks with cycles, and loops over what they find."""
