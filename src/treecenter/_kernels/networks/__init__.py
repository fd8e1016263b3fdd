"""Shortest-path searches on networks with cycles."""
