"""Symbolic tools that know nothing of steps: zero tests, dimensions, linear equations, transforms."""
