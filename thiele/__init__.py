"""Derive, check and evaluate the formulas of mass transfer with chemical reaction."""
