"""The growth models."""
