"""Sandpiles with sinks, and their group."""
