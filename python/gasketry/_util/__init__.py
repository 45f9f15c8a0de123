"""Argument checks, limits, progress and other helpers that know nothing of graphs."""
