"""The text of a phylogeny's nodes, which pruning and rerooting both edit."""
