"""Steady problems: ordinary differential equations with conditions at the ends."""
