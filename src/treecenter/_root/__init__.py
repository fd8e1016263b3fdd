"""Midpoint rooting, which edits a phylogeny's text."""
