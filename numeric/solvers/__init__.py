"""Numerical solutions of stated problems, which never see a closed form."""
