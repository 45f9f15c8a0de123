"""Finite graphs, and the infinite spaces of which they are pieces."""
