"""Kernels for sites that fill up. Rows of costs are as in `optimizer.losses`."""
