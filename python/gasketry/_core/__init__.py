"""Cython bindings, one module for each topic of the C core.

A binding checks the types and lengths of its arrays, calls C without the GIL, and raises.
The contents of adjacency arrays are trusted.
"""
