"""Kernels for routes on a network. Slots are as in `networks.graphs`, and each is an arc."""
