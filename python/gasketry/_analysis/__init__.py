"""Potentials, walks and trees: what the methods of `Graph` with those names check and compute."""
