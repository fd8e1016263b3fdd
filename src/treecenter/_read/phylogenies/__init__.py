"""Newick and Nexus."""
