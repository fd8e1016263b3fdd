"""Newick and Nexus as text, which pruning and rerooting both edit."""
