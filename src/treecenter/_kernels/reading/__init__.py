"""Loops over text and labels."""
