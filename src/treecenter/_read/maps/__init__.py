"""Layers of lines and points. These modules need the extra `geo`."""
