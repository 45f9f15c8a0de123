"""Saved results, and the tables that users read and write."""
