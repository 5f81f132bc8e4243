"""Users' problem files, derived with the machinery of the built-in topics."""
