"""Errors, files and time budgets, shared by every layer. Nothing here imports SymPy."""
