"""Many-digit evaluation of a result as it was derived, by mpmath alone."""

from derive.generating.precise.settling import PreciseFunction

__all__ = ["PreciseFunction"]
